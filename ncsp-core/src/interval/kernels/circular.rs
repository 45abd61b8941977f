//! Argument reduction, sine and tangent.

use core::f64::consts::{self, FRAC_2_PI, FRAC_PI_2};

use super::series::inverse_factorials;
use crate::interval::bounds::{Bounds, lanewise};
use crate::interval::float::{Flags, Float, INF, two_to};
use crate::interval::{Interval, interval};

pub const PI: Interval = interval(consts::PI, consts::PI.next_up());

/// π/2 as a sum. The first three terms have 33 bits, so their multiples up to 2²⁰ are exact.
const QUARTER_TURN: [f64; 4] = [
    1.570_796_326_734_125_6,
    6.077_100_506_303_966e-11,
    2.022_266_248_711_166_5e-21,
    8.478_427_660_368_9e-32,
];

/// The bits of 2/π: 64 before the binary point, and 1,216 after it.
#[rustfmt::skip]
const TWO_OVER_PI: [u64; 20] = [
    0x0000000000000000, 0xa2f9836e4e441529, 0xfc2757d1f534ddc0, 0xdb6295993c439041,
    0xfe5163abdebbc561, 0xb7246e3a424dd2e0, 0x06492eea09d1921c, 0xfe1deb1cb129a73e,
    0xe88235f52ebb4484, 0xe99c7026b45f7e41, 0x3991d639835339f4, 0x9c845f8bbdf9283b,
    0x1ff897ffde05980f, 0xef2f118b5a0a6d1f, 0x6d367ecf27cb09b7, 0x4f463f669e5fea2d,
    0x7527bac7ebe5f17b, 0x3d0739f78a5292ea, 0x6bfb5fb11f8d5d08, 0x56033046fc7b6bab,
];

/// An angle as `k·π/2 + r`, modulo 4π. `|r| < 0.7854`, with a relative error of at most `3.01·U`.
#[derive(Clone, Copy)]
pub struct Reduced<F> {
    k: F,
    r: F,
}

impl<F: Float> Reduced<F> {
    /// The last multiple of π/2 up to the angle.
    #[inline(always)]
    pub fn quadrant(self) -> F {
        self.r.lt(0.0).pick(self.k - 1.0, self.k)
    }
}

/// `(k, r)` for a finite `x` beyond ±2²⁰, in integers (Payne and Hanek's method).
#[cold]
fn reduce_far(x: f64) -> (f64, f64) {
    // |x| = m·2^e. Of 2/π, the bits before the 192 used add multiples of 8 to the product, and
    // those after them less than 2⁻¹³⁶.
    let bits = x.abs().to_bits();
    let m = u128::from(bits & ((1 << 52) - 1) | 1 << 52);
    let start = (bits >> 52) as usize - (1075 - 61);
    let product = |word: usize| {
        let index = start / 64 + word;
        let pair = u128::from(TWO_OVER_PI[index]) << 64 | u128::from(TWO_OVER_PI[index + 1]);
        m * (pair << (start % 64) >> 64)
    };
    // |x|·2/π modulo 8, with 125 bits after the point.
    let turns = (product(0) << 64)
        .wrapping_add(product(1))
        .wrapping_add(product(2) >> 64);
    let k = f64::from((turns.wrapping_add(1 << 124) >> 125) as u8);
    let r = (turns << 3) as i128 as f64 * (FRAC_PI_2 * two_to(-128));
    if x < 0.0 { (-k, -r) } else { (k, r) }
}

/// Reduces `x + quarters·π/2`.
#[inline(always)]
pub fn reduce<A: Bounds>(x: A::F, quarters: f64) -> Reduced<A::F> {
    lanewise!({
        let [a, b, c, d] = QUARTER_TURN;
        let mut k = (x * FRAC_2_PI).round();
        let mut r = x - k * a - k * b - k * c - k * d;
        let far = (x.abs().gt(two_to(20)) & x.abs().lt(INF)).mask();
        if far != 0 {
            let (mut ks, mut rs) = (k, r);
            for lane in (0..A::LANES).filter(|lane| far >> lane & 1 == 1) {
                (ks.lanes_mut()[lane], rs.lanes_mut()[lane]) = reduce_far(x.lanes()[lane]);
            }
            (k, r) = (ks, rs);
        }
        Reduced { k: k + quarters, r }
    })
}

/// `(sin r, cos r)` for `|r| < 0.7854`, with relative errors of at most `1.8·U` and `3.4·U`.
#[inline(always)]
fn sin_cos_near_zero<F: Float>(r: F) -> (F, F) {
    const SIN: [[f64; 2]; 4] = inverse_factorials(3, 2, -1.0);
    const COS: [[f64; 2]; 4] = inverse_factorials(2, 2, -1.0);
    let z = r * r;
    (
        (r * z).mul_add(z.polynomial(&SIN), r),
        z.mul_add(z.polynomial(&COS), 1.0.into()),
    )
}

#[inline(always)]
pub fn sin_at<A: Bounds>(angle: Reduced<A::F>) -> A {
    lanewise!({
        let Reduced { k, r } = angle;
        let (sin, cos) = sin_cos_near_zero(r);
        let y = k.is_odd().pick(cos, sin);
        let y = (k * 0.5 - 0.25).round().is_odd().pick(-y, y);
        A::pick(r.eq(0.0), A::point(y), A::around(y, 6.0))
    })
}

/// Anything at a pole.
#[inline(always)]
pub fn tan_at<A: Bounds>(angle: Reduced<A::F>) -> A {
    lanewise!({
        let (sin, cos) = sin_cos_near_zero(angle.r);
        let odd = angle.k.is_odd();
        let y = odd.pick(-cos, sin) / odd.pick(sin, cos);
        A::around(y.at_least(f64::MIN).at_most(f64::MAX), 12.0)
    })
}
