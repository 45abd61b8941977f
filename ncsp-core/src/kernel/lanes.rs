//! What the operations share.

use crate::interval::{Arith, Mask, interval};

#[inline(always)]
pub(crate) fn point<A: Arith>(x: f64) -> A {
    A::splat(interval(x, x))
}

/// `x − x` is `[−w, w]` for the width w.
#[inline(always)]
pub(super) fn no_wider<A: Arith>(x: A, other: A) -> Mask {
    x.sub(x).within(other.sub(other))
}
