//! IBEX's language, Minibex: blocks of constants, variables, functions and constraints.

mod built_in;
mod constraint;
mod expr;
mod function;
mod reader;
mod scope;
mod value;
mod vector;

use self::constraint::constraints;
use self::expr::{expr, scalar, sizes};
use self::function::function;
use self::reader::{Reader, opens_block};
use self::scope::{Scope, Symbol};
use self::value::{Shape, Value};
use self::vector::{conform, fill, written_out};
use super::cursor::{Cursor, Parsed, Role};
use super::tree;
use crate::ast::{Bounds, Expr, ExprKind, Name, Statement, StatementKind};
use crate::ir::Sense;
use crate::limits;

pub fn parse(cursor: Cursor) -> Vec<Statement> {
    let mut reader = Reader {
        cursor,
        scope: Scope::default(),
        allowance: limits::STEPS,
    };
    let mut statements = Vec::new();
    while !reader.cursor.is_done() {
        let mark = reader.cursor.mark();
        if block(&mut reader, &mut statements).is_err() {
            reader.cursor.recover(mark, opens_block);
        }
    }
    statements
}

fn block(reader: &mut Reader, statements: &mut Vec<Statement>) -> Parsed<()> {
    if reader.cursor.eat_keyword("constants") {
        declarations(reader, constant, statements);
    } else if reader.cursor.eat_keyword("variables") {
        declarations(reader, variable, statements);
    } else if reader.cursor.eat_keyword("function") {
        let name = reader.cursor.name()?;
        let function = function(reader, name.clone());
        if function.is_err() {
            statements.push(broken(reader, name));
        }
        statements.push(StatementKind::Function(function?).into());
    } else if reader.cursor.eat_keyword("minimize") {
        let cost = scalar(reader)?;
        statements.push(StatementKind::Objective(Sense::Minimize, cost).into());
        reader.cursor.eat(b';');
    } else if reader.cursor.eat_keyword("constraints") {
        constraints(reader, statements)?;
        if !reader.cursor.is_done() {
            return reader
                .cursor
                .expected("the end of the file after the last `end`");
        }
    } else {
        return reader
            .cursor
            .expected("`constants`, `variables`, `function`, `minimize` or `constraints`");
    }
    Ok(())
}

fn declarations(
    reader: &mut Reader,
    declare: fn(&mut Reader, Name) -> Parsed<Vec<StatementKind>>,
    statements: &mut Vec<Statement>,
) {
    while !reader.cursor.is_done() && !opens_block(&reader.cursor.next) {
        let mark = reader.cursor.mark();
        // A star marks a constant that a C++ program may change.
        reader.cursor.eat(b'*');
        let declared = reader.new_name().and_then(|name| {
            reader.cursor.cast(&name.text, name.at, Role::Declared)?;
            let statement = declare(reader, name.clone());
            if statement.is_err() {
                statements.push(broken(reader, name));
            }
            statements.extend(statement?.into_iter().map(Statement::from));
            if reader.cursor.eat(b',') {
                Ok(())
            } else {
                reader.cursor.expect(b';')
            }
        });
        if declared.is_err() {
            reader.skip_statement(mark);
        }
    }
}

fn broken(reader: &mut Reader, name: Name) -> Statement {
    reader.scope.declare(&name, Symbol::Broken);
    tree::stand_in(name.at, Some(name))
}

/// `c[2] = (1; 2)`, or with `in`.
fn constant(reader: &mut Reader, name: Name) -> Parsed<Vec<StatementKind>> {
    let shape = Shape::declared(&sizes(reader)?);
    if !reader.cursor.eat_keyword("in") {
        reader.cursor.expect(b'=')?;
    }
    let value = expr(reader)?;
    let value = fill(reader, value, &shape)?;
    if tree::holds_interval(&value.expr, &|_| false) {
        let (mut expr, mut ends) = (written_out(reader, value)?, Vec::new());
        name_ends(&mut expr, &name, &mut ends);
        reader
            .scope
            .declare(&name, Symbol::Interval(Value { expr, shape }));
        for end in &ends {
            if let StatementKind::Let(name, value) = end
                && let Some(number) = reader.scope.evaluate(value)
            {
                reader.scope.declare(name, Symbol::Number(number));
            }
        }
        return Ok(ends);
    }
    let symbol = match reader.scope.evaluate(&value.expr) {
        Some(number) => Symbol::Number(number),
        None => Symbol::Named(shape),
    };
    reader.scope.declare(&name, symbol);
    Ok(vec![StatementKind::Const(name, value.expr)])
}

fn variable(reader: &mut Reader, name: Name) -> Parsed<Vec<StatementKind>> {
    let sizes = sizes(reader)?;
    let shape = Shape::declared(&sizes);
    let mut domain = None;
    if reader.cursor.eat_keyword("in") {
        let mut value = expr(reader)?;
        if !value.shape.is_scalar() {
            value = conform(reader, value, &shape)?;
        }
        domain = Some(tree::ends(value.expr));
    }
    // To Minibex `x[1]` is a scalar, but a family of models should have one type for `x`.
    let (dims, symbol) = if shape.is_scalar() && !sizes.is_empty() {
        (vec![1], Symbol::Singleton)
    } else {
        (shape.dims.clone(), Symbol::Named(shape))
    };
    reader.scope.declare(&name, symbol);
    let dims = dims
        .iter()
        .map(|size| tree::number(name.at, size))
        .collect();
    Ok(vec![StatementKind::Variables(tree::variable(
        name, dims, domain,
    ))])
}

/// Each use of an interval constant is an unknown of its own, so the interval takes its name's place.
/// Its ends are evaluated where it is declared, under names that nothing can hide.
fn name_ends(value: &mut Expr, constant: &Name, ends: &mut Vec<StatementKind>) {
    if let ExprKind::Array(items) = &mut value.kind {
        return items
            .iter_mut()
            .for_each(|item| name_ends(item, constant, ends));
    }
    let at = value.at;
    let Bounds { lower, upper } = tree::ends(value.clone());
    let [lower, upper] = [lower, upper].map(|end| {
        if matches!(end.kind, ExprKind::Number(_)) || tree::is_infinite(&end) {
            return end;
        }
        let name = Name {
            text: format!("{}'{}", constant.text, ends.len()),
            at,
        };
        let named = tree::named(&name);
        ends.push(StatementKind::Let(name, end));
        named
    });
    if !tree::is_infinite(value) {
        *value = tree::uncertain(at, Bounds { lower, upper });
    }
}
