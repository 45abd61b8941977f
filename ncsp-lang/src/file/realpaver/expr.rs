//! RealPaver's expressions. `^` groups to the right and binds tighter than a sign.

use super::predefined;
use super::reader::Reader;
use crate::ast::{Bounds, Expr, ExprKind, Operator};
use crate::file::cursor::{Parsed, Role};
use crate::file::lexer::{Kind, Token};
use crate::file::tree;

const FUNCTIONS: [&str; 21] = [
    "abs", "acos", "acosh", "asin", "asinh", "atan", "atanh", "cos", "cosh", "exp", "log", "max",
    "min", "pow", "sgn", "sin", "sinh", "sqr", "sqrt", "tan", "tanh",
];

pub(super) fn expr(reader: &mut Reader) -> Parsed<Expr> {
    let mut sum = term(reader)?;
    while let Some(operator) = tree::additive(reader.cursor.next.kind) {
        reader.cursor.advance();
        sum = tree::join(sum, operator, term(reader)?);
    }
    Ok(sum)
}

fn term(reader: &mut Reader) -> Parsed<Expr> {
    let mut product = factor(reader)?;
    while let Some(operator) = tree::multiplicative(reader.cursor.next.kind) {
        reader.cursor.advance();
        let first = reader.cursor.next;
        product = tree::join(product, operator, factor(reader)?);
        if operator == Operator::Div
            && tree::additive(first.kind).is_some()
            && tree::multiplicative(reader.cursor.next.kind).is_some()
        {
            reader.signed_divisor.get_or_insert(first.at);
        }
    }
    Ok(product)
}

fn factor(reader: &mut Reader) -> Parsed<Expr> {
    reader.cursor.enter()?;
    let at = reader.cursor.next.at;
    let factor = if reader.cursor.eat(b'-') {
        tree::negated(at, factor(reader)?)
    } else if reader.cursor.eat(b'+') {
        factor(reader)?
    } else {
        let base = primary(reader)?;
        if reader.cursor.eat(b'^') {
            tree::power(base, factor(reader)?)
        } else {
            base
        }
    };
    reader.cursor.leave();
    Ok(factor)
}

fn primary(reader: &mut Reader) -> Parsed<Expr> {
    let token = reader.cursor.next;
    match token.kind {
        Kind::Number => Ok(tree::number(token.at, reader.cursor.advance().text)),
        Kind::Name => {
            reader.cursor.advance();
            if reader.cursor.sees(b'(') {
                call(reader, token)
            } else {
                name(reader, token)
            }
        }
        Kind::Predefined => match predefined::constant(token.text, token.at) {
            Some(constant) => {
                reader.cursor.advance();
                reader.is_old = true;
                Ok(constant)
            }
            None => reader
                .cursor
                .expected("a predefined constant, such as `@pi` or `@e`"),
        },
        Kind::Symbol(b'(') => closed_by(reader, b')'),
        Kind::Symbol(b'|') => Ok(tree::call(token.at, "abs", vec![closed_by(reader, b'|')?])),
        Kind::Symbol(b'[') => Ok(tree::uncertain(token.at, interval(reader)?)),
        _ => reader.cursor.expected("an expression"),
    }
}

fn closed_by(reader: &mut Reader, bracket: u8) -> Parsed<Expr> {
    reader.cursor.advance();
    let inner = expr(reader)?;
    reader.cursor.expect(bracket)?;
    Ok(inner)
}

/// The allowed values after `in`.
pub(super) fn range(reader: &mut Reader) -> Parsed<Bounds> {
    let at = reader.cursor.next.at;
    Ok(tree::ends(match reader.cursor.sees(b']') {
        true => tree::uncertain(at, interval(reader)?),
        false => expr(reader)?,
    }))
}

/// Version 0.4 may turn a bracket outward. The interval is closed all the same, as it is there.
fn interval(reader: &mut Reader) -> Parsed<Bounds> {
    reader.is_old |= reader.cursor.advance().text == "]";
    let lower = bound(reader, true)?;
    separator(reader)?;
    let upper = bound(reader, false)?;
    if reader.cursor.eat(b'[') {
        reader.is_old = true;
    } else {
        reader.cursor.expect(b']')?;
    }
    Ok(Bounds { lower, upper })
}

/// `,` or `..`
pub(super) fn separator(reader: &mut Reader) -> Parsed<()> {
    if reader.cursor.next.kind != Kind::Dots {
        return reader.cursor.expect(b',');
    }
    reader.is_old = true;
    reader.cursor.advance();
    Ok(())
}

fn bound(reader: &mut Reader, is_lower: bool) -> Parsed<Expr> {
    let word = reader.cursor.next;
    if !(word.is("succ") || word.is("pred")) || is_declared(reader, word.text) {
        return expr(reader);
    }
    reader.is_old = true;
    reader.cursor.advance();
    match predefined::neighbour(&expr(reader)?, is_lower, word.is("succ")) {
        Some(neighbour) => Ok(neighbour),
        None => {
            let message = format!(
                "`{}` takes a number that has such a neighbour among the doubles",
                word.text
            );
            reader.cursor.fail(word.at, message)
        }
    }
}

pub(super) fn is_declared(reader: &Reader, name: &str) -> bool {
    reader.names.contains_key(name) || reader.parameters.iter().any(|other| other.text == name)
}

fn name(reader: &mut Reader, token: Token) -> Parsed<Expr> {
    let Token { text, at, .. } = token;
    let is_built_in = token.is("pi") || token.is("inf") || token.is("oo");
    if is_built_in && !is_declared(reader, text) {
        reader.is_old |= token.is("oo");
        if !matches!(text, "PI" | "inf") {
            reader.cursor.cast(text, at, Role::BuiltIn)?;
        }
        return Ok(tree::node(
            at,
            if token.is("pi") {
                ExprKind::Pi
            } else {
                ExprKind::Infinity
            },
        ));
    }
    let named = tree::node(at, ExprKind::Name(text.to_owned()));
    let indices = reader.arrays.get(text).cloned();
    let Some(indices) = indices.filter(|_| reader.cursor.eat(b'[')) else {
        return Ok(named);
    };
    let (place, first, last) = (reader.cursor.next.at, indices.start(), indices.end());
    let index = reader.natural()?;
    if !indices.contains(&index) {
        let message = format!(
            "index {index} is out of range\nhelp: `{text}` has the indices {first} to {last}"
        );
        return reader.cursor.fail(place, message);
    }
    reader.cursor.expect(b']')?;
    let (array, indices) = (Box::new(named), vec![tree::number(place, index - first)]);
    Ok(tree::node(
        at,
        ExprKind::Index {
            array,
            indices,
            base: 0,
        },
    ))
}

fn call(reader: &mut Reader, token: Token) -> Parsed<Expr> {
    let arguments = reader.list(*b"()", expr)?;
    let function = match FUNCTIONS.iter().find(|function| token.is(function)) {
        _ if is_declared(reader, token.text) => &tree::own_function(token.text),
        Some(&"log") => "ln",
        Some(&"sgn") => "sign",
        Some(function) => function,
        None => token.text,
    };
    Ok(tree::call(token.at, function, arguments))
}
