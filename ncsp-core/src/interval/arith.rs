//! The interface that every back end implements.

use super::{Interval, Mask, interval};

pub(super) const NON_NEGATIVE: Interval = interval(0.0, f64::INFINITY);

/// `LANES` intervals side by side, with outward-rounded operations that act on each lane alone.
///
/// Operations follow the set-based flavour of IEEE 1788: a result encloses the image of those
/// points of the operands at which the function is defined, and an empty operand gives an empty
/// result.
///
/// A reverse operation `x.f_rev(…, z)` encloses the points of `x` at which `f` is defined and, for
/// some value of the other operand, lies in `z`. Its result is a subset of `x`.
#[allow(missing_docs, reason = "the operations are named as in the language")]
pub trait Arith: Copy + Send + Sync + 'static {
    const LANES: usize;
    const ALL: Mask = ((1u16 << Self::LANES) - 1) as Mask;

    /// Runs `work` in a function that is compiled for this back end's CPU features. Mark the
    /// closure, and the generic code below it, `#[inline(always)]`.
    fn enter<R>(work: impl FnOnce() -> R) -> R;

    fn splat(x: Interval) -> Self;
    fn from_fn(lane: impl FnMut(usize) -> Interval) -> Self;
    fn lane(&self, index: usize) -> Interval;
    fn set_lane(&mut self, index: usize, x: Interval);
    /// `set` in the lanes of `mask`, `clear` elsewhere.
    fn select(mask: Mask, set: Self, clear: Self) -> Self;
    /// The hull of the lanes in `mask`.
    fn hull_of_lanes(self, mask: Mask) -> Interval;

    fn is_empty(self) -> Mask;
    /// Non-empty, with two finite bounds.
    fn is_bounded(self) -> Mask;
    fn holds_zero(self) -> Mask;
    /// Both are non-empty, and `self ⊆ other`.
    fn within(self, other: Self) -> Mask;
    /// Both are non-empty, and `sup self ≤ inf other`.
    fn at_most(self, other: Self) -> Mask;
    /// Both are non-empty, and `sup self < inf other`.
    fn below(self, other: Self) -> Mask;
    /// Whether `self`, a non-empty subset of `old`, is a real improvement on it: `old` is wider than
    /// `floor`, and the width fell below `keep` times the old one or an infinite bound became
    /// finite. A heuristic, so its rounding is free.
    fn shrank(self, old: Self, keep: f64, floor: f64) -> Mask;
    /// Wider than `keep` times `old`. It is a quick way to know that `self` is not empty, and has not
    /// shrunk.
    fn is_steady(self, old: Self, keep: f64) -> Mask;

    fn meet(self, other: Self) -> Self;
    fn hull(self, other: Self) -> Self;
    /// A finite point of `self`, at or next to its middle if it is bounded. Empty stays empty.
    fn centre(self) -> Self;
    /// The lower bound as a point, or the least double if there is none. Empty stays empty.
    fn lowest(self) -> Self;
    /// The hull of the integers in `self`.
    fn integers(self) -> Self;

    fn neg(self) -> Self;
    fn add(self, other: Self) -> Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.add(other.neg())
    }
    fn mul(self, other: Self) -> Self;
    /// The product with a `factor` whose bounds are positive and finite: no sign cases.
    fn scale(self, factor: Interval) -> Self;
    fn div(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn hypot(self, other: Self) -> Self;
    /// `self` is the ordinate. Undefined at the origin.
    fn atan2(self, abscissa: Self) -> Self;
    /// Defined for a base > 0, and for a base of 0 with an exponent > 0.
    fn pow(self, exponent: Self) -> Self;
    /// `x⁰` is 1 for every `x`. A negative power is undefined at 0.
    fn powi(self, exponent: i32) -> Self;

    fn sqr(self) -> Self;
    fn sqrt(self) -> Self;
    fn cbrt(self) -> Self;
    fn abs(self) -> Self;
    fn sign(self) -> Self;
    fn floor(self) -> Self;
    fn ceil(self) -> Self;
    fn exp(self) -> Self;
    fn ln(self) -> Self;
    fn log2(self) -> Self;
    fn log10(self) -> Self;
    fn sin(self) -> Self;
    fn cos(self) -> Self;
    fn tan(self) -> Self;
    fn asin(self) -> Self;
    fn acos(self) -> Self;
    fn atan(self) -> Self;
    fn sinh(self) -> Self;
    fn cosh(self) -> Self;
    fn tanh(self) -> Self;
    fn asinh(self) -> Self;
    fn acosh(self) -> Self;
    fn atanh(self) -> Self;
    fn erf(self) -> Self;
    fn erfc(self) -> Self;
    /// Defined for `x > 0`.
    fn ln_gamma(self) -> Self;
    /// `sin x / x`, and 1 at 0.
    fn sinc(self) -> Self;
    /// Of an `order` from 1.
    fn ln_gamma_derivative(self, order: i32) -> Self;
    /// Of an `order` from 1.
    fn sinc_derivative(self, order: i32) -> Self;

    /// `self · other ∈ z`. Where `other` holds 0, each half-line meets `self` before the hull.
    fn mul_rev(self, other: Self, z: Self) -> Self;
    fn min_rev(self, other: Self, z: Self) -> Self;
    fn max_rev(self, other: Self, z: Self) -> Self;
    fn hypot_rev(self, other: Self, z: Self) -> Self;
    /// `atan2(self, abscissa) ∈ z`.
    fn atan2_rev_ordinate(self, abscissa: Self, z: Self) -> Self;
    /// `atan2(ordinate, self) ∈ z`.
    fn atan2_rev_abscissa(self, ordinate: Self, z: Self) -> Self;
    /// `pow(self, exponent) ∈ z`.
    fn pow_rev_base(self, exponent: Self, z: Self) -> Self;
    /// `pow(base, self) ∈ z`.
    fn pow_rev_exponent(self, base: Self, z: Self) -> Self;
    fn powi_rev(self, exponent: i32, z: Self) -> Self;

    fn sqr_rev(self, z: Self) -> Self;
    #[inline(always)]
    fn sqrt_rev(self, z: Self) -> Self {
        self.meet(z.meet(Self::splat(NON_NEGATIVE)).sqr())
    }
    fn cbrt_rev(self, z: Self) -> Self;
    fn abs_rev(self, z: Self) -> Self;
    fn sign_rev(self, z: Self) -> Self;
    fn floor_rev(self, z: Self) -> Self;
    fn ceil_rev(self, z: Self) -> Self;
    fn exp_rev(self, z: Self) -> Self;
    fn ln_rev(self, z: Self) -> Self;
    fn log2_rev(self, z: Self) -> Self;
    fn log10_rev(self, z: Self) -> Self;
    fn sin_rev(self, z: Self) -> Self;
    fn cos_rev(self, z: Self) -> Self;
    fn tan_rev(self, z: Self) -> Self;
    fn asin_rev(self, z: Self) -> Self;
    fn acos_rev(self, z: Self) -> Self;
    fn atan_rev(self, z: Self) -> Self;
    fn sinh_rev(self, z: Self) -> Self;
    fn cosh_rev(self, z: Self) -> Self;
    fn tanh_rev(self, z: Self) -> Self;
    fn asinh_rev(self, z: Self) -> Self;
    fn acosh_rev(self, z: Self) -> Self;
    fn atanh_rev(self, z: Self) -> Self;
    fn erf_rev(self, z: Self) -> Self;
    fn erfc_rev(self, z: Self) -> Self;
    fn ln_gamma_rev(self, z: Self) -> Self;
    fn sinc_rev(self, z: Self) -> Self;
}
