//! Exponentials, logarithms and odd roots.

use core::f64::consts::{FRAC_1_SQRT_2, LN_2, LN_10, LOG2_10, LOG2_E, LOG10_E};

use super::series::{inverse_factorials, inverse_odds};
use crate::interval::bounds::{Bounds, lanewise};
use crate::interval::float::{Flags, Float, INF, TWO_52, U, two_to};

/// The constants of a base `b`.
pub struct Base {
    /// `log_b 2`, as its first 32 bits and the rest.
    log_of_two: (f64, f64),
    log_of_e: f64,
    log2: f64,
    ln: f64,
}

pub const E: Base = Base {
    log_of_two: (0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10),
    log_of_e: 1.0,
    log2: LOG2_E,
    ln: 1.0,
};

pub const TWO: Base = Base {
    log_of_two: (1.0, 0.0),
    log_of_e: LOG2_E,
    log2: 1.0,
    ln: LN_2,
};

pub const TEN: Base = Base {
    log_of_two: (0.301_029_995_549_470_2, 1.145_110_089_802_183_8e-10),
    log_of_e: LOG10_E,
    log2: LOG2_10,
    ln: LN_10,
};

/// `exp(r) − 1` for `|r| ≤ 0.3466`, with an error of at most `2.4·U·|r|`.
#[inline(always)]
fn expm1_near_zero<F: Float>(r: F) -> F {
    const SERIES: [[f64; 2]; 6] = inverse_factorials(2, 1, 1.0);
    (r * r).mul_add(r.polynomial(&SERIES), r)
}

/// `b^x · 2^shift`, for a shift of 0 or −1.
#[inline(always)]
pub fn exp_at<A: Bounds>(base: &Base, x: A::F, shift: f64) -> A {
    lanewise!({
        // Beyond 2^±1100 every result has the same enclosure.
        let (head, rest) = base.log_of_two;
        let x = x.at_least(-1100.0 * head).at_most(1100.0 * head);
        let k = (x * base.log2).round();
        let small = k * rest;
        let r = ((x - k * head) - small) * base.ln;
        let error = (r.abs() + small.abs()) * (8.0 * U);
        let (n, h) = A::around_sum(1.0.into(), expm1_near_zero(r), error).parts();
        // In two factors, since 2^k may be no double. The first product is exact.
        let half = (k * 0.5).round();
        let (first, second) = (half.two_to(), (k - half + shift).two_to());
        A::new((n * first).mul_up(second), (h * first).mul_up(second))
    })
}

/// `(e, ln m)`, where `x = 2^e·m` is positive and finite and `√½ ≤ m < √2`. The relative error of
/// `ln m` is at most `2.1·U`.
#[inline(always)]
fn split_ln<F: Float>(x: F) -> (F, F) {
    const SERIES: [[f64; 2]; 5] = inverse_odds(2.0, 1.0);
    const LEAST: u64 = FRAC_1_SQRT_2.to_bits();

    let subnormal = x.lt(f64::MIN_POSITIVE);
    let normal = x * F::from(1.0).unless(subnormal, TWO_52);
    // The sum carries into the exponent field exactly if the mantissa reaches √2.
    let shifted = normal.add_bits(1.0f64.to_bits() - LEAST);
    let bias = F::from(TWO_52 + 1023.0).unless(subnormal, TWO_52 + 1075.0);
    let e = shifted.shift_from_exponent().add_bits(TWO_52.to_bits()) - bias;
    let f = shifted.and_bits((1 << 52) - 1).add_bits(LEAST) - 1.0;
    // ln(1 + f) = 2 atanh s = 2s + s·z·P(z), and 2s = f − s·f.
    let s = f / (f + 2.0);
    let z = s * s;
    (e, s.mul_add(z.mul_add(z.polynomial(&SERIES), -f), f))
}

/// `log_b x`, for a positive and finite `x`.
#[inline(always)]
pub fn log_at<A: Bounds>(base: &Base, x: A::F) -> A {
    lanewise!({
        let (head, rest) = base.log_of_two;
        let (e, ln) = split_ln(x);
        let (log, small) = (ln * base.log_of_e, e * rest);
        A::around_sum(e * head, log + small, (log.abs() + small.abs()) * (6.0 * U))
    })
}

/// `ln(1 + t)`, for a finite `t ≥ 0`.
#[inline(always)]
pub fn ln1p_at<A: Bounds>(t: A::F) -> A {
    lanewise!({
        // 1 + t = w(1 + δ) with |δ| ≤ 4U, so that ln(1 + δ) is δ to within 4U of it.
        let w = t + 1.0;
        let delta = A::point(t)
            .sub(A::point(w).sub(A::point(1.0)))
            .div(A::point(w));
        log_at::<A>(&E, w).add(delta.mul(A::around(1.0.into(), 4.0)))
    })
}

/// An upper bound on the real root of `x` of an odd degree ≥ 3. NaN stays NaN.
#[inline(always)]
pub fn odd_root_up<A: Bounds>(x: A::F, degree: u32) -> A::F {
    lanewise!({
        // With e = q·degree + rest, the root of 2^e·m is 2^q·exp((rest·ln 2 + ln m) / degree).
        let (degree, a) = (f64::from(degree), x.abs());
        let inverse = 1.0 / degree;
        let (e, ln) = split_ln(a);
        let q = (e * inverse).round();
        let w = (e - q * degree).mul_add(LN_2.into(), ln) * inverse;
        let error = (w.abs() * (16.0 * U)).at_most(two_to(-51));
        let (n, h) = A::around_sum(1.0.into(), expm1_near_zero(w), error).parts();
        let root = x.lt(0.0).pick(n, h) * q.two_to();
        (a.gt(0.0) & a.lt(INF)).pick(root, x)
    })
}
