//! RealPaver's language: sections in any order, each a list of items that ends with `;`.
//!
//! One reader takes version 0.4 and version 1, since hardly any text has a meaning in both that
//! differs.

mod constraint;
mod expr;
mod options;
mod predefined;
mod variable;

use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;

use super::cursor::{Cursor, Parsed, Role};
use super::lexer::Token;
use super::tree;
use crate::ast::{Expr, Function, Name, Statement, StatementKind};
use crate::diagnostic::Location;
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

/// What an expression is known to take. An operation has the greatest of its operands'.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Values {
    IntegerConstant,
    IntegerVariable,
    Real,
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    /// Declared names, which hide the keywords that they match.
    names: HashMap<String, Values>,
    /// Those of the function being read.
    parameters: Vec<Name>,
    /// The indices of each array.
    arrays: HashMap<String, RangeInclusive<u32>>,
    /// The names and functions whose value comes from an interval.
    intervals: HashSet<String>,
    /// Whether a form was seen that only version 0.4 has.
    is_old: bool,
    /// The first sign that stands as in `a/-b*c`.
    signed_divisor: Option<Location>,
    statements: Vec<Statement>,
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
        if reader.section().is_err() {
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

impl Reader<'_> {
    fn section(&mut self) -> Parsed<()> {
        if let Some(options) = options::opened_by(&self.cursor.next) {
            self.is_old = true;
            return options::skip(&mut self.cursor, options);
        }
        let synonym = Section::opened_by_synonym(&self.cursor.next);
        self.is_old |= synonym.is_some();
        let Some(section) = synonym.or(Section::opened_by(&self.cursor.next)) else {
            let sections =
                "`Constants`, `Variables`, `Aliases`, `Functions`, `Constraints` or `Objectives`";
            return self.cursor.expected(sections);
        };
        self.cursor.advance();
        loop {
            let (mark, at) = (self.cursor.mark(), self.cursor.next.at);
            let mut declared = None;
            if self.item(section, &mut declared).is_err() {
                self.statements.push(tree::stand_in(at, declared));
                self.cursor.recover(mark, |token| {
                    matches!(token.text, "," | ";") || Section::opened_by(token).is_some()
                });
            }
            if !self.cursor.eat(b',') {
                self.cursor.eat(b';');
                return Ok(());
            }
        }
    }

    /// Leaves in `declared` a name that has no statement yet.
    fn item(&mut self, section: Section, declared: &mut Option<Name>) -> Parsed<()> {
        if Section::opened_by(&self.cursor.next).is_some() {
            return self
                .cursor
                .expected("another item, or `;` in place of the last `,`");
        }
        if section == Section::Constraints {
            let constraint = self.constraint()?;
            self.push(StatementKind::Constraint(constraint));
        } else if section == Section::Objectives {
            let objective = StatementKind::Objective(self.sense()?, self.expr()?);
            self.push(objective);
        } else {
            let prefix = (section == Section::Variables).then(|| self.prefix());
            let name = self.cursor.name()?;
            *declared = Some(name.clone());
            let Name { text, at } = name.clone();
            let values = match section {
                Section::Variables => self.variable(prefix.unwrap_or_default(), name)?,
                Section::Functions => self.function(name)?,
                Section::Constants => self.definition(name, StatementKind::Const)?,
                _ => self.definition(name, StatementKind::Let)?,
            };
            *declared = None;
            self.names.insert(text.clone(), values);
            self.cursor.cast(&text, at, Role::Declared)?;
        }
        if self.cursor.sees(b',') || self.cursor.sees(b';') {
            return Ok(());
        }
        self.cursor.expected("`,` or `;`")
    }

    fn sense(&mut self) -> Parsed<Sense> {
        if self.cursor.eat_keyword("min") {
            Ok(Sense::Minimize)
        } else if self.cursor.eat_keyword("max") {
            Ok(Sense::Maximize)
        } else {
            self.cursor.expected("`MIN` or `MAX`")
        }
    }

    fn push(&mut self, kind: StatementKind) {
        self.statements.push(kind.into());
    }

    fn definition(&mut self, name: Name, kind: fn(Name, Expr) -> StatementKind) -> Parsed<Values> {
        self.cursor.expect(b'=')?;
        let value = self.expr()?;
        let values = self.values(&value);
        self.note_interval(&name, &value);
        self.push(kind(name, value));
        Ok(values)
    }

    fn function(&mut self, mut name: Name) -> Parsed<Values> {
        self.parameters = self.list(*b"()", |reader| reader.cursor.name())?;
        let body = self.cursor.expect(b'=').and_then(|()| self.expr());
        let parameters = std::mem::take(&mut self.parameters);
        let body = body?;
        name.text = tree::own_function(&name.text);
        self.note_interval(&name, &body);
        self.push(StatementKind::Function(Function {
            name,
            parameters,
            locals: Vec::new(),
            body,
        }));
        Ok(Values::Real)
    }

    fn note_interval(&mut self, name: &Name, value: &Expr) {
        if self.is_interval(value) {
            self.intervals.insert(name.text.clone());
        }
    }

    fn is_interval(&self, value: &Expr) -> bool {
        tree::holds_interval(value, &|name| self.intervals.contains(name))
    }

    /// One or more items between brackets, with commas.
    fn list<T>(&mut self, brackets: [u8; 2], item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.cursor.expect(brackets[0])?;
        let mut items = vec![item(self)?];
        while self.cursor.eat(b',') {
            items.push(item(self)?);
        }
        self.cursor.expect(brackets[1])?;
        Ok(items)
    }
}
