//! The public face of the search: a typed shell around code that compiles once.

mod builder;
#[cfg(feature = "alloc")]
mod contractor;
mod link;
pub(crate) mod optimize;
mod optimum;
#[cfg(feature = "alloc")]
mod paving;
mod request;
#[cfg(feature = "serde")]
mod resume;
#[cfg(feature = "serde")]
mod resume_optimum;
mod run;
mod search;
mod solution;
mod storage;
#[cfg(feature = "alloc")]
mod trace;

pub use builder::Solver;
#[cfg(feature = "alloc")]
pub use contractor::Contractor;
pub use optimum::Optimum;
#[cfg(feature = "alloc")]
pub use paving::Paving;
pub use search::Search;
pub use solution::Solution;
pub use storage::{Storage, needs};
#[cfg(feature = "alloc")]
pub use trace::Trace;
