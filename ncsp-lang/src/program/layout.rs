//! The parts of a lowered model as entries of tables, which refer to each other by index.

use std::ops::Range;

use ncsp_core::__private::{
    self as solver, Field, List, NONE, Scalar, Setup, Span, Text, powi_value,
};

use crate::ir::{Binary, Declaration, Param, Unary};
use crate::lower::{Constant, Logic, Lowered, Operand, Operation};

#[derive(Clone, Copy)]
pub enum Function {
    Unary(Unary),
    Binary(Binary),
    Powi,
}

/// Turns references between the parts of a lowered model into indices.
pub struct Layout<'a> {
    pub lowered: &'a Lowered,
    pub params: usize,
}

impl Layout<'_> {
    pub fn index(&self, constant: impl Into<Option<Constant>>) -> u32 {
        let literals = self.lowered.constants.literals.len() as u32;
        match constant.into() {
            None => NONE,
            Some(Constant::Literal(index)) => index,
            Some(Constant::Param(index)) => literals + index,
            Some(Constant::Computed(index)) => literals + self.params as u32 + index,
            Some(Constant::Row(index)) => {
                literals + (self.params + self.lowered.constants.operations.len()) as u32 + index
            }
        }
    }

    pub fn operation(&self, operation: Operation) -> (Function, Setup) {
        let (function, evaluate) = match operation {
            Operation::Unary(op, _) => (Function::Unary(op), op.evaluator()),
            Operation::Binary(op, ..) => (Function::Binary(op), op.evaluator()),
            Operation::Powi(..) => (Function::Powi, powi_value as _),
        };
        let [a, b] = operation.operands().map(|it| self.index(it));
        (function, Setup(evaluate, a, b))
    }

    /// The constraints on each variable.
    pub fn users(&self) -> Vec<Vec<u32>> {
        let mut users = vec![Vec::new(); self.lowered.variables.len()];
        for (index, constraint) in (0..).zip(&self.lowered.constraints) {
            for &variable in &constraint.scope {
                users[variable as usize].push(index);
            }
        }
        users
    }

    pub fn variables(&self, users: &[Vec<u32>]) -> List<solver::Variable> {
        let mut next_span = spans();
        let variables = self.lowered.variables.iter().zip(users);
        variables
            .map(|(it, users)| solver::Variable {
                lower: self.index(it.lower),
                upper: self.index(it.upper),
                users: next_span(users.len()),
                is_integer: it.is_integer,
                is_aux: it.is_aux,
                is_defined: it.is_defined,
            })
            .collect()
    }

    pub fn constraints(&self) -> List<solver::Constraint> {
        let (mut next_scope, mut next_logic) = (spans(), spans());
        let is_integer = |&index: &u32| self.lowered.variables[index as usize].is_integer;
        let constraints = self.lowered.constraints.iter();
        constraints
            .map(|it| solver::Constraint {
                scope: next_scope(it.scope.len()),
                logic: next_logic(it.logic.len()),
                has_integers: it.scope.iter().any(is_integer),
                repeats: it.repeats,
            })
            .collect()
    }

    pub fn logic(&self) -> List<solver::Logic> {
        let logic = self.lowered.constraints.iter().flat_map(|it| &it.logic);
        let members = self.lowered.families.iter().flat_map(|it| &it.members);
        logic
            .chain(members.flatten())
            .map(|item| match *item {
                Logic::Atom(atom) => solver::Logic::Atom(atom as u32),
                Logic::Open => solver::Logic::Open,
                Logic::Branch => solver::Logic::Branch,
                Logic::Close => solver::Logic::Close,
                Logic::Quantified(index) => solver::Logic::Quantified(index as u32),
                Logic::Family(family) => solver::Logic::Family(family as u32),
            })
            .collect()
    }

    pub fn atoms(&self) -> List<solver::Atom> {
        let atoms = self.lowered.atoms.iter().zip(&self.lowered.steps.of_atom);
        atoms
            .map(|(atom, steps)| {
                let [lower, upper] = atom.bounds;
                solver::Atom {
                    steps: span(steps.clone()),
                    lower: self.index(lower.map(|(constant, _)| constant)),
                    upper: self.index(upper.map(|(constant, _)| constant)),
                    strict_lower: lower.is_some_and(|(_, strict)| strict),
                    strict_upper: upper.is_some_and(|(_, strict)| strict),
                    is_equation: atom.is_equation,
                }
            })
            .collect()
    }

    pub fn operands(&self) -> List<u32> {
        let operands = self.lowered.steps.operands.iter();
        operands
            .map(|&operand| match operand {
                Operand::Variable(number) | Operand::Number(number) => number,
                Operand::Step(step) => self.lowered.variables.len() as u32 + step,
                Operand::Constant(constant) => self.index(constant),
            })
            .collect()
    }
}

pub fn field(label: &str, declaration: &Declaration, scalar: Scalar) -> Field {
    let dims = List::Owned(declaration.dims.clone());
    Field(Text::Owned(label.to_owned()), dims, scalar)
}

pub fn param_name(param: &Param) -> String {
    let name = param.declaration.ident.to_string();
    name.trim_start_matches("r#").to_owned()
}

pub fn span(range: Range<usize>) -> Span {
    Span(range.start as u32, range.end as u32)
}

/// Hands out consecutive spans.
pub fn spans() -> impl FnMut(usize) -> Span {
    let mut end = 0;
    move |len| {
        end += len;
        span(end - len..end)
    }
}
