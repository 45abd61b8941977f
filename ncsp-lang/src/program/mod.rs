//! A lowered model as the solver's tables. The macro prints them, and the loader runs them.

mod layout;
mod loops;

use std::ops::Range;

use ncsp_core::__private::{self as solver, Field, List, Scalar, Text};

use crate::ir::{Model, Sense};
use crate::limits::{LOWERED_NODES, QUANTIFIED_NODES, QUANTIFIERS};
use crate::lower::{self, Lowered, Refusal};
pub use layout::Function;
use layout::{Layout, field, param_name, spans};

/// Plain data: it refers to no token, and may cross threads.
pub struct Program {
    pub tables: solver::Program,
    /// What each entry of `tables.setup` computes, and then each `Apply` of `tables.loops`, for the macro to name.
    pub functions: Vec<Function>,
    /// What `tables.with_objective` is to refer to. Its shapes begin with those of `tables`, so that
    /// one list of kernels serves both.
    pub with_objective: Option<Box<Program>>,
    /// What `tables.quantified` is to hold, in both programs.
    pub quantified: Vec<Quantified>,
}

pub struct Quantified {
    pub is_universal: bool,
    pub free: Vec<u32>,
    /// Its shapes begin with those of the model and of the bodies before it.
    pub body: Program,
}

impl Program {
    /// Fails with a message if the model is too large, or has no safe form.
    pub fn new(model: &Model) -> Result<Self, String> {
        Self::both(model).map_err(|refusal| match refusal {
            Refusal::PartialBranch => "a branch of an `if` holds a loop over data whose terms may be undefined\n\
                help: move the `if` inside the loop, as in `sum(i in 0..t.len(), if p { … } else { 0 })`".into(),
            Refusal::TooManyQuantifiers => format!(
                "a model has {QUANTIFIERS} quantifiers at most, and fewer if it is large\n\
                 help: put the loop inside one, as in `forall(t in [0, 1], all(i in 0..N, …))`"
            ),
            Refusal::TooLarge => format!(
                "the constraints expand to more than {LOWERED_NODES} operations: give a large \
                 expression that many of them share to an `aux` variable"
            )
        })
    }

    fn both(model: &Model) -> Result<Self, Refusal> {
        let plain = lower::model(model)?;
        let mut program = Self::of(model, &plain);
        let (count, mut shared) = (plain.quantified.len(), plain.steps);
        if count > QUANTIFIERS || count * model.nodes.len() > QUANTIFIED_NODES {
            return Err(Refusal::TooManyQuantifiers);
        }
        for it in &plain.quantified {
            let (free, body) = lower::quantified::body(model, it);
            let mut lowered = lower::model(&body)?;
            lowered.steps.share_shapes(&shared);
            program.quantified.push(Quantified {
                is_universal: it.is_universal,
                free,
                body: Self::of(&body, &lowered),
            });
            shared = lowered.steps;
        }
        if let Some(objective) = model.objective {
            let mut lowered = lower::with_objective(model, Some(objective))?;
            lowered.steps.share_shapes(&shared);
            let mut second = Self::of(model, &lowered);
            // A checkpoint of the one is none of the other.
            second.tables.fingerprint = !model.fingerprint.tokens;
            second.tables.maximizes = objective.sense == Sense::Maximize;
            program.with_objective = Some(Box::new(second));
        }
        Ok(program)
    }

    /// The tables that list every shape.
    pub fn with_all_shapes(&self) -> &solver::Program {
        let last_body = self.quantified.last().map(|it| &it.body);
        &self
            .with_objective
            .as_deref()
            .or(last_body)
            .unwrap_or(self)
            .tables
    }

    /// Stands in for a model that has errors.
    pub fn without_constraints(model: &Model) -> Self {
        Self::of(model, &lower::without_constraints(model))
    }

    fn of(model: &Model, lowered: &Lowered) -> Self {
        let Lowered {
            constraints,
            steps,
            variables,
            ..
        } = lowered;
        let param_fields = param_fields(model);
        let params = param_fields.iter().map(Field::count).sum();
        let layout = Layout { lowered, params };
        let operations = lowered.constants.operations.iter();
        let (mut functions, setup): (_, Vec<_>) =
            operations.map(|&it| layout.operation(it)).unzip();
        let users = layout.users();
        let scopes = constraints.iter().map(|it| it.scope.len());
        let saved = constraints.iter().map(|it| it.depth * it.scope.len());
        let tolerances = (0..).zip(&model.domains).filter_map(|(index, domain)| {
            domain.tolerance.map(|it| (index, it.absolute, it.relative))
        });
        let variable_fields = model.variables.iter();
        let tables = solver::Program {
            name: Text::Owned(model.name.to_string()),
            fingerprint: model.fingerprint.tokens,
            spelling: model.fingerprint.spelling,
            variable_fields: variable_fields
                .map(|it| field(&it.label, &it.declaration, Scalar::Real))
                .collect(),
            param_fields,
            variables: layout.variables(&users),
            tolerances: tolerances.collect(),
            literals: (lowered.constants.literals.iter())
                .map(|x| [x.inf(), x.sup()])
                .collect(),
            params,
            bounds: List::Owned(lowered.constants.bounds.clone()),
            setup: List::Owned(setup),
            loops: loops::tables(model, &layout, &mut functions),
            constraints: layout.constraints(),
            equations: lowered.equations,
            single_atoms: constraints.iter().filter(|it| it.logic.is_empty()).count(),
            atoms: layout.atoms(),
            logic: layout.logic(),
            steps: steps.steps.iter().map(|&step| step.into()).collect(),
            operands: layout.operands(),
            shapes: steps.shapes.iter().map(Vec::len).map(spans()).collect(),
            instructions: List::Owned(steps.shapes.concat()),
            scopes: constraints
                .iter()
                .flat_map(|it| &it.scope)
                .copied()
                .collect(),
            users: List::Owned(users.concat()),
            unknowns: variables.iter().filter(|it| it.is_unknown).count(),
            max_steps: steps.of_atom.iter().map(Range::len).fold(0, usize::max),
            max_terms: scopes.fold(steps.longest_sum, usize::max),
            max_depth: constraints.iter().map(|it| it.depth).fold(0, usize::max),
            max_saved: saved.fold(0, usize::max),
            with_objective: None,
            quantified: List::Owned(Vec::new()),
            maximizes: false,
            parts: List::Owned(lowered.parts.clone()),
        };
        Self {
            tables,
            functions,
            with_objective: None,
            quantified: Vec::new(),
        }
    }
}

fn param_fields(model: &Model) -> List<Field> {
    let fields = model.params.iter().map(|param| match param.is_slice {
        true => Field(
            Text::Owned(param_name(param)),
            List::Static(&[]),
            Scalar::Length,
        ),
        false => field(&param_name(param), &param.declaration, param.scalar),
    });
    fields.collect()
}
