//! Hyperbolic functions and their inverses, by interval arithmetic on `exp` and `ln(1 + t)`.

use core::f64::consts::LN_2;

use super::exp_log::{E, exp_at, ln1p_at, log_at};
use super::series::inverse_factorials;
use crate::interval::bounds::{Bounds, lanewise};
use crate::interval::float::{Float, two_to};

/// `(exp(a) + sign·exp(−a)) / 2`.
#[inline(always)]
fn half_sum<A: Bounds>(a: A::F, sign: f64) -> A {
    let half = exp_at::<A>(&E, a, -1.0);
    half.add(A::point(0.25 * sign).div(half))
}

#[inline(always)]
pub fn cosh_at<A: Bounds>(a: A::F) -> A {
    lanewise!(A::pick(a.eq(0.0), A::point(1.0), half_sum(a, 1.0)))
}

/// `sinh x` for `|x| < 1`, where the difference of exponentials cancels.
#[inline(always)]
fn sinh_near_zero<A: Bounds>(x: A::F) -> A {
    const SERIES: [[f64; 2]; 5] = inverse_factorials(3, 2, 1.0);
    let z = x * x;
    A::around((x * z).mul_add(z.polynomial(&SERIES), x), 2.0)
}

#[inline(always)]
pub fn sinh_at<A: Bounds>(x: A::F) -> A {
    lanewise!({
        let far = half_sum::<A>(x.abs(), -1.0).neg_if(x.lt(0.0));
        A::pick(x.abs().lt(1.0), sinh_near_zero(x), far)
    })
}

#[inline(always)]
pub fn tanh_at<A: Bounds>(x: A::F) -> A {
    lanewise!({
        let (one, sinh) = (A::point(1.0), sinh_near_zero::<A>(x));
        let near = sinh.div(one.add(sinh.sqr()).sqrt());
        let far = one.sub(A::point(2.0).div(exp_at::<A>(&E, x.abs() * 2.0, 0.0).add(one)));
        A::pick(x.abs().lt(1.0), near, far.neg_if(x.lt(0.0)))
    })
}

/// `ln(1 + t)` for a bounded `t ≥ 0`.
#[inline(always)]
fn ln1p<A: Bounds>(t: A) -> A {
    A::between(ln1p_at::<A>(t.inf()).inf(), ln1p_at::<A>(t.sup()).sup())
}

/// `ln(a + √(a² + 1))`, or else `ln(a + √(a² − 1))`.
#[inline(always)]
fn area<A: Bounds>(a: A::F, plus: bool) -> A {
    lanewise!({
        // Where a² could overflow, both are ln a + ln 2 to within 2⁻²⁰⁰, which is far less than
        // the room in the enclosure of ln 2.
        let huge = a.gt(two_to(100));
        let far = log_at::<A>(&E, a).add(A::around(LN_2.into(), 2.0));
        let (a, one) = (A::point(a), A::point(1.0));
        let t = if plus {
            a.add(a.sqr().div(one.add(one.add(a.sqr()).sqrt())))
        } else {
            a.sub(one).add(a.sub(one).mul(a.add(one)).sqrt())
        };
        A::pick(huge, far, ln1p(t))
    })
}

#[inline(always)]
pub fn asinh_at<A: Bounds>(x: A::F) -> A {
    lanewise!(area::<A>(x.abs(), true).neg_if(x.lt(0.0)))
}

#[inline(always)]
pub fn acosh_at<A: Bounds>(x: A::F) -> A {
    area(x, false)
}

#[inline(always)]
pub fn atanh_at<A: Bounds>(x: A::F) -> A {
    lanewise!({
        let a = A::point(x.abs());
        let t = a.add(a).div(A::point(1.0).sub(a));
        ln1p(t).mul(A::point(0.5)).neg_if(x.lt(0.0))
    })
}
