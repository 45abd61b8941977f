//! Comparisons, each with what the domains prove about it.

use std::cmp::Ordering;

use ncsp_core::__private::interval;

use super::condition::{join, negate};
use super::context::Context;
use super::operand::{dependence, every, extent, finite_node};
use super::tensor::{elements, same_shape};
use super::value::{Condition, Extended, Sides, Value, Verdict};
use crate::ast::{Expr, Relation};
use crate::dag::Real;
use crate::diagnostic::Location;
use crate::ir::{Bound, Formula};

/// One side of a comparison.
type Side<'e> = (Extended, &'e Expr);

/// A bound, and whether it is strict.
type Limit = (Extended, bool);

/// `a <= b < c …`, between numbers, or by element between arrays of one shape. Two arrays differ if
/// some element does.
pub fn compare_all(
    cx: &mut Context,
    expr: &Expr,
    sides: &[(Value, &Expr)],
    relations: &[Relation],
) -> Option<Condition> {
    if relations.contains(&Relation::Different) {
        let pairs = sides.windows(2).zip(relations).map(|(pair, &relation)| {
            if relation != Relation::Different {
                return compare_all(cx, expr, pair, &[relation]);
            }
            let equal = compare_all(cx, expr, pair, &[Relation::Equal])?;
            negate(cx, equal, expr)
        });
        let parts = pairs.collect();
        return join(cx, expr, false, parts);
    }
    let help = "arrays of one shape are compared by element, and `v in [0, inf]` bounds each element of one";
    let lists = every(sides.iter().map(|(value, side)| {
        let numbers = elements(cx, value, side)?;
        same_shape(cx, &sides[0].0, (value, side), "the left side", help)?;
        Some(numbers)
    }))?;
    let parts = (0..lists[0].len()).map(|k| {
        let row: Vec<Side> = lists
            .iter()
            .zip(sides)
            .map(|(list, side)| (list[k], side.1))
            .collect();
        chain(cx, &row, relations)
    });
    let parts = parts.collect();
    join(cx, expr, false, parts)
}

/// `value in [lower, upper]`. As in a domain, a bound is one number for all elements, or an array.
pub fn membership(cx: &mut Context, expr: &Expr, sides: [(Value, &Expr); 3]) -> Option<Condition> {
    let help = "a bound is one number, or an array with one for each element";
    let [value, lower, upper] = sides.each_ref().map(|(bound, side)| {
        if !bound.dims().is_empty() {
            same_shape(cx, &sides[0].0, (bound, side), "what it bounds", help)?;
        }
        elements(cx, bound, side)
    });
    let lists = [value?, lower?, upper?];
    let parts = (0..lists[0].len()).map(|k| {
        within(
            cx,
            expr,
            [1, 0, 2].map(|side| (lists[side][k % lists[side].len()], sides[side].1)),
        )
    });
    let parts = parts.collect();
    join(cx, expr, false, parts)
}

/// `value in [lower, upper]`, given as its three `sides` in ascending order.
fn within(cx: &mut Context, expr: &Expr, sides: [Side; 3]) -> Option<Condition> {
    let mut condition = chain(cx, &sides, &[Relation::AtMost; 2])?;
    if let Verdict::Never(evidence @ Some(_)) = &mut condition.verdict {
        let [lower, value, upper] = sides.map(|side| extent(cx, side.0));
        *evidence = (lower.0 <= upper.1).then(|| Sides {
            at: expr.at,
            left: interval(value.0, value.1),
            right: interval(lower.0, upper.1),
        });
    }
    Some(condition)
}

fn chain(cx: &mut Context, sides: &[Side], relations: &[Relation]) -> Option<Condition> {
    let pairs = sides.windows(2).zip(relations);
    let parts = every(pairs.map(|(pair, &relation)| compare(cx, pair[0], relation, pair[1])))?;
    let joined = Condition::join(false, parts);
    // `a <= e <= b` is one constraint on `e`.
    let (&[a, (Extended::Real(value @ Real::Node(_)), _), b], &[first, second]) =
        (sides, relations)
    else {
        return Some(joined);
    };
    if ![Ordering::Less, Ordering::Greater]
        .into_iter()
        .any(|order| first.accepts(order) && second.accepts(order))
    {
        return Some(joined);
    }
    let (lower, upper) = first.ascending((a.0, first.is_strict()), (b.0, second.is_strict()));
    let verdict = match joined.verdict {
        Verdict::Open if extent(cx, lower.0).0 > extent(cx, upper.0).1 => Verdict::Never(None),
        verdict => verdict,
    };
    Some(Condition::atom(between(cx, value, lower, upper), verdict))
}

fn compare(cx: &mut Context, left: Side, relation: Relation, right: Side) -> Option<Condition> {
    let (Extended::Real(a), Extended::Real(b)) = (left.0, right.0) else {
        return compare_with_infinity(cx, left, relation, right);
    };
    let verdict = verdict(cx, a, relation, b, left.1.at.to(right.1.at));
    let formula = match (a, b, verdict) {
        (Real::Exact(_), Real::Exact(_), Verdict::Always(_)) => Formula::All(Vec::new()),
        (Real::Exact(_), Real::Exact(_), _) => Formula::Any(Vec::new()),
        _ if relation == Relation::Equal => Formula::Equal(cx.dag.node(a), cx.dag.node(b)),
        _ => {
            // The more constant side serves as the bound.
            let ((low, high), strict) = (relation.ascending(a, b), relation.is_strict());
            if dependence(cx, &low.into()) >= dependence(cx, &high.into()) {
                between(
                    cx,
                    low,
                    (Extended::MinusInfinity, false),
                    (Extended::Real(high), strict),
                )
            } else {
                between(
                    cx,
                    high,
                    (Extended::Real(low), strict),
                    (Extended::PlusInfinity, false),
                )
            }
        }
    };
    Some(Condition::atom(formula, verdict))
}

fn verdict(cx: &Context, a: Real, relation: Relation, b: Real, at: Location) -> Verdict {
    let (x, y) = (cx.dag.facts(a), cx.dag.facts(b));
    let (left, right) = (x.range, y.range);
    if left.is_empty() || right.is_empty() {
        return Verdict::Undefined;
    }
    let is_possible = |order| match (a, b, order) {
        (Real::Exact(a), Real::Exact(b), _) => a.compare(b) == order,
        (.., Ordering::Less) => a != b && left.inf() < right.sup(),
        (.., Ordering::Equal) => left.inf() <= right.sup() && right.inf() <= left.sup(),
        (.., Ordering::Greater) => a != b && left.sup() > right.inf(),
    };
    let may = |outcome| {
        [Ordering::Less, Ordering::Equal, Ordering::Greater]
            .into_iter()
            .any(|order| relation.accepts(order) == outcome && is_possible(order))
    };
    let sides = (a != b).then_some(Sides { at, left, right });
    match (may(true), may(false)) {
        (false, _) => Verdict::Never(sides),
        (_, false) if x.is_defined && y.is_defined => Verdict::Always(sides),
        _ => Verdict::Open,
    }
}

/// With the infinity on its proper side, all that is left is that the other side is defined.
fn compare_with_infinity(
    cx: &mut Context,
    left: Side,
    relation: Relation,
    right: Side,
) -> Option<Condition> {
    let value = match relation.ascending(left, right) {
        ((Extended::MinusInfinity, _), (Extended::Real(value), _))
        | ((Extended::Real(value), _), (Extended::PlusInfinity, _))
            if relation != Relation::Equal =>
        {
            value
        }
        ((Extended::Real(_), _), (_, infinity)) | ((_, infinity), _) => {
            let message = "no real number reaches infinity\n\
                               help: `inf` can only be an upper bound, and `-inf` a lower one";
            return cx.report.misuse(infinity, message);
        }
    };
    let facts = cx.dag.facts(value);
    let verdict = match facts.is_defined {
        true => Verdict::Always(None),
        false if facts.range.is_empty() => Verdict::Undefined,
        false => Verdict::Open,
    };
    let formula = match value {
        Real::Exact(_) => Formula::All(Vec::new()),
        Real::Node(value) => Formula::Between {
            value,
            lower: None,
            upper: None,
        },
    };
    Some(Condition::atom(formula, verdict))
}

/// An infinite bound is left out.
fn between(cx: &mut Context, value: Real, lower: Limit, upper: Limit) -> Formula {
    let value = cx.dag.node(value);
    let [lower, upper] = [lower, upper].map(|(bound, strict)| {
        Some(Bound {
            node: finite_node(cx, bound)?,
            strict,
        })
    });
    Formula::Between {
        value,
        lower,
        upper,
    }
}
