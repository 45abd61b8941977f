//! The backward pass of HC4.

use super::{Binary, Node, Pass, Unary, Walk};
use crate::interval::{Arith, Mask};

pub(super) struct Revise;

/// Meets an expression's range with what is allowed, and drops the refuted lanes from `active`.
/// Gives `None` if no lane has anything to project: a range that fits still has, where the
/// expression is partial.
#[inline(always)]
pub(super) fn allowed<A: Arith>(range: A, given: A, regular: Mask, active: &mut Mask) -> Option<A> {
    if *active == 0 {
        return None;
    }
    let met = range.meet(given);
    *active &= !met.is_empty();
    (*active & !(range.within(given) & regular) != 0).then_some(met)
}

impl Pass for Revise {
    const NEEDS_SMOOTH: bool = false;

    #[inline(always)]
    fn turn<A: Arith>(w: &mut Walk<'_, A>, root: &mut Node<A>) -> bool {
        w.value = root.value;
        let Some(met) = allowed(root.value, w.given, w.regular, &mut w.active) else {
            return false;
        };
        root.value = met;
        true
    }

    #[inline(always)]
    fn unary<A: Arith>(_: &mut Walk<'_, A>, op: impl Unary, z: &Node<A>, a: &mut Node<A>) {
        if !a.is_constant {
            a.value = op.project(a.value, z.value);
        }
    }

    #[inline(always)]
    fn binary<A: Arith, O: Binary>(
        _: &mut Walk<'_, A>,
        op: O,
        z: &Node<A>,
        a: &mut Node<A>,
        b: &mut Node<A>,
    ) {
        // Both projections read the operands as they were, so that they can run side by side.
        let (left, right) = (a.value, b.value);
        if !a.is_constant {
            a.value = op.project_left(left, right, z.value);
        }
        if !b.is_constant {
            b.value = op.project_right(left, right, z.value);
        }
    }

    #[inline(always)]
    fn output<A: Arith>(w: &mut Walk<'_, A>, operand: usize, input: &Node<A>) {
        let slot = &mut w.slots[w.operands[operand] as usize];
        *slot = A::select(w.active, input.value, *slot);
    }
}
