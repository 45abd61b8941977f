//! The main loop, one step at a time.

#[cfg(any(feature = "threads", feature = "serde"))]
mod adopt;
mod branch;
#[cfg(feature = "alloc")]
mod fill;
#[cfg(feature = "threads")]
mod ledger;
#[cfg(feature = "threads")]
mod parallel;
mod setup;
#[cfg(feature = "alloc")]
mod sprint;
#[cfg(feature = "serde")]
mod tally;
#[cfg(feature = "threads")]
mod task;

pub(crate) use setup::Memory;
#[cfg(feature = "serde")]
pub(crate) use tally::Tally;

use super::frontier::Frontier;
use super::limits::{Clock, Limits};
#[cfg(feature = "std")]
use super::progress::{Progress, Reporter};
use super::samples::Samples;
use super::{Pruner, Statistics, Stop, Tag};
use crate::interval::{Backend, Interval};
use crate::memory::Buffer;
use crate::prove::Status;
use crate::rows::{copy, is_point};

pub(crate) enum Step {
    /// The box is in [`Walker::found`].
    Found(Status),
    Worked,
    Stopped(Stop),
}

/// Without distances to guide it or a gap to reach, a search records only this many samples. Its
/// gap stays an upper bound.
const IDLE_SAMPLES: usize = 1 << 16;

pub(crate) struct Walker<'s> {
    pub pruner: Pruner<'s>,
    pub frontier: Frontier<'s>,
    pub samples: Samples<'s>,
    pub limits: Limits,
    pub clock: Clock,
    /// The boxes being cut and contracted. The first also hands out a solution.
    work: Buffer<'s, Interval>,
    dimension: usize,
    lanes: usize,
    /// How many boxes are cut in one step, and into how many pieces each.
    parents: usize,
    pieces: usize,
    /// Whether the user left the way of cutting to the search.
    cuts_freely: bool,
    /// A dive leaves small boxes around its sample, but a seed has none, so a large box can lure
    /// DMDFS onto it. For about the splits that finding the seeds would take, a dive may be given up.
    wary_splits: u64,
    proved_only: bool,
    /// Otherwise roots are not recorded, and the caller must look for repeats.
    merges_roots: bool,
    /// Roots are always recorded, and other samples up to this number.
    sample_limit: usize,
    pub gap_goal: Option<f64>,
    /// The number of solutions at which to compare the gap with its goal again.
    gap_due: u64,
    /// The last step ran out of time and was undone. The next one ignores the time, or a step
    /// longer than the limit would never end.
    is_retrying: bool,
    /// Memory that the caller holds for this search, which counts against the limit.
    pub output_bytes: usize,
    /// A step that would pass the limit on splits makes fewer cuts. Otherwise it waits, so that a
    /// limit does not change the boxes that follow it.
    shortens_steps: bool,
    splits: u64,
    /// The splits of a waiting step that have been counted against the limit.
    splits_ahead: u8,
    solutions: u64,
    backend: Backend,
    #[cfg(feature = "serde")]
    pub origin: super::Origin,
    #[cfg(feature = "std")]
    reporter: Option<Reporter>,
}

impl Walker<'_> {
    pub fn statistics(&self) -> Statistics {
        Statistics {
            splits: self.splits + u64::from(self.splits_ahead),
            solutions: self.solutions,
            pending: self.frontier.arena.len() as u64,
            elapsed: self.clock.elapsed(),
            backend: self.backend,
        }
    }

    /// The box of the latest [`Step::Found`].
    pub fn found(&self) -> &[Interval] {
        &self.work[..self.dimension]
    }

    pub fn pending(&self) -> impl Iterator<Item = (&[Interval], Status)> {
        let leaves = self.frontier.arena.iter();
        leaves.map(|(row, leaf)| (row, leaf.status()))
    }

    pub fn gap(&mut self) -> f64 {
        if self.frontier.arena.len() == 0 {
            return 0.0;
        }
        let squared = self.frontier.largest_key(&mut self.samples);
        self.samples.metric.upper_root(squared)
    }

    /// Takes at most `steps` steps, up to the first that yields or stops.
    pub fn advance(&mut self, steps: u64) -> Step {
        self.clock.start();
        let last = (0..steps)
            .map(|_| self.step(Self::branch))
            .find(|step| !matches!(step, Step::Worked));
        self.clock.pause();
        last.unwrap_or(Step::Worked)
    }

    /// Yields a box, or has `branch` cut some and contract the pieces. The clock must be running.
    fn step(&mut self, branch: impl FnOnce(&mut Self) -> Option<Stop>) -> Step {
        let looks = self.clock.is_due();
        let step = match (self.frontier.first(&mut self.samples), self.obstacle(looks)) {
            (None, _) => Step::Stopped(Stop::Complete),
            (_, Some(stop)) => Step::Stopped(stop),
            (Some(id), None) if self.frontier.arena.leaves[id as usize].is_final() => {
                self.conclude(id)
            }
            // Only cuts add boxes: a final one merely moves out of the frontier.
            (Some(_), None) if self.is_over_memory() => Step::Stopped(Stop::Memory),
            (Some(_), None) => branch(self).map_or(Step::Worked, Step::Stopped),
        };
        #[cfg(feature = "std")]
        if self.reporter.is_some() && (looks || matches!(step, Step::Stopped(_))) {
            self.report(matches!(step, Step::Stopped(_)));
        }
        step
    }

    #[inline]
    fn obstacle(&mut self, looks_at_clock: bool) -> Option<Stop> {
        if let Some(stop) = self
            .limits
            .interruption(looks_at_clock.then_some(&self.clock))
        {
            return Some(stop);
        }
        let goal = self.gap_goal.filter(|_| self.solutions >= self.gap_due)?;
        if self.gap() < goal {
            return Some(Stop::Gap);
        }
        // A look at every leaf is spaced out, to keep the total work linear.
        let is_cheap = self.frontier.knows_largest_key(&self.samples);
        self.gap_due = self.solutions + 1 + if is_cheap { 0 } else { self.solutions / 8 };
        None
    }

    #[inline]
    fn is_over_memory(&self) -> bool {
        self.frontier.bytes() + self.samples.index.bytes() + self.output_bytes > self.limits.memory
    }

    pub fn set_gap_goal(&mut self, goal: Option<f64>) {
        (self.gap_goal, self.gap_due) = (goal, 0);
    }

    /// Proves what it can of a final leaf, and yields it unless it repeats a root.
    fn conclude(&mut self, id: u32) -> Step {
        let leaf = self.frontier.arena.leaves[id as usize];
        let row = &mut self.work[..self.dimension];
        copy(row, self.frontier.arena.row(id));
        let settled = self.pruner.settle(row, leaf.state);
        let status =
            settled.and_then(|it| distinguish(&mut self.pruner, &mut self.samples, row, it));
        let tag = match status {
            Some(status) if self.merges_roots && is_root(status, row) => Tag::Root,
            Some(Status::Unknown) if self.proved_only => Tag::Unseen,
            _ => Tag::Yielded,
        };
        let is_recorded =
            status.is_some() && (tag == Tag::Root || self.samples.index.len() < self.sample_limit);
        if is_recorded && !self.samples.index.reserve() {
            return Step::Stopped(Stop::Memory);
        }
        self.frontier.detach_first();
        self.frontier.arena.remove(id);
        let Some(status) = status else {
            return Step::Worked;
        };
        if is_recorded {
            self.samples.add(row, tag);
        }
        self.frontier.surface(&self.samples, row);
        if tag == Tag::Unseen {
            self.frontier.set_aside(row, leaf);
            return Step::Worked;
        }
        self.solutions += 1;
        Step::Found(status)
    }

    #[cfg(feature = "std")]
    fn report(&mut self, has_stopped: bool) {
        let began = self.clock.elapsed();
        let Some(mut reporter) = self
            .reporter
            .take_if(|reporter| has_stopped || began >= reporter.due)
        else {
            return;
        };
        let domain = &self.pruner.tools.problem.domain;
        let open: f64 = self
            .pending()
            .map(|(row, _)| super::progress::share(row, domain))
            .sum();
        let tracks_gap = self.sample_limit > 0 || self.frontier.arena.len() == 0;
        let progress = Progress {
            gap: if tracks_gap {
                self.gap()
            } else {
                f64::INFINITY
            },
            statistics: self.statistics(),
            settled: (1.0 - open).max(0.0),
        };
        (reporter.callback)(&progress);
        reporter.schedule(began, self.clock.elapsed());
        self.reporter = Some(reporter);
    }
}

/// Whether the box is known to hold a single solution.
#[inline]
fn is_root(status: Status, row: &[Interval]) -> bool {
    status == Status::Unique || status == Status::Inner && is_point(row)
}

/// What a final box may claim beside the roots among `samples`, or `None` if it repeats one.
#[inline]
fn distinguish(
    pruner: &mut Pruner<'_>,
    samples: &mut Samples<'_>,
    row: &[Interval],
    status: Status,
) -> Option<Status> {
    if is_root(status, row)
        && let Some(known) = samples.touching_root(row)
    {
        return (!pruner.is_same_root(row, known)).then_some(Status::Unknown);
    }
    Some(status)
}
