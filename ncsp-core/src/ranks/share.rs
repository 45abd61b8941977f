//! The tasks and the solutions that one process holds.

use alloc::vec::Vec;
use core::mem::take;
use core::sync::atomic::{AtomicBool, Ordering};
use core::time::Duration;
use std::sync::Mutex;
use std::thread;

use super::identity::{Identity, identity};
use super::parcel::Parcel;
use super::report::Report;
use crate::digest::Digest;
use crate::error::{Error, ErrorKind};
use crate::interval::Interval;
use crate::model::Model;
use crate::save::{Checkpoint, Part, Snapshot, whole_of};
use crate::search::threads::{STACK_BYTES, Scheduler, Task, Worker, lock};
use crate::search::{Cover, Job, Progress, Reporter, Runs, Statistics, Stop, Tree, adopt};
use crate::solver::{Paving, Solver};

/// How long a thread with no task sleeps before it looks again.
const NAP: Duration = Duration::from_micros(100);

/// One rank's part in a solve.
pub struct Share {
    scheduler: Scheduler,
    workers: Vec<Mutex<Worker>>,
    /// It holds no box until the end, when it tells repeated roots apart.
    tree: Mutex<Tree<'static>>,
    reporter: Mutex<Option<Reporter>>,
    /// This rank, and the number of ranks.
    place: (u32, u32),
    dimension: usize,
    /// The lineages of the checkpoints that were loaded.
    loaded: Vec<Vec<Part>>,
    /// The splits and the time that those checkpoints record.
    earlier: (u64, Duration),
}

impl Share {
    /// Rank 0 starts with the whole domain, unless the run `resumes`.
    pub fn new<M: Model>(
        solver: &Solver<'_, M>,
        place: (u32, u32),
        resumes: bool,
    ) -> Result<Self, Error> {
        let new_tree = || solver.request.tree(Job::Pave, solver.request.heap()?);
        let (mut tree, mut workers) = (new_tree()?, Vec::new());
        if tree.samples.tracks_gap() {
            let subject = "a solve that tracks the gap (`Mdfs`, `Dmdfs` or `stop_at_gap`)";
            return Err(Error::new(
                ErrorKind::Setting,
                subject,
                "needs a single process",
            ));
        }
        for _ in 0..solver.request.thread_count() {
            let mut tree = new_tree()?;
            tree.frontier.clear();
            tree.budget.is_retrying = resumes;
            workers.push(Mutex::new(Worker::new(tree)));
        }
        if place.0 > 0 || resumes {
            tree.frontier.clear();
        }
        let (splits, (rank, ranks)) = (&mut tree.budget.limits.splits, place);
        *splits =
            *splits / u64::from(ranks) + u64::from(u64::from(rank) < *splits % u64::from(ranks));
        Ok(Self {
            reporter: Mutex::new(tree.reporter.take().filter(|_| rank == 0)),
            scheduler: Scheduler::new(&mut tree, 0),
            dimension: tree.dimension(),
            tree: Mutex::new(tree),
            workers,
            place,
            loaded: Vec::new(),
            earlier: (0, Duration::ZERO),
        })
    }

    /// Digests of all that the ranks must have in common, each with its name.
    pub fn identity(&self) -> Identity {
        identity(&lock(&self.tree).origin)
    }

    /// Runs `lead` while the other threads work. Its argument runs one task, and says whether
    /// there was one. No task is running when this returns.
    pub fn work<R>(&self, lead: impl FnOnce(&mut dyn FnMut() -> bool) -> R) -> R {
        /// Ends the other threads, after a panic too.
        struct Ending<'a>(&'a AtomicBool);
        impl Drop for Ending<'_> {
            fn drop(&mut self) {
                self.0.store(true, Ordering::Relaxed);
            }
        }

        let has_ended = AtomicBool::new(false);
        let follow = |worker| {
            let (mut worker, _ending) = (lock(worker), Ending(&has_ended));
            while !has_ended.load(Ordering::Relaxed) {
                if !self.scheduler.run_next(&mut worker) {
                    thread::sleep(NAP);
                }
            }
        };
        thread::scope(|scope| {
            let (mut first, _ending) = (lock(&self.workers[0]), Ending(&has_ended));
            for worker in &self.workers[1..] {
                // A thread that the system cannot start leaves its tasks to the others.
                let thread = thread::Builder::new().stack_size(STACK_BYTES);
                let _ = thread.spawn_scoped(scope, move || follow(worker));
            }
            lead(&mut || {
                assert!(
                    !has_ended.load(Ordering::Relaxed),
                    "a thread of the solve panicked"
                );
                self.scheduler.run_next(&mut first)
            })
        })
    }

    /// The tasks that no thread is running.
    pub fn waiting(&self) -> usize {
        lock(&self.scheduler.waiting).len()
    }

    /// Hands over the waiting tasks that `gives(position, count)` picks. The oldest is at 0.
    pub fn give(&self, gives: impl Fn(usize, usize) -> bool) -> Option<Vec<u8>> {
        let mut waiting = lock(&self.scheduler.waiting);
        let (count, mut parcel) = (waiting.len(), Parcel::default());
        for (position, task) in take(&mut *waiting).into_iter().enumerate() {
            match gives(position, count) {
                true => parcel.tasks.push(task),
                false => waiting.push_back(task),
            }
        }
        drop(waiting);
        let mut totals = lock(&self.scheduler.totals);
        parcel.tasks.iter().for_each(|task| totals.leave(task));
        drop(totals);
        (!parcel.tasks.is_empty()).then(|| parcel.encode())
    }

    /// Hands over the roots, since two ranks may have found the same, or else `everything`.
    pub fn give_results(&self, everything: bool) -> Vec<u8> {
        let mut parcel = Parcel::default();
        if everything {
            parcel.tasks.extend(lock(&self.scheduler.waiting).drain(..));
        }
        let mut totals = lock(&self.scheduler.totals);
        parcel.finds.extend(
            totals
                .finds
                .extract_if(.., |finds| everything || finds.has_roots),
        );
        parcel.encode()
    }

    /// Takes what another share gave.
    pub fn take(&self, bytes: &[u8]) {
        let Parcel { tasks, finds } = Parcel::decode(bytes, self.dimension);
        let mut totals = lock(&self.scheduler.totals);
        tasks.iter().for_each(|task| totals.enter(task));
        finds.into_iter().for_each(|finds| totals.keep(finds));
        drop(totals);
        lock(&self.scheduler.waiting).extend(tasks);
    }

    /// The state of this share.
    pub fn report(&self) -> Report {
        let interruption = lock(&self.tree)
            .budget
            .limits
            .interruption(Some(&self.scheduler.clock));
        let totals = lock(&self.scheduler.totals);
        let counts = Statistics {
            splits: totals.statistics.splits + self.earlier.0,
            ..totals.statistics
        };
        Report::new(
            &counts,
            totals.bytes,
            totals.open_share,
            totals.stop.or(interruption),
        )
    }

    /// Learns the state of the `whole`, and on rank 0 calls the progress callback if that is due.
    pub fn hear(&self, whole: &Report, has_stopped: bool) {
        let (mut reporter, now) = (lock(&self.reporter), self.scheduler.clock.elapsed());
        let Some(reporter) = reporter.as_mut().filter(|it| has_stopped || now >= it.due) else {
            return;
        };
        let local = Statistics {
            elapsed: now + self.earlier.1,
            ..lock(&self.scheduler.totals).statistics
        };
        let is_complete = has_stopped && whole.stop() == Some(Stop::Complete);
        (reporter.callback)(&Progress {
            objective: Interval::ENTIRE,
            statistics: whole.statistics(local),
            settled: if is_complete { 1.0 } else { whole.settled() },
            gap: if is_complete { 0.0 } else { f64::INFINITY },
        });
        reporter.schedule(now, self.scheduler.clock.elapsed());
    }

    /// Checks a checkpoint, books its statistics, and returns its boxes for any share to take.
    pub fn load(&mut self, checkpoint: &Checkpoint) -> Result<Vec<u8>, Error> {
        let saved = checkpoint.open()?.into_paving()?;
        saved.check_origin(&lock(&self.tree).origin, self.dimension)?;
        let mut parcel = Parcel {
            tasks: Task::first_generation(&saved.open),
            finds: Vec::new(),
        };
        parcel.add_solutions(&saved.solutions, self.dimension);
        self.earlier = (
            self.earlier.0.saturating_add(saved.tally.splits),
            self.earlier.1.saturating_add(saved.tally.elapsed),
        );
        self.loaded.push(saved.lineage);
        Ok(parcel.encode())
    }

    /// Checks that the checkpoints that were loaded make up a whole solve.
    pub fn check_loaded(&self) -> Result<(), Error> {
        let is_whole = matches!(&self.loaded[..], [only] if only.is_empty())
            || whole_of(self.loaded.iter().map(Vec::as_slice).collect())?.is_empty();
        let complaint = "holds only a part of a solve: merge it with the others first";
        is_whole
            .then_some(())
            .ok_or_else(|| Error::new(ErrorKind::Parts, "the checkpoint", complaint))
    }

    /// This share as one part of a split. All ranks must be at rest, and `whole` their exact report.
    pub fn checkpoint(&self, whole: &Report) -> Result<Checkpoint, Error> {
        let (mut tree, mut solutions) = (lock(&self.tree), Runs::default());
        let totals = lock(&self.scheduler.totals);
        totals
            .finds
            .iter()
            .for_each(|finds| solutions.push(finds.boxes.clone()));
        for task in &*lock(&self.scheduler.waiting) {
            adopt::open(&mut tree, &task.open)?;
        }
        let stop = match tree.frontier.arena.len() {
            0 => Stop::Complete,
            _ => whole.stop().unwrap_or(Stop::Cancelled),
        };
        let mut cover = Cover::new(&tree, solutions, stop);
        tree.frontier.clear();
        (cover.statistics.splits, cover.statistics.elapsed) =
            (totals.statistics.splits + self.earlier.0, self.elapsed());
        Ok(Checkpoint::seal(&Snapshot::of_paving(
            &cover,
            self.dimension,
            &[self.part(whole)],
        )))
    }

    /// The boxes that are left here. If they were `gathered`, rank 0 has the whole paving.
    pub fn finish<M: Model>(
        self,
        solver: &Solver<'_, M>,
        whole: &Report,
        gathered: bool,
    ) -> Result<Paving<M>, Error> {
        let (is_whole, part, elapsed) = (
            gathered && self.place.0 == 0,
            self.part(whole),
            self.elapsed(),
        );
        lock(&self.scheduler.totals).stop = whole.stop();
        let mut tree = lock(&self.tree);
        let (solutions, stop) = self.scheduler.finish(&mut tree, Runs::default())?;
        tree.budget.splits = match (gathered, is_whole) {
            (false, _) => tree.budget.splits + self.earlier.0,
            (true, true) => whole.statistics(tree.statistics()).splits,
            (true, false) => 0,
        };
        // Only the whole shows which boxes make a cluster.
        let mut cover = match is_whole {
            true => Cover::finish(&mut tree, solutions, stop),
            false => Cover::new(&tree, solutions, stop),
        };
        cover.statistics.elapsed = elapsed;
        let mut paving = Paving::new(solver.request.model.program(), cover);
        paving.lineage.extend((!is_whole).then_some(part));
        Ok(paving)
    }

    /// Merging adds up the times of the parts, so only rank 0 counts any.
    fn elapsed(&self) -> Duration {
        match self.place.0 {
            0 => self.scheduler.clock.elapsed() + self.earlier.1,
            _ => Duration::ZERO,
        }
    }

    fn part(&self, whole: &Report) -> Part {
        let (index, count) = self.place;
        let counts = whole.sums[..4].iter().map(|count| count.to_bits());
        let family = Digest::EMPTY.words(counts).0;
        Part {
            family,
            index,
            count,
        }
    }
}
