//! Intervals as two [`Float`]s, and the [`Arith`] that follows from them.
//!
//! The generic code is `#[inline(always)]`, because an intrinsic becomes an instruction only inside
//! a function that is compiled for its CPU feature. [`lanewise!`] opens such a function. An
//! optimised build merges it into its caller; a debug build keeps it, and with it small stack
//! frames.

use super::float::{Flags, Float, U};
use super::{Arith, interval};

/// Intervals stored as (−inf, sup), so that both parts round up. Both are NaN in an empty lane, and
/// neither is −∞.
pub trait Bounds: Arith {
    type F: Float;

    fn new(neg_inf: Self::F, sup: Self::F) -> Self;
    fn parts(self) -> (Self::F, Self::F);

    #[inline(always)]
    fn inf(self) -> Self::F {
        -self.parts().0
    }

    #[inline(always)]
    fn sup(self) -> Self::F {
        self.parts().1
    }

    #[inline(always)]
    fn between(inf: impl Into<Self::F>, sup: impl Into<Self::F>) -> Self {
        Self::new(-inf.into(), sup.into())
    }

    #[inline(always)]
    fn point(x: impl Into<Self::F>) -> Self {
        let x = x.into();
        Self::new(-x, x)
    }

    /// The reals that `y` approximates with a relative error of at most `units·U`, an even multiple.
    #[inline(always)]
    fn around(y: Self::F, units: f64) -> Self {
        Self::point(y).scale(interval(1.0 - units * U, 1.0 + units * U))
    }

    /// `head + tail`, where `error` covers that of `tail` and one more rounding of it.
    #[inline(always)]
    fn around_sum(head: Self::F, tail: Self::F, error: Self::F) -> Self {
        Self::point(head).add(Self::new(error - tail, error + tail))
    }

    #[inline(always)]
    fn contains(self, x: f64) -> FlagsOf<Self> {
        self.parts().0.ge(-x) & self.sup().ge(x)
    }

    /// `set` in the lanes of `flags`, `clear` in the others.
    #[inline(always)]
    fn pick(flags: FlagsOf<Self>, set: Self, clear: Self) -> Self {
        let (set, clear) = (set.parts(), clear.parts());
        Self::new(flags.pick(set.0, clear.0), flags.pick(set.1, clear.1))
    }

    /// Empty outside the lanes of `flags`.
    #[inline(always)]
    fn only_if(self, flags: FlagsOf<Self>) -> Self {
        let (n, h) = self.parts();
        Self::new(n.nan_unless(flags), h.nan_unless(flags))
    }

    #[inline(always)]
    fn neg_if(self, flags: FlagsOf<Self>) -> Self {
        Self::pick(flags, self.neg(), self)
    }
}

pub type FlagsOf<A> = <<A as Bounds>::F as Float>::Flags;

/// Evaluates an expression in a function that is compiled for the CPU features of `A`.
macro_rules! lanewise {
    ($body:expr) => {
        A::enter(
            #[inline(always)]
            || $body,
        )
    };
}

/// Defines methods by the functions of the same names in `ops`.
macro_rules! forward {
    (#[$inline:meta] $($method:ident($($arg:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[cfg_attr(not(is_small), $inline)]
        #[cfg_attr(is_small, inline(never))]
        fn $method(self, $($arg: $type),*) -> $result {
            Self::enter(#[inline(always)] || $crate::interval::ops::$method(self, $($arg),*))
        }
    )*};
}

/// Passes `$define!` the operations that are too long to inline and that inari has only with GMP.
macro_rules! elementary_operations {
    ($define:path) => {
        $crate::interval::bounds::elementary_operations! {
            $define,
            [cbrt exp ln log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh
             erf erfc ln_gamma sinc]
            [hypot atan2 pow cbrt_rev exp_rev ln_rev log2_rev log10_rev sin_rev cos_rev tan_rev
             asin_rev acos_rev atan_rev sinh_rev cosh_rev tanh_rev asinh_rev acosh_rev atanh_rev
             sign_rev floor_rev ceil_rev erf_rev erfc_rev ln_gamma_rev sinc_rev]
            [min_rev max_rev hypot_rev atan2_rev_ordinate atan2_rev_abscissa pow_rev_base
             pow_rev_exponent]
        }
    };
    ($define:path, [$($unary:ident)*] [$($binary:ident)*] [$($ternary:ident)*]) => {
        $define! {
            #[inline(never)]
            $($unary() -> Self;)*
            $($binary(other: Self) -> Self;)*
            $($ternary(other: Self, z: Self) -> Self;)*
            powi_rev(exponent: i32, z: Self) -> Self;
            ln_gamma_derivative(order: i32) -> Self;
            sinc_derivative(order: i32) -> Self;
        }
    };
}

/// Defines the back end `$name` over the lanes `$float`. `$enter` implements [`Arith::enter`].
macro_rules! back_end {
    ($(#[$doc:meta])* $name:ident($float:ty), $enter:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name {
            neg_inf: $float,
            sup: $float,
        }

        const _: () = {
            use $crate::interval::bounds::{Bounds, elementary_operations, forward};
            use $crate::interval::float::{Flags, Float};
            use $crate::interval::{Arith, Interval, Mask};

            impl Bounds for $name {
                type F = $float;

                #[inline(always)]
                fn new(neg_inf: $float, sup: $float) -> Self {
                    Self { neg_inf, sup }
                }

                #[inline(always)]
                fn parts(self) -> ($float, $float) {
                    (self.neg_inf, self.sup)
                }
            }

            impl Arith for $name {
                const LANES: usize = <$float>::LANES;

                #[inline(always)]
                fn enter<R>(work: impl FnOnce() -> R) -> R {
                    $enter(work)
                }

                #[inline(always)]
                fn splat(x: Interval) -> Self {
                    let (neg_inf, sup) = x.parts();
                    Self::new(neg_inf.into(), sup.into())
                }

                #[inline(always)]
                fn from_fn(mut lane: impl FnMut(usize) -> Interval) -> Self {
                    let mut all = Self::splat(Interval::EMPTY);
                    for index in 0..Self::LANES {
                        all.set_lane(index, lane(index));
                    }
                    all
                }

                #[inline(always)]
                fn lane(&self, index: usize) -> Interval {
                    Interval::from_parts(self.neg_inf.lanes()[index], self.sup.lanes()[index])
                }

                #[inline(always)]
                fn set_lane(&mut self, index: usize, x: Interval) {
                    (self.neg_inf.lanes_mut()[index], self.sup.lanes_mut()[index]) = x.parts();
                }

                #[inline(always)]
                fn select(mask: Mask, set: Self, clear: Self) -> Self {
                    $enter(#[inline(always)] || Self::pick(Flags::from_mask(mask), set, clear))
                }

                #[inline(always)]
                fn neg(self) -> Self {
                    Self::new(self.sup, self.neg_inf)
                }

                #[inline(always)]
                fn powi(self, exponent: i32) -> Self {
                    $crate::interval::ops::powi(self, exponent)
                }

                forward! {
                    #[inline(always)]
                    hull_of_lanes(mask: Mask) -> Interval;
                    is_empty() -> Mask;
                    is_bounded() -> Mask;
                    holds_zero() -> Mask;
                    within(other: Self) -> Mask;
                    at_most(other: Self) -> Mask;
                    below(other: Self) -> Mask;
                    shrank(old: Self, keep: f64, floor: f64) -> Mask;
                    is_steady(old: Self, keep: f64) -> Mask;
                    meet(other: Self) -> Self;
                    hull(other: Self) -> Self;
                    centre() -> Self;
                    lowest() -> Self;
                    integers() -> Self;
                    add(other: Self) -> Self;
                    mul(other: Self) -> Self;
                    scale(factor: Interval) -> Self;
                    div(other: Self) -> Self;
                    min(other: Self) -> Self;
                    max(other: Self) -> Self;
                    sqr() -> Self;
                    sqrt() -> Self;
                    abs() -> Self;
                    sign() -> Self;
                    floor() -> Self;
                    ceil() -> Self;
                    mul_rev(other: Self, z: Self) -> Self;
                    abs_rev(z: Self) -> Self;
                    sqr_rev(z: Self) -> Self;
                }

                elementary_operations!(forward);
            }
        };
    };
}

pub(super) use {back_end, elementary_operations, forward, lanewise};
