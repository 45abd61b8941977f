//! Interval arithmetic, contractors and search behind the `ncsp` crate. Depend on `ncsp` instead.
#![no_std]

#[cfg(any(feature = "alloc", feature = "owned-tables"))]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

#[cfg(feature = "alloc")]
mod components;
mod contract;
mod data;
mod digest;
mod error;
mod interval;
mod kernel;
mod linking;
mod local;
mod memory;
mod model;
#[cfg(feature = "alloc")]
mod output;
mod prove;
#[cfg(feature = "alloc")]
mod quantify;
#[cfg(feature = "ranks")]
#[doc(hidden)]
pub mod ranks;
#[cfg(feature = "alloc")]
mod relax;
mod rows;
#[cfg(feature = "serde")]
mod save;
mod search;
mod solver;
#[cfg(feature = "alloc")]
mod trace;

pub use contract::Consistency;
pub use error::{Error, ErrorKind};
pub use interval::{Backend, Interval, IntervalError};
pub use model::Model;
#[cfg(feature = "alloc")]
pub use output::Cluster;
#[cfg(feature = "std")]
pub use output::{Plot, write_csv, write_json};
pub use prove::Status;
#[cfg(feature = "serde")]
pub use save::Checkpoint;
#[cfg(feature = "std")]
pub use search::Progress;
pub use search::{Distance, Splitting, Statistics, Stop, Strategy};
#[cfg(feature = "alloc")]
pub use solver::{Contractor, Paving, Trace};
pub use solver::{Optimum, Search, Solution, Solver, Storage};
#[cfg(feature = "alloc")]
pub use trace::Curve;

/// Support for generated code and for the macro. No part of the stable API.
#[doc(hidden)]
pub mod __private {
    pub use crate::contract::{LOOPS, LOOPS_SET_UP};
    pub use crate::data::{Column, Data, DataRow, enclose};
    pub use crate::digest::Digest;
    pub use crate::error::error;
    pub use crate::interval::{Arith, Interval, Mask, Portable, interval};
    pub use crate::kernel::{
        BinaryOp, Evaluate, Instruction, Kernels, Pass, Shape, UnaryOp, Walk, binary_value, op,
        powi_value, unary_value,
    };
    pub use crate::memory::Scratch;
    pub use crate::model::unpack;
    pub use crate::model::{
        Atom, Cell, Constraint, FOLD, Family, Field, Fold, Generated, List, Logic, Loop, Loops,
        NONE, Name, Param, Part, Program, Quantified, RowOperation, Scalar, Setup, Shared, Slice,
        Span, Text, Var, Variable, lookup,
    };
    #[cfg(feature = "alloc")]
    pub use crate::quantify::QUANTIFIERS;
    pub use crate::solver::needs;

    /// Quantifiers need an allocator, and a solver without one refuses them.
    #[cfg(not(feature = "alloc"))]
    pub const QUANTIFIERS: crate::model::Start = crate::model::Start();
}
