//! Outward-rounded interval arithmetic. `docs/arithmetic.md` derives its error bounds.
//!
//! A back end supplies lanes of doubles with upward rounding ([`float`]). The point [`kernels`]
//! and the interval [`ops`] are written once over those, and [`bounds`] makes an [`Arith`] of them.

mod arith;
mod backend;
mod bounds;
mod display;
mod float;
mod functions;
#[cfg(has_inari)]
mod inari;
mod kernels;
mod ops;
mod portable;
#[cfg(feature = "serde")]
mod serial;
#[cfg(any(has_lanes, has_neon))]
mod simd;
#[cfg(test)]
pub(crate) mod tests;
mod value;

#[cfg(has_inari)]
pub(crate) use self::inari::Inari;
pub use arith::Arith;
pub use backend::Backend;
pub use float::Mask;
pub(crate) use float::clamp;
pub(crate) use kernels::gaussian::ERF_SLOPE;
pub use portable::Portable;
pub(crate) use portable::sqrt_up;
#[cfg(has_neon)]
pub(crate) use simd::Neon;
#[cfg(has_lanes)]
pub(crate) use simd::{Avx2, Avx512};
pub use value::{Interval, IntervalError, interval};
