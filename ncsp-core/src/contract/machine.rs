//! Evaluates and revises atoms on as many boxes as there are lanes.

use core::hint::select_unpredictable;
use core::ops::Range;

use super::NEVER;
use super::agenda::Agenda;
use super::interrupt::Poll;
use super::workspace::{Pass, Site, Workspace};
use crate::interval::{Arith, Interval, Mask, interval};
use crate::kernel::{Frame, Kernel, Kernels, sum};
use crate::linking;
use crate::memory::Needs;
use crate::model::{FOLD, Loops, Problem, Program};

/// A view of an engine's memory, for the length of one call.
pub(super) struct Machine<'a, A: 'static> {
    pub problem: &'a Problem<'a>,
    pub program: &'a Program,
    kernels: &'static [Kernels<A>],
    pub frame: Frame<'a, A>,
    /// Each variable as it was when its constraints were last put on the agenda.
    pub seen: &'a mut [A],
    /// For each open disjunction, its variables on entry and the hull of its branches so far.
    pub saved: &'a mut [A],
    /// Two masks for each open disjunction.
    pub levels: &'a mut [Mask],
    /// The latest linearization: centres, then one residual per constraint, then the coefficients.
    pub form: &'a mut [A],
    pub agenda: Agenda<'a>,
    pub poll: Poll<'a>,
    pub workspace: Option<Workspace<'a, A>>,
    #[cfg(feature = "alloc")]
    pub quantifiers: Option<&'a mut (dyn super::Quantifiers + 'static)>,
}

/// The lengths of a machine's lane buffers: slots, adjoints, partials, seen, saved, form.
const fn lengths(program: &Program) -> [usize; 6] {
    let n = program.variables.len();
    let slots = n + program.max_steps;
    let form = n + program.single_atoms + program.entries();
    [
        slots,
        slots,
        program.max_terms,
        n,
        2 * program.max_saved,
        form,
    ]
}

pub(super) const fn needs(program: &Program) -> Needs {
    let [a, b, c, d, e, f] = lengths(program);
    Needs {
        lanes: a + b + c + d + e + f,
        masks: program.constraints.len() + 2 * program.max_depth,
        ..Needs::NONE
    }
}

impl<'a, A: Arith> Machine<'a, A> {
    #[cfg_attr(not(is_small), inline(always))]
    #[cfg_attr(is_small, inline(never))]
    pub fn new(
        problem: &'a Problem<'a>,
        kernels: &'static [Kernels<A>],
        lanes: &'a mut [A],
        masks: &'a mut [Mask],
        workspace: Option<Workspace<'a, A>>,
        #[cfg(has_interpreter)] nodes: &'a mut [crate::kernel::Node<A>],
    ) -> Self {
        let program = &*problem.program;
        let lengths = lengths(program);
        let (slots, lanes) = lanes.split_at_mut(lengths[0]);
        let (adjoints, lanes) = lanes.split_at_mut(lengths[1]);
        let (partials, lanes) = lanes.split_at_mut(lengths[2]);
        let (seen, lanes) = lanes.split_at_mut(lengths[3]);
        let (saved, form) = lanes.split_at_mut(lengths[4]);
        let (due, levels) = masks.split_at_mut(program.constraints.len());
        let blank = A::splat(Interval::ENTIRE);
        Self {
            problem,
            program,
            kernels,
            frame: Frame {
                slots,
                adjoints,
                partials,
                constants: &problem.constants,
                #[cfg(has_interpreter)]
                code: &[],
                #[cfg(has_interpreter)]
                nodes,
                given: blank,
                value: blank,
                remainder: blank,
                active: 0,
                regular: 0,
            },
            seen,
            saved,
            levels,
            form,
            agenda: Agenda::new(due),
            poll: Poll::new(NEVER),
            workspace,
            #[cfg(feature = "alloc")]
            quantifiers: None,
        }
    }

    /// A machine on the same variables, for one turn of a loop. It has no agenda.
    #[inline(always)]
    pub fn on<'b>(
        &'b mut self,
        problem: &'b Problem<'b>,
        rest: Workspace<'b, A>,
    ) -> Machine<'b, A> {
        self.poll.count(1);
        let frame = &mut self.frame;
        Machine {
            problem,
            frame: Frame {
                slots: frame.slots,
                adjoints: frame.adjoints,
                partials: frame.partials,
                constants: &problem.constants,
                #[cfg(has_interpreter)]
                nodes: frame.nodes,
                ..*frame
            },
            seen: self.seen,
            saved: self.saved,
            levels: self.levels,
            form: &mut [],
            agenda: Agenda::new(&mut []),
            poll: Poll::new(NEVER),
            workspace: Some(rest),
            #[cfg(feature = "alloc")]
            quantifiers: self.quantifiers.as_deref_mut(),
            ..*self
        }
    }

    #[inline(always)]
    pub fn loops(&self) -> &'a Loops {
        self.program.loops.as_ref().expect("the model has loops")
    }

    #[inline(always)]
    pub fn loop_code(&self) -> &'static LoopContractors<A> {
        let workspace = self.workspace.as_ref();
        let code = workspace.and_then(|it| it.contractors.downcast_ref());
        code.expect("the model has loops")
    }

    /// Puts the `active` rows in the lanes. The other lanes repeat one of them, so that they cost
    /// no slow paths of their own.
    #[cfg_attr(not(is_small), inline(always))]
    pub fn load(&mut self, rows: &[Interval], active: Mask) {
        let n = self.seen.len();
        let first = active.trailing_zeros() as usize;
        let mut boxes = [&rows[first * n..][..n]; super::BATCH];
        for (lane, row) in boxes[..A::LANES].iter_mut().enumerate().skip(1) {
            *row = &rows[n * select_unpredictable(active >> lane & 1 == 1, lane, first)..][..n];
        }
        for (index, (slot, seen)) in
            (0..n).zip(self.frame.slots[..n].iter_mut().zip(&mut *self.seen))
        {
            let x = A::from_fn(
                #[inline(always)]
                |lane| boxes[lane][index],
            );
            (*slot, *seen) = (x, x);
        }
    }

    #[inline(always)]
    pub fn store(&self, rows: &mut [Interval], active: Mask) {
        let n = self.seen.len();
        for lane in super::lanes_of(active) {
            for (x, slot) in rows[lane * n..][..n].iter_mut().zip(&*self.frame.slots) {
                *x = slot.lane(lane);
            }
        }
    }

    #[cfg_attr(not(is_small), inline(always))]
    fn call(&mut self, step: usize, pass: Pass) {
        let [shape, first] = self.program.steps[step];
        let pick = |kernels: &Kernels<A>| -> Kernel<A> {
            match pass {
                Pass::Revise => kernels.revise,
                Pass::Gradient => kernels.gradient,
                Pass::Relax => kernels.relax,
            }
        };
        let kernel = match self.kernels.get(shape as usize) {
            Some(kernels) => pick(kernels),
            None if linking::LOOPS.and(shape == FOLD) => {
                return (self.loop_code().fold)(self, self.program.operands[first as usize], pass);
            }
            // The interpreter is the one kernel of every shape.
            #[cfg(has_interpreter)]
            None if shape != crate::model::NONE => pick(&self.kernels[0]),
            None if pass == Pass::Revise => sum::revise,
            None => sum::reverse,
        };
        #[cfg(has_interpreter)]
        if (cfg!(interprets_lanes) || A::LANES == 1) && (shape as usize) < self.program.shapes.len()
        {
            self.frame.code = self.program.shape(shape as usize);
        }
        kernel(&mut self.frame, &self.program.operands[first as usize..]);
    }

    #[inline(always)]
    fn revise_step(&mut self, step: usize, active: Mask) {
        self.frame.active = active;
        self.call(step, Pass::Revise);
    }

    /// The slot of each step's result, beside the step.
    #[inline(always)]
    fn with_slots(&self, steps: Range<usize>) -> core::iter::Zip<Range<usize>, Range<usize>> {
        (self.seen.len()..self.frame.slots.len()).zip(steps)
    }

    /// Evaluates all steps of `atom` but the last, which it returns.
    #[cfg_attr(not(is_small), inline(always))]
    pub fn prepare(&mut self, atom: usize) -> Range<usize> {
        let Range { start, end } = self.program.atoms[atom].steps.range();
        self.frame.regular = A::ALL;
        self.poll.count(end - start);
        for (slot, step) in self.with_slots(start..end - 1) {
            self.revise_step(step, 0);
            self.frame.slots[slot] = self.frame.value;
            self.frame.adjoints[slot] = self.frame.value;
        }
        start..end - 1
    }

    /// The range of `atom`'s expression. `frame.regular` says where it is defined throughout.
    #[cfg_attr(not(is_small), inline(always))]
    pub fn evaluate(&mut self, atom: usize) -> A {
        let root = self.prepare(atom).end;
        self.revise_step(root, 0);
        self.frame.value
    }

    #[inline(always)]
    pub fn target(&self, atom: usize) -> A {
        A::splat(self.problem.targets[atom])
    }

    /// HC4-revise on the `active` lanes. Returns those that it does not refute outright; it may
    /// still have emptied a variable in some.
    #[cfg_attr(not(is_small), inline(always))]
    pub fn revise(&mut self, atom: usize, active: Mask) -> Mask {
        self.revise_to(atom, self.target(atom), active)
    }

    /// The same with other values allowed.
    #[cfg_attr(not(is_small), inline(always))]
    pub fn revise_to(&mut self, atom: usize, allowed: A, active: Mask) -> Mask {
        let inner_steps = self.prepare(atom);
        let maybe_undefined = !self.frame.regular;
        self.frame.given = allowed;
        self.revise_step(inner_steps.end, active);
        let mut alive = self.frame.active & !self.fails_strictly(atom, self.frame.value);
        for (slot, step) in self.with_slots(inner_steps).rev() {
            let (range, allowed) = (self.frame.adjoints[slot], self.frame.slots[slot]);
            let narrowed = alive & (maybe_undefined | !range.within(allowed));
            if narrowed != 0 {
                self.frame.given = allowed;
                self.revise_step(step, narrowed);
                alive &= self.frame.active | !narrowed;
            }
        }
        alive
    }

    /// The lanes in which every value of `range` satisfies the bounds of `atom`.
    #[cfg_attr(not(is_small), inline(always))]
    pub fn fits(&self, atom: usize, range: A) -> Mask {
        let atom = &self.program.atoms[atom];
        let mut fits = !range.is_empty();
        if atom.is_equation && self.problem.slack > 0.0 {
            let slack = A::splat(interval(-self.problem.slack, self.problem.slack));
            let misses = self
                .problem
                .bound(atom.lower)
                .map(|it| range.sub(A::splat(it)));
            return misses.map_or(0, |misses| misses.within(slack));
        }
        if let Some(lower) = self.problem.bound(atom.lower) {
            let lower = A::splat(lower);
            fits &= if atom.strict_lower {
                lower.below(range)
            } else {
                lower.at_most(range)
            };
        }
        if let Some(upper) = self.problem.bound(atom.upper) {
            let upper = A::splat(upper);
            fits &= if atom.strict_upper {
                range.below(upper)
            } else {
                range.at_most(upper)
            };
        }
        fits
    }

    /// The lanes in which no value of `range` lies on the right side of a strict bound of `atom`.
    #[inline(always)]
    pub fn fails_strictly(&self, atom: usize, range: A) -> Mask {
        let kind = &self.program.atoms[atom];
        if !kind.is_strict() {
            return 0;
        }
        let beyond = |is_strict: bool, bound: u32| self.problem.bound(bound).filter(|_| is_strict);
        let below = beyond(kind.strict_lower, kind.lower).map(|it| range.at_most(A::splat(it)));
        let above = beyond(kind.strict_upper, kind.upper).map(|it| A::splat(it).at_most(range));
        below.unwrap_or(0) | above.unwrap_or(0)
    }

    /// The lanes in which `atom` is defined and holds on the whole box.
    #[inline(always)]
    pub fn holds(&mut self, atom: usize) -> Mask {
        let range = self.evaluate(atom);
        self.frame.regular & self.fits(atom, range)
    }

    /// Leaves in the adjoints of a single-atom constraint's variables its gradient or, with `RELAX`,
    /// the slopes of its relaxation. For a gradient, `frame.regular` says where it is smooth.
    #[cfg_attr(not(is_small), inline(always))]
    pub fn reverse<const RELAX: bool>(&mut self, constraint: usize) {
        self.prepare(constraint);
        self.accumulate::<RELAX>(constraint, self.program.scope(constraint));
    }

    /// The way back of `reverse`, for an atom over `scope` that has just been evaluated.
    #[inline(always)]
    pub fn accumulate<const RELAX: bool>(&mut self, atom: usize, scope: &[u32]) {
        let zero = crate::kernel::point(0.0);
        let Range { start, end } = self.program.atoms[atom].steps.range();
        let inner_steps = start..end - 1;
        for &variable in scope {
            self.frame.adjoints[variable as usize] = zero;
        }
        for (slot, _) in self.with_slots(inner_steps.clone()) {
            self.frame.adjoints[slot] = zero;
        }
        self.frame.remainder = zero;
        let pass = if RELAX { Pass::Relax } else { Pass::Gradient };
        self.frame.given = crate::kernel::point(1.0);
        self.call(inner_steps.end, pass);
        for (slot, step) in self.with_slots(inner_steps).rev() {
            self.frame.given = self.frame.adjoints[slot];
            self.call(step, pass);
        }
    }
}

type OnFamily<A> = fn(&mut Machine<'_, A>, u32, Site, Mask) -> Mask;

/// What [`Program::loops`] leads to, so that only a model with loops links it.
pub(super) struct LoopContractors<A: 'static> {
    pub revise_family: OnFamily<A>,
    pub family_holds: OnFamily<A>,
    /// Reads and writes the frame as a kernel does.
    pub fold: fn(&mut Machine<'_, A>, u32, Pass),
    /// Takes a family and its constraint.
    #[cfg(feature = "alloc")]
    pub unroll: fn(&mut Machine<'_, A>, u32, usize, &mut super::unrolling::Unrolling<'_>),
}
