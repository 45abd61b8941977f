//! A solve on several threads, which steal [tasks](super::task) from each other.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::time::Duration;
use std::panic::resume_unwind;
use std::sync::{Mutex, MutexGuard};
use std::thread;

use rayon_core::{Scope, ThreadPoolBuilder};

use super::Walker;
use super::ledger::{Call, Ledger};
use super::task::{Task, Worker};
use crate::error::{Error, ErrorKind};
use crate::search::limits::Clock;
use crate::search::{Cover, Runs, Stop, Strategy};

/// The caller works alone for this long, which is a few times what it takes to start threads.
const ALONE: Duration = Duration::from_micros(500);

/// As much as a main thread usually has: a debug build of a large model needs it.
const STACK_BYTES: usize = 8 << 20;

/// Makes an idle walker with the settings of the solve.
type Hire<'a> = &'a (dyn Fn() -> Result<Walker<'static>, Error> + Sync);

struct Crew<'a> {
    ledger: Mutex<Ledger>,
    /// The tasks that are neither running nor in a thread's queue.
    waiting: Mutex<VecDeque<Task>>,
    clock: &'a Clock,
    time_limit: Option<Duration>,
    /// Otherwise a task's children wait until its whole generation has run.
    is_depth_first: bool,
}

/// A lock is poisoned only by a panic, in the progress callback say, which must end all the work.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().expect("another thread of the solve panicked")
}

/// Runs `work` on a thread of its own. A thread of the pool that waits for other rayon work takes
/// up further tasks meanwhile, and these would wait for ever for the locks that it holds.
fn outside_pool(work: &(dyn Fn() + Sync)) {
    thread::scope(|scope| {
        // If the system has no thread to give, one report is left out.
        if let Ok(handle) = thread::Builder::new().spawn_scoped(scope, work) {
            handle.join().unwrap_or_else(|panic| resume_unwind(panic));
        }
    });
}

impl Walker<'_> {
    /// Whether its steps need not see all earlier solutions, as distances and the gap do.
    pub fn can_share_work(&self) -> bool {
        self.sample_limit == 0
    }

    /// As [`Cover::fill`], on `threads` threads.
    pub fn fill_in_parallel(
        mut self,
        mut solutions: Runs,
        threads: usize,
        hire: Hire<'_>,
    ) -> Result<Cover, Error> {
        self.clock.start();
        let tasks = Task::first_generation(&self.frontier.list(self.dimension, true));
        self.frontier.clear();
        let crew = Crew {
            ledger: Mutex::new(Ledger::new(&mut self, &tasks, solutions.bytes())),
            waiting: Mutex::new(tasks.into()),
            clock: &self.clock,
            time_limit: self.limits.time,
            is_depth_first: self.frontier.strategy == Strategy::Dfs,
        };
        let mut first = Worker::new(hire()?);
        first.walker.is_retrying = self.is_retrying;
        crew.work_alone(&mut first);
        if crew.has_work() {
            crew.work_together(threads, hire)?;
        }

        let Crew {
            ledger, waiting, ..
        } = crew;
        let mut ledger = lock(&ledger);
        ledger.harvests.sort_unstable_by(|a, b| a.path.cmp(&b.path));
        for harvest in ledger.harvests.drain(..) {
            solutions.push(if harvest.has_roots {
                self.adopt_solutions(harvest.boxes.iter())?
            } else {
                self.solutions += harvest.boxes.len() as u64;
                harvest.boxes
            });
        }
        for task in lock(&waiting).drain(..) {
            self.adopt_open(&task.open)?;
        }
        let stop = ledger.stop.filter(|_| self.frontier.arena.len() > 0);
        (self.splits, self.reporter) = (ledger.statistics.splits, ledger.reporter.take());
        self.report(true);
        Ok(Cover::new(&self, solutions, stop.unwrap_or(Stop::Complete)))
    }
}

impl Crew<'_> {
    fn has_work(&self) -> bool {
        lock(&self.ledger).stop.is_none() && !lock(&self.waiting).is_empty()
    }

    fn work_alone(&self, worker: &mut Worker) {
        let end = self.clock.elapsed() + ALONE;
        while self.has_work() {
            let task = match self.is_depth_first {
                true => lock(&self.waiting).pop_back(),
                false => lock(&self.waiting).pop_front(),
            };
            let children = task
                .into_iter()
                .flat_map(|task| self.run(worker, task, |report| report()));
            let children: Vec<Task> = children.collect();
            lock(&self.waiting).extend(children);
            if self.clock.elapsed() > end {
                break;
            }
        }
    }

    fn work_together(&self, threads: usize, hire: Hire<'_>) -> Result<(), Error> {
        let pool = ThreadPoolBuilder::new()
            .num_threads(threads)
            .stack_size(STACK_BYTES)
            .thread_name(|index| alloc::format!("ncsp-{index}"))
            .build()
            .map_err(|_| {
                let complaint = "asks for more than the system can start";
                Error::new(ErrorKind::Setting, "threads", complaint)
            })?;
        // Each thread allocates its own worker, so that no two share a cache line.
        let workers = pool.broadcast(|_| Ok(Mutex::new(Box::new(Worker::new(hire()?)))));
        let workers: Vec<_> = workers.into_iter().collect::<Result<_, Error>>()?;
        while self.has_work() {
            let tasks = core::mem::take(&mut *lock(&self.waiting));
            pool.scope(|scope| {
                for task in tasks {
                    self.spawn(scope, &workers, task);
                }
            });
        }
        Ok(())
    }

    fn spawn<'s>(&'s self, scope: &Scope<'s>, workers: &'s [Mutex<Box<Worker>>], task: Task) {
        scope.spawn(move |scope| {
            let worker = &workers[rayon_core::current_thread_index().unwrap_or(0)];
            let children = self.run(&mut lock(worker), task, outside_pool);
            if self.is_depth_first {
                for child in children {
                    self.spawn(scope, workers, child);
                }
            } else {
                lock(&self.waiting).extend(children);
            }
        });
    }

    /// Returns the task's children. If the limits do not let it run, it joins those that wait.
    fn run(&self, worker: &mut Worker, task: Task, call: Call) -> Vec<Task> {
        let mut ledger = lock(&self.ledger);
        let (granted, bytes) = (ledger.grant(worker.demand(&task)), ledger.bytes);
        drop(ledger);
        let Some(granted) = granted else {
            lock(&self.waiting).push_back(task);
            return Vec::new();
        };
        worker.walker.limits.time = self.time_limit;
        worker.walker.clock.clone_from(self.clock);
        let outcome = worker.run(&task, granted, bytes);
        let mut ledger = lock(&self.ledger);
        let children = ledger.settle(&task, granted, outcome);
        ledger.report_if_due(self.clock, call);
        children
    }
}
