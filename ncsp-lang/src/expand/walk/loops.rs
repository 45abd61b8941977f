//! Loops in an expression, which are unrolled or left for the solver to run.

use crate::ast::{Expr, Range};
use crate::dag::{Dependence, Real, loops};
use crate::expand::evaluator::Evaluator;
use crate::expand::family::{self, Quorum};
use crate::expand::operand::{self, every};
use crate::expand::unroll::Turns;
use crate::expand::value::Value;
use crate::expand::{matrix, tensor};
use crate::ir::Binary;

pub fn start<'a>(ev: &mut Evaluator<'a>, range: &'a Range) -> Option<Turns<'a>> {
    let role = "the end of a range";
    let ends = [&range.start, &range.end].map(|end| {
        let value = ev.real(end)?;
        match ev.cx.dag.facts(value).dependence >= Dependence::Param {
            true => operand::settled(&mut ev.cx, value, end, role).map(Err),
            false => operand::integer(&mut ev.cx, value, end, role).map(Ok),
        }
    });
    if let [Some(start), Some(end)] = ends
        && (start.is_err() || end.is_err())
    {
        let [start, mut end] = [start, end].map(|end| end.map_or_else(|it| it, Real::integer));
        if range.inclusive {
            end = ev.cx.dag.binary(Binary::Add, end, Real::ONE);
        }
        return Some(Turns::at_run_time(
            &mut ev.cx,
            &mut ev.scope,
            range,
            [start, end],
        ));
    }
    let ends = ends.map(|end| end?.ok());
    Turns::start(&mut ev.cx, &mut ev.scope, &mut ev.dry, range, ends)
}

/// What `body` gives in each turn of a loop, or once with the loop that the solver is to run.
/// `None` if the range is in error.
fn unroll<'a, T>(
    ev: &mut Evaluator<'a>,
    range: &'a Range,
    body: &'a Expr,
    eval: fn(&mut Evaluator<'a>, &'a Expr) -> Option<T>,
) -> Option<(Vec<T>, Option<u32>)> {
    let (mut turns, mut items) = (start(ev, range)?, Vec::new());
    while ev.next_turn(&mut turns) {
        let item = eval(ev, body);
        items.extend((!ev.dry.is_running()).then_some(item));
    }
    Some((
        every(items.into_iter()).filter(|_| turns.is_valid)?,
        turns.over,
    ))
}

pub fn reduce<'a>(
    ev: &mut Evaluator<'a>,
    op: Binary,
    range: &'a Range,
    body: &'a Expr,
) -> Option<Value> {
    let (terms, over) = unroll(ev, range, body, Evaluator::numeric)?;
    let Some((term, over)) = terms.first().zip(over) else {
        return matrix::reduce(&mut ev.cx, op, terms, range, body);
    };
    // Only a sum goes element by element.
    if op != Binary::Add {
        operand::real(&mut ev.cx, term, body)?;
    }
    let term = tensor::Tensor::of(&mut ev.cx, term, body)?;
    let total = term.map(|item| loops::fold(&mut ev.cx.dag, op, over, item));
    Some(total.into_value(&ev.cx))
}

pub fn members<'a>(
    ev: &mut Evaluator<'a>,
    expr: &Expr,
    quorum: Option<Quorum>,
    range: &'a Range,
    body: &'a Expr,
) -> Option<Value> {
    let (members, over) = unroll(ev, range, body, Evaluator::condition)?;
    Some(family::of(&mut ev.cx, expr, quorum?, over, members)?.into())
}
