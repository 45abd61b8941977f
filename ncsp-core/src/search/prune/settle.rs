//! The last word on a final box: what is proved of it.

use super::Pruner;
use crate::interval::Interval;
use crate::prove::{Status, Verdict};
use crate::rows::{enlarge, is_point};
use crate::search::Goal;
use crate::search::arena::State;

impl Pruner<'_> {
    pub(super) fn isolate(&mut self, row: &mut [Interval]) -> State {
        match self
            .prover
            .isolate(&mut self.tools, row, &|row| self.splitter.is_narrow(row))
        {
            Verdict::Refuted => State::Free,
            Verdict::Open => State::Unknown,
            Verdict::Proved => State::Unique,
        }
    }

    /// What can be proved of a final box, or `None` if it is refuted after all.
    #[inline]
    pub fn settle(&mut self, row: &mut [Interval], state: State) -> Option<Status> {
        match state {
            State::Inner => Some(Status::Inner),
            State::Unique => Some(Status::Unique),
            _ if !self.proves && !is_point(row) => Some(Status::Unknown),
            _ => self.try_proofs(row),
        }
    }

    fn try_proofs(&mut self, row: &mut [Interval]) -> Option<Status> {
        if self.uses_newton() {
            self.scratch.copy_from_slice(row);
            match self.isolate(row) {
                State::Free => return None,
                // The root moves with an interval param, further than a sample may reach.
                State::Unique
                    if self.goal == Goal::Samples
                        && self.tools.problem.is_thick
                        && !self.splitter.is_narrow(row) =>
                {
                    row.copy_from_slice(&self.scratch);
                }
                State::Unique => return Some(Status::Unique),
                _ if *row != *self.scratch && self.tools.propagate(row, 1, &self.how).0 == 0 => {
                    return None;
                }
                _ => {}
            }
        }
        let is_narrow = |row: &[Interval]| self.splitter.is_narrow(row);
        Some(
            if is_point(row) && self.tools.problem.admits(row) && self.tools.entailed(row, 0) {
                Status::Inner
            } else if self.proves && self.prover.find_solution(&mut self.tools, row, &is_narrow) {
                Status::Exists
            } else {
                Status::Unknown
            },
        )
    }

    /// Whether two touching boxes, each with one solution, are proved to hold the same one.
    pub fn is_same_root(&mut self, row: &[Interval], other: &[Interval]) -> bool {
        self.scratch.copy_from_slice(row);
        enlarge(&mut self.scratch, other);
        // One box within the other shares its solution with it.
        *self.scratch == *row
            || *self.scratch == *other
            || self.prover.has_one_root(&mut self.tools, &mut self.scratch)
    }
}
