//! Four lanes in two registers. An operation rounds to nearest, and steps to the next double where
//! its residual shows that it fell short, so every bound is the tightest.
//!
//! NEON's minimum and maximum are NaN if either operand is, which [`Float`] allows.

use core::arch::aarch64::*;
use core::arch::asm;
use core::ops::{Neg, Not};

use crate::interval::Mask;
use crate::interval::float::{Flags, Float};

simd_back_end! {
    /// Four intervals, in NEON registers.
    Neon([float64x2_t; 2], 4), is_aarch64_feature_detected: "neon"
}

/// All the bits of a true lane are set: as an integer, it is −1.
#[derive(Clone, Copy)]
pub struct Truths([uint64x2_t; 2]);

/// Evaluates an expression on each half of the named pairs of registers.
macro_rules! halves {
    ($($name:ident = $pair:expr),* => $value:expr) => {{
        $(let $name = $pair;)*
        [{ $(let $name = $name[0];)* $value }, { $(let $name = $name[1];)* $value }]
    }};
}

/// Defines `$name`, a binary operator of `$type`, by an intrinsic on each half.
macro_rules! operator {
    ($type:ident: $($name:ident $method:ident $intrinsic:ident),*) => {$(
        impl<Other: Into<$type>> core::ops::$name<Other> for $type {
            type Output = Self;

            intrinsics! {
                fn $method(self, other: Other) -> Self {
                    Self(halves!(a = self.0, b = other.into().0 => $intrinsic(a, b)))
                }
            }
        }
    )*};
}

operator!(Doubles: Add add vaddq_f64, Sub sub vsubq_f64, Mul mul vmulq_f64, Div div vdivq_f64);
operator!(Truths: BitAnd bitand vandq_u64, BitOr bitor vorrq_u64);

impl Neg for Doubles {
    type Output = Self;

    intrinsics! {
        fn neg(self) -> Self { Self(halves!(x = self.0 => vnegq_f64(x))) }
    }
}

impl Not for Truths {
    type Output = Self;

    intrinsics! {
        fn not(self) -> Self { Self(halves!(x = self.0 => veorq_u64(x, vdupq_n_u64(u64::MAX)))) }
    }
}

impl Flags for Truths {
    intrinsics! {
        fn from_mask(mask: Mask) -> Self {
            let bits = [1, 4].map(|bit| vcombine_u64(vcreate_u64(bit), vcreate_u64(2 * bit)));
            Self(halves!(bits = bits => vtstq_u64(vdupq_n_u64(mask.into()), bits)))
        }
        fn mask(self) -> Mask {
            let [low, high] = halves!(x = self.0 => vreinterpretq_u32_u64(x));
            let bits = vcombine_u32(vcreate_u32(2 << 32 | 1), vcreate_u32(8 << 32 | 4));
            vaddvq_u32(vandq_u32(vuzp1q_u32(low, high), bits)) as Mask
        }
    }
}

/// `x + (top >> 62)`, with a signed shift. The compiler makes two instructions of the intrinsic.
#[inline(always)]
fn add_top_bits(mut x: uint64x2_t, top: uint64x2_t) -> uint64x2_t {
    // SAFETY: the instruction is part of NEON, and acts on the named registers alone.
    unsafe {
        asm!(
            "ssra {:v}.2d, {:v}.2d, #62",
            inlateout(vreg) x, in(vreg) top,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    x
}

impl Doubles {
    intrinsics! {
        fn bits(self) -> [uint64x2_t; 2] { halves!(x = self.0 => vreinterpretq_u64_f64(x)) }
        fn from_bits(bits: [uint64x2_t; 2]) -> Self {
            Self(halves!(x = bits => vreinterpretq_f64_u64(x)))
        }

        // Whether `self · factor > target`, exactly; false if the difference is undefined.
        //
        // The fused difference is +0 if it is exactly 0, and keeps its sign if it underflows. As
        // integers, the doubles from −0 to −∞ are the least, just below the negative NaNs.
        fn product_above(self, factor: Self, target: Self) -> Truths {
            let first_nan = vdupq_n_s64(f64::NEG_INFINITY.to_bits() as i64 + 1);
            Truths(halves!(a = self.0, b = factor.0, target = target.0 => {
                vcltq_s64(vreinterpretq_s64_f64(vfmsq_f64(target, a, b)), first_nan)
            }))
        }
        // Whether `self · factor < target`, likewise.
        fn product_below(self, factor: Self, target: Self) -> Truths {
            self.product_above(-factor, -target)
        }

        // The next double away from 0, in the true lanes.
        fn grow(self, step: Truths) -> Self {
            Self::from_bits(halves!(x = self.bits(), step = step.0 => vsubq_u64(x, step)))
        }
        // The next double toward 0, in the true lanes.
        fn shrink(self, step: Truths) -> Self {
            Self::from_bits(halves!(x = self.bits(), step = step.0 => vaddq_u64(x, step)))
        }
        fn step_up(self, step: Truths) -> Self {
            Self::from_bits(halves!(x = self.bits(), step = step.0 => {
                // As a signed number, the top two bits are then 1 or −1, and 0 in a false lane.
                add_top_bits(x, vandq_u64(vorrq_u64(x, vdupq_n_u64(1 << 62)), step))
            }))
        }
    }
}

impl Float for Doubles {
    type Flags = Truths;

    lanes_as_slice!(4);

    intrinsics! {
        fn select(flags: Truths, set: Self, clear: Self) -> Self {
            Self(halves!(flags = flags.0, a = set.0, b = clear.0 => vbslq_f64(flags, a, b)))
        }

        fn lt(self, other: impl Into<Self>) -> Truths {
            Truths(halves!(a = self.0, b = other.into().0 => vcltq_f64(a, b)))
        }
        fn le(self, other: impl Into<Self>) -> Truths {
            Truths(halves!(a = self.0, b = other.into().0 => vcleq_f64(a, b)))
        }
        fn eq(self, other: impl Into<Self>) -> Truths {
            Truths(halves!(a = self.0, b = other.into().0 => vceqq_f64(a, b)))
        }
        fn ordered(self, other: Self) -> Truths {
            let either = self.max(other);
            either.eq(either)
        }

        fn min(self, other: Self) -> Self { Self(halves!(a = self.0, b = other.0 => vminq_f64(a, b))) }
        fn max(self, other: Self) -> Self { Self(halves!(a = self.0, b = other.0 => vmaxq_f64(a, b))) }
        fn abs(self) -> Self { Self(halves!(x = self.0 => vabsq_f64(x))) }
        fn floor(self) -> Self { Self(halves!(x = self.0 => vrndmq_f64(x))) }
        fn sqrt(self) -> Self { Self(halves!(x = self.0 => vsqrtq_f64(x))) }
        fn mul_add(self, factor: Self, term: Self) -> Self {
            Self(halves!(a = self.0, b = factor.0, term = term.0 => vfmaq_f64(term, a, b)))
        }

        fn and_bits(self, bits: u64) -> Self {
            Self::from_bits(halves!(x = self.bits() => vandq_u64(x, vdupq_n_u64(bits))))
        }
        fn add_bits(self, bits: u64) -> Self {
            Self::from_bits(halves!(x = self.bits() => vaddq_u64(x, vdupq_n_u64(bits))))
        }
        fn shift_to_exponent(self) -> Self {
            Self::from_bits(halves!(x = self.bits() => vshlq_n_u64::<52>(x)))
        }
        fn shift_from_exponent(self) -> Self {
            Self::from_bits(halves!(x = self.bits() => vshrq_n_u64::<52>(x)))
        }
    }

    round_by_residuals!();
}
