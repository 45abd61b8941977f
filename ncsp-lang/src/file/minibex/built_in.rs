//! What Minibex's own functions mean, once their arguments are read.

use super::reader::Reader;
use super::value::{Shape, Value};
use super::vector::{check_depth, copy, map};
use crate::ast::{Bounds, End, Expr, ExprKind, Operator, Relation};
use crate::diagnostic::Location;
use crate::file::cursor::Parsed;
use crate::file::tree;

/// Those that the inline language has under the same name.
pub(super) const FUNCTIONS: [&str; 25] = [
    "abs", "acos", "acosh", "asin", "asinh", "atan", "atan2", "atanh", "ceil", "cos", "cosh",
    "exp", "floor", "ln", "max", "min", "pow", "sign", "sin", "sinc", "sinh", "sqr", "sqrt", "tan",
    "tanh",
];

pub(super) const UNSUPPORTED: [&str; 2] = ["atanhc", "atanhccc"];

/// A row for each component of `value`, and a column for each one of the `variables`.
pub(super) fn jacobian(
    reader: &mut Reader,
    at: Location,
    value: Value,
    variables: Vec<Value>,
) -> Parsed<Value> {
    let rows = value.shape.length();
    reader.check_shape(&value, &Shape::vector(rows, value.shape.is_row))?;
    let mut leaves = Vec::new();
    for variable in variables {
        map(reader, variable, &mut |_, leaf| {
            leaves.push(leaf);
            Ok(tree::number(at, 0))
        })?;
    }
    let shape = Shape::declared(&[rows, leaves.len()]);
    let row = Shape::vector(leaves.len(), true);
    let by = Value::of_items(leaves[0].at, leaves, row).expr;
    let expr = tree::call(at, "diff", vec![value.expr, by]);
    Ok(Value { expr, shape })
}

pub(super) fn point_of(
    reader: &mut Reader,
    at: Location,
    function: &str,
    arguments: Vec<Expr>,
) -> Parsed<Expr> {
    let Ok([interval]) = <[_; 1]>::try_from(arguments) else {
        return reader
            .cursor
            .fail(at, format!("`{function}` takes one interval"));
    };
    // `[e, e]` has the ends of `e`, and is an error unless `e` is constant.
    let [lower, upper] = [copy(reader, &interval)?, copy(reader, &interval)?];
    let ends = match interval.kind {
        ExprKind::Uncertain(_) => tree::ends(interval),
        _ => {
            let constant = Box::new(tree::uncertain(at, Bounds { lower, upper }));
            Bounds {
                lower: tree::node(at, ExprKind::End(End::Lower, constant.clone())),
                upper: tree::node(at, ExprKind::End(End::Upper, constant)),
            }
        }
    };
    Ok(match function {
        "inf" => ends.lower,
        "sup" => ends.upper,
        _ => {
            let twice = tree::join(ends.lower, Operator::Add, ends.upper);
            tree::join(twice, Operator::Div, tree::number(at, 2))
        }
    })
}

/// `chi(a, b, c)` is `b` where `a <= 0` and `c` elsewhere.
pub(super) fn choice(reader: &mut Reader, at: Location, arguments: Vec<Expr>) -> Parsed<Expr> {
    let Ok([a, b, c]) = <[_; 3]>::try_from(arguments) else {
        return reader.cursor.fail(at, "`chi` takes 3 arguments");
    };
    let test = tree::compare(a, Relation::AtMost, tree::number(at, 0));
    let choice = tree::node(at, ExprKind::If(vec![test, b, c]));
    check_depth(reader, &choice)?;
    Ok(choice)
}
