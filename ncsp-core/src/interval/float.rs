//! Lanes of doubles: all that a back end has to supply.

use core::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

/// One bit per lane, lane 0 lowest. Bits past the last lane are 0.
pub type Mask = u8;

pub const INF: f64 = f64::INFINITY;
/// With all its bits set, this NaN is one `or` away from a vector of flags.
pub const NAN: f64 = f64::from_bits(u64::MAX);
/// The least positive double.
pub const LEAST: f64 = f64::from_bits(1);
/// The unit roundoff: rounding to nearest has a relative error of at most `U`.
pub const U: f64 = f64::EPSILON / 2.0;
/// The doubles from here to twice this are the integers, counted in the low bits.
pub const TWO_52: f64 = (1u64 << 52) as f64;

/// `2^exponent`, for an exponent from −1022 to 1023.
pub const fn two_to(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// As `f64::clamp`, whose panic message would bring the formatting of doubles into firmware.
#[inline]
pub const fn clamp(x: f64, low: f64, high: f64) -> f64 {
    if x < low {
        low
    } else if x > high {
        high
    } else {
        x
    }
}

/// A truth value for each lane.
pub trait Flags: Copy + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self> {
    fn from_mask(mask: Mask) -> Self;
    fn mask(self) -> Mask;

    /// `set` in the true lanes, `clear` in the others.
    #[inline(always)]
    fn pick<F: Float<Flags = Self>>(self, set: F, clear: F) -> F {
        F::select(self, set, clear)
    }
}

/// A double in each lane. The operators round to nearest, and comparisons with NaN are false.
///
/// An `_up` method returns an upper bound on the exact result and a `_down` method a lower bound,
/// at most one double beyond the tightest. The bound is exact if an operand is 0 or infinite, and
/// is never on the other side of 0 from the exact result.
pub trait Float:
    Copy
    + From<f64>
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    type Flags: Flags;
    const LANES: usize;

    fn lanes(&self) -> &[f64];
    fn lanes_mut(&mut self) -> &mut [f64];
    fn select(flags: Self::Flags, set: Self, clear: Self) -> Self;

    fn lt(self, other: impl Into<Self>) -> Self::Flags;
    fn le(self, other: impl Into<Self>) -> Self::Flags;
    fn eq(self, other: impl Into<Self>) -> Self::Flags;
    /// Neither is NaN.
    fn ordered(self, other: Self) -> Self::Flags;

    /// The lesser. It is NaN if `other` is; if only `self` is, it is `other` on x86 and NaN on NEON.
    fn min(self, other: Self) -> Self;
    /// The greater, with NaN treated likewise.
    fn max(self, other: Self) -> Self;
    fn floor(self) -> Self;
    /// `self · factor + term`, with one rounding or two.
    fn mul_add(self, factor: Self, term: Self) -> Self;

    fn add_up(self, other: Self) -> Self;
    fn mul_up(self, other: Self) -> Self;
    /// The sign bit of `divisor` must be clear.
    fn div_up(self, divisor: Self) -> Self;
    fn sqrt_up(self) -> Self;
    /// `self` must not be −0.
    fn sqrt_down(self) -> Self;
    /// Rounded to nearest.
    fn sqrt(self) -> Self;

    fn and_bits(self, bits: u64) -> Self;
    /// Wraps on overflow.
    fn add_bits(self, bits: u64) -> Self;
    /// Shifts the bits left by 52: the lowest become the exponent field.
    fn shift_to_exponent(self) -> Self;
    /// Shifts the bits right by 52: the exponent field becomes the lowest.
    fn shift_from_exponent(self) -> Self;

    #[inline(always)]
    fn gt(self, other: impl Into<Self>) -> Self::Flags {
        other.into().lt(self)
    }

    #[inline(always)]
    fn ge(self, other: impl Into<Self>) -> Self::Flags {
        other.into().le(self)
    }

    #[inline(always)]
    fn is_nan(self) -> Self::Flags {
        !self.ordered(self)
    }

    #[inline(always)]
    fn abs(self) -> Self {
        self.and_bits(u64::MAX >> 1)
    }

    #[inline(always)]
    fn ceil(self) -> Self {
        -(-self).floor()
    }

    /// Whether `self`, which is `a + b` rounded to nearest, is below the exact sum.
    #[inline(always)]
    fn falls_short(self, a: Self, b: Self) -> Self::Flags {
        // Taking away the operand of larger magnitude is exact, so that test misses nothing.
        // Rounding is monotone, so the other test raises no false alarm.
        (self - a).lt(b) | (self - b).lt(a)
    }

    /// The product of two intervals, each as (−inf, sup).
    #[inline(always)]
    fn product_parts(x: (Self, Self), y: (Self, Self)) -> (Self, Self) {
        product_by_signs(x, y)
    }

    /// The nearest integer, for a magnitude below 2⁵¹.
    #[inline(always)]
    fn round(self) -> Self {
        (self + 1.5 * TWO_52) - 1.5 * TWO_52
    }

    /// Whether this integer, of a magnitude below 2⁵², is odd.
    #[inline(always)]
    fn is_odd(self) -> Self::Flags {
        !((self * 0.5).round() * 2.0).eq(self)
    }

    /// NaN stays NaN.
    #[inline(always)]
    fn at_least(self, low: f64) -> Self {
        Self::from(low).max(self)
    }

    /// NaN stays NaN.
    #[inline(always)]
    fn at_most(self, high: f64) -> Self {
        Self::from(high).min(self)
    }

    /// `value` in the lanes of `flags`.
    #[inline(always)]
    fn unless(self, flags: Self::Flags, value: f64) -> Self {
        flags.pick(Self::from(value), self)
    }

    /// `negative` where this is, and `positive` where it is that. A 0 or a NaN may give either.
    #[inline(always)]
    fn by_sign(self, negative: Self, positive: Self) -> Self {
        self.lt(0.0).pick(negative, positive)
    }

    #[inline(always)]
    fn nan_unless(self, flags: Self::Flags) -> Self {
        flags.pick(self, NAN.into())
    }

    #[inline(always)]
    fn nan_to_zero(self) -> Self {
        self.unless(self.is_nan(), 0.0)
    }

    /// `2^self`, for an integer from −1022 to 1023.
    #[inline(always)]
    fn two_to(self) -> Self {
        (self + (TWO_52 + 1023.0)).shift_to_exponent()
    }

    /// `c₀ + c₁x + c₂x² + …`, by Horner's rule on the even and on the odd terms, which halves the
    /// latency. To first order, the error is at most `U·Σ (2i + 3)|cᵢxⁱ|`; that includes the rounding
    /// of the coefficients.
    #[inline(always)]
    fn polynomial<const N: usize>(self, pairs: &[[f64; 2]; N]) -> Self {
        let square = self * self;
        let (mut even, mut odd) = (Self::from(pairs[N - 1][0]), Self::from(pairs[N - 1][1]));
        for pair in pairs[..N - 1].iter().rev() {
            even = even.mul_add(square, pair[0].into());
            odd = odd.mul_add(square, pair[1].into());
        }
        odd.mul_add(self, even)
    }
}

/// An upper bound on `a·y` for `y` from `low` to `high`, where 0·∞ is 0.
#[inline(always)]
fn greatest_product<F: Float>(a: F, low: F, high: F) -> F {
    a.mul_up(a.by_sign(low, high)).nan_to_zero()
}

/// [`Float::product_parts`] in every case, from four directed products.
#[inline(always)]
pub fn product_by_signs<F: Float>((xn, xh): (F, F), (yn, yh): (F, F)) -> (F, F) {
    // The extremes are at the ends of x, and inf x · y = xn · (−y).
    let h = greatest_product(xh, -yn, yh).max(greatest_product(xn, -yh, yn));
    let n = greatest_product(xh, -yh, yn).max(greatest_product(xn, -yn, yh));
    let given = xh.ordered(yh);
    (n.nan_unless(given), h.nan_unless(given))
}
