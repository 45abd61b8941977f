//! Minibex's constraints, with their loops and temporary names.

use super::expr::{expr, range, scalar};
use super::function::assignment;
use super::reader::{Reader, opens_block};
use super::vector::fill;
use crate::ast::{Expr, Relation, Statement, StatementKind};
use crate::file::cursor::{Parsed, Role};
use crate::file::lexer::Kind;
use crate::file::tree;

/// Reads up to an `end`, and past it.
pub(super) fn constraints(reader: &mut Reader, statements: &mut Vec<Statement>) -> Parsed<()> {
    loop {
        reader.cursor.eat(b';');
        if reader.cursor.eat_keyword("end") {
            reader.cursor.eat(b';');
            return Ok(());
        }
        if reader.cursor.is_done() || opens_block(&reader.cursor.next) {
            return reader.cursor.expected("`end`");
        }
        if reader.cursor.eat_keyword("for") {
            family(reader, statements)?;
            continue;
        }
        let (mark, at) = (reader.cursor.mark(), reader.cursor.next.at);
        if statement(reader, statements).is_err() {
            statements.push(tree::stand_in(at, None));
            reader.skip_statement(mark);
        }
    }
}

/// `i = first:last; … end`. An error in the head ends the block, whose `end`s it would mismatch.
fn family(reader: &mut Reader, statements: &mut Vec<Statement>) -> Parsed<()> {
    reader.cursor.enter()?;
    let mark = reader.scope.open();
    let range = range(reader)?;
    reader.cursor.expect(b';')?;
    let mut body = Vec::new();
    constraints(reader, &mut body)?;
    reader.scope.close(mark);
    reader.cursor.leave();
    statements.push(StatementKind::For(range, body).into());
    Ok(())
}

fn statement(reader: &mut Reader, statements: &mut Vec<Statement>) -> Parsed<()> {
    let first = reader.cursor.next;
    let defines = first.kind == Kind::Name
        && reader.cursor.ahead(1).kind == Kind::Symbol(b'=')
        && reader.scope.get(first.text).is_none()
        && first.text != "pi";
    if defines {
        let (name, value) = assignment(reader)?;
        reader.cursor.cast(&name.text, name.at, Role::Declared)?;
        statements.push(StatementKind::Let(name, value).into());
    } else {
        statements.push(StatementKind::Constraint(constraint(reader)?).into());
    }
    if reader.cursor.next.is("end") {
        Ok(())
    } else {
        reader.cursor.expect(b';')
    }
}

fn constraint(reader: &mut Reader) -> Parsed<Expr> {
    let first = reader.cursor.next;
    if sees_enclosed_constraint(reader) {
        reader.cursor.advance();
        reader.cursor.enter()?;
        let condition = constraint(reader)?;
        reader.cursor.leave();
        reader.cursor.expect(b')')?;
        return Ok(condition);
    }
    if first.is("integer") && reader.scope.get(first.text).is_none() {
        reader.cursor.advance();
        reader.cursor.expect(b'(')?;
        let value = scalar(reader)?;
        reader.cursor.expect(b')')?;
        let floor = tree::call(first.at, "floor", vec![value.clone()]);
        return Ok(tree::compare(value, Relation::Equal, floor));
    }
    let left = expr(reader)?;
    let relation = if reader.cursor.eat_keyword("in") {
        None
    } else {
        Some(reader.cursor.relation("=")?)
    };
    let right = expr(reader)?;
    let right = fill(reader, right, &left.shape)?;
    Ok(match relation {
        Some(relation) => tree::compare(left.expr, relation, right.expr),
        None => tree::within(left.expr, tree::ends(right.expr)),
    })
}

/// Whether a parenthesis opens here, and the constraint ends where it closes.
fn sees_enclosed_constraint(reader: &Reader) -> bool {
    let mut open = 0;
    for distance in 0.. {
        match reader.cursor.ahead(distance).kind {
            Kind::Symbol(b'(') => open += 1,
            Kind::Symbol(b')') if open == 1 => {
                let after = reader.cursor.ahead(distance + 1);
                return matches!(after.text, ";" | ")") || after.is("end");
            }
            Kind::Symbol(b')') => open -= 1,
            Kind::End => break,
            _ => {}
        }
        if open <= 0 {
            break;
        }
    }
    false
}
