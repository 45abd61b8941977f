//! Comparisons, connectives, quantifiers and choices.

use crate::ast::{Bounds, Expr, Quantified, Relation};
use crate::expand::evaluator::Evaluator;
use crate::expand::operand::{self, every};
use crate::expand::value::Value;
use crate::expand::{choice, comparison, condition, quantifier};

pub fn comparisons<'a>(
    ev: &mut Evaluator<'a>,
    expr: &Expr,
    first: &'a Expr,
    rest: &'a [(Relation, Expr)],
) -> Option<Value> {
    let written = std::iter::once(first).chain(rest.iter().map(|pair| &pair.1));
    let sides = every(written.map(|side| Some((ev.numeric(side)?, side))))?;
    let relations: Vec<_> = rest.iter().map(|pair| pair.0).collect();
    Some(comparison::compare_all(&mut ev.cx, expr, &sides, &relations)?.into())
}

pub fn membership<'a>(
    ev: &mut Evaluator<'a>,
    expr: &Expr,
    value: &'a Expr,
    bounds: &'a Bounds,
) -> Option<Value> {
    let [value, lower, upper] =
        [value, &bounds.lower, &bounds.upper].map(|side| Some((ev.numeric(side)?, side)));
    Some(comparison::membership(&mut ev.cx, expr, [value?, lower?, upper?])?.into())
}

pub fn not<'a>(ev: &mut Evaluator<'a>, operand: &'a Expr) -> Option<Value> {
    let value @ Value::Condition(_) = ev.eval(operand)? else {
        let message =
            "`!` takes a condition, and binds as tightly as a sign\nhelp: write `!(a < b)`";
        return ev.cx.report.misuse(operand, message);
    };
    let condition = operand::condition(&mut ev.cx, value, operand)?;
    Some(condition::negate(&mut ev.cx, condition, operand)?.into())
}

pub fn quantified<'a>(ev: &mut Evaluator<'a>, expr: &Expr, it: &'a Quantified) -> Option<Value> {
    if ev.cx.data.running.is_some() {
        let message = "`forall` and `exists` cannot stand in a loop over data\n\
                       help: put the loop inside, as in `forall(t in [0, 1], all(i in 0..y.len(), …))`";
        return ev.cx.report.misuse(expr, message);
    }
    let (outside, mut binders) = (ev.scope.enter_block(), Vec::new());
    for (shaped, bounds) in &it.bindings {
        let (dims, [lower, upper]) = (
            ev.dims(shaped),
            [&bounds.lower, &bounds.upper].map(|end| ev.numeric(end)),
        );
        let bound = dims
            .zip(lower.zip(upper))
            .and_then(|(dims, ends)| quantifier::bind(&mut ev.cx, dims, bounds, ends.into()));
        let (value, binder) = bound.unzip();
        ev.declare(&shaped.name, value);
        binders.push(binder);
    }
    let body = ev.condition(&it.body);
    ev.scope.leave(outside);
    let quantified = binders.into_iter().try_rfold(body?, |body, binder| {
        binder?.quantify(&mut ev.cx, expr, it.is_universal, body)
    });
    quantified.map(Value::from)
}

/// A branch that exact constants rule out is not expanded.
pub fn choice<'a>(ev: &mut Evaluator<'a>, mut parts: &'a [Expr]) -> Option<Value> {
    let mut open = Vec::new();
    while let [test, branch, later @ ..] = parts {
        let Some(condition) = ev.condition(test) else {
            ev.check_only(&parts[1..]);
            return None;
        };
        match condition.truth() {
            Some(true) => {
                ev.check_only(later);
                parts = &parts[1..2];
                break;
            }
            Some(false) => ev.check_only(&parts[1..2]),
            None => open.push(((condition, test), ev.eval(branch), branch)),
        }
        parts = later;
    }
    let mut rest = (ev.eval(&parts[0])?, &parts[0]);
    for (test, value, branch) in open.into_iter().rev() {
        rest = (
            choice::choose(&mut ev.cx, test, (value?, branch), rest)?,
            branch,
        );
    }
    Some(rest.0)
}

/// A part that constants settle guards the parts after it, which are then not expanded. A part
/// in error may have been meant as such a guard.
pub fn junction<'a>(
    ev: &mut Evaluator<'a>,
    expr: &Expr,
    is_any: bool,
    written: &'a [Expr],
) -> Option<Value> {
    let mut parts = Vec::new();
    for (position, part) in written.iter().enumerate() {
        let part = ev.condition(part);
        let is_decisive = part
            .as_ref()
            .is_none_or(|part| part.truth() == Some(is_any));
        parts.push(part);
        if is_decisive {
            ev.check_only(&written[position + 1..]);
            break;
        }
    }
    Some(condition::join(&mut ev.cx, expr, is_any, parts)?.into())
}
