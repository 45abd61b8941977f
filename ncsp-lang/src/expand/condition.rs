//! Conjunctions and disjunctions.

use super::context::Context;
use super::value::{Condition, Verdict};
use crate::ast::Expr;
use crate::dag::{Real, loops};
use crate::ir::{Binary, Bound, Formula};
use crate::limits;

/// Joins `parts` within the limit on nesting.
pub fn join(
    cx: &mut Context,
    expr: &Expr,
    is_any: bool,
    parts: Vec<Option<Condition>>,
) -> Option<Condition> {
    let joined = Condition::join(is_any, parts.into_iter().collect::<Option<_>>()?);
    check_depth(cx, expr, joined)
}

pub fn check_depth(cx: &mut Context, expr: &Expr, joined: Condition) -> Option<Condition> {
    if joined.depth > limits::NESTING {
        let limit = limits::NESTING;
        let message = format!("this condition nests `&&` and `||` more than {limit} levels deep");
        return cx.report.misuse(expr, message);
    }
    Some(joined)
}

/// Holds where `condition` is defined and fails. By De Morgan's laws, `!(p && q)` asks that of only
/// one part.
pub fn negate(cx: &mut Context, condition: Condition, place: &Expr) -> Option<Condition> {
    cx.spend(condition.size, place.at)?;
    let verdict = match condition.verdict {
        Verdict::Always(sides) => Verdict::Never(sides),
        Verdict::Never(sides) if is_defined(cx, &condition.formula) => Verdict::Always(sides),
        _ => Verdict::Open,
    };
    let opposite = opposite(cx, condition.formula);
    check_depth(
        cx,
        place,
        Condition {
            verdict,
            ..opposite
        },
    )
}

fn opposite(cx: &mut Context, formula: Formula) -> Condition {
    let beyond = |value, lower, upper| {
        Condition::atom(
            Formula::Between {
                value,
                lower,
                upper,
            },
            Verdict::Open,
        )
    };
    let flip = |bound: Bound| {
        Some(Bound {
            strict: !bound.strict,
            ..bound
        })
    };
    let (is_any, parts) = match formula {
        Formula::All(parts) => (
            true,
            parts.into_iter().map(|part| opposite(cx, part)).collect(),
        ),
        Formula::Any(parts) => (
            false,
            parts.into_iter().map(|part| opposite(cx, part)).collect(),
        ),
        Formula::Quantified(mut it) => {
            let body = opposite(cx, it.body);
            (it.is_universal, it.body) = (!it.is_universal, body.formula);
            return Condition {
                formula: Formula::Quantified(it),
                size: body.size + 1,
                depth: body.depth + 1,
                verdict: Verdict::Open,
            };
        }
        // Fewer than k of n hold where more than n − k fail.
        Formula::Family(mut family) => {
            let members = std::mem::take(&mut family.members).into_iter();
            let members = members.map(|member| opposite(cx, member)).collect();
            let dag = &mut cx.dag;
            let spare = dag.binary(Binary::Sub, dag.real(family.size), dag.real(family.least));
            let least = dag.binary(Binary::Add, spare, Real::ONE);
            family.least = loops::whole(dag, least);
            return Condition::family(*family, members);
        }
        Formula::Equal(a, b) => {
            // The more constant side serves as the bound.
            let dependence = |id| cx.dag.facts(Real::Node(id)).dependence;
            let (value, node) = if dependence(a) >= dependence(b) {
                (a, b)
            } else {
                (b, a)
            };
            let bound = Some(Bound { node, strict: true });
            (
                true,
                vec![beyond(value, None, bound), beyond(value, bound, None)],
            )
        }
        // False, in a form whose own negation still asks that `value` be defined.
        Formula::Between {
            value,
            lower: None,
            upper: None,
        } => {
            let zero = cx.dag.binary(Binary::Mul, Real::ZERO, Real::Node(value));
            let one = Bound {
                node: cx.dag.node(Real::ONE),
                strict: false,
            };
            return beyond(cx.dag.node(zero), Some(one), None);
        }
        Formula::Between {
            value,
            lower,
            upper,
        } => {
            let below = lower.map(|lower| beyond(value, None, flip(lower)));
            let above = upper.map(|upper| beyond(value, flip(upper), None));
            (true, below.into_iter().chain(above).collect())
        }
    };
    Condition::join(is_any, parts)
}

/// Whether all of its comparisons are surely defined.
pub fn is_defined(cx: &Context, formula: &Formula) -> bool {
    formula.parts().iter().all(|part| is_defined(cx, part))
        && formula
            .sides()
            .all(|side| cx.dag.facts(Real::Node(side)).is_defined)
}
