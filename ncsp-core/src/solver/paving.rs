//! The result of a complete solve.

use core::fmt;
use core::marker::PhantomData;

use super::Solution;
use crate::model::{Model, Shared};
#[cfg(feature = "serde")]
use crate::save::{Checkpoint, Snapshot};
use crate::search::{Cover, Statistics, Stop};

/// Boxes that together cover every solution of a model.
///
/// One part of a split checkpoint covers only its own share of them, and its hull, volume and
/// clusters are those of that share.
pub struct Paving<M: Model> {
    pub(crate) program: Shared,
    pub(crate) cover: Cover,
    /// The splits of which it is a part.
    #[cfg(feature = "serde")]
    pub(crate) lineage: alloc::vec::Vec<crate::save::Part>,
    model: PhantomData<fn() -> M>,
}

impl<M: Model> Paving<M> {
    pub(crate) fn new(program: Shared, cover: Cover) -> Self {
        Self {
            program,
            cover,
            #[cfg(feature = "serde")]
            lineage: alloc::vec::Vec::new(),
            model: PhantomData,
        }
    }

    /// The final boxes.
    pub fn solutions(
        &self,
    ) -> impl ExactSizeIterator<Item = Solution<M>> + DoubleEndedIterator + Clone {
        self.cover
            .solutions
            .iter()
            .map(|(row, status)| Solution::new(&self.program, row, status))
    }

    /// The boxes that a limit left open.
    pub fn pending(
        &self,
    ) -> impl ExactSizeIterator<Item = Solution<M>> + DoubleEndedIterator + Clone {
        self.cover
            .pending
            .iter()
            .map(|(row, status)| Solution::new(&self.program, row, status))
    }

    /// Whether the solve ran to its end, so that nothing is pending. For one part of a split
    /// checkpoint, this says nothing of the other parts.
    pub fn is_complete(&self) -> bool {
        self.cover.stop == Stop::Complete
    }

    /// Whether the model is proved to have no solution: the solve is complete, and left no box.
    /// One part of a split checkpoint never proves that.
    pub fn is_infeasible(&self) -> bool {
        #[cfg(feature = "serde")]
        if !self.lineage.is_empty() {
            return false;
        }
        self.is_complete() && self.solutions().len() == 0
    }

    /// Why the solve ended.
    pub fn stop(&self) -> Stop {
        self.cover.stop
    }

    /// The work that it took.
    pub fn statistics(&self) -> Statistics {
        self.cover.statistics
    }

    /// Its solutions and pending boxes, for [`Solver::resume`](crate::Solver::resume),
    /// [`Checkpoint::split`] or [`Solver::merge`](crate::Solver::merge).
    #[cfg(feature = "serde")]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint::seal(&Snapshot::of_paving(
            &self.cover,
            self.program.variables.len(),
            &self.lineage,
        ))
    }
}

impl<M: Model> Clone for Paving<M> {
    fn clone(&self) -> Self {
        Self {
            program: self.program.clone(),
            cover: self.cover.clone(),
            #[cfg(feature = "serde")]
            lineage: self.lineage.clone(),
            model: PhantomData,
        }
    }
}

impl<M: Model> fmt::Debug for Paving<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Paving");
        fields
            .field("statistics", &self.statistics())
            .field("stop", &self.stop())
            .finish_non_exhaustive()
    }
}
