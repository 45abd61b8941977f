//! RealPaver's variables, with their types, domains and tolerances.

use std::ops::RangeInclusive;

use super::constraint::takes;
use super::expr::{expr, range, separator};
use super::reader::Reader;
use super::reader::Values;
use crate::ast::{Bounds, Expr, ExprKind, Name, Statement, StatementKind};
use crate::diagnostic::Warning;
use crate::file::cursor::Parsed;
use crate::file::lexer::Kind;
use crate::file::tree;
use crate::ir::Tolerance;

/// What version 0.4 writes before a variable's name.
#[derive(Default)]
pub struct Prefix {
    is_integer: bool,
    is_hidden: bool,
}

/// `real`, `int`, and `$` for a hidden variable. Later versions leave those words free as names.
pub(super) fn prefix(reader: &mut Reader) -> Prefix {
    let (word, next) = (reader.cursor.next, reader.cursor.ahead(1));
    let follows_name = ["in", "real", "integer", "binary"]
        .iter()
        .any(|it| next.is(it));
    let is_name = next.kind == Kind::Name
        && (!follows_name || next.is("in") && reader.cursor.ahead(2).is("in"));
    let is_type = (word.is("real") || word.is("int")) && (is_name || next.text == "$");
    if is_type {
        reader.cursor.advance();
    }
    let is_hidden = reader.cursor.eat(b'$');
    reader.is_old |= is_type || is_hidden;
    Prefix {
        is_integer: is_type && word.is("int"),
        is_hidden,
    }
}

/// The `[1..7]` of an array.
fn indices(reader: &mut Reader) -> Parsed<RangeInclusive<u32>> {
    let at = reader.cursor.advance().at;
    let first = reader.natural()?;
    separator(reader)?;
    let last = reader.natural()?;
    reader.cursor.expect(b']')?;
    if !reader.cursor.next.is("in") {
        return reader
            .cursor
            .fail(at, "expected `in` and a domain, or indices and then `in`");
    }
    if first > last {
        return reader.cursor.fail(at, "these indices run backwards");
    }
    reader.is_old = true;
    Ok(first..=last)
}

pub(super) fn variable(reader: &mut Reader, prefix: Prefix, name: Name) -> Parsed<Values> {
    let at = name.at;
    let mut dims = Vec::new();
    if reader.cursor.sees(b'[') {
        let indices = indices(reader)?;
        dims.push(tree::number(
            at,
            u64::from(indices.end() - indices.start()) + 1,
        ));
        reader.arrays.insert(name.text.clone(), indices);
    }
    let is_binary = reader.cursor.eat_keyword("binary");
    let is_integer = prefix.is_integer || is_binary || reader.cursor.eat_keyword("integer");
    if !is_integer {
        reader.cursor.eat_keyword("real");
    }
    let mut membership = None;
    let domain = if is_binary {
        Bounds {
            lower: tree::number(at, 0),
            upper: tree::number(at, 1),
        }
    } else if !reader.cursor.eat_keyword("in") {
        return reader.cursor.expected("`in` and a domain");
    } else if dims.is_empty() && reader.cursor.sees(b'{') {
        let members = reader.list(*b"{}", expr)?;
        let cases = members
            .iter()
            .map(|member| takes(reader, &name, member.clone()));
        membership = Some(tree::node(at, ExprKind::Any(cases.collect())));
        hull(members)
    } else {
        range(reader)?
    };
    let mut variable = tree::variable(name, dims, Some(domain));
    (variable.is_integer, variable.is_aux) = (is_integer, prefix.is_hidden);
    if reader.cursor.eat_keyword("tol") {
        variable.tolerance = Some(tolerance(reader)?);
    }
    reader.push(StatementKind::Variables(variable));
    if let Some(membership) = membership {
        let mut statement = Statement::from(StatementKind::Constraint(membership));
        // It is the domain, so it may well hold on all of the domain.
        statement.attributes.allowed.push(Warning::AlwaysHolds);
        reader.statements.push(statement);
    }
    Ok(if is_integer {
        Values::IntegerVariable
    } else {
        Values::Real
    })
}

/// `(relative, absolute)`, or the older `1e-2A` and `1e-2R`.
fn tolerance(reader: &mut Reader) -> Parsed<Tolerance> {
    let at = reader.cursor.next.at;
    let (relative, absolute) = if reader.cursor.sees(b'(') {
        match reader.list(*b"()", width)?[..] {
            [relative, absolute] => (relative, absolute),
            _ => {
                return reader
                    .cursor
                    .fail(at, "a tolerance is `tol(relative, absolute)`");
            }
        }
    } else {
        let width = width(reader)?;
        if reader.cursor.eat_keyword("a") {
            (0.0, width)
        } else if reader.cursor.eat_keyword("r") {
            (width, 0.0)
        } else {
            return reader.cursor.expected("`A` (absolute) or `R` (relative)");
        }
    };
    if relative > 1.0 {
        return reader.cursor.fail(at, "a relative tolerance is at most 1");
    }
    Ok(Tolerance { absolute, relative })
}

fn width(reader: &mut Reader) -> Parsed<f64> {
    match reader.cursor.next.text.parse::<f64>() {
        Ok(width) if reader.cursor.next.kind == Kind::Number && width.is_finite() => {
            reader.cursor.advance();
            Ok(width)
        }
        _ => reader.cursor.expected("a finite tolerance with no sign"),
    }
}

/// The least interval around one or more numbers and intervals.
fn hull(members: Vec<Expr>) -> Bounds {
    let outermost = |function, ends: Vec<Expr>| match ends.iter().find(|e| tree::is_infinite(e)) {
        Some(infinite) => infinite.clone(),
        None => tree::extremum(ends[0].at, function, ends),
    };
    let pairs = members
        .into_iter()
        .map(tree::ends)
        .map(|ends| (ends.lower, ends.upper));
    let (lower, upper) = pairs.unzip();
    Bounds {
        lower: outermost("min", lower),
        upper: outermost("max", upper),
    }
}
