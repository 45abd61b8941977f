//! The public face of the search: a typed shell around code that compiles once.

mod builder;
#[cfg(feature = "alloc")]
mod contractor;
#[cfg(feature = "alloc")]
mod paving;
#[cfg(feature = "serde")]
mod resume;
mod run;
mod search;
mod solution;
mod storage;

pub use builder::Solver;
#[cfg(feature = "alloc")]
pub use contractor::Contractor;
#[cfg(feature = "alloc")]
pub use paving::Paving;
pub use search::Search;
pub use solution::Solution;
pub use storage::{Storage, needs};
