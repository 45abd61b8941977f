//! Arithmetic and the functions of the language, on the interval that users see.

use core::ops;

use super::kernels::circular;
use super::{Arith, Interval, Portable};

macro_rules! functions {
    ($($(#[$doc:meta])* $name:ident($($other:ident)?) = $operation:ident;)*) => {$(
        $(#[$doc])*
        #[inline]
        #[must_use]
        pub fn $name(self $(, $other: Self)?) -> Self {
            Portable::splat(self).$operation($(Portable::splat($other))?).lane(0)
        }
    )*};
}

/// Each function encloses its values at those points of the operands where it is defined, so that
/// the result is empty if there is none.
///
/// ```
/// # use ncsp_core::Interval;
/// let degrees = Interval::new(29.9, 30.1)?;
/// let sine = (degrees * Interval::PI / Interval::point(180.0)?).sin();
/// assert!(sine.contains(0.5) && sine.wid() < 0.004);
/// assert_eq!(Interval::new(-4.0, 9.0)?.sqrt(), Interval::new(0.0, 3.0)?);
/// # Ok::<(), ncsp_core::IntervalError>(())
/// ```
impl Interval {
    /// The tightest interval that holds π.
    pub const PI: Self = circular::PI;

    /// The members of both intervals.
    #[inline]
    #[must_use]
    pub fn intersection(self, other: Self) -> Self {
        self.combine(other, Portable::meet)
    }

    /// The smallest interval that holds both intervals.
    #[inline]
    #[must_use]
    pub fn convex_hull(self, other: Self) -> Self {
        self.combine(other, Portable::hull)
    }

    #[inline]
    fn combine(self, other: Self, op: impl FnOnce(Portable, Portable) -> Portable) -> Self {
        op(Portable::splat(self), Portable::splat(other)).lane(0)
    }

    functions! {
        /// The square, which unlike `x * x` is never negative.
        sqr() = sqr;
        /// The square root, for x ≥ 0.
        sqrt() = sqrt;
        /// The real cube root.
        cbrt() = cbrt;
        /// `√(x² + y²)`.
        hypot(other) = hypot;
        /// The real power, for a base > 0, and for a base of 0 with an exponent > 0.
        pow(exponent) = pow;
        /// The absolute value.
        abs() = abs;
        /// −1, 0 or 1.
        sign() = sign;
        /// The greatest integer up to x.
        floor() = floor;
        /// The least integer from x on.
        ceil() = ceil;
        /// The lesser of two members.
        min(other) = min;
        /// The greater of two members.
        max(other) = max;
        /// eˣ.
        exp() = exp;
        /// The natural logarithm, for x > 0.
        log() = ln;
        /// [`log`](Self::log), as a model spells it.
        ln() = ln;
        /// The logarithm to base 2, for x > 0.
        log2() = log2;
        /// The logarithm to base 10, for x > 0.
        log10() = log10;
        /// The sine.
        sin() = sin;
        /// The cosine.
        cos() = cos;
        /// The tangent. Across a pole it is the real line.
        tan() = tan;
        /// The inverse sine, for |x| ≤ 1.
        asin() = asin;
        /// The inverse cosine, for |x| ≤ 1.
        acos() = acos;
        /// The inverse tangent.
        atan() = atan;
        /// The angle in (−π, π] of a point other than the origin. `self` is its ordinate.
        atan2(abscissa) = atan2;
        /// The hyperbolic sine.
        sinh() = sinh;
        /// The hyperbolic cosine.
        cosh() = cosh;
        /// The hyperbolic tangent.
        tanh() = tanh;
        /// The inverse hyperbolic sine.
        asinh() = asinh;
        /// The inverse hyperbolic cosine, for x ≥ 1.
        acosh() = acosh;
        /// The inverse hyperbolic tangent, for |x| < 1.
        atanh() = atanh;
        /// The error function.
        erf() = erf;
        /// `1 − erf x`, with a small relative error far into the tail.
        erfc() = erfc;
        /// The logarithm of the gamma function, for x > 0.
        ln_gamma() = ln_gamma;
        /// `sin x / x`, and 1 at 0.
        sinc() = sinc;
    }

    /// The integer power. `x⁰` is 1 for every x, and a negative power is undefined at 0.
    #[inline]
    #[must_use]
    pub fn pown(self, exponent: i32) -> Self {
        Portable::splat(self).powi(exponent).lane(0)
    }

    /// [`pown`](Self::pown), as a model spells it.
    #[inline]
    #[must_use]
    pub fn powi(self, exponent: i32) -> Self {
        self.pown(exponent)
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl ops::$operator for Interval {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                self.combine(other, Portable::$method)
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);
