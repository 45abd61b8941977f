//! Runs a solve or an optimisation of [ncsp](https://docs.rs/ncsp) on the ranks of an MPI job.
//!
//! Every rank runs the same program. An idle rank takes tasks from a busy one. Start at [`Ranks`].

mod balance;
mod distributed;
mod error;
mod exchange;
mod file;
mod link;
mod optimized;
mod ranks;
mod rounds;

pub use distributed::Distributed;
pub use error::Error;
pub use optimized::Optimized;
pub use ranks::Ranks;

/// Compiles the snippets of the manual.
#[cfg(doctest)]
#[doc = include_str!("../../docs/cluster.md")]
mod manual {}
