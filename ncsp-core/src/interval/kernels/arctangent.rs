//! The inverse circular functions, all from the angle of a point in the first quadrant.

use core::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use super::series::inverse_odds;
use crate::interval::bounds::{Bounds, lanewise};
use crate::interval::float::{Flags, Float};

/// The angle of `(x, y)`, with a relative error of at most `4.2·U`. Neither is negative, one is
/// positive, and one is at most 1.
#[inline(always)]
fn angle<F: Float>(y: F, x: F) -> F {
    const SERIES: [[f64; 2]; 13] = inverse_odds(1.0, -1.0);

    // Turned by 0, π/4 or π/2 to a slope |t| ≤ ½. In the middle case, y − x is exact.
    let (flat, steep) = ((y + y).lt(x), (x + x).lt(y));
    let rise = flat.pick(y, steep.pick(-x, y - x));
    let run = flat.pick(x, steep.pick(y, y + x));
    let turn = F::from(FRAC_PI_4)
        .unless(steep, FRAC_PI_2)
        .unless(flat, 0.0);
    let t = rise / run;
    let z = t * t;
    turn + (t * z).mul_add(z.polynomial(&SERIES), t)
}

/// The angle of `(x, y)` for an `x` of either sign, with an error bound no larger.
#[inline(always)]
fn angle_above<F: Float>(y: F, x: F) -> F {
    let acute = angle(y, x.abs());
    x.lt(0.0).pick(-acute + PI, acute)
}

/// `√(1 − x²)`, with a relative error of at most `2.5·U`.
#[inline(always)]
fn complement<F: Float>(x: F) -> F {
    ((-x + 1.0) * (x + 1.0)).sqrt()
}

#[inline(always)]
pub fn atan_at<A: Bounds>(x: A::F) -> A {
    lanewise!(A::around(angle(x.abs(), 1.0.into()), 6.0).neg_if(x.lt(0.0)))
}

/// The angle in (0, π) whose cotangent is `x`.
#[inline(always)]
pub fn acot_at<A: Bounds>(x: A::F) -> A {
    lanewise!(A::around(angle_above(1.0.into(), x), 6.0))
}

#[inline(always)]
pub fn asin_at<A: Bounds>(x: A::F) -> A {
    lanewise!(A::around(angle(x.abs(), complement(x)), 8.0).neg_if(x.lt(0.0)))
}

#[inline(always)]
pub fn acos_at<A: Bounds>(x: A::F) -> A {
    lanewise!(A::around(angle_above(complement(x), x), 8.0))
}
