//! The backward pass of HC4.

use super::select::Taken;
use super::{Binary, Node, Pass, Unary, Walk};
use crate::interval::{Arith, Mask};

pub(super) struct Revise;

/// Whether an `active` lane has anything to project: a range that fits still has, where the
/// expression is partial.
#[inline(always)]
fn must_project<A: Arith>(range: A, given: A, regular: Mask, active: Mask) -> bool {
    active & !(range.within(given) & regular) != 0
}

/// Meets an expression's range with what is allowed, and drops the refuted lanes from `active`.
/// Gives `None` if no lane has anything to project.
#[inline(always)]
pub(super) fn allowed<A: Arith>(range: A, given: A, regular: Mask, active: &mut Mask) -> Option<A> {
    if *active == 0 {
        return None;
    }
    let met = range.meet(given);
    *active &= !met.is_empty();
    must_project(range, given, regular, *active).then_some(met)
}

#[inline(always)]
fn is_idle<A: Arith>(w: &Walk<'_, A>, z: &Node<A>) -> bool {
    !must_project(z.range, z.value, w.regular, w.active)
}

impl Pass for Revise {
    const NEEDS_SMOOTH: bool = false;

    #[cfg_attr(not(is_small), inline(always))]
    #[cfg_attr(is_small, inline(never))]
    fn turn<A: Arith>(w: &mut Walk<'_, A>, root: &mut Node<A>) -> bool {
        w.value = root.value;
        let Some(met) = allowed(root.value, w.given, w.regular, &mut w.active) else {
            return false;
        };
        root.value = met;
        true
    }

    #[cfg_attr(not(is_small), inline(always))]
    #[cfg_attr(is_small, inline(never))]
    fn unary<A: Arith>(w: &mut Walk<'_, A>, op: impl Unary, z: &Node<A>, a: &mut Node<A>) {
        if !a.is_constant && !is_idle(w, z) {
            a.value = op.project(a.value, z.value);
        }
    }

    #[cfg_attr(not(is_small), inline(always))]
    #[cfg_attr(is_small, inline(never))]
    fn binary<A: Arith, O: Binary>(
        w: &mut Walk<'_, A>,
        op: O,
        z: &Node<A>,
        a: &mut Node<A>,
        b: &mut Node<A>,
    ) {
        if !O::IS_CHEAP && is_idle(w, z) {
            return;
        }
        // Both projections read the operands as they were, so that they can run side by side.
        let (left, right, z) = (a.value, b.value, z.value);
        if !a.is_constant {
            a.value = op.project_left(left, right, z);
        }
        if !b.is_constant {
            b.value = op.project_right(left, right, z);
        }
    }

    #[inline(always)]
    fn select<A: Arith>(_: &mut Walk<'_, A>, z: &Node<A>, [c, a, b]: [&mut Node<A>; 3]) {
        let narrowed = Taken::by(c.value).project([c.value, a.value, b.value], z.value);
        for (node, value) in [c, a, b].into_iter().zip(narrowed) {
            if !node.is_constant {
                node.value = value;
            }
        }
    }

    #[cfg_attr(not(is_small), inline(always))]
    #[cfg_attr(is_small, inline(never))]
    fn output<A: Arith>(w: &mut Walk<'_, A>, operand: usize, input: &Node<A>) {
        let slot = &mut w.slots[w.operands[operand] as usize];
        *slot = A::select(w.active, input.value, *slot);
    }
}
