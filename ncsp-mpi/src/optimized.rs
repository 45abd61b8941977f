//! The result of an optimisation on ranks.

use std::fmt;

use ncsp_core::{Model, Optimum};

use crate::Error;

/// What rank 0 gets from [`Ranks::optimize`](crate::Ranks::optimize).
pub struct Optimized<M: Model> {
    pub(crate) optimum: Optimum<'static, M>,
    pub(crate) save_error: Option<Error>,
}

impl<M: Model> Optimized<M> {
    /// The bounds and the best solution, with the splits of all ranks.
    pub fn optimum(&self) -> &Optimum<'static, M> {
        &self.optimum
    }

    /// The same, to keep.
    pub fn into_optimum(self) -> Optimum<'static, M> {
        self.optimum
    }

    /// Why the last state could not be [saved](crate::Ranks::save). The file holds an earlier one.
    pub fn save_error(&self) -> Option<&Error> {
        self.save_error.as_ref()
    }
}

impl<M: Model> fmt::Debug for Optimized<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Optimized")
            .field("optimum", &self.optimum)
            .field("save_error", &self.save_error)
            .finish()
    }
}
