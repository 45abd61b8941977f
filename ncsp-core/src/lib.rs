//! Interval arithmetic, contractors and search behind the `ncsp` crate. Depend on `ncsp` instead.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod interval;

pub use interval::{Backend, Interval, IntervalError};

/// Support for generated code and for the macro. No part of the stable API.
#[doc(hidden)]
pub mod __private {
    pub use crate::interval::{Arith, Mask, Portable, interval};
}
