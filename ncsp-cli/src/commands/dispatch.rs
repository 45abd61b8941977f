//! Runs a command in this process, or with `--mpi` on all ranks.

#[cfg(feature = "mpi")]
use ncsp::{Loaded, Solver};
#[cfg(feature = "mpi")]
use ncsp_mpi::Ranks;

use super::job::Job;
use crate::checkpoint::Checkpoints;
use crate::exit::{Exit, Result};
use crate::mpi::Mpi;

/// A command whose work ranks can share.
pub trait Work {
    fn alone(&self) -> Result<Exit>;

    /// Every rank calls it, once all have read the model.
    #[cfg(feature = "mpi")]
    fn on_ranks(&self, ranks: &Ranks, model: &Loaded, solver: Solver<'_, Loaded>) -> Result<Exit>;
}

#[cfg_attr(not(feature = "mpi"), expect(unused_variables))]
pub fn run(work: &impl Work, job: &Job, checkpoints: &Checkpoints, mpi: &Mpi) -> Result<Exit> {
    match mpi.interval()? {
        #[cfg(feature = "mpi")]
        Some(interval) => Ok(super::cluster::run(
            job,
            checkpoints,
            interval,
            |ranks, model, solver| work.on_ranks(ranks, model, solver),
        )),
        _ => work.alone(),
    }
}
