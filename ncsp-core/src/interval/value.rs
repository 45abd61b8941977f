//! The interval that users see.

use core::{fmt, ops};

use super::float::{Float, clamp};

/// A closed, connected set of real numbers with `f64` bounds. It may be empty or unbounded.
///
/// Methods are named as in IEEE 1788. The operators round outward, so that their result holds the
/// exact result for every choice of operands. So does `Display`: by default it shows the digits
/// that the width warrants, and `{:.3}` shows three decimals.
#[derive(Clone, Copy)]
pub struct Interval {
    // Both are NaN in the empty interval. Neither is −0.
    inf: f64,
    sup: f64,
}

/// Why two numbers are not the bounds of an [`Interval`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum IntervalError {
    /// A bound is NaN.
    NotANumber,
    /// The lower bound is above the upper bound.
    Reversed,
    /// Both bounds are the same infinity, which is not a real number.
    AtInfinity,
}

impl fmt::Display for IntervalError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotANumber => "a bound of the interval is NaN",
            Self::Reversed => "the lower bound of the interval is above its upper bound",
            Self::AtInfinity => "both bounds of the interval are the same infinity",
        })
    }
}

impl core::error::Error for IntervalError {}

/// `[inf, sup]`, unchecked: the caller gives `inf ≤ sup`, `inf < +∞` and `sup > −∞`.
#[cfg_attr(not(is_small), inline)]
#[cfg_attr(is_small, inline(never))]
pub const fn interval(inf: f64, sup: f64) -> Interval {
    // Adding 0 turns −0 into 0.
    Interval {
        inf: inf + 0.0,
        sup: sup + 0.0,
    }
}

impl Interval {
    /// The empty set.
    pub const EMPTY: Self = Self {
        inf: f64::NAN,
        sup: f64::NAN,
    };

    /// The real line.
    pub const ENTIRE: Self = interval(f64::NEG_INFINITY, f64::INFINITY);

    /// The reals from `inf` to `sup`. An infinite bound leaves that side unbounded.
    ///
    /// # Errors
    ///
    /// If a bound is NaN, or no real number lies between the bounds.
    #[inline]
    pub const fn new(inf: f64, sup: f64) -> Result<Self, IntervalError> {
        if inf.is_nan() || sup.is_nan() {
            Err(IntervalError::NotANumber)
        } else if inf > sup {
            Err(IntervalError::Reversed)
        } else if inf == f64::INFINITY || sup == f64::NEG_INFINITY {
            Err(IntervalError::AtInfinity)
        } else {
            Ok(interval(inf, sup))
        }
    }

    /// The interval that holds exactly the double `x`.
    ///
    /// # Errors
    ///
    /// If `x` is NaN or infinite.
    #[inline]
    pub const fn point(x: f64) -> Result<Self, IntervalError> {
        Self::new(x, x)
    }

    /// The lower bound; +∞ if empty.
    #[cfg_attr(not(is_small), inline)]
    #[cfg_attr(is_small, inline(never))]
    pub const fn inf(self) -> f64 {
        if self.inf < f64::INFINITY {
            self.inf
        } else {
            f64::INFINITY
        }
    }

    /// The upper bound; −∞ if empty.
    #[cfg_attr(not(is_small), inline)]
    #[cfg_attr(is_small, inline(never))]
    pub const fn sup(self) -> f64 {
        if self.sup > f64::NEG_INFINITY {
            self.sup
        } else {
            f64::NEG_INFINITY
        }
    }

    /// The double nearest the middle: 0 for the real line, ±`f64::MAX` for a half-line, and NaN if
    /// empty.
    #[inline]
    pub const fn mid(self) -> f64 {
        let sum = self.inf + self.sup;
        if sum.is_finite() {
            0.5 * sum + 0.0
        } else if self.inf == f64::NEG_INFINITY && self.sup == f64::INFINITY {
            0.0
        } else {
            clamp(0.5 * self.inf + 0.5 * self.sup, f64::MIN, f64::MAX)
        }
    }

    /// The width, rounded up; NaN if empty.
    #[inline]
    pub fn wid(self) -> f64 {
        self.sup.add_up(-self.inf)
    }

    /// The largest absolute value; NaN if empty.
    #[inline]
    pub const fn mag(self) -> f64 {
        if -self.inf > self.sup {
            -self.inf
        } else {
            self.sup
        }
    }

    /// Whether `x` is a member. Infinities and NaN never are.
    #[inline]
    pub const fn contains(self, x: f64) -> bool {
        self.inf <= x && x <= self.sup && x.is_finite()
    }

    /// Whether this is the empty set.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.sup.is_nan()
    }

    /// Whether every member is also a member of `other`.
    #[inline]
    pub const fn subset(self, other: Self) -> bool {
        other.inf <= self.inf && self.sup <= other.sup || self.is_empty()
    }

    /// The two bounds with no test for emptiness: both are NaN if empty.
    #[inline(always)]
    pub(crate) const fn ends(self) -> (f64, f64) {
        (self.inf, self.sup)
    }

    /// The width rounded to nearest, for heuristics; NaN if empty.
    #[inline(always)]
    pub(crate) const fn span(self) -> f64 {
        self.sup - self.inf
    }

    /// The negated lower bound and the upper bound, as the back ends store them: NaN if empty.
    #[inline(always)]
    pub(super) const fn parts(self) -> (f64, f64) {
        (-self.inf, self.sup)
    }

    /// The inverse of [`Self::parts`].
    #[cfg_attr(not(is_small), inline(always))]
    #[cfg_attr(is_small, inline(never))]
    pub(super) const fn from_parts(neg_inf: f64, sup: f64) -> Self {
        Self {
            inf: 0.0 - neg_inf,
            sup: sup + 0.0,
        }
    }
}

impl PartialEq for Interval {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.inf() == other.inf() && self.sup() == other.sup()
    }
}

impl Eq for Interval {}

impl fmt::Debug for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            f.write_str("[empty]")
        } else {
            write!(f, "[{:?}, {:?}]", self.inf, self.sup)
        }
    }
}

impl ops::Neg for Interval {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::from_parts(self.sup, -self.inf)
    }
}
