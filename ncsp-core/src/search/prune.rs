//! The paper's Contract: the contractors in their order, on a batch of boxes.

use super::arena::{Leaf, State};
use super::smear::Smear;
use super::split::Splitter;
use super::{Goal, Settings, Splitting};
#[cfg(feature = "alloc")]
use crate::contract::Polytope;
use crate::contract::{AnyEngine, BATCH, Linearization, Propagation, Tools, lanes_of};
use crate::error::Error;
use crate::interval::{Interval, Mask, interval};
use crate::memory::{Buffer, Needs, Pool};
use crate::model::{NONE, Problem, Program};
use crate::prove::{Prover, Status, Verdict};
use crate::rows::{intersect, is_point, nearest_zero};

#[allow(unused_variables)]
pub fn knob(name: &str, default: f64) -> f64 {
    #[cfg(feature = "std")]
    if let Ok(v) = std::env::var(name) {
        return v.parse().unwrap();
    }
    default
}

/// Past this magnitude, a box on which the arithmetic overflows is not split any further.
const HUGE: f64 = 1e12;

pub(crate) struct Pruner<'s> {
    pub tools: Tools<'s>,
    pub splitter: Splitter<'s>,
    pub how: Propagation,
    prover: Prover<'s>,
    smear: Smear<'s>,
    #[cfg(feature = "alloc")]
    polytope: Option<Polytope>,
    proves: bool,
    shaves: bool,
    goal: Goal,
    /// One box.
    scratch: Buffer<'s, Interval>,
    k: [f64; 8],
}

/// The boxes of a batch, each with its leaf.
pub(crate) struct Batch<'a> {
    pub rows: &'a mut [Interval],
    pub leaves: &'a mut [Leaf],
}

impl Batch<'_> {
    #[inline]
    fn row(&mut self, lane: usize) -> &mut [Interval] {
        let n = self.rows.len() / self.leaves.len();
        &mut self.rows[lane * n..][..n]
    }

    /// The lanes of `mask` whose leaves are in `state`.
    #[inline]
    fn lanes_in(&self, state: State, mask: Mask) -> Mask {
        lanes_of(mask).fold(0, |found, lane| {
            found | Mask::from(self.leaves[lane].state == state) << lane
        })
    }
}

impl<'s> Pruner<'s> {
    pub const fn needs(program: &Program) -> Needs {
        let scratch = Needs {
            intervals: program.variables.len(),
            ..Needs::NONE
        };
        let parts = Tools::needs(program)
            .and(Splitter::needs(program))
            .and(Prover::needs(program));
        parts.and(Smear::needs(program)).and(scratch)
    }

    pub fn new(
        problem: Problem<'s>,
        engine: AnyEngine<'s>,
        settings: &Settings<'_>,
        goal: Goal,
        pool: &mut Pool<'s>,
    ) -> Result<Self, Error> {
        let program = problem.program;
        let splitter = Splitter::new(program, settings, pool)?;
        let is_determined = program.is_determined();
        let proves = settings.newton.unwrap_or(true);
        #[cfg(feature = "alloc")]
        let relaxes = matches!(engine, AnyEngine::Boxed(_))
            && program.entries() > 0
            && program.single_atoms * program.variables.len() <= 1 << 22
            && settings
                .relaxation
                .unwrap_or(is_determined && program.variables.len() <= knob("LPN", 100.0) as usize);
        Ok(Self {
            how: Propagation {
                consistency: settings.consistency,
                mean_value: settings
                    .mean_value
                    .unwrap_or(knob("MV", f64::from(u8::from(!is_determined))) > 0.0),
                keep: 1.0 - settings.progress_ratio.unwrap_or(knob("RATIO", 0.1)),
                floor: splitter.finest_epsilon() / 1024.0,
            },
            tools: Tools::new(problem, engine, proves, pool),
            splitter,
            prover: Prover::new(program, pool),
            smear: Smear::new(program, pool),
            #[cfg(feature = "alloc")]
            polytope: relaxes.then(Polytope::default),
            proves,
            shaves: settings
                .shaving
                .unwrap_or(is_determined && knob("SHAVE", 1.0) > 0.0),
            goal,
            scratch: pool
                .intervals
                .take(program.variables.len(), Interval::ENTIRE),
            k: [
                knob("AGAIN", 0.3),
                knob("GAIN", 0.1),
                knob("PAT", 2.0),
                knob("NEWT", 1.0),
                0.0,
                0.0,
                0.0,
                0.0,
            ],
        })
    }

    fn uses_newton(&self) -> bool {
        self.tools.krawczyk.is_some() && self.tools.problem.program.is_square()
    }

    fn relaxes(&self) -> bool {
        #[cfg(feature = "alloc")]
        return self.polytope.is_some();
        #[cfg(not(feature = "alloc"))]
        false
    }

    /// Whether boxes cost work of their own, beyond a lane of the propagation.
    pub fn works_per_box(&self) -> bool {
        self.shaves
            || self.relaxes()
            || self.uses_newton()
            || self.splitter.rule == Splitting::Smear
    }

    /// Contracts at most a lane's worth of boxes, and sets each leaf's state and next split. On
    /// entry, `split` is the variable that was split last. A refuted leaf becomes `Free`. Returns
    /// false, with the batch half done, if `is_interrupted` said so.
    pub fn prune(&mut self, batch: &mut Batch<'_>, is_interrupted: &dyn Fn() -> bool) -> bool {
        let mut smeared = [NONE; BATCH];
        if !self.contract(batch, &mut smeared, is_interrupted) {
            return false;
        }
        for lane in 0..batch.leaves.len() {
            let leaf = batch.leaves[lane];
            batch.leaves[lane].split = match leaf.state {
                State::Unknown => self.choose_split(batch.row(lane), leaf.split, smeared[lane]),
                State::Inner if self.goal == Goal::Samples => {
                    self.splitter.choose(batch.row(lane), leaf.split)
                }
                _ => NONE,
            };
        }
        true
    }

    /// Contracts any number of boxes that come from outside, and counts those that are left.
    #[cfg(feature = "alloc")]
    pub fn contract_all(&mut self, boxes: &mut [Interval]) -> usize {
        let (n, lanes) = (self.scratch.len().max(1), self.tools.engine.get().lanes());
        let (mut left, mut given) = (0, alloc::vec::Vec::new());
        for rows in boxes.chunks_mut(n * lanes) {
            // The box that proves a root may reach past the one in which it was found.
            if self.uses_newton() {
                given.clear();
                given.extend_from_slice(rows);
            }
            let leaves = &mut [Leaf::RAW; BATCH][..rows.len() / n];
            for (row, leaf) in rows.chunks_mut(n).zip(&mut *leaves) {
                leaf.state = if intersect(row, &self.tools.problem.domain) {
                    State::Unknown
                } else {
                    State::Free
                };
            }
            self.contract(&mut Batch { rows, leaves }, &mut [NONE; BATCH], &|| false);
            for (lane, (row, leaf)) in rows.chunks_mut(n).zip(&*leaves).enumerate() {
                match leaf.state {
                    State::Free => row.fill(Interval::EMPTY),
                    State::Unique if !intersect(row, &given[lane * n..]) => {
                        row.fill(Interval::EMPTY);
                    }
                    _ => left += 1,
                }
            }
        }
        left
    }

    #[inline]
    fn contract(
        &mut self,
        batch: &mut Batch<'_>,
        smeared: &mut [u32; BATCH],
        is_interrupted: &dyn Fn() -> bool,
    ) -> bool {
        let open = batch.lanes_in(State::Unknown, Mask::MAX >> (BATCH - batch.leaves.len()));
        let mut open = self.propagate(batch, open);
        while self.works_per_box() && open != 0 {
            open = self.strengthen(batch, open, smeared, is_interrupted);
            if is_interrupted() {
                return false;
            }
        }
        true
    }

    /// Returns the `active` lanes that are still undecided.
    #[inline]
    fn propagate(&mut self, batch: &mut Batch<'_>, active: Mask) -> Mask {
        if active == 0 {
            return 0;
        }
        let (alive, entailed) = self.tools.propagate(batch.rows, active, &self.how);
        for lane in lanes_of(active & !alive) {
            batch.leaves[lane].state = State::Free;
        }
        for lane in lanes_of(entailed) {
            if self.tools.problem.admits(batch.row(lane)) {
                batch.leaves[lane].state = State::Inner;
            }
        }
        alive & !entailed
    }

    fn choose_split(&mut self, row: &[Interval], previous: u32, smeared: u32) -> u32 {
        let mut split = self.splitter.choose(row, previous);
        if split == NONE {
            return NONE;
        }
        // Slopes say nothing about an unbounded variable.
        let prefers_smear = smeared != NONE && row[split as usize].wid().is_finite();
        if prefers_smear
            && self
                .splitter
                .is_wide(smeared as usize, row[smeared as usize])
        {
            split = smeared;
        }
        if row.iter().any(|&x| nearest_zero(x).abs() > HUGE) {
            for (corner, &x) in self.scratch.iter_mut().zip(row) {
                *corner = interval(nearest_zero(x), nearest_zero(x));
            }
            if self
                .tools
                .engine
                .get()
                .overflows(&self.tools.problem, &self.scratch)
            {
                return NONE;
            }
        }
        split
    }

    /// One round of the costly contractors. Returns the lanes that deserve another.
    fn strengthen(
        &mut self,
        batch: &mut Batch<'_>,
        mut open: Mask,
        smeared: &mut [u32; BATCH],
        is_interrupted: &dyn Fn() -> bool,
    ) -> Mask {
        let program = self.tools.problem.program;
        let mut gains = [0.0f64; BATCH];
        for lane in lanes_of(open) {
            if self.splitter.is_narrow(batch.row(lane)) {
                open &= !(1 << lane);
            }
        }
        if open == 0 {
            return 0;
        }
        #[cfg(feature = "alloc")]
        if let Some(polytope) = &mut self.polytope {
            self.tools.linearize(
                batch.rows,
                open,
                Linearization::Affine,
                program.single_atoms,
            );
            for lane in lanes_of(open).take_while(|_| !is_interrupted()) {
                self.tools.read_form(lane);
                self.scratch.copy_from_slice(batch.row(lane));
                if !polytope.contract(&self.tools.form, batch.row(lane)) {
                    batch.leaves[lane].state = State::Free;
                } else {
                    gains[lane] = gain(&self.scratch, batch.row(lane));
                }
            }
            open = batch.lanes_in(State::Unknown, open);
            if open == 0 {
                return 0;
            }
        }
        let rows = if program.is_determined() {
            program.equations
        } else {
            program.single_atoms
        };
        self.tools
            .linearize(batch.rows, open, Linearization::Jacobian, rows);
        let mut converging: Mask = 0;
        for lane in lanes_of(open).take_while(|_| !is_interrupted()) {
            self.tools.read_form(lane);
            let row = batch.row(lane);
            self.scratch.copy_from_slice(row);
            let mut alive = true;
            if self.uses_newton()
                && self.k[3] > 0.0
                && let Some(ratio) = self.tools.newton(row, &mut self.prover.image)
            {
                alive = intersect(row, &self.prover.image);
                converging |= Mask::from(alive && ratio < 0.7) << lane;
            }
            if alive && converging >> lane & 1 == 0 {
                self.smear.measure(&self.tools.form, rows, row);
                alive = !self.shaves || gains[lane] > self.k[0] || self.shave(row, is_interrupted);
                if self.splitter.rule == Splitting::Smear {
                    smeared[lane] = self.smear.best(&self.splitter, row);
                }
            }
            if alive {
                gains[lane] = gains[lane].max(gain(&self.scratch, row));
            } else {
                batch.leaves[lane].state = State::Free;
            }
        }
        if self.goal == Goal::Paving || !self.tools.problem.is_thick {
            for lane in lanes_of(converging) {
                batch.leaves[lane].state = self.isolate(batch.row(lane));
            }
        }
        let changed = lanes_of(open).fold(0, |mask, lane| {
            mask | Mask::from(gains[lane] > 0.01) << lane
        });
        let open = self.propagate(batch, batch.lanes_in(State::Unknown, changed));
        lanes_of(open).fold(0, |mask, lane| {
            mask | Mask::from(gains[lane] > self.k[0]) << lane
        })
    }

    fn shave(&mut self, row: &mut [Interval], is_interrupted: &dyn Fn() -> bool) -> bool {
        let (smear, splitter) = (&mut self.smear, &self.splitter);
        let (mut position, mut failures) = (0, 0);
        smear.rank();
        let k = self.k;
        let mut next = |row: &[Interval], gain: f64| {
            failures = if position == 0 || gain > k[1] {
                0
            } else {
                failures + 1
            };
            while failures < k[2] as usize && !is_interrupted() {
                let variable = smear.next(position)?;
                position += 1;
                if splitter.is_wide(variable, row[variable]) && row[variable].wid().is_finite() {
                    return Some(variable);
                }
            }
            None
        };
        self.tools
            .engine
            .get()
            .shave(&self.tools.problem, row, &self.how, &mut next)
    }

    fn isolate(&mut self, row: &mut [Interval]) -> State {
        match self
            .prover
            .isolate(&mut self.tools, row, &|row| self.splitter.is_narrow(row))
        {
            Verdict::Refuted => State::Free,
            Verdict::Open => State::Unknown,
            Verdict::Proved => State::Unique,
        }
    }

    /// What can be proved of a final box, or `None` if it is refuted after all.
    pub fn settle(&mut self, row: &mut [Interval], state: State) -> Option<Status> {
        match state {
            State::Inner => return Some(Status::Inner),
            State::Unique => return Some(Status::Unique),
            _ => {}
        }
        if self.uses_newton() {
            self.scratch.copy_from_slice(row);
            match self.isolate(row) {
                State::Free => return None,
                // The root moves with an interval param, further than a sample may reach.
                State::Unique
                    if self.goal == Goal::Samples
                        && self.tools.problem.is_thick
                        && !self.splitter.is_narrow(row) =>
                {
                    row.copy_from_slice(&self.scratch);
                }
                State::Unique => return Some(Status::Unique),
                _ if *row != *self.scratch && self.tools.propagate(row, 1, &self.how).0 == 0 => {
                    return None;
                }
                _ => {}
            }
        }
        let is_narrow = |row: &[Interval]| self.splitter.is_narrow(row);
        Some(
            if is_point(row) && self.tools.problem.admits(row) && self.tools.entailed(row, 0) {
                Status::Inner
            } else if self.proves && self.prover.find_solution(&mut self.tools, row, &is_narrow) {
                Status::Exists
            } else {
                Status::Unknown
            },
        )
    }

    /// Whether two touching boxes, each with one solution, are proved to hold the same one.
    pub fn is_same_root(&mut self, row: &[Interval], other: &[Interval]) -> bool {
        self.scratch.copy_from_slice(row);
        crate::rows::enlarge(&mut self.scratch, other);
        // One box within the other shares its solution with it.
        *self.scratch == *row
            || *self.scratch == *other
            || self.prover.has_one_root(&mut self.tools, &mut self.scratch)
    }
}

/// The largest share of its width that a variable lost.
fn gain(old: &[Interval], new: &[Interval]) -> f64 {
    let shares = old
        .iter()
        .zip(new)
        .map(|(old, new)| 1.0 - (new.sup() - new.inf()) / (old.sup() - old.inf()));
    let n = old.len() as f64;
    shares.filter(|share| *share > 0.0).sum::<f64>() / n
}
