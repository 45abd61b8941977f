//! A search as an iterator.

use core::fmt;
use core::marker::PhantomData;

use super::Solution;
use crate::interval::Interval;
use crate::linking;
use crate::model::Model;
use crate::prove::Status;
#[cfg(feature = "serde")]
use crate::save::{Checkpoint, Snapshot};
use crate::search::goal::Lazy;
use crate::search::{GapTarget, Statistics, Step, Stop, Tree};

/// A lazy branch-and-prune search: an iterator of [`Solution`]s.
///
/// At every moment, each solution of the model lies in a box that was yielded or in one that is
/// [`pending`](Self::pending). When `next` returns `None`, [`stop`](Self::stop) says why. After a
/// limit, the `allow_` methods let it go on.
///
/// `'s` is the lifetime of its [`Storage`](crate::Storage), or `'static` on the heap. It does not
/// borrow the model.
#[must_use = "a search does nothing until it is advanced"]
pub struct Search<'s, M: Model> {
    pub(super) tree: Tree<'s>,
    pub(super) goal: Lazy,
    stop: Option<Stop>,
    model: PhantomData<fn() -> M>,
}

impl<'s, M: Model> Search<'s, M> {
    pub(super) fn new(tree: Tree<'s>, goal: Lazy) -> Self {
        Self {
            tree,
            goal,
            stop: None,
            model: PhantomData,
        }
    }

    #[inline]
    fn solution(&self, row: &[Interval], status: Status) -> Solution<M> {
        let problem = &self.tree.pruner.evaluator.problem;
        let status = match status {
            // With slack, the neighbours of a root are solutions too.
            Status::Unique if linking::OBJECTIVE.and(problem.slack > 0.0) => Status::Exists,
            _ => status,
        };
        Solution::new(&problem.program, row, status)
    }

    /// As `next`, but gives up after `steps` steps, for a caller with a deadline. A step yields a
    /// box, cuts and contracts at most eight, or projects at most eight points. `None` with no
    /// [`stop`](Self::stop) means that there is more to do.
    pub fn advance(&mut self, steps: u64) -> Option<Solution<M>> {
        let step = self.goal.advance(&mut self.tree, steps);
        self.stop = None;
        match step {
            Step::Found(status) => return Some(self.solution(&self.tree.found, status)),
            Step::Stopped(stop) => self.stop = Some(stop),
            Step::Worked => {}
        }
        None
    }

    /// The boxes that are still open, in no particular order.
    pub fn pending(&self) -> impl Iterator<Item = Solution<M>> {
        self.tree
            .pending()
            .map(|(row, status)| self.solution(row, status))
    }

    /// Why the latest call yielded nothing.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// The work so far.
    pub fn statistics(&self) -> Statistics {
        self.tree.statistics()
    }

    /// A rigorous upper bound on the distance from any solution not yet seen to the nearest box
    /// yielded, in the solver's [distance](crate::Solver::distance). It is infinite before the first
    /// box, and 0 once nothing is pending.
    ///
    /// Under `Mdfs` and `Dmdfs` this takes little time. With another strategy, seeds, boxes set
    /// aside or an unbounded variable, it looks at every pending box.
    pub fn gap(&mut self) -> f64 {
        self.tree.gap()
    }

    /// Replaces the limit on splits by this many more from now.
    pub fn allow_splits(&mut self, splits: u64) {
        self.tree.budget.limits.splits = self.statistics().splits.saturating_add(splits);
    }

    /// Replaces the time limit by this much more work from now.
    #[cfg(feature = "std")]
    pub fn allow_time(&mut self, time: core::time::Duration) {
        self.tree.budget.limits.time = Some(self.statistics().elapsed.saturating_add(time));
    }

    /// Replaces the memory limit.
    pub fn allow_memory(&mut self, bytes: usize) {
        self.tree.budget.limits.memory = bytes;
    }

    /// Replaces the gap at which to stop. No gap is below 0, so 0 lets the search run on.
    pub fn allow_gap(&mut self, gap: f64) {
        linking::GAP.turn_on_if(true);
        self.tree.gap_target = GapTarget::new((gap > 0.0).then_some(gap));
    }

    /// Its present state, for [`Solver::resume_search`](crate::Solver::resume_search). The boxes
    /// that it has yielded are the caller's to keep.
    #[cfg(feature = "serde")]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint::seal(&Snapshot::of_search(&self.tree, self.goal.save()))
    }
}

impl<M: Model> Iterator for Search<'_, M> {
    type Item = Solution<M>;

    fn next(&mut self) -> Option<Solution<M>> {
        self.advance(u64::MAX)
    }
}

impl<M: Model> fmt::Debug for Search<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Search");
        fields
            .field("statistics", &self.statistics())
            .field("stop", &self.stop)
            .finish_non_exhaustive()
    }
}
