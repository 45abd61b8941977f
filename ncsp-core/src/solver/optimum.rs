//! The result of an optimisation.

use core::fmt;
use core::marker::PhantomData;

use super::Solution;
use crate::interval::Interval;
use crate::model::{Model, Shared};
use crate::prove::Status;
#[cfg(feature = "serde")]
use crate::save::{Checkpoint, Snapshot};
use crate::search::goal::Minimize;
use crate::search::{Statistics, Stop, Tree};

/// Bounds on the global optimum of a model, and the best solution that was found.
///
/// `'s` is the lifetime of its [`Storage`](crate::Storage), or `'static` on the heap. It does not
/// borrow the model.
pub struct Optimum<'s, M: Model> {
    pub(crate) tree: Tree<'s>,
    pub(super) goal: Minimize<'s>,
    /// The model's own program, in whose terms its solutions are given.
    program: Shared,
    pub(crate) stop: Stop,
    /// The splits of which it is a part.
    #[cfg(feature = "serde")]
    pub(crate) lineage: alloc::vec::Vec<crate::save::Part>,
    model: PhantomData<fn() -> M>,
}

impl<'s, M: Model> Optimum<'s, M> {
    pub(super) fn new(program: Shared, tree: Tree<'s>, goal: Minimize<'s>, stop: Stop) -> Self {
        Self {
            stop: goal.verdict(&tree, stop),
            tree,
            goal,
            program,
            #[cfg(feature = "serde")]
            lineage: alloc::vec::Vec::new(),
            model: PhantomData,
        }
    }

    /// Holds the global optimum, whatever stopped the work. Where that is not attained, it holds the
    /// infimum or supremum. It is unbounded on the far side while no solution is proved, and empty if
    /// there is proved to be none.
    pub fn value(&self) -> Interval {
        self.tree.objective
    }

    /// A box that is proved to hold a solution. Over all of it, the objective is no worse than the
    /// far end of [`value`](Self::value).
    pub fn best(&self) -> Option<Solution<M>> {
        let best = self.goal.best();
        best.map(|(row, status)| Solution::new(&self.program, row, status))
    }

    /// Whether [`value`](Self::value) is within the [tolerance](crate::Solver::objective_tolerance),
    /// or empty. For one part of a split checkpoint, it says only that this part has no box left.
    pub fn is_complete(&self) -> bool {
        self.stop == Stop::Complete
    }

    /// Whether the model is proved to have no solution at which its objective is defined.
    pub fn is_infeasible(&self) -> bool {
        self.value().is_empty()
    }

    /// The boxes that are still open, in no particular order. Unless [`best`](Self::best) is within
    /// the tolerance of the optimum, one of them holds an optimal solution, or all that come near to
    /// it. While a separable problem is being solved part by part, this is its whole domain.
    pub fn pending(&self) -> impl Iterator<Item = Solution<M>> {
        let (problem, by_parts) = (
            &self.tree.pruner.evaluator.problem,
            self.goal.standing().is_by_parts(),
        );
        let whole = (by_parts && !self.is_complete()).then_some(&*problem.domain);
        let open = self.tree.pending().filter(move |_| !by_parts);
        let rows = open.map(|(row, _)| row).chain(whole);
        rows.map(|row| Solution::new(&self.program, row, Status::Unknown))
    }

    /// Why the work ended.
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// The work that it took. Its `solutions` are 1 if there is a [`best`](Self::best).
    pub fn statistics(&self) -> Statistics {
        self.tree.statistics()
    }

    /// Its incumbent, bounds and pending boxes, for
    /// [`Solver::resume_optimum`](crate::Solver::resume_optimum), [`Checkpoint::split`] or
    /// [`Solver::merge_optimum`](crate::Solver::merge_optimum).
    #[cfg(feature = "serde")]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint::seal(&Snapshot::of_optimum(
            &self.tree,
            &self.goal,
            self.stop(),
            &self.lineage,
        ))
    }
}

/// Why the work ended, the optimum's enclosure and the best solution, or `infeasible`. Bounds are
/// rounded outward, and a precision goes to each interval.
impl<M: Model> fmt::Display for Optimum<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_infeasible() {
            return f.write_str("infeasible: proved to have no solution");
        }
        let program = &self.tree.pruner.evaluator.problem.program;
        let sense = if program.maximizes {
            "maximum"
        } else {
            "minimum"
        };
        write!(f, "{}: the {sense} is in ", self.stop)?;
        self.value().fmt(f)?;
        match self.best() {
            Some(best) => f.write_str("\n  best: ").and_then(|()| best.fmt(f)),
            None if self.stop == Stop::Precision && program.equations > 0 => f.write_str(
                "\n  no solution was proved\
                 \n  help: where equations are singular or redundant, give them an equation slack",
            ),
            None => f.write_str("\n  no solution was proved"),
        }
    }
}

impl<M: Model> fmt::Debug for Optimum<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Optimum")
            .field("value", &self.value())
            .field("stop", &self.stop)
            .field("statistics", &self.statistics())
            .finish_non_exhaustive()
    }
}
