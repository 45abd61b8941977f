//! A kernel's memory, and the walk up a shape that every pass starts with.

#[cfg(has_interpreter)]
use super::Instruction;
use super::call::node;
use super::select::Taken;
use super::{Binary, Unary, op};
use crate::interval::{Arith, Interval, Mask};

/// What a kernel reads and writes.
pub struct Frame<'a, A> {
    pub(crate) slots: &'a mut [A],
    pub(crate) adjoints: &'a mut [A],
    /// Scratch for the partial results of a sum.
    pub(crate) partials: &'a mut [A],
    pub(crate) constants: &'a [Interval],
    /// For the interpreter: the shape to run, and room for its nodes.
    #[cfg(has_interpreter)]
    pub(crate) code: &'a [Instruction],
    #[cfg(has_interpreter)]
    pub(crate) nodes: &'a mut [Node<A>],
    /// In: the values that a revision allows, or the adjoint of the result.
    pub(crate) given: A,
    /// Out: the range of the expression.
    pub(crate) value: A,
    /// A relaxation adds what its linear part leaves out.
    pub(crate) remainder: A,
    /// In: the lanes to revise. Out: those of them whose range meets what is allowed.
    pub(crate) active: Mask,
    /// Loses the lanes in which the expression may be undefined or, for a gradient, not smooth.
    pub(crate) regular: Mask,
}

/// Runs a shape on the slots and constants that the operands name.
pub(crate) type Kernel<A> = fn(&mut Frame<'_, A>, &[u32]);

impl<A: Arith> Frame<'_, A> {
    #[inline(always)]
    pub(super) fn walk(&mut self, operands: &[u32], shape: impl FnOnce(&mut Walk<'_, A>)) {
        let mut walk = Walk {
            slots: &mut *self.slots,
            adjoints: &mut *self.adjoints,
            constants: self.constants,
            operands,
            given: self.given,
            value: self.given,
            remainder: self.remainder,
            active: self.active,
            regular: self.regular,
        };
        shape(&mut walk);
        (self.value, self.remainder) = (walk.value, walk.remainder);
        (self.active, self.regular) = (walk.active, walk.regular);
    }
}

/// A `Frame` in registers, for the length of one kernel.
pub struct Walk<'a, A> {
    pub(super) slots: &'a mut [A],
    pub(super) adjoints: &'a mut [A],
    pub(super) constants: &'a [Interval],
    pub(super) operands: &'a [u32],
    pub(super) given: A,
    pub(super) value: A,
    pub(super) remainder: A,
    pub(super) active: Mask,
    pub(super) regular: Mask,
}

/// A subexpression. After inlining, the compiler knows `is_constant` and which adjoints are `Some`.
#[derive(Clone, Copy)]
pub struct Node<A> {
    /// On the way up. A revision then narrows `value`.
    pub(super) range: A,
    pub(super) value: A,
    pub(super) adjoint: Option<A>,
    pub(super) is_constant: bool,
    /// The result of [`op::Quiet`].
    pub(super) is_quiet: bool,
}

impl<A: Copy> Node<A> {
    #[inline(always)]
    pub(crate) fn new(value: A, is_constant: bool) -> Self {
        Self {
            range: value,
            value,
            adjoint: None,
            is_constant,
            is_quiet: false,
        }
    }
}

impl<A: Arith> Walk<'_, A> {
    #[cfg_attr(not(is_small), inline(always))]
    #[cfg_attr(is_small, inline(never))]
    pub fn input(&self, operand: usize) -> Node<A> {
        Node::new(self.slots[self.operands[operand] as usize], false)
    }

    #[cfg_attr(not(is_small), inline(always))]
    #[cfg_attr(is_small, inline(never))]
    pub fn constant(&self, operand: usize) -> Node<A> {
        Node::new(
            A::splat(self.constants[self.operands[operand] as usize]),
            true,
        )
    }

    /// A positive factor. The next constant is its reciprocal.
    #[inline(always)]
    pub fn scale(&self, operand: usize) -> op::Scale {
        let index = self.operands[operand] as usize;
        op::Scale {
            reciprocal: self.constants[index + 1],
            factor: self.constants[index],
        }
    }

    #[inline(always)]
    pub fn powi(&self, operand: usize) -> op::Powi {
        op::Powi(self.operands[operand].cast_signed())
    }

    #[cfg_attr(not(is_small), inline(always))]
    #[cfg_attr(is_small, inline(never))]
    pub fn unary<P: Pass>(&mut self, op: impl Unary, a: &Node<A>) -> Node<A> {
        let x = a.value;
        let value = node!(P::CALLS, op.value(x));
        if !a.is_quiet {
            self.regular &= if P::NEEDS_SMOOTH {
                op.smooth(a.value, value)
            } else {
                op.defined(a.value, value)
            };
        }
        Node {
            is_quiet: op.is_quiet(),
            ..Node::new(value, a.is_constant)
        }
    }

    #[cfg_attr(not(is_small), inline(always))]
    #[cfg_attr(is_small, inline(never))]
    pub fn binary<P: Pass>(&mut self, op: impl Binary, a: &Node<A>, b: &Node<A>) -> Node<A> {
        if !a.is_quiet {
            self.regular &= if P::NEEDS_SMOOTH {
                op.smooth(a.value, b.value)
            } else {
                op.defined(a.value, b.value)
            };
        }
        let (x, y) = (a.value, b.value);
        Node::new(
            node!(P::CALLS, op.value(x, y)),
            a.is_constant && b.is_constant,
        )
    }

    #[inline(always)]
    pub fn select<P: Pass>(&mut self, [c, a, b]: [&Node<A>; 3]) -> Node<A> {
        let taken = Taken::by(c.value);
        if P::NEEDS_SMOOTH && !c.is_quiet {
            self.regular &= taken.is_settled();
        }
        let is_constant = c.is_constant && a.is_constant && b.is_constant;
        Node::new(taken.value(c.value, a.value, b.value), is_constant)
    }
}

/// The way back from a shape's root to its inputs.
pub trait Pass {
    const NEEDS_SMOOTH: bool;
    /// Each node calls its operation, which is then compiled once for all nodes of its kind.
    const CALLS: bool = false;

    /// See the module `linking`.
    #[inline(always)]
    fn is_linked() -> bool {
        true
    }

    /// Starts at the root, and says whether the way back is worth walking.
    fn turn<A: Arith>(w: &mut Walk<'_, A>, root: &mut Node<A>) -> bool;
    fn unary<A: Arith>(w: &mut Walk<'_, A>, op: impl Unary, z: &Node<A>, a: &mut Node<A>);
    fn binary<A: Arith, O: Binary>(
        w: &mut Walk<'_, A>,
        op: O,
        z: &Node<A>,
        a: &mut Node<A>,
        b: &mut Node<A>,
    );
    fn select<A: Arith>(w: &mut Walk<'_, A>, z: &Node<A>, operands: [&mut Node<A>; 3]);
    fn output<A: Arith>(w: &mut Walk<'_, A>, operand: usize, input: &Node<A>);
}
