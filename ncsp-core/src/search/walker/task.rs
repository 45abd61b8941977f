//! The unit of work of a solve on several threads.
//!
//! A task explores its boxes for a set number of splits, and deals what is left to two new tasks.
//! Nothing in that depends on time or on other tasks, so every run has the same tree of tasks, and
//! reading the tree in order gives the solutions a stable order with no sorting of boxes.

use alloc::vec::Vec;

use super::{Walker, is_root};
use crate::contract::BATCH;
use crate::search::{Boxes, Open, Stop};

/// The splits of a task double from the first figure with each generation, so that all threads
/// soon have work. The others are the most, when a split is costly and when it is cheap.
const FIRST_SPLITS: u64 = 8;
const COSTLY_SPLITS: u64 = 64;
const CHEAP_SPLITS: u64 = 4096;

/// The most boxes in a task of the first generation.
const FIRST_BOXES: usize = 1024;

pub(super) struct Task {
    /// Its number among its siblings, after those of its ancestors.
    pub path: Vec<u32>,
    pub open: Open,
}

/// The solutions of one task.
pub(super) struct Harvest {
    pub path: Vec<u32>,
    pub boxes: Boxes,
    pub has_roots: bool,
}

pub(super) struct Outcome {
    pub harvest: Harvest,
    pub children: Vec<Task>,
    pub splits: u64,
    /// The limit that cut the task short.
    pub stop: Option<Stop>,
}

impl Task {
    pub fn first_generation(open: &Open) -> Vec<Self> {
        Self::deal(&[], open, open.len().div_ceil(FIRST_BOXES))
    }

    fn deal(parent: &[u32], open: &Open, count: usize) -> Vec<Self> {
        let hands = (0..).zip(open.deal(count.min(open.len())));
        let task = |(number, open)| Self {
            path: [parent, &[number]].concat(),
            open,
        };
        hands.map(task).collect()
    }
}

/// What a thread keeps from one task to the next.
pub(super) struct Worker {
    pub walker: Walker<'static>,
    found: Boxes,
}

impl Worker {
    /// `walker` must be idle.
    pub fn new(mut walker: Walker<'static>) -> Self {
        (walker.merges_roots, walker.reporter) = (false, None);
        let found = Boxes::new(walker.dimension);
        Self { walker, found }
    }

    /// The splits that `task` may need. Its last step, of less than a batch, goes past its share.
    pub fn demand(&self, task: &Task) -> u64 {
        let most = match self.walker.pruner.works_per_box() {
            true => COSTLY_SPLITS,
            false => CHEAP_SPLITS,
        };
        most.min(FIRST_SPLITS << (task.path.len() - 1).min(32)) + BATCH as u64
    }

    /// Runs `task` with at most `splits` splits, while the other tasks hold `bytes`.
    pub fn run(&mut self, task: &Task, splits: u64, bytes: usize) -> Outcome {
        let share = self.demand(task) - BATCH as u64;
        let Self { walker, found } = self;
        (walker.splits, walker.limits.splits, walker.output_bytes) = (0, splits, bytes);
        let is_loaded = walker.adopt_open(&task.open).is_ok();
        let stop = match is_loaded {
            true => walker.fill(found, share),
            false => Some(Stop::Memory),
        };
        let has_roots = found.iter().any(|(row, status)| is_root(status, row));
        let left = walker.frontier.list(walker.dimension, true);
        walker.frontier.clear();
        Outcome {
            harvest: Harvest {
                path: task.path.clone(),
                boxes: found.take(),
                has_roots,
            },
            children: Task::deal(&task.path, if is_loaded { &left } else { &task.open }, 2),
            splits: walker.splits,
            stop: stop.filter(|&reason| reason != Stop::Complete),
        }
    }
}
