//! Vectors and matrices: their operators, their parts, and how they are put together.

use std::iter::zip;

use super::reader::Reader;
use super::value::{Shape, Value, element, measure};
use crate::ast::{Expr, ExprKind, Operator};
use crate::diagnostic::Location;
use crate::file::cursor::Parsed;
use crate::file::tree;
use crate::limits;

/// What stands in one place of `m(i, 2:3)`.
pub enum Selector {
    One(Expr),
    /// The first and the last position, as written.
    Range(usize, usize),
    All,
}

/// Copies multiply when operations nest, so they are counted.
pub(super) fn copy(reader: &mut Reader, expr: &Expr) -> Parsed<Expr> {
    // A copy most often goes into an index, which is two nodes more.
    let Some(left) = reader.allowance.checked_sub(measure(expr).0 + 2) else {
        let most = limits::STEPS;
        reader.cursor.give_up();
        return reader
            .cursor
            .fail(expr.at, format!("vectors expand to more than {most} terms"));
    };
    reader.allowance = left;
    Ok(expr.clone())
}

/// An operator that takes what stands on its left deepens the tree with no recursion here.
pub(super) fn check_depth(reader: &mut Reader, operand: &Expr) -> Parsed<()> {
    if measure(operand).1 > limits::NESTING {
        return reader.cursor.refuse_nesting(operand.at);
    }
    Ok(())
}

/// What each value of the first index gives.
fn items(reader: &mut Reader, value: Value) -> Parsed<Vec<Expr>> {
    match value.expr.kind {
        _ if value.shape.is_scalar() => Ok(vec![value.expr]),
        ExprKind::Array(items) => Ok(items),
        _ => (0..value.shape.length())
            .map(|k| {
                Ok(element(
                    copy(reader, &value.expr)?,
                    tree::number(value.expr.at, k),
                    0,
                ))
            })
            .collect(),
    }
}

/// The value as nested arrays of scalars.
pub(super) fn written_out(reader: &mut Reader, value: Value) -> Parsed<Expr> {
    map(reader, value, &mut |_, scalar| Ok(scalar))
}

pub(super) fn map(
    reader: &mut Reader,
    value: Value,
    each: &mut dyn FnMut(&mut Reader, Expr) -> Parsed<Expr>,
) -> Parsed<Expr> {
    if value.shape.is_scalar() {
        return each(reader, value.expr);
    }
    let (at, shape) = (value.expr.at, value.shape.element());
    let items = items(reader, value)?.into_iter().map(|expr| {
        let shape = shape.clone();
        map(reader, Value { expr, shape }, each)
    });
    let items = items.collect::<Parsed<_>>()?;
    Ok(tree::node(at, ExprKind::Array(items)))
}

/// The scalars of each row. A column has rows of one.
fn rows(reader: &mut Reader, value: Value) -> Parsed<Vec<Vec<Expr>>> {
    if value.shape.is_row {
        return Ok(vec![items(reader, value)?]);
    }
    let shape = value.shape.element();
    let rows = items(reader, value)?.into_iter().map(|expr| {
        let shape = shape.clone();
        items(reader, Value { expr, shape })
    });
    rows.collect()
}

/// The rows and columns of a value that has at most two dimensions.
fn size(reader: &mut Reader, value: &Value) -> Parsed<(usize, usize)> {
    match value.shape.dims[..] {
        [] => Ok((1, 1)),
        [length] if value.shape.is_row => Ok((1, length)),
        [length] => Ok((length, 1)),
        [rows, columns] => Ok((rows, columns)),
        _ => {
            let message = format!("expected two dimensions at most, found {}", value.shape);
            reader.cursor.fail(value.expr.at, message)
        }
    }
}

/// Checks that `value` has the shape. Matrices in a column may also stand for an array of them.
pub(super) fn conform(reader: &mut Reader, value: Value, shape: &Shape) -> Parsed<Value> {
    let &[count, rows, columns] = &shape.dims[..] else {
        return reader.check_shape(&value, shape).map(|()| value);
    };
    if value.shape.dims != [count.saturating_mul(rows), columns] {
        return reader.check_shape(&value, shape).map(|()| value);
    }
    let (at, mut items) = (value.expr.at, items(reader, value)?.into_iter());
    let mut matrix = || tree::node(at, ExprKind::Array(items.by_ref().take(rows).collect()));
    let matrices = (0..count).map(|_| matrix()).collect();
    Ok(Value::of_items(at, matrices, shape.clone()))
}

/// Gives a scalar to every element of the shape. Any other value must have that shape.
pub(super) fn fill(reader: &mut Reader, value: Value, shape: &Shape) -> Parsed<Value> {
    if !value.shape.is_scalar() {
        return conform(reader, value, shape);
    }
    let mut expr = value.expr;
    for &length in shape.dims.iter().rev() {
        let items = (0..length)
            .map(|_| copy(reader, &expr))
            .collect::<Parsed<_>>()?;
        expr = tree::node(expr.at, ExprKind::Array(items));
    }
    Ok(Value {
        expr,
        shape: shape.clone(),
    })
}

pub(super) fn transpose(reader: &mut Reader, value: Value) -> Parsed<Value> {
    let (rows, columns) = size(reader, &value)?;
    check_depth(reader, &value.expr)?;
    let expr = match value.shape.is_matrix() {
        true => transposed(value.expr),
        false => value.expr,
    };
    let shape = Shape::declared(&[columns, rows]);
    Ok(Value { expr, shape })
}

pub(super) fn operate(
    reader: &mut Reader,
    left: Value,
    operator: Operator,
    right: Value,
) -> Parsed<Value> {
    let shape = match operator {
        Operator::Add | Operator::Sub => left.shape.clone(),
        Operator::Mul if left.shape.is_scalar() => right.shape.clone(),
        Operator::Mul if !right.shape.is_scalar() => return product(reader, left, right),
        _ => {
            reader.check_shape(&right, &Shape::default())?;
            left.shape.clone()
        }
    };
    if matches!(operator, Operator::Add | Operator::Sub) {
        reader.check_shape(&right, &shape)?;
    }
    let expr = tree::join(left.expr, operator, right.expr);
    Ok(Value { expr, shape })
}

/// Of two operands that are not scalars. Two rows, or two columns, multiply by components.
fn product(reader: &mut Reader, left: Value, right: Value) -> Parsed<Value> {
    let ((rows, inner), (length, columns)) = (size(reader, &left)?, size(reader, &right)?);
    let at = left.expr.at;
    check_depth(reader, &left.expr)?;
    if left.shape == right.shape && !left.shape.is_matrix() {
        let shape = left.shape.clone();
        let pairs = zip(items(reader, left)?, items(reader, right)?);
        let items = pairs.map(|(a, b)| tree::join(a, Operator::Mul, b));
        return Ok(Value::of_items(at, items.collect(), shape));
    }
    if inner != length {
        let message = format!("cannot multiply {} by {}", left.shape, right.shape);
        return reader.cursor.fail(right.expr.at, message);
    }
    let (a, b) = (left.expr, right.expr);
    let expr = match (rows, inner, columns) {
        (1, _, 1) => tree::call(at, "dot", vec![a, b]),
        (1, ..) => tree::join(transposed(b), Operator::Mul, a),
        (_, 1, _) => tree::join(transposed(transposed(a)), Operator::Mul, transposed(b)),
        _ => tree::join(a, Operator::Mul, b),
    };
    let shape = Shape::declared(&[rows, columns]);
    Ok(Value { expr, shape })
}

/// Blocks side by side, `(a, b, …)`, or on top of each other, `(a; b; …)`.
pub(super) fn concatenate(
    reader: &mut Reader,
    at: Location,
    parts: Vec<Value>,
    is_row: bool,
) -> Parsed<Value> {
    let (mut whole, mut first): (Vec<Vec<Expr>>, _) = (Vec::new(), None);
    for part in parts {
        let (height, width) = size(reader, &part)?;
        let common = if is_row { height } else { width };
        let (wanted, shape) = first.get_or_insert_with(|| (common, part.shape.clone()));
        if common != *wanted {
            let side = if is_row { "beside" } else { "below" };
            let message = format!("{} does not fit {side} {shape}", part.shape);
            return reader.cursor.fail(part.expr.at, message);
        }
        let block = rows(reader, part)?;
        if is_row && !whole.is_empty() {
            zip(&mut whole, block).for_each(|(row, more)| row.extend(more));
        } else {
            whole.extend(block);
        }
    }
    let shape = Shape::declared(&[whole.len(), whole[0].len()]);
    let row = |row| tree::node(at, ExprKind::Array(row));
    let items = match shape.is_matrix() {
        true => whole.into_iter().map(row).collect(),
        false => whole.into_iter().flatten().collect(),
    };
    Ok(Value::of_items(at, items, shape))
}

/// The diagonal of a square matrix, as a column.
pub(super) fn diagonal(reader: &mut Reader, matrix: Value) -> Parsed<Value> {
    let (at, (order, _)) = (matrix.expr.at, size(reader, &matrix)?);
    reader.check_shape(&matrix, &Shape::declared(&[order, order]))?;
    let rows = rows(reader, matrix)?.into_iter().enumerate();
    let items = rows.map(|(k, mut row)| row.swap_remove(k)).collect();
    Ok(Value::of_items(at, items, Shape::vector(order, false)))
}

/// Applies each selector to one dimension. The first position is `base`.
pub(super) fn select(
    reader: &mut Reader,
    value: Value,
    selectors: &[Selector],
    base: u8,
) -> Parsed<Value> {
    let Some((selector, later)) = selectors.split_first() else {
        return Ok(value);
    };
    let at = value.expr.at;
    // With two selectors, a row is a matrix of one row.
    let value = if value.shape.is_row && !later.is_empty() {
        let shape = Shape {
            dims: vec![1, value.shape.length()],
            is_row: false,
        };
        Value::of_items(at, vec![value.expr], shape)
    } else {
        value
    };
    let (offset, length) = (usize::from(base), value.shape.length());
    let (first, last) = match *selector {
        Selector::One(ref index) => {
            let index = copy(reader, index)?;
            return select(reader, value.indexed(index, base), later, base);
        }
        Selector::Range(first, last) => (first - offset, last - offset),
        Selector::All => (0, length - 1),
    };
    if first > last || last >= length {
        let (first, last, shape) = (first + offset, last + offset, value.shape);
        return reader
            .cursor
            .fail(at, format!("`{first}:{last}` is no slice of {shape}"));
    }
    let (shape, is_row) = (value.shape.element(), value.shape.is_row);
    let mut parts = Vec::new();
    for expr in items(reader, value)?.drain(first..=last) {
        let shape = shape.clone();
        parts.push(select(reader, Value { expr, shape }, later, base)?);
    }
    if let [first, _, ..] = &parts[..]
        && first.shape.is_matrix()
    {
        let shape = Shape::declared(&[&[parts.len()], &first.shape.dims[..]].concat());
        let matrices = parts.into_iter().map(|part| part.expr).collect();
        return Ok(Value::of_items(at, matrices, shape));
    }
    concatenate(reader, at, parts, is_row)
}

fn transposed(expr: Expr) -> Expr {
    tree::call(expr.at, "transpose", vec![expr])
}
