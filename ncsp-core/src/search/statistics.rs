//! What a search has done.

use core::fmt;
use core::time::Duration;

use crate::interval::Backend;

/// The work of a search so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// A cut into k boxes counts as k − 1 splits.
    pub splits: u64,
    /// The boxes that were yielded.
    pub solutions: u64,
    /// The boxes that are still open.
    pub pending: u64,
    /// The time spent in the search itself. It stays 0 where there is no clock.
    pub elapsed: Duration,
    /// The arithmetic that ran.
    pub backend: Backend,
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let boxes = if self.solutions == 1 { "box" } else { "boxes" };
        let splits = if self.splits == 1 { "split" } else { "splits" };
        write!(
            f,
            "{} {boxes}, {} pending, {} {splits} in {:.2?} on {}",
            self.solutions, self.pending, self.splits, self.elapsed, self.backend
        )
    }
}
