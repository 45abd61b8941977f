//! An optimisation in rounds. Rank 0 holds the whole and deals its boxes, since best-first search
//! needs one order for them all, and a separable problem goes on only when every box is done.

use core::time::Duration;
use std::time::Instant;

use super::identity::{Identity, identity};
use super::report::Report;
use crate::error::{Error, ErrorKind};
use crate::model::Model;
use crate::save::Checkpoint;
use crate::search::{Limits, Reporter, Stop};
use crate::solver::{Optimum, Solver, optimize};

/// One rank's part in an optimisation.
pub struct Rounds<'a, M: Model> {
    /// It has no progress callback, and no limit on time or splits.
    solver: Solver<'a, M>,
    limits: Limits,
    reporter: Option<Reporter>,
    began: Instant,
    /// The splits and the time of the run that this one continues.
    earlier: (u64, Duration),
}

impl<'a, M: Model> Rounds<'a, M> {
    /// Also returns the digests of all that the ranks must have in common.
    pub fn new(solver: &Solver<'a, M>) -> Result<(Self, Identity), Error> {
        let (mut tree, _) = optimize::empty(&solver.request)?;
        let (mut solver, limits) = (solver.clone(), solver.request.settings.limits.clone());
        solver.request.settings.on_progress = None;
        (
            solver.request.settings.limits.time,
            solver.request.settings.limits.splits,
        ) = (None, u64::MAX);
        let rounds = Self {
            solver,
            limits,
            reporter: tree.reporter.take(),
            began: Instant::now(),
            earlier: (0, Duration::ZERO),
        };
        Ok((rounds, identity(&tree.origin)))
    }

    /// The whole before the first round: a new one, or that of which `saved` are the parts.
    pub fn start(&mut self, saved: Option<&[Checkpoint]>) -> Result<Optimum<'static, M>, Error> {
        let idle = self.solver.clone().max_splits(0);
        let whole = match saved {
            None => idle.optimize()?,
            Some([whole]) => idle.resume_optimum(whole)?,
            Some(parts) => idle.merge_optimum(parts)?,
        };
        if !whole.lineage.is_empty() {
            let complaint = "holds only a part of the work: merge it with the others first";
            return Err(Error::new(ErrorKind::Parts, "the checkpoint", complaint));
        }
        self.earlier = (whole.statistics().splits, whole.statistics().elapsed);
        // The seeds have been tried.
        self.solver.request.settings.seeds = &[];
        Ok(whole)
    }

    /// The time and the splits that the limits leave for the `whole`.
    pub fn allowance(&self, whole: &Optimum<'_, M>) -> (Duration, u64) {
        let spent = whole.statistics().splits.saturating_sub(self.earlier.0);
        let time = self.limits.time.unwrap_or(Duration::MAX);
        (
            time.saturating_sub(self.began.elapsed()),
            self.limits.splits.saturating_sub(spent),
        )
    }

    /// Works on one `part`. The report names the limit, if any, that ends the whole run.
    pub fn run(
        &self,
        part: &Checkpoint,
        time: Duration,
        splits: u64,
    ) -> Result<(Checkpoint, Report), Error> {
        let mut solver = self.solver.clone().time_limit(time).max_splits(splits);
        solver.request.settings.seeds = &[];
        let part = solver.resume_optimum(part)?;
        let stop = self
            .limits
            .interruption(None)
            .or(Some(part.stop()).filter(|&stop| stop != Stop::Time));
        Ok((
            part.checkpoint(),
            Report::new(&part.statistics(), 0, 0.0, stop),
        ))
    }

    /// Joins the `parts` of a round, whose reports make `all`. Also says whether the run has ended.
    pub fn merge(
        &mut self,
        parts: &[Checkpoint],
        all: &Report,
    ) -> Result<(Optimum<'static, M>, bool), Error> {
        let mut whole = self.solver.merge_optimum(parts)?;
        let is_late = self.allowance(&whole).0.is_zero();
        let end = match whole.stop {
            Stop::Complete | Stop::Precision => Some(whole.stop),
            _ => all.limit().or(is_late.then_some(Stop::Time)),
        };
        whole.stop = end.unwrap_or(Stop::Time);
        let tree = &mut whole.tree;
        tree.budget.clock.spent = self.earlier.1 + self.began.elapsed();
        tree.reporter = self.reporter.take();
        tree.report(end.is_some());
        self.reporter = tree.reporter.take();
        Ok((whole, end.is_some()))
    }
}
