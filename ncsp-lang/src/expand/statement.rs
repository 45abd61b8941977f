//! The walk over statements, which puts the model together.

use std::collections::HashSet;

use super::evaluator::Evaluator;
use super::lint::Lints;
use super::members::Members;
use super::report::Report;
use super::scope::Binding;
use super::value::Value;
use super::{domain, family, walk};
use crate::ast::{self, Attributes, Expr, Name, Range, Statement, StatementKind, Variables};
use crate::dag::repeats::drop_repeats;
use crate::diagnostic::Diagnostics;
use crate::identifier::Identifiers;
use crate::ir::{self, Formula, Objective, Sense, Unary};

pub struct Expander<'a> {
    evaluator: Evaluator<'a>,
    members: Members,
    lints: Lints<'a>,
    constraints: Vec<Formula>,
    objective: Option<Objective>,
    in_loop: bool,
    /// Whether every field and constant of the generated types is known.
    is_intact: bool,
}

impl<'a> Expander<'a> {
    pub fn new(
        source: &ast::Model,
        statements: &'a [Statement],
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        let names = statements.iter().flat_map(declared_names);
        let declared: HashSet<_> = names.map(|name| &*name.text).collect();
        let mut report = Report::new(diagnostics);
        report.allow(&source.attributes.allowed);
        Self {
            members: Members::new(Identifiers::new(declared.iter().copied())),
            evaluator: Evaluator::new(report, declared, walk::expression),
            lints: Lints::default(),
            constraints: Vec::new(),
            objective: None,
            in_loop: false,
            is_intact: true,
        }
    }

    pub fn finish(self, source: &ast::Model, earlier_errors: usize) -> Option<ir::Model> {
        let Evaluator { cx, scope, .. } = self.evaluator;
        let is_whole = self.is_intact && !scope.has_clash && !cx.is_halted();
        let mut report = cx.report;
        let is_correct = report.diagnostics.errors.len() == earlier_errors;
        if self.members.domains.is_empty() {
            if is_correct {
                let message =
                    "this model has no variables\nhelp: declare one, as in `var x in [0, 1];`";
                report.diagnostics.error(source.name.span().into(), message);
            }
            return None;
        }
        let mut model = ir::Model {
            attributes: source.attributes.passed_on.clone(),
            visibility: source.visibility.clone(),
            name: source.name.clone(),
            integers: self.members.integers,
            params: self.members.params,
            partners: cx.data.partners(),
            loops: cx.data.loops,
            variables: self.members.variables,
            domains: self.members.domains,
            nodes: cx.dag.nodes.clone(),
            constraints: self.constraints,
            objective: self.objective,
            fingerprint: source.fingerprint,
            file: None,
        };
        if is_correct {
            self.lints.warn_of_idle_constraints(&mut report);
            self.lints.warn_of_unused_variables(&mut report, &model);
            drop_repeats(&cx.dag, &mut model.constraints);
        } else {
            model.constraints.clear();
            model.objective = None;
        }
        is_whole.then_some(model)
    }

    fn report(&mut self) -> &mut Report<'a> {
        &mut self.evaluator.cx.report
    }

    pub fn statements(&mut self, statements: &'a [Statement]) {
        for statement in statements {
            if !self.evaluator.cx.is_halted() {
                let mark = self.report().allow(&statement.attributes.allowed);
                self.statement(statement);
                self.report().restore(mark);
            }
        }
    }

    fn statement(&mut self, statement: &'a Statement) {
        let attributes = &statement.attributes;
        let diagnostics = &self.report().diagnostics;
        let (errors, warnings) = (diagnostics.errors.len(), diagnostics.warnings.len());
        match &statement.kind {
            StatementKind::Constraint(expr) => self.constraint(expr),
            StatementKind::Objective(sense, expr) => self.objective(*sense, expr),
            StatementKind::Let(name, definition) => {
                let value = self.evaluator.eval(definition);
                self.evaluator.declare(name, value);
            }
            StatementKind::For(range, body) => return self.for_loop(range, body),
            StatementKind::Broken(_) => self.excuse(statement),
            _ if self.in_loop => {
                let message = "only `let` can declare a name inside a loop\n\
                               help: move this out of the loop, as an array if each turn needs its own";
                if let Some(name) = declared_names(statement).first() {
                    self.report().misnamed(name, message);
                }
                self.excuse(statement);
            }
            StatementKind::Const(name, definition) => self.constant(attributes, name, definition),
            StatementKind::Param(param) => self.param(attributes, param),
            StatementKind::Variables(variables) => self.variables(attributes, variables),
            StatementKind::Function(function) => {
                walk::calls::define(&mut self.evaluator, function, &attributes.allowed);
            }
        }
        // A warning beside an error is likely to be the same mistake again.
        let diagnostics = &mut self.report().diagnostics;
        if diagnostics.errors.len() > errors {
            diagnostics.warnings.truncate(warnings);
        }
    }

    fn for_loop(&mut self, range: &'a Range, body: &'a [Statement]) {
        let Some(mut turns) = walk::loops::start(&mut self.evaluator, range) else {
            return;
        };
        let was_in_loop = std::mem::replace(&mut self.in_loop, true);
        let earlier = self.constraints.len();
        while self.evaluator.next_turn(&mut turns) {
            self.statements(body);
        }
        if let Some(over) = turns.over {
            let body = self.constraints.split_off(earlier);
            self.constraints
                .extend(family::for_all(&mut self.evaluator.cx, over, body));
        }
        self.in_loop = was_in_loop;
    }

    /// Gives up on a declaration whose error has been reported.
    fn excuse(&mut self, statement: &'a Statement) {
        let Evaluator {
            scope, unknowns, ..
        } = &mut self.evaluator;
        for name in declared_names(statement) {
            unknowns.excuse(&name.text);
            self.is_intact = false;
            if scope.find(&name.text).is_some() {
                scope.bind(&name.text, Binding::Value(None));
            }
        }
    }

    fn constraint(&mut self, expr: &'a Expr) {
        let condition = self.evaluator.condition(expr);
        let report = &mut self.evaluator.cx.report;
        let Some(condition) = condition else {
            // No constraint may go missing from a model that compiles.
            if !self.evaluator.dry.is_running() && report.diagnostics.errors.is_empty() {
                report
                    .diagnostics
                    .error(expr.at, "this constraint could not be read");
            }
            return;
        };
        self.lints
            .judge(report, expr, condition.verdict, self.in_loop);
        match condition.formula {
            Formula::All(parts) => self.constraints.extend(parts),
            formula => self.constraints.push(formula),
        }
    }

    fn objective(&mut self, sense: Sense, expr: &'a Expr) {
        if self.in_loop || self.objective.is_some() {
            let message = "a model has at most one objective, outside any loop\n\
                           help: add the goals up with weights, or bound all but one with constraints";
            self.report().misuse::<()>(expr, message);
        } else if let Some(value) = self.evaluator.real(expr) {
            let dag = &mut self.evaluator.cx.dag;
            let cost = match sense {
                Sense::Minimize => value,
                Sense::Maximize => dag.unary(Unary::Neg, value),
            };
            let cost = dag.node(cost);
            self.objective = Some(Objective { sense, cost });
        }
    }

    /// Declares a name that the generated types may show.
    fn declare_member(&mut self, name: &'a Name, value: Option<Value>) {
        self.is_intact &= value.is_some();
        self.evaluator.declare(name, value);
    }

    fn constant(&mut self, attributes: &Attributes, name: &'a Name, definition: &'a Expr) {
        let value = self.evaluator.numeric(definition).and_then(|value| {
            let cx = &mut self.evaluator.cx;
            self.members
                .constant(cx, attributes, name, (value, definition))
        });
        self.declare_member(name, value);
    }

    fn param(&mut self, attributes: &Attributes, param: &'a ast::Param) {
        let value = self.evaluator.dims(&param.shaped).and_then(|dims| {
            self.members
                .param(&mut self.evaluator.cx, attributes, param, &dims)
        });
        self.declare_member(&param.shaped.name, value);
    }

    fn variables(&mut self, attributes: &Attributes, variables: &'a Variables) {
        let bounds = variables.domain.as_ref().and_then(|bounds| {
            let [lower, upper] = [&bounds.lower, &bounds.upper].map(|bound| {
                let value = self.evaluator.numeric(bound)?;
                domain::bound(&mut self.evaluator.cx, value, bound)
            });
            Some([lower?, upper?])
        });
        for shaped in &variables.names {
            let first = self.members.domains.len();
            let value = self.evaluator.dims(shaped).and_then(|dims| {
                let (cx, bounds) = (&mut self.evaluator.cx, bounds.as_ref());
                let value =
                    self.members
                        .variable(cx, attributes, variables, (shaped, &dims), bounds)?;
                self.lints
                    .expect_use(&cx.report, &shaped.name, first, &dims);
                Some(value)
            });
            self.declare_member(&shaped.name, value);
        }
    }
}

fn declared_names(statement: &Statement) -> Vec<&Name> {
    match &statement.kind {
        StatementKind::Const(name, _) | StatementKind::Let(name, _) => vec![name],
        StatementKind::Param(param) => vec![&param.shaped.name],
        StatementKind::Variables(variables) => {
            variables.names.iter().map(|shaped| &shaped.name).collect()
        }
        StatementKind::Function(function) => vec![&function.name],
        StatementKind::Broken(names) => names.iter().collect(),
        StatementKind::For(..) | StatementKind::Constraint(_) | StatementKind::Objective(..) => {
            Vec::new()
        }
    }
}
