//! What becomes of boxes once they are found: pictures, files and summaries.

#[cfg(feature = "std")]
mod kind;
#[cfg(feature = "std")]
mod plot;

#[cfg(feature = "std")]
pub use plot::Plot;
