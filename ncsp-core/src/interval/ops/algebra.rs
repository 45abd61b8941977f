//! Sums, products, quotients, squares and absolute values, without branches.

use crate::interval::Interval;
use crate::interval::arith::NON_NEGATIVE;
use crate::interval::bounds::Bounds;
use crate::interval::float::{Flags, Float, INF, LEAST};

#[inline(always)]
pub fn add<A: Bounds>(x: A, y: A) -> A {
    let ((xn, xh), (yn, yh)) = (x.parts(), y.parts());
    A::new(xn.add_up(yn), xh.add_up(yh))
}

#[inline(always)]
pub fn mul<A: Bounds>(x: A, y: A) -> A {
    let (n, h) = Float::product_parts(x.parts(), y.parts());
    A::new(n, h)
}

#[inline(always)]
pub fn scale<A: Bounds>(x: A, factor: Interval) -> A {
    let (n, h) = x.parts();
    let (neg_low, high) = factor.parts();
    let (low, high) = (A::F::from(-neg_low), A::F::from(high));
    A::new(
        n.mul_up(n.by_sign(low, high)),
        h.mul_up(h.by_sign(low, high)),
    )
}

/// How far `x` reaches to both sides of 0: negative if it does not hold 0.
#[inline(always)]
fn reach<A: Bounds>(x: A) -> A::F {
    let (n, h) = x.parts();
    n.min(h)
}

#[inline(always)]
pub fn div<A: Bounds>(x: A, y: A) -> A {
    let flip = y.sup().le(0.0);
    let ((xn, xh), (yn, yh)) = (x.neg_if(flip).parts(), y.neg_if(flip).parts());
    // Across 0 the quotient is that by (0, 1] of [−|x|, |x|]: the real line, or 0.
    let (across, magnitude) = (reach(y).gt(0.0), xn.max(xh));
    let (xn, xh) = (across.pick(magnitude, xn), across.pick(magnitude, xh));
    let low = yn.at_most(0.0).abs();
    let high = yh.abs();
    let n = xn.div_up(xn.gt(0.0).pick(low, high));
    let h = xh.div_up(xh.gt(0.0).pick(low, high));
    A::new(n, h).only_if(yh.gt(0.0))
}

#[inline(always)]
pub fn mul_rev<A: Bounds>(x: A, y: A, z: A) -> A {
    let (across, zero_solves) = (reach(y).gt(0.0), reach(z).ge(0.0));
    let free = reach(y).ge(0.0) & zero_solves;
    if A::LANES == 1 && free.mask() != 0 {
        return x;
    }
    // Negate both, so that y ≥ 0, or else y straddles 0 and z > 0 unless x is free.
    let flip = y.sup().le(0.0) | across & z.sup().lt(0.0);
    let ((yn, yh), (zn, zh)) = (y.neg_if(flip).parts(), z.neg_if(flip).parts());
    let (low, high) = (yn.abs(), yh.abs());
    // The solutions are [−n, h], or across 0 the half-lines (−∞, h] and [−n, ∞) without 0.
    let n = zn.div_up(zn.gt(0.0).pick(low, high));
    let h = across
        .pick(zn, zh)
        .div_up((across | zh.gt(0.0)).pick(low, high));
    // A bound of x that lies on a half-line stays.
    let (xn, xh) = x.parts();
    let n_stays = free | across & xn.ge((-h).at_least(LEAST));
    let h_stays = free | across & xh.ge((-n).at_least(LEAST));
    // In opposite orders, so that a NaN on either side reaches the test.
    let (n, h) = (
        xn.min(n.unless(n_stays, INF)),
        h.unless(h_stays, INF).min(xh),
    );
    // Unless z holds 0, neither factor is 0.
    A::new(n, h).only_if((-n).le(h) & (zero_solves | n.max(h).min(yh).gt(0.0)))
}

#[inline(always)]
pub fn abs<A: Bounds>(x: A) -> A {
    let (n, h) = x.parts();
    A::new(n.min(h).at_most(0.0), n.max(h))
}

/// The points of `x` whose absolute value is in `radius`, which has no negative member.
#[inline(always)]
fn at_distance<A: Bounds>(x: A, radius: A) -> A {
    let ((xn, xh), (rn, rh)) = (x.parts(), radius.parts());
    // A bound that does not reach its own side of the gap around 0 moves to the other side.
    x.meet(A::new(xn.ge(-rn).pick(rh, rn), xh.ge(-rn).pick(rh, rn)))
}

#[inline(always)]
pub fn abs_rev<A: Bounds>(x: A, z: A) -> A {
    at_distance(x, z.meet(A::splat(NON_NEGATIVE)))
}

#[inline(always)]
pub fn sqr<A: Bounds>(x: A) -> A {
    let (n, h) = abs(x).parts();
    A::new(n.mul_up(-n), h.mul_up(h))
}

#[inline(always)]
pub fn sqrt<A: Bounds>(x: A) -> A {
    let (n, h) = x.parts();
    A::new(-n.at_most(0.0).abs().sqrt_down(), h.sqrt_up()).only_if(h.ge(0.0))
}

#[inline(always)]
pub fn sqr_rev<A: Bounds>(x: A, z: A) -> A {
    at_distance(x, z.sqrt())
}
