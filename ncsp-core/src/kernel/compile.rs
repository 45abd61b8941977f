//! Turns a generated shape into functions. What is inlined in a kernel is decided here.

use super::reverse::Reverse;
use super::revise::Revise;
use super::{Frame, Kernel, Pass, Walk};
use crate::interval::Arith;

/// A revision is inlined throughout. The other passes run less often and are twice the code, so in
/// a shape of more nodes than this they call their operations.
const MOST_INLINED_NODES: usize = 4;

/// An expression whose variables and constants are left open.
pub trait Shape {
    const OPERANDS: usize;
    const NODES: usize;

    fn walk<A: Arith, P: Pass>(w: &mut Walk<'_, A>);
}

/// The compiled forms of one shape.
pub struct Kernels<A> {
    /// With no active lane, this only evaluates.
    pub(crate) revise: Kernel<A>,
    pub(crate) gradient: Kernel<A>,
    pub(crate) relax: Kernel<A>,
}

impl<A: Arith> Kernels<A> {
    pub const fn of<S: Shape>() -> Self {
        if S::NODES > MOST_INLINED_NODES {
            Self::with::<S, true>()
        } else {
            Self::with::<S, false>()
        }
    }

    const fn with<S: Shape, const CALLS: bool>() -> Self {
        Self {
            revise: A::run::<S, Revise>,
            gradient: A::run::<S, Reverse<false, CALLS>>,
            relax: A::run::<S, Reverse<true, CALLS>>,
        }
    }
}

/// The compiler puts a method in the codegen unit of its type, so as methods the kernels of the
/// back ends are optimised side by side.
trait Run: Arith {
    fn run<S: Shape, P: Pass>(frame: &mut Frame<'_, Self>, operands: &[u32]);
}

impl<A: Arith> Run for A {
    fn run<S: Shape, P: Pass>(frame: &mut Frame<'_, A>, operands: &[u32]) {
        if !P::is_linked() {
            return;
        }
        A::enter(
            #[inline(always)]
            move || {
                frame.walk(
                    &operands[..S::OPERANDS],
                    #[inline(always)]
                    |w| S::walk::<A, P>(w),
                );
            },
        );
    }
}
