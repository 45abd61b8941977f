//! The inverse circular functions, and their reverses.

use super::monotone::{ENTIRE, UNIT, increasing, positive};
use crate::interval::bounds::{Bounds, lanewise};
use crate::interval::float::{Float, INF};
use crate::interval::kernels::arctangent::{acos_at, acot_at, asin_at, atan_at};
use crate::interval::kernels::circular::{PI, reduce, tan_at};
use crate::interval::{Interval, interval};

/// Encloses [−π/2, π/2].
const RIGHT_HALF: Interval = interval(-PI.sup() / 2.0, PI.sup() / 2.0);
/// Encloses [0, π].
const UPPER_HALF: Interval = interval(0.0, PI.sup());

#[inline(always)]
pub fn asin<A: Bounds>(x: A) -> A {
    increasing(x, UNIT, RIGHT_HALF, asin_at)
}

#[inline(always)]
pub fn acos<A: Bounds>(x: A) -> A {
    increasing(x.neg(), UNIT, UPPER_HALF, |x| lanewise!(acos_at(-x)))
}

#[inline(always)]
pub fn atan<A: Bounds>(x: A) -> A {
    increasing(x, ENTIRE, RIGHT_HALF, atan_at)
}

#[inline(always)]
pub fn asin_rev<A: Bounds>(x: A, z: A) -> A {
    x.meet(z.meet(A::splat(RIGHT_HALF)).sin())
}

#[inline(always)]
pub fn acos_rev<A: Bounds>(x: A, z: A) -> A {
    x.meet(z.meet(A::splat(UPPER_HALF)).cos())
}

/// The image of `z` under the branch of `tan(z + quarters·π/2)` whose poles `branch` just encloses.
#[inline(always)]
fn tan_on<A: Bounds>(z: A, branch: Interval, quarters: f64) -> A {
    increasing(z, branch, ENTIRE, |z| tan_at(reduce::<A>(z, quarters)))
}

#[inline(always)]
pub fn atan_rev<A: Bounds>(x: A, z: A) -> A {
    x.meet(tan_on(z, RIGHT_HALF, 0.0))
}

// A point (x, y) is above the x axis, below it (a mirror image), or on it. Above it, the angle θ
// lies in (0, π), and x = y·cot θ. On it, θ is 0 for x > 0 and π for x < 0.

#[inline(always)]
fn cot<A: Bounds>(z: A) -> A {
    lanewise!(tan_on(z, UPPER_HALF, 1.0).neg())
}

#[inline(always)]
fn angle_above<A: Bounds>(y: A, x: A) -> A {
    lanewise!(increasing(
        x.div(positive(y)).neg(),
        ENTIRE,
        UPPER_HALF,
        |q| lanewise!(acot_at(-q))
    ))
}

#[inline(always)]
pub fn atan2<A: Bounds>(y: A, x: A) -> A {
    let on_axis = A::point(0.0)
        .only_if(x.sup().gt(0.0))
        .hull(A::splat(PI).only_if(x.inf().lt(0.0)));
    angle_above(y, x)
        .hull(angle_above(y.neg(), x).neg())
        .hull(on_axis.only_if(y.contains(0.0)))
}

/// The points of `x` at which `atan2(0, x)` lies in `z`.
#[inline(always)]
fn on_axis<A: Bounds>(x: A, z: A) -> A {
    let holds_pi = z.inf().le(PI.inf()) & z.sup().ge(PI.sup());
    positive(x)
        .only_if(z.contains(0.0))
        .hull(positive(x.neg()).neg().only_if(holds_pi))
}

#[inline(always)]
pub fn atan2_rev_ordinate<A: Bounds>(y: A, x: A, z: A) -> A {
    let upper = positive(positive(y).mul_rev(cot(z), x));
    let lower = positive(positive(y.neg()).mul_rev(cot(z.neg()), x)).neg();
    let zero = A::point(0.0).only_if(y.contains(0.0) & on_axis(x, z).sup().le(INF));
    upper.hull(lower).hull(zero)
}

#[inline(always)]
pub fn atan2_rev_abscissa<A: Bounds>(x: A, y: A, z: A) -> A {
    let upper = x.meet(positive(y).mul(cot(z)));
    let lower = x.meet(positive(y.neg()).mul(cot(z.neg())));
    upper
        .hull(lower)
        .hull(on_axis(x, z).only_if(y.contains(0.0)))
}
