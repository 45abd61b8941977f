//! The tables of a model that reads data, loops at run time, or counts with `at_least`.
//!
//! A loop's body is stored once. Each *turn* sets the loop's index, redoes the operations on
//! constants that depend on it, and so fills in the same kernels with the next row.
#![allow(missing_docs, reason = "hidden glue; what is not plain is described")]

use core::any::{Any, TypeId};
use core::ops::Range;

use super::{Field, List, Scalar, Span};
use crate::data::{Data, enclose};
use crate::error::Error;
use crate::interval::Interval;
use crate::kernel::{BinaryOp, Evaluate};

#[derive(Clone)]
pub struct Loops {
    pub code: LoopCode,
    pub slices: List<Slice>,
    /// Their results are the last of the constants.
    pub operations: List<RowOperation>,
    /// Indices of operations: those that need no loop, and then each loop's own.
    pub order: List<u32>,
    pub once: Span,
    pub loops: List<Loop>,
    pub folds: List<Fold>,
    pub families: List<Family>,
    /// Each a formula in the program's logic.
    pub members: List<Span>,
    /// The variables of each fold in turn.
    pub scopes: List<u32>,
    /// How deep families and folds may nest.
    pub depth: usize,
}

/// The solver reaches the code for loops only through these, so other models do not link it.
#[derive(Clone, Copy)]
pub struct LoopCode {
    pub(crate) set_up: SetUp,
    /// The contractors for the arithmetic of a given type.
    pub(crate) contractors: fn(TypeId) -> Option<&'static (dyn Any + Sync)>,
}

type SetUp = fn(&Loops, &Data<'_>, &mut [Interval]) -> Result<DataFacts, Error>;

/// What the set-up learns of the data.
#[derive(Clone, Copy)]
pub(crate) struct DataFacts {
    pub digest: u64,
    /// Every operation was surely defined.
    pub is_defined: bool,
    /// A cell that stands for one unknown number is a wide interval.
    pub is_thick: bool,
}

/// A param of any length.
#[derive(Clone)]
pub struct Slice {
    /// Its name, and the shape and type of one row.
    pub row: Field,
    /// The slice whose length it must have, or `NONE`.
    pub follows: u32,
}

/// Its operands are earlier constants.
#[derive(Clone, Copy)]
pub enum RowOperation {
    Apply(Evaluate, u32, u32),
    /// Set by its loop.
    Index,
    /// Its operand, which must be one integer.
    Whole(u32),
    Read(Cell),
    /// An end of an `Interval` param.
    End(Part, u32),
    /// An operation, a loop, and the constant to combine over its turns.
    Fold(BinaryOp, u32, u32),
}

#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub slice: u32,
    pub row: u32,
    /// Within the row.
    pub offset: u32,
    pub part: Part,
}

/// What is taken of a param or a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Value,
    /// A value that serves only as a bound on this side, and so may be infinite.
    LowerBound,
    UpperBound,
    /// An end of an `Interval`.
    LowerEnd,
    UpperEnd,
}

/// The index runs from the constant `start` up to, but without, the constant `end`.
#[derive(Clone, Copy, Debug)]
pub struct Loop {
    pub start: u32,
    pub end: u32,
    pub index: u32,
    /// Its part of [`Loops::order`].
    pub operations: Span,
    /// The loop around it, or `NONE`.
    pub parent: u32,
    /// A fold or a family runs it. Otherwise only operations on constants do.
    pub is_searched: bool,
}

/// A sum, product, least or greatest of an atom's values over the turns of a loop.
#[derive(Clone, Copy, Debug)]
pub struct Fold {
    pub op: BinaryOp,
    pub over: u32,
    pub atom: u32,
    pub scope: Span,
}

/// Holds where at least `least`, a constant, of its members do.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    pub least: u32,
    /// The loop whose turns each make a member of the one formula, or `NONE`.
    pub over: u32,
    pub members: Span,
    /// The atoms of those formulas.
    pub atoms: Span,
    /// A variable occurs more than once in one of them.
    pub repeats: bool,
}

impl Loop {
    /// The values of its index.
    #[inline]
    pub(crate) fn range(&self, constants: &[Interval]) -> Range<i64> {
        let [start, end] = [self.start, self.end].map(|it| constants[it as usize].inf() as i64);
        start..end.max(start)
    }
}

impl Part {
    /// This part of `x`, unless it is a real number that is infinite where it may not be.
    #[inline]
    pub(crate) fn of(self, x: Interval, scalar: Scalar) -> Option<Interval> {
        let (is_floored, is_capped) = (x.inf().is_finite(), x.sup().is_finite());
        let is_allowed = match self {
            Self::LowerEnd => return Some(enclose(x.inf())),
            Self::UpperEnd => return Some(enclose(x.sup())),
            Self::Value => is_floored && is_capped,
            Self::LowerBound => is_capped,
            Self::UpperBound => is_floored,
        };
        (is_allowed || scalar == Scalar::Interval).then_some(x)
    }

    /// Whether this part of `x` is one unknown number in a wide interval.
    #[inline]
    pub(crate) fn is_thick(self, x: Interval, scalar: Scalar) -> bool {
        let is_end = matches!(self, Self::LowerEnd | Self::UpperEnd);
        scalar == Scalar::Interval && !is_end && x.inf() < x.sup()
    }
}
