//! RealPaver's language: sections in any order, each a list of items that ends with `;`.
//!
//! One reader takes version 0.4 and version 1, since hardly any text has a meaning in both that
//! differs.

mod constraint;
mod expr;
mod options;
mod predefined;
mod reader;
mod variable;

use std::collections::{HashMap, HashSet};

use self::constraint::{constraint, values};
use self::expr::expr;
use self::reader::{Reader, Values};
use self::variable::{prefix, variable};
use super::cursor::{Cursor, Parsed, Role};
use super::lexer::Token;
use super::tree;
use crate::ast::{Expr, Function, Name, Statement, StatementKind};
use crate::ir::Sense;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Constants,
    Variables,
    Aliases,
    Functions,
    Constraints,
    Objectives,
}

impl Section {
    fn opened_by(token: &Token) -> Option<Self> {
        match token.text.to_ascii_lowercase().as_str() {
            "constants" => Some(Self::Constants),
            "variables" => Some(Self::Variables),
            "aliases" => Some(Self::Aliases),
            "functions" => Some(Self::Functions),
            "constraints" => Some(Self::Constraints),
            "objectives" => Some(Self::Objectives),
            _ => None,
        }
    }

    /// Version 0.4's other headings. They are free as names, so they count only after a `;`.
    fn opened_by_synonym(token: &Token) -> Option<Self> {
        match token.text.to_ascii_lowercase().as_str() {
            "constant" => Some(Self::Constants),
            "variable" | "domains" => Some(Self::Variables),
            "constraint" => Some(Self::Constraints),
            _ => None,
        }
    }
}

pub fn parse(cursor: Cursor) -> Vec<Statement> {
    let mut reader = Reader {
        cursor,
        names: HashMap::new(),
        parameters: Vec::new(),
        arrays: HashMap::new(),
        intervals: HashSet::new(),
        is_old: false,
        signed_divisor: None,
        statements: Vec::new(),
    };
    while !reader.cursor.is_done() {
        let mark = reader.cursor.mark();
        if section(&mut reader).is_err() {
            reader
                .cursor
                .recover(mark, |token| Section::opened_by(token).is_some());
        }
    }
    if let (true, Some(at)) = (reader.is_old, reader.signed_divisor) {
        let message = "RealPaver 0.4 reads `a/-b*c` as `a/(-b*c)`, and later versions as `(a/-b)*c`\n\
                       help: add the parentheses that are meant";
        reader.cursor.fail::<()>(at, message).ok();
    }
    reader.statements
}

fn section(reader: &mut Reader) -> Parsed<()> {
    if let Some(options) = options::opened_by(&reader.cursor.next) {
        reader.is_old = true;
        return options::skip(&mut reader.cursor, options);
    }
    let synonym = Section::opened_by_synonym(&reader.cursor.next);
    reader.is_old |= synonym.is_some();
    let Some(section) = synonym.or(Section::opened_by(&reader.cursor.next)) else {
        let sections =
            "`Constants`, `Variables`, `Aliases`, `Functions`, `Constraints` or `Objectives`";
        return reader.cursor.expected(sections);
    };
    reader.cursor.advance();
    loop {
        let (mark, at) = (reader.cursor.mark(), reader.cursor.next.at);
        let mut declared = None;
        if item(reader, section, &mut declared).is_err() {
            reader.statements.push(tree::stand_in(at, declared));
            reader.cursor.recover(mark, |token| {
                matches!(token.text, "," | ";") || Section::opened_by(token).is_some()
            });
        }
        if !reader.cursor.eat(b',') {
            reader.cursor.eat(b';');
            return Ok(());
        }
    }
}

/// Leaves in `declared` a name that has no statement yet.
fn item(reader: &mut Reader, section: Section, declared: &mut Option<Name>) -> Parsed<()> {
    if Section::opened_by(&reader.cursor.next).is_some() {
        return reader
            .cursor
            .expected("another item, or `;` in place of the last `,`");
    }
    if section == Section::Constraints {
        let constraint = constraint(reader)?;
        reader.push(StatementKind::Constraint(constraint));
    } else if section == Section::Objectives {
        let objective = StatementKind::Objective(sense(reader)?, expr(reader)?);
        reader.push(objective);
    } else {
        let prefix = (section == Section::Variables).then(|| prefix(reader));
        let name = reader.cursor.name()?;
        *declared = Some(name.clone());
        let Name { text, at } = name.clone();
        let values = match section {
            Section::Variables => variable(reader, prefix.unwrap_or_default(), name)?,
            Section::Functions => function(reader, name)?,
            Section::Constants => definition(reader, name, StatementKind::Const)?,
            _ => definition(reader, name, StatementKind::Let)?,
        };
        *declared = None;
        reader.names.insert(text.clone(), values);
        reader.cursor.cast(&text, at, Role::Declared)?;
    }
    if reader.cursor.sees(b',') || reader.cursor.sees(b';') {
        return Ok(());
    }
    reader.cursor.expected("`,` or `;`")
}

fn sense(reader: &mut Reader) -> Parsed<Sense> {
    if reader.cursor.eat_keyword("min") {
        Ok(Sense::Minimize)
    } else if reader.cursor.eat_keyword("max") {
        Ok(Sense::Maximize)
    } else {
        reader.cursor.expected("`MIN` or `MAX`")
    }
}

fn definition(
    reader: &mut Reader,
    name: Name,
    kind: fn(Name, Expr) -> StatementKind,
) -> Parsed<Values> {
    reader.cursor.expect(b'=')?;
    let value = expr(reader)?;
    let values = values(reader, &value);
    reader.note_interval(&name, &value);
    reader.push(kind(name, value));
    Ok(values)
}

fn function(reader: &mut Reader, mut name: Name) -> Parsed<Values> {
    reader.parameters = reader.list(*b"()", |reader| reader.cursor.name())?;
    let body = reader.cursor.expect(b'=').and_then(|()| expr(reader));
    let parameters = std::mem::take(&mut reader.parameters);
    let body = body?;
    name.text = tree::own_function(&name.text);
    reader.note_interval(&name, &body);
    reader.push(StatementKind::Function(Function {
        name,
        parameters,
        locals: Vec::new(),
        body,
    }));
    Ok(Values::Real)
}
