//! Functions with kinks and jumps. A reverse gives the closure of an open set of solutions.

use crate::interval::bounds::Bounds;
use crate::interval::float::{Float, INF};

#[inline(always)]
pub fn min<A: Bounds>(x: A, y: A) -> A {
    let ((xn, xh), (yn, yh)) = (x.parts(), y.parts());
    A::new(xn.max(yn), xh.min(yh)).only_if(xh.ordered(yh))
}

#[inline(always)]
pub fn max<A: Bounds>(x: A, y: A) -> A {
    x.neg().min(y.neg()).neg()
}

#[inline(always)]
pub fn min_rev<A: Bounds>(x: A, y: A, z: A) -> A {
    // Either x is the minimum, or y is.
    let least = x
        .meet(z)
        .meet(A::between(-INF, y.sup()).only_if(!y.sup().is_nan()));
    least.hull(x.meet(A::between(y.meet(z).inf(), INF)))
}

#[inline(always)]
pub fn max_rev<A: Bounds>(x: A, y: A, z: A) -> A {
    x.neg().min_rev(y.neg(), z.neg()).neg()
}

#[inline(always)]
fn signum<F: Float>(x: F) -> F {
    x.unless(x.gt(0.0), 1.0).unless(x.lt(0.0), -1.0)
}

#[inline(always)]
pub fn sign<A: Bounds>(x: A) -> A {
    let (n, h) = x.parts();
    A::new(signum(n), signum(h))
}

#[inline(always)]
pub fn sign_rev<A: Bounds>(x: A, z: A) -> A {
    // The signs that both allow are consecutive, and ±1 stands for a half-line.
    let (n, h) = x.sign().meet(z).integers().parts();
    x.meet(A::new(
        n.at_least(0.0).unless(n.gt(0.0), INF),
        h.at_least(0.0).unless(h.gt(0.0), INF),
    ))
}

#[inline(always)]
pub fn floor<A: Bounds>(x: A) -> A {
    let (n, h) = x.parts();
    A::new(n.ceil(), h.floor())
}

#[inline(always)]
pub fn ceil<A: Bounds>(x: A) -> A {
    x.neg().floor().neg()
}

#[inline(always)]
pub fn floor_rev<A: Bounds>(x: A, z: A) -> A {
    x.meet(x.floor().meet(z).integers().add(A::between(0.0, 1.0)))
}

#[inline(always)]
pub fn ceil_rev<A: Bounds>(x: A, z: A) -> A {
    x.neg().floor_rev(z.neg()).neg()
}
