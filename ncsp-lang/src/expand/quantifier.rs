//! `forall` and `exists`: their bound variables, each of which gets a constant, non-empty domain.

use super::comparison::compare_all;
use super::condition::{self, negate};
use super::context::Context;
use super::miniscope::Miniscope;
use super::operand::{extent, finite_node};
use super::tensor::{Tensor, describe, elements, spend_on};
use super::value::{Condition, Extended, Value, Verdict};
use crate::ast::{Bounds, Expr, Relation};
use crate::dag::{Dependence, Real, tidy};
use crate::ir::{BoundVariable, Domain, NodeId};
use crate::limits;
use ncsp_core::__private::interval;

/// One name of a quantifier.
pub struct Binder {
    variables: Vec<BoundVariable>,
    /// No earlier node depends on them.
    first_node: NodeId,
    /// That the intervals are not empty, where that is not known yet.
    provisos: Vec<Option<Condition>>,
    /// That their ends are defined, where that is not known yet.
    defined: Vec<Option<Condition>>,
}

/// The value of a name of the shape `dims` that ranges between the `ends` of `bounds`.
pub fn bind(
    cx: &mut Context,
    dims: Vec<usize>,
    bounds: &Bounds,
    ends: [Value; 2],
) -> Option<(Value, Binder)> {
    let places = [&bounds.lower, &bounds.upper];
    spend_on(cx, &dims, places[0])?;
    let count: usize = dims.iter().product();
    if count > limits::BOUND_VARIABLES || dims.len() > limits::RANK {
        return too_many(cx, places[0]);
    }
    let [lower, upper] = [0, 1].map(|side| {
        let (end, place) = (&ends[side], places[side]);
        if !end.dims().is_empty() && end.dims() != dims {
            let (found, wanted) = (describe(end.dims()), describe(&dims));
            return cx.report.misuse(
                place,
                format!("this bound is {found}, but the name is {wanted}"),
            );
        }
        elements(cx, end, place)
    });
    let (lower, upper) = (lower?, upper?);
    let mut binder = Binder {
        variables: Vec::new(),
        first_node: NodeId(cx.dag.nodes.len() as u32),
        provisos: Vec::new(),
        defined: Vec::new(),
    };
    let items = (0..count)
        .map(|k| binder.scalar(cx, [lower[k % lower.len()], upper[k % upper.len()]], places));
    let items = items.collect::<Option<_>>()?;
    Some((
        Tensor {
            dims: dims.into(),
            items,
        }
        .into_value(cx),
        binder,
    ))
}

fn too_many<T>(cx: &mut Context, place: &Expr) -> Option<T> {
    let most = limits::BOUND_VARIABLES;
    cx.report.misuse(
        place,
        format!(
            "a name binds {most} numbers at most, in {} dimensions",
            limits::RANK
        ),
    )
}

impl Binder {
    fn scalar(
        &mut self,
        cx: &mut Context,
        ends: [Extended; 2],
        places: [&Expr; 2],
    ) -> Option<Real> {
        let is_constant = ends.iter().all(|&end| match end {
            Extended::Real(end) => {
                let facts = cx.dag.facts(end);
                facts.is_defined && facts.dependence == Dependence::Nothing
            }
            _ => true,
        });
        let (low, high) = (extent(cx, ends[0]), extent(cx, ends[1]));
        if ends[0] == Extended::PlusInfinity
            || ends[1] == Extended::MinusInfinity
            || is_constant && low.0 > high.1
        {
            let message = || "this interval is empty\nhelp: the lower bound comes first".to_owned();
            return cx.report.bad_value(places[0], message);
        }
        match ends {
            [Extended::Real(a), Extended::Real(b)] if is_constant && a == b => return Some(a),
            _ if is_constant && low.1 <= high.0 => return Some(self.variable(cx, ends)),
            _ => {}
        }
        let sides = [0, 1].map(|side| (Value::Number(ends[side]), places[side]));
        let is_ordered = compare_all(cx, places[0], &sides, &[Relation::AtMost])?;
        if !matches!(is_ordered.verdict, Verdict::Always(_)) {
            self.provisos.push(Some(is_ordered));
        }
        for (end, place) in ends.into_iter().zip(places) {
            if matches!(end, Extended::Real(value) if !cx.dag.facts(value).is_defined) {
                let sides = [end, Extended::PlusInfinity].map(|it| (Value::Number(it), place));
                let is_defined = compare_all(cx, place, &sides, &[Relation::AtMost])?;
                self.defined.push(Some(is_defined));
            }
        }
        // The variable is then the share of the way from one end to the other.
        let (start, length, last) = match ends {
            [Extended::Real(a), Extended::Real(b)] => {
                (a, tidy::sub(&mut cx.dag, b, a), Extended::Real(Real::ONE))
            }
            [Extended::Real(a), _] => (a, Real::ONE, Extended::PlusInfinity),
            [_, Extended::Real(b)] => (b, Real::MINUS_ONE, Extended::PlusInfinity),
            _ => unreachable!("the whole line is constant"),
        };
        let share = self.variable(cx, [Extended::Real(Real::ZERO), last]);
        let way = tidy::mul(&mut cx.dag, length, share);
        Some(tidy::add(&mut cx.dag, start, way))
    }

    fn variable(&mut self, cx: &mut Context, ends: [Extended; 2]) -> Real {
        let range = interval(extent(cx, ends[0]).0, extent(cx, ends[1]).1);
        let [lower, upper] = ends.map(|end| finite_node(cx, end));
        let index = (limits::VARIABLES + cx.dag.nodes.len()) as u32;
        let domain = Domain {
            lower,
            upper,
            tolerance: None,
        };
        self.variables.push(BoundVariable { index, domain });
        cx.dag.variable(index, range, false)
    }

    /// Over an empty interval, `forall` holds and `exists` fails. Where an end is undefined, neither
    /// the quantifier nor its negation holds.
    pub fn quantify(
        self,
        cx: &mut Context,
        expr: &Expr,
        is_universal: bool,
        body: Condition,
    ) -> Option<Condition> {
        cx.spend(
            body.size + cx.dag.nodes.len() - self.first_node.0 as usize,
            expr.at,
        )?;
        let scope = Miniscope::new(&cx.dag.nodes, self.first_node, is_universal, self.variables);
        let Some(quantified) = scope.quantify(body.formula) else {
            let message = "`forall` and `exists` cannot alternate, and `!` turns one into the other\n\
                           help: make the variables of an outermost `exists` variables of the model, \
                           or let `all` or `any` run over a few values";
            return cx.report.misuse(expr, message);
        };
        cx.spend(quantified.size, expr.at)?;
        let quantified = Condition {
            verdict: body.verdict,
            ..quantified
        };
        if self.provisos.is_empty() {
            return condition::check_depth(cx, expr, quantified);
        }
        let mut proviso = condition::join(cx, expr, false, self.provisos);
        if is_universal {
            proviso = negate(cx, proviso?, expr);
        }
        let whole = condition::join(cx, expr, is_universal, vec![proviso, Some(quantified)]);
        if self.defined.is_empty() {
            return whole;
        }
        // A part of the body that is free of the name would hold without its ends. An `exists` gets
        // a branch that never holds, whose negation asks that they be defined.
        let mut defined = condition::join(cx, expr, false, self.defined);
        if !is_universal {
            defined = negate(cx, defined?, expr);
        }
        condition::join(cx, expr, !is_universal, vec![defined, whole])
    }
}
