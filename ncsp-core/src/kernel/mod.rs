//! The code that runs an expression: generated shapes, and the passes that give them a meaning.
//!
//! The macro writes each shape once, as a walk up and down its nodes. Instantiated with a
//! [`Pass`], the walk becomes an HC4 revision, a gradient or a linear relaxation.
#![allow(missing_docs, reason = "hidden glue; what is not plain is described")]

mod binary;
mod call;
mod compile;
mod derivative;
mod instruction;
#[cfg(has_interpreter)]
mod interpret;
mod lanes;
mod power;
mod reverse;
mod revise;
mod select;
pub(crate) mod sum;
#[cfg(test)]
mod tests;
mod unary;
mod walk;

/// The operations of the language.
pub mod op {
    pub use super::binary::ops::*;
    pub use super::derivative::*;
    pub use super::power::PowWhole;
    pub use super::unary::ops::*;
}

pub use binary::{Binary, binary_value};
pub use compile::{Kernels, Shape};
pub use instruction::{BinaryOp, Evaluate, Instruction, UnaryOp};
#[cfg(feature = "alloc")]
pub(crate) use instruction::{with_binary, with_unary};
#[cfg(has_interpreter)]
pub(crate) use interpret::interpreter;
use lanes::no_wider;
pub(crate) use lanes::point;
pub use unary::{Unary, powi_value, unary_value};
pub(crate) use walk::Kernel;
pub use walk::{Frame, Node, Pass, Walk};
