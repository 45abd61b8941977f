//! From a checked model to shapes and the tables that share them.
//!
//! `atoms` turns each comparison into a simplified graph of `terms` between two `constants`.
//! `guard` makes the branches of its choices safe to evaluate.
//! `steps` cuts the graphs into pieces, and finds the pieces that have the same `shape`.

mod algebra;
mod atoms;
mod bounds;
mod constants;
mod guard;
mod needs;
mod operation;
mod parts;
pub mod quantified;
mod rows;
mod shape;
mod size;
mod steps;
mod structure;
mod terms;
mod variable;

pub use atoms::{Atom, Constraint, Family, Logic};
pub use constants::{Constant, Operation};
pub use rows::RowOperation;
pub use shape::Operand;
pub use steps::Steps;
#[cfg(test)]
pub use terms::Term;
pub use variable::Variable;

use crate::ir;
use constants::Constants;

pub struct Lowered {
    pub constants: Constants,
    pub variables: Vec<Variable>,
    /// Equations on unknowns, other single atoms, disjunctions.
    pub constraints: Vec<Constraint>,
    pub equations: usize,
    /// Those of the single-atom constraints first, in the same order. The bodies of the folds last.
    pub atoms: Vec<Atom>,
    pub families: Vec<Family>,
    pub quantified: Vec<ir::Quantified>,
    pub steps: Steps,
    /// Each variable's part of a separable objective.
    pub parts: Vec<u32>,
}

#[derive(Debug)]
pub enum Refusal {
    /// The model is past [`crate::limits::LOWERED_NODES`].
    TooLarge,
    /// A fold that may be undefined is needed only in a branch of a choice.
    PartialBranch,
    TooManyQuantifiers,
}

pub fn model(model: &ir::Model) -> Result<Lowered, Refusal> {
    with_objective(model, None)
}

/// The objective becomes the last of the single atoms.
pub fn with_objective(
    model: &ir::Model,
    objective: Option<ir::Objective>,
) -> Result<Lowered, Refusal> {
    let mut lowered = without_constraints(model);
    if !size::fits(model, &lowered.constants) {
        return Err(Refusal::TooLarge);
    }
    // An optimisation branches and rounds by kind of variable, and gives equations slack.
    if objective.is_some() {
        structure::mark_whole(&mut lowered.variables, model);
    }
    let (constraints, atoms, families, quantified) =
        atoms::lower(model, objective, &lowered.variables, &mut lowered.constants);
    if lowered.constants.rows.has_partial_branch {
        return Err(Refusal::PartialBranch);
    }
    let equations = atoms.iter().take_while(|atom| atom.is_newton_row).count();
    structure::mark_unused(&mut lowered.variables, &constraints);
    structure::mark_defined(&mut lowered.variables, &atoms[..equations], &constraints);
    if objective.is_some() {
        let row = constraints.iter().filter(|it| it.logic.is_empty()).count() - 1;
        lowered.parts = parts::find(lowered.variables.len(), &constraints, row, &atoms[row]);
    }
    Ok(Lowered {
        steps: steps::cut(&atoms),
        constraints,
        equations,
        atoms,
        families,
        quantified,
        ..lowered
    })
}

pub fn without_constraints(model: &ir::Model) -> Lowered {
    let mut constants = Constants::new(model);
    Lowered {
        variables: structure::variables(model, &mut constants),
        constants,
        constraints: Vec::new(),
        equations: 0,
        atoms: Vec::new(),
        families: Vec::new(),
        quantified: Vec::new(),
        steps: Steps::default(),
        parts: Vec::new(),
    }
}
