//! The part that each variable plays.

use super::constants::Constants;
use super::terms::Term;
use super::variable::{Variable, whole_variable};
use super::{Atom, Constraint};
use crate::ir::{Formula, Model};

pub fn variables(model: &Model, constants: &mut Constants) -> Vec<Variable> {
    let kinds = model.variables.iter().flat_map(|variable| {
        std::iter::repeat_n(variable, variable.declaration.dims.iter().product())
    });
    let lower_one = |(kind, domain): (&crate::ir::Variable, &crate::ir::Domain)| {
        let [lower, mut upper] = [domain.lower, domain.upper]
            .map(|bound| bound.map(|id| constants.of_node(&model.nodes, id)));
        let is_fixed = domain.lower.is_some() && domain.lower == domain.upper;
        // The solver reads equal constants as a single real.
        if lower == upper && !is_fixed {
            upper = upper.map(|constant| constants.distinct(constant));
        }
        Variable {
            lower,
            upper,
            is_integer: kind.is_integer,
            is_aux: kind.is_aux,
            is_unknown: !kind.is_integer && !is_fixed,
            is_defined: false,
        }
    };
    kinds.zip(&model.domains).map(lower_one).collect()
}

/// A variable that is in no constraint is none to solve for.
pub fn mark_unused(variables: &mut [Variable], constraints: &[Constraint]) {
    let mut is_used = vec![false; variables.len()];
    for &index in constraints.iter().flat_map(|it| &it.scope) {
        is_used[index as usize] = true;
    }
    for (variable, is_used) in variables.iter_mut().zip(is_used) {
        variable.is_unknown &= is_used;
    }
}

/// Makes integers of the variables that the model keeps whole.
pub fn mark_whole(variables: &mut [Variable], model: &Model) {
    let mut open = Vec::from_iter(&model.constraints);
    while let Some(formula) = open.pop() {
        if let Formula::All(parts) = formula {
            open.extend(parts);
        } else if let Some(index) = whole_variable(&model.nodes, formula)
            && !variables[index].is_aux
        {
            (variables[index].is_integer, variables[index].is_unknown) = (true, false);
        }
    }
}

/// Lets each equation of an under-constrained model define one variable that it holds once, as a
/// term of its own. No variable comes to depend on itself.
pub fn mark_defined(variables: &mut [Variable], equations: &[Atom], constraints: &[Constraint]) {
    if equations.len()
        >= variables
            .iter()
            .filter(|variable| variable.is_unknown)
            .count()
    {
        return;
    }
    let mut is_input = vec![false; variables.len()];
    for (atom, constraint) in equations.iter().zip(constraints) {
        let Term::Sum(terms, _) = &atom.graph.terms[atom.root] else {
            continue;
        };
        let reads_defined = constraint
            .scope
            .iter()
            .any(|&index| variables[index as usize].is_defined);
        let candidates = terms
            .iter()
            .filter_map(|&(_, term)| match atom.graph.terms[term] {
                Term::Var(index) if atom.uses[term] == 1 => Some(index as usize),
                _ => None,
            });
        let chosen = candidates
            .filter(|&index| variables[index].is_unknown && !variables[index].is_defined)
            .filter(|&index| !(is_input[index] && reads_defined))
            .max_by_key(|&index| {
                let variable = &variables[index];
                (
                    variable.is_aux,
                    variable.lower.is_none(),
                    atom.subject == Some(index as u32),
                    index,
                )
            });
        if let Some(chosen) = chosen {
            constraint
                .scope
                .iter()
                .for_each(|&index| is_input[index as usize] = true);
            variables[chosen].is_defined = true;
        }
    }
}
