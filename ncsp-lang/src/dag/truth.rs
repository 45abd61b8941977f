//! Conditions as numbers, for [`Dag::select`]: a *truth* holds where it is positive.
//!
//! Like any choice, `and` and `or` need their second operand defined only where the first leaves
//! the answer open.

pub use super::real::{FALSE, TRUE};
use super::{Dag, Real, loops, tidy};
use crate::gaps::{self, Support};
use crate::hash::QuickMap;
use crate::ir::{Binary, Node, NodeId, Unary};

pub fn not(dag: &mut Dag, p: Real) -> Real {
    dag.select(p, FALSE, TRUE)
}

pub fn and(dag: &mut Dag, p: Real, q: Real) -> Real {
    if q == TRUE || q == p {
        p
    } else {
        dag.select(p, q, FALSE)
    }
}

pub fn or(dag: &mut Dag, p: Real, q: Real) -> Real {
    if q == FALSE || q == p {
        p
    } else {
        dag.select(p, TRUE, q)
    }
}

pub fn less(dag: &mut Dag, a: Real, b: Real) -> Real {
    tidy::sub(dag, b, a)
}

pub fn at_most(dag: &mut Dag, a: Real, b: Real) -> Real {
    let above = less(dag, b, a);
    not(dag, above)
}

pub fn differ(dag: &mut Dag, a: Real, b: Real) -> Real {
    let difference = tidy::sub(dag, a, b);
    dag.unary(Unary::Abs, difference)
}

pub fn equal(dag: &mut Dag, a: Real, b: Real) -> Real {
    let differ = differ(dag, a, b);
    not(dag, differ)
}

/// `value` where `p` holds, and undefined elsewhere.
pub fn provided(dag: &mut Dag, value: Real, p: Real) -> Real {
    let sign = dag.select(p, TRUE, FALSE);
    let guard = dag.unary(Unary::Ln, sign);
    tidy::where_defined(dag, value, guard)
}

/// Whether `value` is defined: a truth that is itself defined everywhere. Adds the nodes that it
/// visits to `work`.
pub fn is_defined(dag: &mut Dag, value: NodeId, work: &mut usize) -> Real {
    let mut known: QuickMap<NodeId, Real> = QuickMap::default();
    for id in dag.below(&[value], |facts| !facts.is_defined) {
        let of = |id: NodeId| known.get(&id).copied().unwrap_or(TRUE);
        let node = dag.nodes[id.0 as usize];
        let truth = if let Node::Select(c, a, b) = node {
            let taken = dag.select(dag.real(c), of(a), of(b));
            and(dag, of(c), taken)
        } else if let Node::Fold(_, over, body) = node {
            always(dag, over, of(body))
        } else {
            let operands = node.operands().fold(TRUE, |all, id| and(dag, all, of(id)));
            let own = is_in_support(dag, node);
            and(dag, operands, own)
        };
        known.insert(id, truth);
    }
    *work += known.len();
    known.get(&value).copied().unwrap_or(TRUE)
}

/// Whether an operation is defined on its operands.
fn is_in_support(dag: &mut Dag, node: Node) -> Real {
    match node {
        Node::Unary(op, x) => {
            let x = dag.real(x);
            match gaps::support(op) {
                Support::Everywhere => TRUE,
                Support::Positive => x,
                Support::From(least) => at_most(dag, Real::integer(least.into()), x),
                Support::ClosedUnit => {
                    let size = dag.unary(Unary::Abs, x);
                    at_most(dag, size, Real::ONE)
                }
                Support::OpenUnit => {
                    let size = dag.unary(Unary::Abs, x);
                    less(dag, size, Real::ONE)
                }
                Support::OffPoles => {
                    let cosine = dag.unary(Unary::Cos, x);
                    differ(dag, cosine, Real::ZERO)
                }
            }
        }
        Node::Powi(x, ..0) | Node::Binary(Binary::Div, _, x) => {
            differ(dag, dag.real(x), Real::ZERO)
        }
        Node::Binary(op, a, b) if !gaps::is_total_binary(op) => {
            let (a, b) = (dag.real(a), dag.real(b));
            match op {
                Binary::Atan2 => dag.binary(Binary::Hypot, a, b),
                Binary::PowWhole => {
                    let floor = dag.unary(Unary::Floor, b);
                    let is_whole = equal(dag, b, floor);
                    let (off_zero, at_zero) = (or(dag, a, is_whole), at_most(dag, Real::ZERO, b));
                    let is_zero = equal(dag, a, Real::ZERO);
                    dag.select(is_zero, at_zero, off_zero)
                }
                _ => {
                    let is_zero = equal(dag, a, Real::ZERO);
                    dag.select(is_zero, b, a)
                }
            }
        }
        _ => TRUE,
    }
}

/// The number of turns in which the truth `p` holds.
pub fn count(dag: &mut Dag, over: u32, p: Real) -> Real {
    let one_if = dag.select(p, Real::ONE, Real::ZERO);
    loops::fold(dag, Binary::Add, over, one_if)
}

/// Whether the truth `p` holds in every turn.
pub fn always(dag: &mut Dag, over: u32, p: Real) -> Real {
    let fails = not(dag, p);
    let failures = count(dag, over, fails);
    not(dag, failures)
}
