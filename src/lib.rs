//! A rigorous solver for nonlinear constraints over the reals.
#![no_std]

pub use ncsp_core::*;
pub use ncsp_macros::ncsp;

#[cfg(doctest)]
#[doc = include_str!("../docs/long-runs.md")]
mod long_runs {}

#[cfg(doctest)]
#[doc = include_str!("../docs/embedded.md")]
mod embedded {}

#[cfg(doctest)]
#[doc = include_str!("../docs/output.md")]
mod output {}
