//! Which contractors run on a box, and in which order: the paper's Contract.
//!
//! Propagation costs a box only its lane. The relaxation, Newton and shaving cost work for each box,
//! and run in rounds for as long as they pay. What a box gets depends on that box alone, so results
//! are the same on any number of threads.

use super::Interrupt;
#[cfg(feature = "alloc")]
use super::gauss::Gauss;
use super::noise::is_noise;
use super::smear::Smear;
#[cfg(feature = "alloc")]
use super::structure::Structure;
#[cfg(feature = "alloc")]
use super::{AnyEngine, Polytope};
use super::{
    BATCH, Batch, Consistency, Evaluator, Linearization, Precision, Propagation, lanes_of, those,
};
use crate::interval::{Interval, Mask};
use crate::linking;
use crate::memory::{Buffer, Needs, Pool};
use crate::model::Program;
use crate::rows::intersect;

const DEFAULT_PROGRESS_RATIO: f64 = 0.25;
/// The simplex is dense: past this many variables it runs only on request.
#[cfg(feature = "alloc")]
const MOST_RELAXED_VARIABLES: usize = 256;
/// So many equations may contradict each other in ways that only the LP sees, even with unknowns to spare.
#[cfg(feature = "alloc")]
const MANY_EQUATIONS: usize = 4;
/// Separable propagation that gains more than this spares the box the rest of the round.
#[cfg(feature = "alloc")]
const GREAT_ROUND: f64 = 0.5;
/// Up to this many variables, dense linear algebra is cheap beside shaving.
const SMALL: usize = 20;
/// A round that gains more than this is repeated, and one that gains less is followed by a split.
const GOOD_ROUND: f64 = 0.3;
/// In a small system a split is cheaper than shaving, unless the relaxation gained less than this.
const SPARES_SHAVING: f64 = 0.05;
/// A round that gains more than this is followed by propagation.
const NOTICEABLE: f64 = 0.01;
/// Shaving a variable pays if the shares of width that it removes add up to this.
const GOOD_SHAVE: f64 = 0.1;
/// A Newton step that leaves less than this of every radius is worth a try at a proof.
const CONVERGING: f64 = 0.7;

/// The `gain` of each box in this round.
type Gains = [f64; BATCH];

/// The mean share of width that the variables lost. In a large system progress is local, so the
/// mean is taken as if over 40 variables at most.
pub(crate) fn gain(old: &[Interval], new: &[Interval]) -> f64 {
    let share = |(old, new): (&Interval, &Interval)| match (old.span(), new.span()) {
        (old, new) if new < old => 1.0 - new / old,
        _ => 0.0,
    };
    old.iter().zip(new).map(share).sum::<f64>() / old.len().min(40) as f64
}

/// The user's choice of contractors. `None` leaves it to the model's structure.
#[derive(Clone, Copy)]
pub(crate) struct Contractors {
    pub consistency: Consistency,
    pub progress_ratio: Option<f64>,
    pub mean_value: Option<bool>,
    pub newton: Option<bool>,
    pub shaving: Option<bool>,
    pub relaxation: Option<bool>,
}

impl Contractors {
    pub const DEFAULT: Self = Self {
        consistency: Consistency::Hc4,
        progress_ratio: None,
        mean_value: None,
        newton: None,
        shaving: None,
        relaxation: None,
    };
}

/// What a schedule borrows for one batch.
pub(crate) struct Context<'a, 's> {
    pub evaluator: &'a mut Evaluator<'s>,
    pub precision: &'a Precision<'s>,
    pub is_interrupted: Interrupt<'a>,
    /// Is offered the lanes on which Newton converges, and may decide them.
    pub isolate: &'a mut dyn FnMut(&mut Evaluator<'s>, &mut Batch<'_>, Mask),
}

pub(crate) struct Schedule<'s> {
    pub how: Propagation,
    pub uses_newton: bool,
    /// Whether boxes cost work of their own, beyond a lane of the propagation.
    pub works_per_box: bool,
    /// Whether it fills [`Batch::exhausted`].
    pub detects_noise: bool,
    /// Whether an equation's errors count for that, or only its lack of a bounded form.
    pub detects_rounding: bool,
    shaves: bool,
    /// Whether it fills [`Batch::smeared`].
    advises_splits: bool,
    smear: Smear<'s>,
    #[cfg(feature = "alloc")]
    polytope: Option<Polytope>,
    #[cfg(feature = "alloc")]
    gauss: Option<Gauss>,
    /// Whether the whole domain gets a relaxation, although no other box does.
    #[cfg(feature = "alloc")]
    relaxes_domain: bool,
    #[cfg(feature = "alloc")]
    structure: Structure,
    /// For each box of this round, a variable whose values have a gap, or `NONE`.
    #[cfg(feature = "alloc")]
    gaps: [u32; BATCH],
    /// A box before a contractor, and its image under Newton.
    before: Buffer<'s, Interval>,
    image: Buffer<'s, Interval>,
}

impl<'s> Schedule<'s> {
    pub const fn needs(program: &Program) -> Needs {
        Smear::needs(program).and(Needs {
            intervals: 2 * program.variables.len(),
            ..Needs::NONE
        })
    }

    pub fn new(
        evaluator: &Evaluator<'_>,
        precision: &Precision<'_>,
        chosen: &Contractors,
        advises_splits: bool,
        pool: &mut Pool<'s>,
    ) -> Self {
        let program = &evaluator.problem.program;
        let (is_determined, dimension) = (program.is_determined(), program.variables.len());
        #[cfg(feature = "alloc")]
        let relaxes = matches!(evaluator.engine, AnyEngine::Boxed(_))
            && Polytope::applies(program)
            && chosen
                .relaxation
                .unwrap_or(is_determined && dimension <= MOST_RELAXED_VARIABLES);
        #[cfg(not(feature = "alloc"))]
        let relaxes = false;
        let uses_newton = evaluator.krawczyk.is_some() && program.is_square();
        let shaves = chosen.shaving.unwrap_or(is_determined);
        Self {
            how: Propagation {
                finds_inner: true,
                consistency: chosen.consistency,
                mean_value: chosen.mean_value.unwrap_or(!is_determined),
                keep: 1.0 - chosen.progress_ratio.unwrap_or(DEFAULT_PROGRESS_RATIO),
                floor: precision.finest_epsilon() / 1024.0,
            },
            uses_newton,
            works_per_box: shaves || relaxes || uses_newton || advises_splits,
            detects_noise: false,
            detects_rounding: true,
            shaves,
            advises_splits,
            smear: Smear::new(program, pool),
            #[cfg(feature = "alloc")]
            polytope: relaxes.then(Polytope::default),
            #[cfg(feature = "alloc")]
            gauss: (matches!(evaluator.engine, AnyEngine::Boxed(_))
                && uses_newton
                && dimension > SMALL
                && Gauss::applies(program))
            .then(Gauss::default),
            #[cfg(feature = "alloc")]
            relaxes_domain: false,
            #[cfg(feature = "alloc")]
            structure: Structure::default(),
            #[cfg(feature = "alloc")]
            gaps: [crate::model::NONE; BATCH],
            before: pool.intervals.take(dimension, Interval::ENTIRE),
            image: pool.intervals.take(dimension, Interval::ENTIRE),
        }
    }

    /// For a paving, whose equations stay as they are.
    #[cfg(feature = "alloc")]
    pub fn use_structure(&mut self, program: &Program, chosen: &Contractors) {
        if self.shaves && program.is_determined() {
            self.structure.turn_on();
        }
        self.relaxes_domain = chosen.relaxation.is_none()
            && self.polytope.is_none()
            && program.equations >= MANY_EQUATIONS
            && program.variables.len() <= MOST_RELAXED_VARIABLES
            && Polytope::applies(program);
    }

    /// Contracts the undecided boxes. Returns false, with the batch half done, if it is interrupted.
    #[inline]
    pub fn contract(&mut self, cx: &mut Context<'_, 's>, batch: &mut Batch<'_>) -> bool {
        // Only work that is worth a look at the clock asks, so a cheap batch pays for none.
        let (was_interrupted, ask) = (core::cell::Cell::new(false), cx.is_interrupted);
        let is_interrupted = &|| {
            was_interrupted.set(was_interrupted.get() || ask());
            was_interrupted.get()
        };
        let cx = &mut Context {
            evaluator: cx.evaluator,
            precision: cx.precision,
            is_interrupted,
            isolate: cx.isolate,
        };
        #[cfg(feature = "alloc")]
        if self.relaxes_domain
            && batch.undecided == 1
            && *batch.row(0) == *cx.evaluator.problem.domain
        {
            let open = self.propagate(cx, batch, 1);
            self.polytope = Some(Polytope::default());
            self.relax(cx, batch, open, &mut [0.0; BATCH]);
            self.polytope = None;
        }
        let mut open = self.propagate(cx, batch, batch.undecided);
        while linking::ROUNDS.and(self.works_per_box) && open != 0 && !is_interrupted() {
            open = self.round(cx, batch, open);
        }
        !(was_interrupted.get() || self.works_per_box && is_interrupted())
    }

    /// Returns the `active` lanes that more contraction could decide.
    #[inline]
    fn propagate(&self, cx: &mut Context<'_, 's>, batch: &mut Batch<'_>, active: Mask) -> Mask {
        if active == 0 {
            return 0;
        }
        let (alive, entailed) =
            cx.evaluator
                .propagate_until(batch.rows, active, &self.how, cx.is_interrupted);
        let inner = those(entailed, |lane| {
            cx.evaluator.problem.admits(batch.row(lane))
        });
        batch.inner |= inner;
        batch.undecided &= !(active & !alive | inner);
        alive & !entailed
    }

    /// One round on the `open` boxes. Returns those that deserve another.
    fn round(&mut self, cx: &mut Context<'_, 's>, batch: &mut Batch<'_>, open: Mask) -> Mask {
        let open = those(open & !batch.exhausted, |lane| {
            !cx.precision.is_narrow(batch.row(lane))
        });
        let mut gains = [0.0; BATCH];
        let (all, open) = (open, self.separate(cx, batch, open, &mut gains));
        // The cheaper of the two goes first, and the other is spared if it did well.
        let relaxes_first = batch.dimension <= SMALL;
        if relaxes_first {
            self.relax(cx, batch, open, &mut gains);
        }
        self.newton_and_shave(cx, batch, open, &mut gains);
        #[cfg(feature = "alloc")]
        self.eliminate(cx, batch, open, &mut gains);
        if !relaxes_first {
            let stalled = those(open, |lane| gains[lane] <= GOOD_ROUND);
            self.relax(cx, batch, stalled, &mut gains);
        }
        let changed = those(all & batch.undecided, |lane| gains[lane] > NOTICEABLE);
        those(self.propagate(cx, batch, changed), |lane| {
            gains[lane] > GOOD_ROUND
        })
    }

    #[cfg(not(feature = "alloc"))]
    fn separate(
        &mut self,
        _: &mut Context<'_, 's>,
        _: &mut Batch<'_>,
        lanes: Mask,
        _: &mut Gains,
    ) -> Mask {
        lanes
    }

    /// Propagates the separable equations. Returns the `lanes` that need the costlier contractors.
    #[cfg(feature = "alloc")]
    fn separate(
        &mut self,
        cx: &mut Context<'_, 's>,
        batch: &mut Batch<'_>,
        lanes: Mask,
        gains: &mut Gains,
    ) -> Mask {
        if lanes != 0 {
            self.structure
                .prepare(&cx.evaluator.problem, self.how.floor, cx.is_interrupted);
        }
        if !self.structure.is_separable() {
            return lanes;
        }
        let domain = &cx.evaluator.problem.domain;
        for lane in lanes_of(lanes) {
            let row = batch.row(lane);
            self.before.copy_from_slice(row);
            match self
                .structure
                .separate(cx.precision, row, domain, cx.is_interrupted)
            {
                Some(gap) => (self.gaps[lane], gains[lane]) = (gap, gain(&self.before, row)),
                None => batch.refute(lane),
            }
        }
        those(lanes & batch.undecided, |lane| gains[lane] <= GREAT_ROUND)
    }

    #[cfg(not(feature = "alloc"))]
    fn relax(&mut self, _: &mut Context<'_, 's>, _: &mut Batch<'_>, _: Mask, _: &mut Gains) {}

    #[cfg(feature = "alloc")]
    fn relax(
        &mut self,
        cx: &mut Context<'_, 's>,
        batch: &mut Batch<'_>,
        lanes: Mask,
        gains: &mut Gains,
    ) {
        let lanes = lanes & batch.undecided;
        let Some(polytope) = self.polytope.as_mut().filter(|_| lanes != 0) else {
            return;
        };
        let rows = cx.evaluator.problem.program.single_atoms;
        cx.evaluator.linearize_until(
            batch.rows,
            lanes,
            Linearization::Affine,
            rows,
            cx.is_interrupted,
        );
        for lane in lanes_of(lanes) {
            cx.evaluator.read_form(lane);
            let row = batch.row(lane);
            self.before.copy_from_slice(row);
            if polytope.contract(&cx.evaluator.form, row, cx.is_interrupted) {
                gains[lane] += gain(&self.before, row);
            } else {
                batch.refute(lane);
            }
        }
    }

    /// Runs on those of the `lanes` on which the round has stalled.
    #[cfg(feature = "alloc")]
    fn eliminate(
        &mut self,
        cx: &mut Context<'_, 's>,
        batch: &mut Batch<'_>,
        lanes: Mask,
        gains: &mut Gains,
    ) {
        let Some(gauss) = &mut self.gauss else {
            return;
        };
        let lanes = lanes & batch.undecided & !batch.exhausted;
        for lane in lanes_of(those(lanes, |lane| gains[lane] <= GOOD_ROUND)) {
            let row = batch.row(lane);
            self.before.copy_from_slice(row);
            if gauss.contract(cx.evaluator, row, cx.is_interrupted) {
                gains[lane] += gain(&self.before, row);
            } else {
                batch.refute(lane);
            }
        }
    }

    /// Both start from the Jacobian, as does the choice of the next split.
    fn newton_and_shave(
        &mut self,
        cx: &mut Context<'_, 's>,
        batch: &mut Batch<'_>,
        lanes: Mask,
        gains: &mut Gains,
    ) {
        let lanes = lanes & batch.undecided;
        if lanes == 0 {
            return;
        }
        let program = &cx.evaluator.problem.program;
        let rows = if program.is_determined() {
            program.equations
        } else {
            program.single_atoms
        };
        cx.evaluator.linearize_until(
            batch.rows,
            lanes,
            Linearization::Jacobian,
            rows,
            cx.is_interrupted,
        );
        let (mut converging, is_interrupted) = (0, cx.is_interrupted);
        for lane in lanes_of(lanes).take_while(|_| !is_interrupted()) {
            cx.evaluator.read_form(lane);
            let row = batch.row(lane);
            self.before.copy_from_slice(row);
            let (mut is_alive, mut converges) = (cx.evaluator.sharpen_form(row), false);
            if is_alive
                && linking::NEWTON.and(self.uses_newton)
                && (row.len() <= SMALL || cx.evaluator.form.is_sharp(row))
                && let Some(ratio) = cx
                    .evaluator
                    .newton_until(row, &mut self.image, is_interrupted)
            {
                (is_alive, converges) = (intersect(row, &self.image), ratio < CONVERGING);
            }
            // This test is a kilobyte of code, which a firmware does without.
            let is_exhausted = cfg!(feature = "alloc")
                && is_alive
                && !converges
                && linking::PROOFS.and(self.detects_noise)
                && is_noise(
                    cx.evaluator,
                    cx.precision,
                    &self.how,
                    self.detects_rounding,
                    row,
                    &mut self.image,
                );
            if is_exhausted {
                batch.exhausted |= 1 << lane;
                continue;
            }
            if is_alive {
                self.smear
                    .measure(&cx.evaluator.form, rows, row, &cx.evaluator.problem.domain);
                let enough = if row.len() <= SMALL {
                    SPARES_SHAVING
                } else {
                    GOOD_ROUND
                };
                let shaves =
                    linking::SHAVING.and(self.shaves) && !converges && gains[lane] <= enough;
                is_alive = !shaves || self.shave(cx, row);
            }
            if !is_alive {
                batch.refute(lane);
                continue;
            }
            gains[lane] += gain(&self.before, row);
            converging |= Mask::from(converges) << lane;
            if self.advises_splits {
                let domain = &cx.evaluator.problem.domain;
                #[cfg(feature = "alloc")]
                let best = self.structure.advise(
                    &mut self.smear,
                    cx.precision,
                    row,
                    domain,
                    self.gaps[lane],
                );
                #[cfg(not(feature = "alloc"))]
                let best = self.smear.best(cx.precision, row, domain);
                // Newton cannot converge on a box that is thinner than its rounding errors, but a
                // proof inflates it first.
                let is_sharp = cfg!(feature = "alloc")
                    && linking::NEWTON.and(self.uses_newton)
                    && row
                        .get(best as usize)
                        .is_some_and(|&x| cx.precision.asks_many_digits(best as usize, x));
                converging |= Mask::from(is_sharp) << lane;
                batch.smeared[lane] = best;
            }
        }
        // A proof overwrites the Jacobians of the batch, so it waits until all are read.
        (cx.isolate)(cx.evaluator, batch, converging);
    }

    /// Shaves the variables by falling smear, for as long as that pays.
    fn shave(&mut self, cx: &mut Context<'_, 's>, row: &mut [Interval]) -> bool {
        let (smear, precision, is_interrupted) = (&mut self.smear, cx.precision, cx.is_interrupted);
        let (mut position, mut failures) = (0, 0);
        smear.rank();
        let patience = (row.len() / 10).max(3);
        #[cfg(feature = "alloc")]
        let patience = self.structure.patience(&cx.evaluator.problem, patience);
        let mut next = |row: &[Interval], gain: f64| {
            failures = if position == 0 || gain > GOOD_SHAVE {
                0
            } else {
                failures + 1
            };
            while failures < patience && !is_interrupted() {
                let variable = smear.next(position)?;
                position += 1;
                if precision.is_wide(variable, row[variable]) && row[variable].span().is_finite() {
                    return Some(variable);
                }
            }
            None
        };
        cx.evaluator.engine.get().shave(
            &cx.evaluator.problem,
            row,
            &self.how,
            &mut next,
            is_interrupted,
        )
    }
}
