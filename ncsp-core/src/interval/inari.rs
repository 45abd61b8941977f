//! The inari crate as a back end. What it has only with GMP comes from [`Portable`].

use super::arith::NON_NEGATIVE;
use super::bounds::elementary_operations;
use super::{Arith, Interval, Mask, Portable, interval};

impl From<inari::Interval> for Interval {
    #[inline]
    fn from(x: inari::Interval) -> Self {
        if x.is_empty() {
            Self::EMPTY
        } else {
            interval(x.inf(), x.sup())
        }
    }
}

impl From<Interval> for inari::Interval {
    #[inline]
    fn from(x: Interval) -> Self {
        Self::try_from((x.inf(), x.sup())).unwrap_or(Self::EMPTY)
    }
}

/// One interval of the inari crate.
#[derive(Clone, Copy, Debug)]
pub struct Inari(inari::Interval);

/// An argument or result, as the other back end takes it.
trait Convert<To> {
    fn convert(self) -> To;
}

impl Convert<Portable> for Inari {
    #[inline]
    fn convert(self) -> Portable {
        Portable::splat(self.lane(0))
    }
}

impl Convert<Inari> for Portable {
    #[inline]
    fn convert(self) -> Inari {
        Inari::splat(self.lane(0))
    }
}

impl<T> Convert<T> for T {
    #[inline]
    fn convert(self) -> T {
        self
    }
}

/// Defines methods by those of [`Portable`].
macro_rules! portable {
    (#[$inline:meta] $($method:ident($($arg:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[$inline]
        fn $method(self, $($arg: $type),*) -> $result {
            Portable::$method(self.convert(), $($arg.convert()),*).convert()
        }
    )*};
}

/// Defines methods by those of inari.
macro_rules! native {
    ($($method:ident($($arg:ident)?) = $theirs:path;)*) => {$(
        #[inline]
        fn $method(self $(, $arg: Self)?) -> Self {
            Self($theirs(self.0 $(, $arg.0)?))
        }
    )*};
}

impl Arith for Inari {
    const LANES: usize = 1;

    #[inline]
    fn enter<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline]
    fn splat(x: Interval) -> Self {
        Self(x.into())
    }

    #[inline]
    fn from_fn(mut lane: impl FnMut(usize) -> Interval) -> Self {
        Self::splat(lane(0))
    }

    #[inline]
    fn lane(&self, _: usize) -> Interval {
        self.0.into()
    }

    #[inline]
    fn set_lane(&mut self, _: usize, x: Interval) {
        *self = Self::splat(x);
    }

    #[inline]
    fn select(mask: Mask, set: Self, clear: Self) -> Self {
        if mask & 1 != 0 { set } else { clear }
    }

    #[inline]
    fn is_empty(self) -> Mask {
        self.0.is_empty().into()
    }

    #[inline]
    fn is_bounded(self) -> Mask {
        self.0.is_common_interval().into()
    }

    #[inline]
    fn holds_zero(self) -> Mask {
        self.0.contains(0.0).into()
    }

    #[inline]
    fn scale(self, factor: Interval) -> Self {
        self.mul(Self::splat(factor))
    }

    #[inline]
    fn mul_rev(self, other: Self, z: Self) -> Self {
        let [left, right] = other.0.mul_rev_to_pair(z.0).map(|piece| {
            // A half-line is closed at 0 even if 0 is no solution.
            let piece = self.0.intersection(piece);
            let spurious = piece.mag() == 0.0 && !z.0.contains(0.0);
            if spurious {
                inari::Interval::EMPTY
            } else {
                piece
            }
        });
        Self(left.convex_hull(right))
    }

    #[inline]
    fn abs_rev(self, z: Self) -> Self {
        let z = z.meet(Self::splat(NON_NEGATIVE));
        self.meet(z).hull(self.meet(z.neg()))
    }

    #[inline]
    fn sqr_rev(self, z: Self) -> Self {
        self.abs_rev(z.sqrt())
    }

    native! {
        meet(other) = inari::Interval::intersection;
        hull(other) = inari::Interval::convex_hull;
        neg() = core::ops::Neg::neg;
        add(other) = core::ops::Add::add;
        mul(other) = core::ops::Mul::mul;
        div(other) = core::ops::Div::div;
        min(other) = inari::Interval::min;
        max(other) = inari::Interval::max;
        sqr() = inari::Interval::sqr;
        sqrt() = inari::Interval::sqrt;
        abs() = inari::Interval::abs;
        sign() = inari::Interval::sign;
        floor() = inari::Interval::floor;
        ceil() = inari::Interval::ceil;
    }

    portable! {
        #[inline]
        hull_of_lanes(mask: Mask) -> Interval;
        within(other: Self) -> Mask;
        at_most(other: Self) -> Mask;
        below(other: Self) -> Mask;
        shrank(old: Self, keep: f64, floor: f64) -> Mask;
        is_steady(old: Self, keep: f64) -> Mask;
        centre() -> Self;
        lowest() -> Self;
        integers() -> Self;
        powi(exponent: i32) -> Self;
    }

    elementary_operations!(portable);
}
