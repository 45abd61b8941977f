//! The boxes that a walker leaves.

use alloc::vec::Vec;

use super::{Boxes, Open, Runs, Statistics, Stop, Walker};

#[derive(Clone)]
pub(crate) struct Cover {
    pub solutions: Runs,
    pub pending: Open,
    /// The absolute ε of each variable, and 0 for an integer.
    pub resolution: Vec<f64>,
    pub stop: Stop,
    pub statistics: Statistics,
    #[cfg(feature = "serde")]
    pub origin: super::Origin,
}

impl Cover {
    /// Runs `walker` until it stops. `solutions` are those that it has found before.
    pub fn fill(mut walker: Walker<'_>, mut solutions: Runs) -> Self {
        let mut found = Boxes::new(walker.found().len());
        walker.output_bytes = solutions.bytes();
        walker.clock.start();
        let stop = walker.fill(&mut found, u64::MAX).unwrap_or(Stop::Splits);
        solutions.push(found);
        Self::new(&walker, solutions, stop)
    }

    pub fn new(walker: &Walker<'_>, solutions: Runs, stop: Stop) -> Self {
        Self {
            solutions,
            pending: walker.frontier.list(walker.found().len(), false),
            resolution: walker.pruner.splitter.resolution().collect(),
            stop,
            statistics: walker.statistics(),
            #[cfg(feature = "serde")]
            origin: walker.origin,
        }
    }
}
