//! Four lanes. An operation rounds to nearest, and steps to the next double where its residual
//! shows that it fell short, so every bound is the tightest.

use core::arch::asm;
use core::arch::x86_64::*;
use core::ops::{Neg, Not};

use crate::interval::Mask;
use crate::interval::float::{Flags, Float};

simd_back_end! {
    /// Four intervals, in AVX2 registers.
    Avx2(__m256d, 4), is_x86_feature_detected: "avx2", "fma"
}

/// All the bits of a true lane are set: as an integer, it is −1.
#[derive(Clone, Copy)]
pub struct Truths(__m256d);

operator!(Doubles: Add add _mm256_add_pd, Sub sub _mm256_sub_pd);
operator!(Doubles: Mul mul _mm256_mul_pd, Div div _mm256_div_pd);
operator!(Truths: BitAnd bitand _mm256_and_pd, BitOr bitor _mm256_or_pd);

impl Neg for Doubles {
    type Output = Self;

    intrinsics! {
        fn neg(self) -> Self { Self(_mm256_xor_pd(self.0, Self::from(-0.0).0)) }
    }
}

impl Not for Truths {
    type Output = Self;

    intrinsics! {
        fn not(self) -> Self {
            Self(_mm256_xor_pd(self.0, _mm256_castsi256_pd(_mm256_set1_epi64x(-1))))
        }
    }
}

/// `set` in the lanes where the sign bit of `mask` is set, `clear` in the others.
///
/// LLVM would turn the intrinsic and a store into a masked store, which takes a Zen core some
/// twenty cycles, and other uses of it into longer integer code.
#[inline]
#[target_feature(enable = "avx")]
fn blend(mask: __m256d, set: Doubles, clear: Doubles) -> Doubles {
    let blended;
    // SAFETY: the instruction is part of AVX, and acts on the named registers alone.
    unsafe {
        asm!(
            "vblendvpd {}, {}, {}, {}",
            lateout(ymm_reg) blended, in(ymm_reg) clear.0, in(ymm_reg) set.0, in(ymm_reg) mask,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    Doubles(blended)
}

impl Flags for Truths {
    intrinsics! {
        fn from_mask(mask: Mask) -> Self {
            let bits = _mm256_setr_epi64x(1, 2, 4, 8);
            let set = _mm256_and_si256(_mm256_set1_epi64x(mask.into()), bits);
            Self(_mm256_castsi256_pd(_mm256_cmpeq_epi64(set, bits)))
        }
        fn mask(self) -> Mask { _mm256_movemask_pd(self.0) as Mask }
    }
}

impl Doubles {
    intrinsics! {
        fn bits(self) -> __m256i { _mm256_castpd_si256(self.0) }
        fn from_bits(bits: __m256i) -> Self { Self(_mm256_castsi256_pd(bits)) }

        // Whether `self · factor < target`, exactly; false if the difference is undefined.
        //
        // The fused difference is +0 if it is exactly 0, and keeps its sign if it underflows. As
        // integers, the doubles from −0 to −∞ are the least, just below the negative NaNs.
        fn product_below(self, factor: Self, target: Self) -> Truths {
            let residual = Self(_mm256_fmsub_pd(self.0, factor.0, target.0));
            residual.is_negative()
        }
        // Whether `self · factor > target`, likewise.
        fn product_above(self, factor: Self, target: Self) -> Truths {
            Self(_mm256_fnmadd_pd(self.0, factor.0, target.0)).is_negative()
        }
        fn is_negative(self) -> Truths {
            let first_nan = _mm256_set1_epi64x(f64::NEG_INFINITY.to_bits() as i64 + 1);
            Truths(_mm256_castsi256_pd(_mm256_cmpgt_epi64(first_nan, self.bits())))
        }

        // The next double away from 0, in the true lanes.
        fn grow(self, step: Truths) -> Self {
            Self::from_bits(_mm256_sub_epi64(self.bits(), _mm256_castpd_si256(step.0)))
        }
        // The next double toward 0, in the true lanes.
        fn shrink(self, step: Truths) -> Self {
            Self::from_bits(_mm256_add_epi64(self.bits(), _mm256_castpd_si256(step.0)))
        }
        fn step_up(self, step: Truths) -> Self {
            self.by_sign(self.shrink(step), self.grow(step))
        }
    }
}

impl Float for Doubles {
    type Flags = Truths;

    lanes_as_slice!(4);

    intrinsics! {
        fn select(flags: Truths, set: Self, clear: Self) -> Self {
            blend(flags.0, set, clear)
        }
        fn by_sign(self, negative: Self, positive: Self) -> Self { blend(self.0, negative, positive) }
        fn nan_unless(self, flags: Truths) -> Self { Self((Truths(self.0) | !flags).0) }
        fn nan_to_zero(self) -> Self { Self((Truths(self.0) & self.ordered(self)).0) }

        fn lt(self, other: impl Into<Self>) -> Truths {
            Truths(_mm256_cmp_pd::<_CMP_LT_OQ>(self.0, other.into().0))
        }
        fn le(self, other: impl Into<Self>) -> Truths {
            Truths(_mm256_cmp_pd::<_CMP_LE_OQ>(self.0, other.into().0))
        }
        fn eq(self, other: impl Into<Self>) -> Truths {
            Truths(_mm256_cmp_pd::<_CMP_EQ_OQ>(self.0, other.into().0))
        }
        fn ordered(self, other: Self) -> Truths {
            Truths(_mm256_cmp_pd::<_CMP_ORD_Q>(self.0, other.0))
        }

        fn min(self, other: Self) -> Self { Self(_mm256_min_pd(self.0, other.0)) }
        fn max(self, other: Self) -> Self { Self(_mm256_max_pd(self.0, other.0)) }
        fn floor(self) -> Self { Self(_mm256_floor_pd(self.0)) }
        fn sqrt(self) -> Self { Self(_mm256_sqrt_pd(self.0)) }
        fn mul_add(self, factor: Self, term: Self) -> Self {
            Self(_mm256_fmadd_pd(self.0, factor.0, term.0))
        }

        fn and_bits(self, bits: u64) -> Self {
            Self(_mm256_and_pd(self.0, Self::from(f64::from_bits(bits)).0))
        }
        fn add_bits(self, bits: u64) -> Self {
            Self::from_bits(_mm256_add_epi64(self.bits(), _mm256_set1_epi64x(bits as i64)))
        }
        fn shift_to_exponent(self) -> Self { Self::from_bits(_mm256_slli_epi64::<52>(self.bits())) }
        fn shift_from_exponent(self) -> Self {
            Self::from_bits(_mm256_srli_epi64::<52>(self.bits()))
        }
    }

    round_by_residuals!();
}
