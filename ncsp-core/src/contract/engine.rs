//! The lane code behind one object-safe trait, so that everything above it compiles once.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};
#[cfg(feature = "alloc")]
use core::any::Any;

use super::Interrupt;
use super::interrupt::Poll;
use super::linearize::{linearize, read_form};
use super::machine::{self, Machine};
use super::propagate::{entailed, propagate};
use super::shave::{broadcast, shave};
#[cfg(feature = "alloc")]
use super::survey::{differentiate, survey};
use super::tangent::tangents;
use super::workspace::{self, Store};
use super::{BATCH, LinearForm, Linearization, Propagation};
#[cfg(feature = "alloc")]
use super::{Equation, Truth};
use crate::interval::{Arith, Interval, Mask, Portable};
use crate::kernel::Kernels;
use crate::linking;
use crate::memory::{Buffer, Needs, Pool, Source};
use crate::model::{Problem, Program};

/// The masks of several batches, end to end: one bit for each box.
pub(crate) type Masks = u32;

/// Makes an engine for a quantifier's body, on the model's kernels.
#[cfg(feature = "alloc")]
pub(crate) type NewEngine<'a> = &'a dyn Fn(&Program) -> AnyEngine<'static>;

/// What a [`Start`](crate::model::Start) holds.
#[cfg(feature = "alloc")]
pub(crate) type StartQuantifiers =
    fn(&Problem<'_>, NewEngine<'_>) -> Result<Box<dyn super::Quantifiers>, crate::Error>;

/// `rows` holds one box after another, and a mask picks some of the first [`Engine::lanes`].
pub(crate) trait Engine: Send + Sync {
    fn lanes(&self) -> usize;

    /// Sets up the quantifiers. Until then they refute nothing, and hold nowhere.
    #[cfg(feature = "alloc")]
    fn start_quantifiers(&mut self, problem: &Problem<'_>) -> Result<(), crate::Error>;

    /// Contracts the `active` boxes, a batch at a time. Returns those that are left and, of these, the ones on which
    /// every constraint holds throughout (none, for a model with equations).
    fn propagate(
        &mut self,
        problem: &Problem<'_>,
        rows: &mut [Interval],
        active: Masks,
        how: &Propagation,
        is_interrupted: Interrupt<'_>,
    ) -> (Masks, Masks);

    /// The `active` boxes on which the constraints from `first` on hold throughout.
    fn entailed(
        &mut self,
        problem: &Problem<'_>,
        rows: &[Interval],
        active: Mask,
        first: usize,
    ) -> Mask;

    /// The range of `atom` on each `active` box.
    fn ranges(
        &mut self,
        problem: &Problem<'_>,
        rows: &[Interval],
        active: Mask,
        atom: usize,
    ) -> [Interval; BATCH];

    /// Whether an overflow leaves some atom undecided on the box `row`.
    fn overflows(&mut self, problem: &Problem<'_>, row: &[Interval]) -> bool;

    /// Linearizes the first `count` constraints on the `active` boxes, for `read_form`.
    fn linearize(
        &mut self,
        problem: &Problem<'_>,
        rows: &[Interval],
        active: Mask,
        kind: Linearization,
        count: usize,
        is_interrupted: Interrupt<'_>,
    );

    fn read_form(&mut self, problem: &Problem<'_>, lane: usize, out: &mut LinearForm<'_>);

    /// Writes the [tangents](super::tangents_len) of each `active` box into `out`, `stride` apart.
    #[cfg_attr(not(feature = "alloc"), allow(dead_code, unused_imports))]
    fn tangents(
        &mut self,
        problem: &Problem<'_>,
        rows: &[Interval],
        active: Mask,
        stride: usize,
        out: &mut [Interval],
    );

    /// Does `job` for a family, given with its constraint, on the `active` boxes.
    #[cfg(feature = "alloc")]
    fn unroll(
        &mut self,
        problem: &Problem<'_>,
        rows: &[Interval],
        active: Mask,
        family: (u32, usize),
        job: &mut super::Unrolling<'_>,
    );

    /// Writes the truth of each atom on the box `row`.
    #[cfg(feature = "alloc")]
    fn survey(&mut self, problem: &Problem<'_>, row: &[Interval], truths: &mut [Truth]);

    /// Writes a Jacobian's form of any `equations` on `row`: see [`differentiate`].
    #[cfg(feature = "alloc")]
    fn differentiate(
        &mut self,
        problem: &Problem<'_>,
        row: &[Interval],
        equations: &[Equation],
        out: &mut Vec<Interval>,
    );

    /// Shaves the variables that `next` names, given the box so far and the gain of the previous
    /// one. Says whether anything of the box is left.
    fn shave(
        &mut self,
        problem: &Problem<'_>,
        row: &mut [Interval],
        how: &Propagation,
        next: &mut dyn FnMut(&[Interval], f64) -> Option<usize>,
        is_interrupted: Interrupt<'_>,
    ) -> bool;
}

pub(crate) struct Lanes<'s, A: 'static> {
    kernels: &'static [Kernels<A>],
    lanes: Buffer<'s, A>,
    masks: Buffer<'s, Mask>,
    hull: Buffer<'s, Interval>,
    loops: Option<Store<'s, A>>,
    #[cfg(feature = "alloc")]
    quantifiers: Option<Box<dyn super::Quantifiers>>,
    #[cfg(has_interpreter)]
    nodes: alloc::vec::Vec<crate::kernel::Node<A>>,
}

impl Lanes<'_, Portable> {
    pub const fn needs(program: &Program) -> Needs {
        machine::needs(program)
            .and(workspace::needs(program))
            .and(Needs {
                intervals: program.variables.len(),
                ..Needs::NONE
            })
    }
}

impl<'s, A: Arith> Lanes<'s, A> {
    pub fn new(
        program: &Program,
        kernels: &'static [Kernels<A>],
        mut lanes: Source<'s, A>,
        pool: &mut Pool<'s>,
    ) -> Self {
        let needs = machine::needs(program);
        Self {
            kernels,
            lanes: lanes.take(needs.lanes, A::splat(Interval::ENTIRE)),
            masks: pool.masks.take(needs.masks, 0),
            hull: pool
                .intervals
                .take(program.variables.len(), Interval::ENTIRE),
            loops: Store::new(program, &mut lanes, pool),
            #[cfg(feature = "alloc")]
            quantifiers: None,
            #[cfg(has_interpreter)]
            nodes: alloc::vec::Vec::new(),
        }
    }

    /// Makes room for the interpreter to run the longest shape.
    #[cfg(has_interpreter)]
    pub fn with_nodes(mut self, program: &Program) -> Self {
        let longest = program.shapes.iter().map(|shape| shape.range().len()).max();
        let blank = crate::kernel::Node::new(A::splat(Interval::ENTIRE), false);
        self.nodes.resize(longest.unwrap_or(0), blank);
        self
    }
}

/// Runs `$work` on a machine, in code compiled for the back end's CPU features.
macro_rules! on_machine {
    ($lanes:ident, $problem:ident, |$machine:ident| $work:expr) => {
        A::enter(
            #[inline(always)]
            || {
                let $machine = &mut Machine::new(
                    $problem,
                    $lanes.kernels,
                    &mut $lanes.lanes,
                    &mut $lanes.masks,
                    $lanes
                        .loops
                        .as_mut()
                        .filter(|_| linking::LOOPS.and(true))
                        .map(Store::workspace),
                    #[cfg(has_interpreter)]
                    &mut $lanes.nodes,
                );
                #[cfg(feature = "alloc")]
                if let Some(quantifiers) = &mut $lanes.quantifiers {
                    quantifiers.forget();
                    $machine.quantifiers = Some(&mut **quantifiers);
                }
                $work
            },
        )
    };
}

impl<A: Arith> Engine for Lanes<'_, A> {
    fn lanes(&self) -> usize {
        A::LANES
    }

    #[cfg(feature = "alloc")]
    fn start_quantifiers(&mut self, problem: &Problem<'_>) -> Result<(), crate::Error> {
        if let Some(first) = problem.program.quantified.first() {
            let new_engine = |body: &Program| AnyEngine::Boxed(boxed(body, self.kernels));
            let start: &StartQuantifiers = (first.start.0 as &dyn Any)
                .downcast_ref()
                .expect("`Start` holds this type");
            self.quantifiers = Some(start(problem, &new_engine)?);
        }
        Ok(())
    }

    fn propagate(
        &mut self,
        problem: &Problem<'_>,
        rows: &mut [Interval],
        active: Masks,
        how: &Propagation,
        is_interrupted: Interrupt<'_>,
    ) -> (Masks, Masks) {
        on_machine!(self, problem, |machine| {
            machine.poll = Poll::new(is_interrupted);
            let (mut left, mut inner, mut first) = (0, 0, 0);
            while active >> first != 0 {
                let rows = &mut rows[first * machine.seen.len()..];
                let active = (active >> first) as Mask & A::ALL;
                machine.load(rows, active);
                #[cfg(feature = "alloc")]
                if let Some(quantifiers) = &mut machine.quantifiers {
                    quantifiers.forget();
                }
                machine.agenda.wake_all(active);
                let alive = propagate(machine, active, how);
                machine.store(rows, alive);
                left |= Masks::from(alive) << first;
                if problem.program.equations == 0 && how.finds_inner {
                    inner |= Masks::from(entailed(machine, 0, alive, how.mean_value)) << first;
                }
                first += A::LANES;
            }
            (left, inner)
        })
    }

    fn entailed(
        &mut self,
        problem: &Problem<'_>,
        rows: &[Interval],
        active: Mask,
        first: usize,
    ) -> Mask {
        if first == problem.program.constraints.len() {
            return active;
        }
        on_machine!(self, problem, |machine| {
            machine.load(rows, active);
            entailed(machine, first, active, false)
        })
    }

    fn ranges(
        &mut self,
        problem: &Problem<'_>,
        rows: &[Interval],
        active: Mask,
        atom: usize,
    ) -> [Interval; BATCH] {
        on_machine!(self, problem, |machine| {
            machine.load(rows, active);
            let (range, mut ranges) = (machine.evaluate(atom), [Interval::EMPTY; BATCH]);
            (0..A::LANES).for_each(|lane| ranges[lane] = range.lane(lane));
            ranges
        })
    }

    fn overflows(&mut self, problem: &Problem<'_>, row: &[Interval]) -> bool {
        on_machine!(self, problem, |machine| {
            machine.load(row, 1);
            let program = &problem.program;
            let mut atoms =
                (0..program.constraints.len()).flat_map(|it| super::atoms_of(program, it));
            atoms.any(|atom| {
                let range = machine.evaluate(atom);
                let decided =
                    machine.fits(atom, range) | range.meet(machine.target(atom)).is_empty();
                machine.frame.regular & !(range.is_bounded() | decided) & 1 != 0
            })
        })
    }

    fn linearize(
        &mut self,
        problem: &Problem<'_>,
        rows: &[Interval],
        active: Mask,
        kind: Linearization,
        count: usize,
        is_interrupted: Interrupt<'_>,
    ) {
        on_machine!(self, problem, |machine| {
            machine.load(rows, active);
            machine.poll = Poll::new(is_interrupted);
            linearize(machine, kind, count);
        });
    }

    fn read_form(&mut self, problem: &Problem<'_>, lane: usize, out: &mut LinearForm<'_>) {
        on_machine!(self, problem, |machine| read_form(machine, lane, out));
    }

    fn tangents(
        &mut self,
        problem: &Problem<'_>,
        rows: &[Interval],
        active: Mask,
        stride: usize,
        out: &mut [Interval],
    ) {
        on_machine!(self, problem, |machine| {
            machine.load(rows, active);
            tangents(machine, active, stride, out);
        });
    }

    #[cfg(feature = "alloc")]
    fn unroll(
        &mut self,
        problem: &Problem<'_>,
        rows: &[Interval],
        active: Mask,
        family: (u32, usize),
        job: &mut super::Unrolling<'_>,
    ) {
        on_machine!(self, problem, |machine| {
            machine.load(rows, active);
            (machine.loop_code().unroll)(machine, family.0, family.1, job);
        });
    }

    #[cfg(feature = "alloc")]
    fn survey(&mut self, problem: &Problem<'_>, row: &[Interval], truths: &mut [Truth]) {
        on_machine!(self, problem, |machine| {
            machine.load(row, 1);
            survey(machine, truths);
        });
    }

    #[cfg(feature = "alloc")]
    fn differentiate(
        &mut self,
        problem: &Problem<'_>,
        row: &[Interval],
        equations: &[Equation],
        out: &mut Vec<Interval>,
    ) {
        on_machine!(self, problem, |machine| {
            machine.load(row, 1);
            differentiate(machine, equations, out);
        });
    }

    fn shave(
        &mut self,
        problem: &Problem<'_>,
        row: &mut [Interval],
        how: &Propagation,
        next: &mut dyn FnMut(&[Interval], f64) -> Option<usize>,
        is_interrupted: Interrupt<'_>,
    ) -> bool {
        on_machine!(self, problem, |machine| {
            machine.poll = Poll::new(is_interrupted);
            broadcast(machine, row, 0..row.len());
            let mut gain = 0.0;
            while let Some(variable) = next(row, gain) {
                match shave(machine, row, &mut self.hull, variable, how) {
                    Some(share) => gain = share,
                    None => return false,
                }
            }
            true
        })
    }
}

#[cfg(feature = "alloc")]
pub(super) fn boxed<A: Arith>(
    program: &Program,
    kernels: &'static [Kernels<A>],
) -> Box<dyn Engine> {
    let lanes = Lanes::new(program, kernels, Source::Heap, &mut Pool::heap());
    #[cfg(has_interpreter)]
    let lanes = lanes.with_nodes(program);
    Box::new(lanes)
}

#[allow(
    clippy::large_enum_variant,
    reason = "the large one is for where there is no heap"
)]
pub(crate) enum AnyEngine<'s> {
    #[cfg(feature = "alloc")]
    Boxed(Box<dyn Engine>),
    Fixed(Lanes<'s, Portable>),
}

impl<'s> AnyEngine<'s> {
    /// Inlined, so that a firmware calls the methods directly, and links only those that it calls.
    #[inline(always)]
    pub fn get(&mut self) -> &mut (dyn Engine + 's) {
        match self {
            #[cfg(feature = "alloc")]
            Self::Boxed(engine) => &mut **engine,
            Self::Fixed(engine) => engine,
        }
    }
}
