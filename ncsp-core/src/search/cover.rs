//! The boxes that a walker leaves.

use alloc::vec::Vec;

use super::{Boxes, Open, Runs, Statistics, Step, Stop, Walker};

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
        let earlier_bytes = solutions.bytes();
        (walker.output_bytes, walker.shortens_steps) = (earlier_bytes, true);
        walker.clock.start();
        let stop = loop {
            match walker.step() {
                Step::Found(status) => {
                    found.push(walker.found(), status);
                    walker.output_bytes = earlier_bytes + found.bytes();
                }
                Step::Worked => {}
                Step::Stopped(stop) => break stop,
            }
        };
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
