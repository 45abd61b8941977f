//! The walk over an expression: what is evaluated, in which order and in which scope.
//!
//! Names, arrays and arithmetic are here. Each part recurses through the `Evaluator`.

pub mod calls;
mod logic;
pub mod loops;

use super::evaluator::Evaluator;
use super::family::{self, Quorum};
use super::operand::every;
use super::scope::Binding;
use super::value::{Extended, Value};
use super::{arithmetic, array, data, matrix, tensor, uncertain};
use crate::ast::{Bounds, End, Expr, ExprKind, Operator, Reduction};
use crate::dag::Real;
use crate::ir::Binary;

pub fn expression<'a>(ev: &mut Evaluator<'a>, expr: &'a Expr) -> Option<Value> {
    match &expr.kind {
        ExprKind::Number(text) => Some(ev.cx.dag.decimal(text).into()),
        ExprKind::Pi => Some(ev.cx.dag.pi().into()),
        ExprKind::Infinity => Some(Value::Number(Extended::PlusInfinity)),
        ExprKind::Uncertain(bounds) => between(ev, bounds),
        ExprKind::End(end, interval) => interval_end(ev, *end, interval),
        ExprKind::RangeEnd(end, range) => {
            let value = ev.numeric(range)?;
            data::end(&mut ev.cx, *end, &value, range)
        }
        ExprKind::Name(name) => lookup(ev, expr, name),
        ExprKind::Array(items) => literal_array(ev, expr, items),
        ExprKind::Index {
            array,
            indices,
            base,
        } => index(ev, array, indices, *base),
        ExprKind::Neg(operand) => negate(ev, operand),
        ExprKind::Chain(first, rest) => chain(ev, first, rest),
        ExprKind::Power(base, exponent) => power(ev, expr, base, exponent),
        ExprKind::Call(name, arguments) => calls::call(ev, expr, name, arguments),
        ExprKind::Reduce(kind, range, body) => match kind {
            Reduction::Sum => loops::reduce(ev, Binary::Add, range, body),
            Reduction::Product => loops::reduce(ev, Binary::Mul, range, body),
            Reduction::Min => loops::reduce(ev, Binary::Min, range, body),
            Reduction::Max => loops::reduce(ev, Binary::Max, range, body),
            Reduction::All => loops::members(ev, expr, Some(Quorum::All), range, body),
            Reduction::Any => {
                loops::members(ev, expr, Some(Quorum::AtLeast(Real::ONE)), range, body)
            }
        },
        ExprKind::AtLeast(count, range, body) => {
            let quorum = ev
                .real(count)
                .and_then(|it| family::quorum(&mut ev.cx, it, count));
            loops::members(ev, expr, quorum, range, body)
        }
        ExprKind::Compare(first, rest) => logic::comparisons(ev, expr, first, rest),
        ExprKind::In(value, bounds) => logic::membership(ev, expr, value, bounds),
        ExprKind::All(parts) => logic::junction(ev, expr, false, parts),
        ExprKind::Any(parts) => logic::junction(ev, expr, true, parts),
        ExprKind::Not(operand) => logic::not(ev, operand),
        ExprKind::If(parts) => logic::choice(ev, parts),
        ExprKind::Quantified(it) => logic::quantified(ev, expr, it),
        ExprKind::Error => None,
    }
}

fn lookup<'a>(ev: &mut Evaluator<'a>, expr: &Expr, name: &'a str) -> Option<Value> {
    let report = &mut ev.cx.report;
    match ev.scope.find(name) {
        Some((_, Binding::Value(value))) => value.clone(),
        Some((_, Binding::Function(..))) => report.misuse(
            expr,
            format!("`{name}` is a function\nhelp: call it, as in `{name}(…)`"),
        ),
        None if name == "pi" => Some(ev.cx.dag.pi().into()),
        None if name == "inf" => Some(Value::Number(Extended::PlusInfinity)),
        None => ev.unknowns.report(report, &ev.scope, name, expr.at, false),
    }
}

fn between<'a>(ev: &mut Evaluator<'a>, bounds: &'a Bounds) -> Option<Value> {
    let values = [&bounds.lower, &bounds.upper].map(|bound| ev.extended(bound));
    Some(uncertain::between(&mut ev.cx, bounds, values)?.into())
}

fn interval_end<'a>(ev: &mut Evaluator<'a>, end: End, interval: &'a Expr) -> Option<Value> {
    let value = ev.numeric(interval)?;
    uncertain::end(&mut ev.cx, end, &value, interval)
}

fn literal_array<'a>(ev: &mut Evaluator<'a>, expr: &Expr, written: &'a [Expr]) -> Option<Value> {
    let items = every(written.iter().map(|item| ev.numeric(item)))?;
    array::of_items(&mut ev.cx, expr, written, items)
}

fn index<'a>(
    ev: &mut Evaluator<'a>,
    array: &'a Expr,
    indices: &'a [Expr],
    base: u8,
) -> Option<Value> {
    ev.cx.report.index_base = base;
    let mut value = ev.eval(array);
    for (axis, place) in indices.iter().enumerate() {
        if let Some(Value::Slice(slice)) = value {
            value = ev
                .real(place)
                .and_then(|row| data::row(&mut ev.cx, slice, row, place));
            continue;
        }
        // With the array in error, its index need not have been constant.
        if value.is_none() {
            ev.real(place);
            continue;
        }
        let index = (ev.integer(place, "an index"), place);
        value = value.and_then(|value| array::item(&mut ev.cx, (value, array), axis, index, base));
    }
    value
}

fn negate<'a>(ev: &mut Evaluator<'a>, operand: &'a Expr) -> Option<Value> {
    let value = ev.numeric(operand)?;
    tensor::spend_on(&mut ev.cx, value.dims(), operand)?;
    Some(matrix::negate(&mut ev.cx, &value))
}

fn chain<'a>(
    ev: &mut Evaluator<'a>,
    first: &'a Expr,
    rest: &'a [(Operator, Expr)],
) -> Option<Value> {
    let mut total = ev.numeric(first);
    for (operator, operand) in rest {
        total = total
            .zip(ev.numeric(operand))
            .and_then(|(a, b)| matrix::operate(&mut ev.cx, (&a, first), *operator, (&b, operand)));
    }
    total
}

fn power<'a>(
    ev: &mut Evaluator<'a>,
    expr: &Expr,
    base: &'a Expr,
    exponent: &'a Expr,
) -> Option<Value> {
    let (x, y) = (ev.real(base), ev.real(exponent));
    Some(arithmetic::raise(&mut ev.cx, expr, x?, y?, exponent)?.into())
}
