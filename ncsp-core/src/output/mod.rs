//! What becomes of boxes once they are found: summaries, pictures and files.

mod clusters;
#[cfg(feature = "std")]
mod export;
mod extent;
mod kind;
mod paving;
#[cfg(feature = "std")]
mod plot;
mod trace;

pub use clusters::Cluster;
#[cfg(feature = "std")]
pub use export::{write_csv, write_json};
#[cfg(feature = "std")]
pub use plot::Plot;
