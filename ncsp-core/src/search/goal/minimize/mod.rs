//! The goal of `optimize`: best-first branch and bound.
//!
//! The *cost* is the objective, negated if that is to be maximised. The *cut* lies a tolerance below
//! the incumbent's cost, and is one more constraint on every box. If the least cost is below the cut,
//! it is approached in a box of the frontier.

mod bounder;
mod choice;
mod findings;
#[cfg(feature = "alloc")]
mod heavy;
mod incumbent;
#[cfg(feature = "alloc")]
mod local;
mod slopes;
mod standing;

pub(crate) use standing::{Standing, Tolerance};

use self::bounder::Bounder;
use self::incumbent::Incumbent;
use super::interface::Goal;
use crate::interval::Interval;
use crate::memory::{Needs, Pool};
use crate::model::{NONE, Program};
use crate::prove::Status;
use crate::search::frontier::Leaf;
use crate::search::limits::Stop;
use crate::search::prune::Pruner;
use crate::search::tree::{Step, Tree};

/// A dive begins at this many splits and whenever they have doubled, and lasts an eighth of them.
/// Only a dive reaches the narrow boxes that show a tolerance to be out of reach.
const FIRST_DIVE: u64 = 512;
const DIVE_SHARE: u64 = 8;
/// Once narrow boxes hold the lower bound down, the incumbent has this many more splits to improve.
const PATIENCE: u64 = 2000;

pub(crate) struct Minimize<'s> {
    bounder: Bounder<'s>,
    /// It has only a share of the boxes, so it knows no new lower bound and cannot end a part.
    pub is_share: bool,
    /// The least bound of the boxes that are set aside, above which no lower bound can rise.
    ceiling: f64,
    /// The cut when the frontier was last rid of all the boxes above it.
    purged_at: f64,
    /// The counts of splits at which to give up, and to begin the next dive and end the present one.
    give_up: u64,
    next_dive: u64,
    dive_end: u64,
}

impl<'s> Minimize<'s> {
    pub const fn needs(program: &Program) -> Needs {
        Bounder::needs(program)
    }

    pub fn new(program: &Program, lanes: usize, tolerance: Tolerance, pool: &mut Pool<'s>) -> Self {
        let incumbent = Incumbent::new(program, Standing::new(tolerance), pool);
        Self {
            bounder: Bounder::new(program, lanes, incumbent, pool),
            is_share: false,
            ceiling: f64::INFINITY,
            purged_at: f64::INFINITY,
            give_up: u64::MAX,
            next_dive: FIRST_DIVE,
            dive_end: 0,
        }
    }

    /// Adds the local search and the relaxation: always, never, or with `None` as far as it pays.
    #[cfg(feature = "alloc")]
    pub fn equip(&mut self, tree: &Tree<'_>, relaxes: Option<bool>) {
        self.bounder.heavy = Some(heavy::Heavy::new(&tree.pruner.evaluator.problem, relaxes));
    }

    pub fn standing(&self) -> Standing {
        self.bounder.incumbent.standing
    }

    pub fn best(&self) -> Option<(&[Interval], Status)> {
        let Incumbent { standing, row, .. } = &self.bounder.incumbent;
        standing
            .status
            .is_proved()
            .then_some((&**row, standing.status))
    }

    /// The work since this was last asked, in multiplications.
    #[cfg(feature = "threads")]
    pub fn take_work(&mut self) -> u64 {
        self.bounder
            .heavy
            .as_mut()
            .map_or(0, |it| core::mem::take(&mut it.work))
    }

    /// Readies an empty `tree` for a share of the boxes of `leader`.
    #[cfg(feature = "threads")]
    pub fn follow(&mut self, tree: &mut Tree<'_>, leader: &Minimize<'_>, dives: bool) {
        self.bounder
            .incumbent
            .restore(&mut tree.pruner, leader.standing(), leader.best());
        (self.is_share, self.ceiling, self.give_up) = (true, f64::INFINITY, u64::MAX);
        (self.next_dive, self.dive_end) = (u64::MAX, if dives { u64::MAX } else { 0 });
        tree.frontier.set_diving(dives);
    }

    /// Takes in work that was done elsewhere on the same part: its standing and incumbent, unless
    /// ours are better, and its boxes.
    #[cfg(any(feature = "threads", feature = "serde"))]
    pub fn join(
        &mut self,
        tree: &mut Tree<'_>,
        standing: Standing,
        best: Option<(&[Interval], Status)>,
        open: &crate::search::frontier::Open,
    ) -> Result<(), crate::error::Error> {
        if standing.upper < self.standing().upper || self.best().is_none() {
            self.bounder
                .incumbent
                .restore(&mut tree.pruner, standing, best);
        }
        let leaves = open.entries().map(|(_, leaf, _)| leaf);
        let aside = leaves.filter(|leaf| leaf.state == crate::search::frontier::State::SetAside);
        self.ceiling = aside.fold(self.ceiling, |least, leaf| least.min(-leaf.key));
        crate::search::adopt::open(tree, open)
    }

    /// Readies a `tree` that has its boxes, and tries the points in `seeds`.
    pub fn begin(&mut self, tree: &mut Tree<'_>, seeds: &[f64]) {
        for seed in seeds.chunks(tree.dimension()) {
            let incumbent = &mut self.bounder.incumbent;
            incumbent.point.copy_from_slice(seed);
            tree.found
                .copy_from_slice(&tree.pruner.evaluator.problem.domain);
            incumbent.try_near_point(&mut tree.pruner, &tree.found);
        }
        self.next_dive = FIRST_DIVE.max(2 * tree.budget.splits);
        self.tidy(tree);
    }

    /// Keeps the frontier's first box one that is worth exploring, and the bounds up to date.
    pub fn tidy(&mut self, tree: &mut Tree<'_>) {
        let (cut, splits) = (tree.pruner.evaluator.problem.cut(), tree.budget.splits);
        if splits >= self.next_dive {
            (self.next_dive, self.dive_end) = (2 * splits, splits + splits / DIVE_SHARE);
        }
        // Depth first, the frontier stops growing.
        let is_crowded = tree.frontier.arena.is_half_full(tree.budget.limits.memory);
        tree.frontier
            .set_diving(splits < self.dive_end || is_crowded);
        if is_crowded && cut < core::mem::replace(&mut self.purged_at, cut) {
            tree.frontier.purge(-cut);
        }
        let open = -tree.frontier.drop_keys_up_to(-cut);
        let (standing, program) = (
            &mut self.bounder.incumbent.standing,
            tree.pruner.evaluator.problem.program.clone(),
        );
        if cut == f64::MIN {
            // No double is left below the incumbent.
            self.give_up = splits;
        } else if self.ceiling < cut && open >= standing.cut_below(&program, self.ceiling) {
            self.give_up = self.give_up.min(splits + PATIENCE);
        } else {
            self.give_up = u64::MAX;
        }
        let least = open.min(self.ceiling).min(cut);
        // Once the tolerance was met, here or in a share, boxes below the cut may have been dropped.
        if !self.is_share && !standing.is_met() {
            standing.floor = standing.lower(least);
        }
        tree.objective = standing.value(&program);
        tree.budget.solutions = standing.status.is_proved().into();
        let ends_part = match standing.part {
            NONE => !program.parts.is_empty() && standing.status.is_proved(),
            _ => open == f64::INFINITY || splits >= self.give_up,
        };
        if standing.is_met() || self.is_share && least >= cut {
            tree.frontier.clear();
        } else if ends_part && !self.is_share && standing.next_part(&program, least) {
            self.open_part(tree, &program);
        }
    }

    /// Replaces the frontier by the domain of the standing's part.
    fn open_part(&mut self, tree: &mut Tree<'_>, program: &Program) {
        let Incumbent { standing, row, .. } = &mut self.bounder.incumbent;
        let evaluator = &mut tree.pruner.evaluator;
        let release =
            |into: &mut [Interval], domain: &[Interval], is_free: &dyn Fn(u32) -> bool| {
                for (variable, &part) in program.parts.iter().enumerate() {
                    into[variable] = if part != NONE && is_free(part) {
                        domain[variable]
                    } else {
                        row[variable]
                    };
                }
            };
        release(&mut tree.found, &evaluator.problem.domain, &|part| {
            part > standing.part
        });
        match program.parts.contains(&(standing.part + 1)) {
            true => standing.bound_later_parts(evaluator.objective(&tree.found, 1)[0]),
            false => standing.later = 0.0,
        }
        release(&mut tree.found, &evaluator.problem.domain, &|part| {
            part == standing.part
        });
        evaluator.problem.set_cut(standing.cut(program));
        tree.frontier.clear();
        tree.frontier.push(&tree.found, Leaf::RAW);
        (self.ceiling, self.give_up) = (f64::INFINITY, u64::MAX);
    }

    /// Why the work ended, where the loop says `stop`.
    pub fn verdict(&self, tree: &Tree<'_>, stop: Stop) -> Stop {
        let is_done = match self.is_share {
            true => tree.frontier.arena.len() == 0,
            false => self.standing().is_met(),
        };
        match stop {
            _ if is_done => Stop::Complete,
            Stop::Complete => Stop::Precision,
            stop => stop,
        }
    }
}

impl Goal for Minimize<'_> {
    fn prune(
        &mut self,
        pruner: &mut Pruner<'_>,
        rows: &mut [Interval],
        leaves: &mut [Leaf],
        is_interrupted: &dyn Fn() -> bool,
    ) -> bool {
        self.bounder.prune(pruner, rows, leaves, is_interrupted)
    }

    /// A narrow box gets one more look for a solution, and is set aside if it still matters.
    fn conclude(&mut self, tree: &mut Tree<'_>, id: u32) -> Step {
        let Tree {
            pruner,
            frontier,
            found: row,
            ..
        } = tree;
        let mut leaf = frontier.arena.leaves[id as usize];
        row.copy_from_slice(frontier.arena.row(id));
        frontier.detach_first();
        frontier.arena.remove(id);
        self.bounder.incumbent.try_box(pruner, row);
        leaf.key = leaf.key.min(-pruner.evaluator.objective(row, 1)[0].inf());
        if -leaf.key < pruner.evaluator.problem.cut() {
            self.ceiling = self.ceiling.min(-leaf.key);
            frontier.set_aside(row, leaf);
        }
        self.tidy(tree);
        Step::Worked
    }

    fn shortcut(&mut self, tree: &mut Tree<'_>) -> Option<Step> {
        (tree.budget.splits >= self.give_up).then_some(Step::Stopped(Stop::Precision))
    }

    fn after_branching(&mut self, tree: &mut Tree<'_>) {
        self.tidy(tree);
    }

    fn can_go_on(&self) -> bool {
        false
    }
}
