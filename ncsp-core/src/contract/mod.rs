//! Contractors: each shrinks boxes, and keeps every solution in them.
//!
//! Those that run on the lanes are functions of a `Machine`, behind the [`Engine`] trait. The others
//! work on one box's [`LinearForm`].

mod agenda;
mod batch;
#[cfg(feature = "alloc")]
mod blocks;
mod box_consistency;
#[cfg(feature = "alloc")]
mod decided;
mod disjunction;
#[cfg(feature = "alloc")]
mod elimination;
mod engine;
mod evaluator;
mod form;
#[cfg(feature = "alloc")]
mod gauss;
mod interrupt;
mod krawczyk;
mod linearize;
mod loops;
mod machine;
mod mask;
pub(crate) mod matrix;
mod noise;
#[cfg(feature = "alloc")]
mod polynomial;
#[cfg(feature = "alloc")]
mod polytope;
mod precision;
mod propagate;
mod propagation;
mod quantified;
#[cfg(feature = "alloc")]
mod quantifiers;
mod schedule;
#[cfg(feature = "alloc")]
mod separable;
mod shave;
#[cfg(feature = "alloc")]
mod simplex;
mod smear;
mod strict;
#[cfg(feature = "alloc")]
mod structure;
#[cfg(feature = "alloc")]
mod survey;
#[cfg(feature = "alloc")]
mod symbolic;
#[cfg(feature = "alloc")]
mod table;
#[cfg_attr(not(feature = "alloc"), allow(dead_code, unused_imports))]
mod tangent;
#[cfg(feature = "alloc")]
mod uncertainty;
#[cfg(feature = "alloc")]
mod unrolling;
mod workspace;

pub(crate) use batch::Batch;
#[cfg(feature = "alloc")]
pub(crate) use elimination::Elimination;
pub(crate) use engine::{AnyEngine, Lanes};
#[cfg(feature = "alloc")]
pub(crate) use engine::{NewEngine, StartQuantifiers};
pub(crate) use evaluator::Evaluator;
pub(crate) use form::{LinearForm, Rows};
pub(crate) use interrupt::{Interrupt, NEVER};
pub(crate) use krawczyk::Krawczyk;
pub(crate) use linearize::Linearization;
pub use loops::{LOOPS, LOOPS_SET_UP};
pub(crate) use mask::{BATCH, lanes_of, those};
#[cfg(feature = "alloc")]
pub(crate) use polytope::Polytope;
pub(crate) use precision::{EXACT_INTEGERS, Precision, has_interior, reaches};
pub use propagation::Consistency;
pub(crate) use propagation::Propagation;
#[cfg(feature = "alloc")]
pub(crate) use quantifiers::Quantifiers;
#[cfg(feature = "alloc")]
pub(crate) use schedule::gain;
pub(crate) use schedule::{Context, Contractors, Schedule};
#[cfg(feature = "alloc")]
pub(crate) use survey::{Equation, Truth};
#[cfg(feature = "alloc")]
pub(crate) use table::Table;
#[cfg_attr(not(feature = "alloc"), allow(dead_code, unused_imports))]
pub(crate) use tangent::{atoms_of, tangents_len};
#[cfg(feature = "alloc")]
pub(crate) use uncertainty::{Uncertainty, is_thick};
#[cfg(feature = "alloc")]
pub(crate) use unrolling::{Item, Unrolling};
