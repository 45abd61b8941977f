//! The tables of a model, which the macro emits or the loader builds.
//!
//! *Slots* hold the variables, then the results of an atom's steps. *Constants* are the literals,
//! then the params, the results of [`Program::setup`], and those of [`Loops::operations`].
#![allow(missing_docs, reason = "hidden glue; what is not plain is described")]

use core::ops::Deref;

use super::{Field, List, Loops, Part, Span, Text};
use crate::kernel::Evaluate;
use crate::kernel::Instruction;

/// An index that stands for nothing: an infinite bound, the end of a list.
pub const NONE: u32 = u32::MAX;
/// The shape of a step whose operand is the index of a [`Fold`](super::Fold).
pub const FOLD: u32 = NONE - 1;

#[derive(Clone)]
pub struct Program {
    pub name: Text,
    /// A digest of the model's source.
    pub fingerprint: u64,
    /// A digest of the letter case that `fingerprint` loses, or 0 if it loses none.
    pub spelling: u64,
    pub variable_fields: List<Field>,
    pub param_fields: List<Field>,
    pub variables: List<Variable>,
    /// (variable, absolute ε, relative ε), as a model file asks.
    pub tolerances: List<(u32, f64, f64)>,
    /// Each as its two bounds.
    pub literals: List<[f64; 2]>,
    pub params: usize,
    /// The params that serve only as bounds, ascending.
    pub bounds: List<(u32, Part)>,
    pub setup: List<Setup>,
    pub loops: Option<Loops>,
    /// Equations on unknowns first, then the other single atoms, then the disjunctions. A
    /// single-atom constraint and its atom have the same index.
    pub constraints: List<Constraint>,
    pub equations: usize,
    pub single_atoms: usize,
    pub atoms: List<Atom>,
    pub logic: List<Logic>,
    /// (shape, first operand). The shape [`NONE`] is a weighted sum of any length.
    pub steps: List<[u32; 2]>,
    pub operands: List<u32>,
    /// Where each shape lies in `instructions`.
    pub shapes: List<Span>,
    pub instructions: List<Instruction>,
    /// The variables of each constraint in turn, ascending.
    pub scopes: List<u32>,
    /// The constraints on each variable in turn, ascending.
    pub users: List<u32>,
    /// How many variables are [`Variable::is_unknown`].
    pub unknowns: usize,
    /// The most steps in one atom.
    pub max_steps: usize,
    /// The most terms in one sum, or variables in one constraint.
    pub max_terms: usize,
    /// The deepest nesting of disjunctions.
    pub max_depth: usize,
    /// The greatest product of that depth and a constraint's number of variables.
    pub max_saved: usize,
    pub quantified: List<Quantified>,
    /// For a model with an objective, its second program, which runs on the same kernels. There the
    /// last single atom is `cost <= cut`, and the solver sets the cut.
    pub with_objective: Option<Shared>,
    /// In that second program: the cost is the objective negated.
    pub maximizes: bool,
    /// There too, if the problem is separable: each variable's part, or `NONE` if it is in none.
    pub parts: List<u32>,
}

/// A `forall` or an `exists`.
#[derive(Clone)]
pub struct Quantified {
    pub is_universal: bool,
    /// The variables of the model that it constrains, ascending.
    pub free: List<u32>,
    /// Its condition, on those and then its bound variables. It runs on the model's kernels.
    pub body: Shared,
    pub start: Start,
}

/// The function that sets up a problem's quantifiers. The solver reaches their code only through
/// it, so other models do not link that. Its type is the contractors' own, and so erased here.
#[derive(Clone, Copy)]
pub struct Start(
    #[cfg(feature = "alloc")]
    pub(crate)  &'static (dyn core::any::Any + Sync + core::panic::RefUnwindSafe),
);

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    /// The constants that bound the domain. They are equal only if the domain is a single real.
    pub lower: u32,
    pub upper: u32,
    pub users: Span,
    pub is_integer: bool,
    pub is_aux: bool,
    /// An equation gives it as a function of other variables.
    pub is_defined: bool,
}

impl Variable {
    pub fn is_fixed(&self) -> bool {
        self.lower == self.upper && self.lower != NONE
    }

    /// Whether it is free to take any value of its domain, as it is in no constraint.
    pub fn is_unused(&self) -> bool {
        self.users.0 == self.users.1 && !self.is_fixed()
    }

    /// Whether Newton's method solves for it.
    pub fn is_unknown(&self) -> bool {
        !self.is_integer && !self.is_fixed() && !self.is_unused()
    }
}

/// One operation on earlier constants, made once per solve.
#[derive(Clone, Copy)]
pub struct Setup(pub Evaluate, pub u32, pub u32);

#[derive(Clone, Copy, Debug)]
pub struct Constraint {
    pub scope: Span,
    /// Empty for a single atom.
    pub logic: Span,
    pub has_integers: bool,
    /// A variable occurs more than once, so one revision does not reach a fixed point.
    pub repeats: bool,
}

/// An expression between two constants. The last step gives its value.
#[derive(Clone, Copy, Debug)]
pub struct Atom {
    pub steps: Span,
    pub lower: u32,
    pub upper: u32,
    pub strict_lower: bool,
    pub strict_upper: bool,
    /// Both bounds are the same real number.
    pub is_equation: bool,
}

impl Atom {
    #[inline(always)]
    pub(crate) fn is_strict(&self) -> bool {
        self.strict_lower | self.strict_upper
    }
}

/// A formula in postfix form: `(a && b) || c` is `Open a b Branch c Branch Close`.
#[derive(Clone, Copy, Debug)]
pub enum Logic {
    Atom(u32),
    Quantified(u32),
    Open,
    Branch,
    Close,
    /// Stands where an atom may. The formulas of its members lie outside those of the constraints.
    Family(u32),
}

impl Program {
    #[inline]
    pub fn shape(&self, shape: usize) -> &[Instruction] {
        &self.instructions[self.shapes[shape].range()]
    }

    #[inline]
    pub(crate) fn scope(&self, constraint: usize) -> &[u32] {
        &self.scopes[self.constraints[constraint].scope.range()]
    }

    #[inline]
    pub(crate) fn users(&self, variable: usize) -> &[u32] {
        &self.users[self.variables[variable].users.range()]
    }

    /// The number of (single-atom constraint, variable) pairs: the entries of a Jacobian.
    pub(crate) const fn entries(&self) -> usize {
        match self.single_atoms {
            0 => 0,
            count => self.constraints.as_slice()[count - 1].scope.1 as usize,
        }
    }

    pub(crate) const fn has_families(&self) -> bool {
        matches!(&self.loops, Some(loops) if !loops.families.is_empty())
    }

    /// As many equations as unknowns.
    pub(crate) const fn is_square(&self) -> bool {
        self.equations > 0 && self.equations == self.unknowns
    }

    /// At least as many equations as unknowns, so that solutions are expected to be isolated.
    pub(crate) const fn is_determined(&self) -> bool {
        self.equations > 0 && self.equations >= self.unknowns
    }
}

/// A program that stays alive for as long as any search, paving or solution refers to it.
#[derive(Clone)]
pub enum Shared {
    Static(&'static Program),
    #[cfg(feature = "std")]
    Counted(alloc::sync::Arc<Program>),
}

impl Deref for Shared {
    type Target = Program;

    #[inline(always)]
    fn deref(&self) -> &Program {
        match self {
            Self::Static(program) => program,
            #[cfg(feature = "std")]
            Self::Counted(program) => program,
        }
    }
}
