//! The state of a walk over expressions, and the kinds of value that it can be asked for.

use std::collections::HashSet;

use super::context::Context;
use super::operand::{self, every};
use super::report::{Report, Site};
use super::scope::{Binding, Scope};
use super::unknown::Unknowns;
use super::unroll::{DryRuns, Turns};
use super::value::{Condition, Extended, Value};
use crate::ast::{Expr, Name, Shaped};
use crate::dag::Real;
use crate::limits;

/// Evaluates the outermost operation of an expression, and asks the evaluator for its operands.
type Walk<'a> = fn(&mut Evaluator<'a>, &'a Expr) -> Option<Value>;

pub struct Evaluator<'a> {
    pub cx: Context<'a>,
    pub scope: Scope<'a>,
    pub unknowns: Unknowns<'a>,
    pub dry: DryRuns,
    walk: Walk<'a>,
    depth: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(report: Report<'a>, declared: HashSet<&'a str>, walk: Walk<'a>) -> Self {
        Self {
            cx: Context::new(report),
            scope: Scope::default(),
            unknowns: Unknowns::new(declared),
            dry: DryRuns::default(),
            walk,
            depth: 0,
        }
    }

    pub fn eval(&mut self, expr: &'a Expr) -> Option<Value> {
        if self.depth >= limits::EXPANDED_NESTING {
            return self.too_deep(expr);
        }
        self.cx.spend(1, expr.at)?;
        self.depth += 1;
        let value = (self.walk)(self, expr);
        self.depth -= 1;
        if self.dry.is_running() { None } else { value }
    }

    fn too_deep(&mut self, expr: &Expr) -> Option<Value> {
        let message = format!(
            "with its functions expanded, this is nested more than {} operations deep\n\
             help: name an inner part with `let`",
            limits::EXPANDED_NESTING
        );
        self.cx.halt(expr.at, message)
    }

    /// A number, or an array of numbers.
    pub fn numeric(&mut self, expr: &'a Expr) -> Option<Value> {
        let value = self.eval(expr)?;
        operand::numeric(&mut self.cx, value, expr)
    }

    pub fn extended(&mut self, expr: &'a Expr) -> Option<Extended> {
        let value = self.eval(expr)?;
        operand::extended(&mut self.cx, &value, expr)
    }

    pub fn real(&mut self, expr: &'a Expr) -> Option<Real> {
        let value = self.eval(expr)?;
        operand::real(&mut self.cx, &value, expr)
    }

    /// A constant integer. `role` is what it serves as, such as "an index".
    pub fn integer(&mut self, expr: &'a Expr, role: &str) -> Option<i64> {
        let value = self.real(expr)?;
        operand::integer(&mut self.cx, value, expr, role)
    }

    pub fn dims(&mut self, shaped: &'a Shaped) -> Option<Vec<usize>> {
        every(
            shaped
                .dims
                .iter()
                .map(|size| match self.integer(size, "a size")? {
                    value @ 0.. => Some(usize::try_from(value).unwrap_or(usize::MAX)),
                    value => {
                        let message = format!("a size cannot be negative, but this is {value}");
                        self.cx.report.misuse(size, message)
                    }
                }),
        )
    }

    pub fn condition(&mut self, expr: &'a Expr) -> Option<Condition> {
        let value = self.eval(expr)?;
        operand::condition(&mut self.cx, value, expr)
    }

    /// Checks the names in expressions whose values are of no use.
    pub fn check_only(&mut self, exprs: &'a [Expr]) {
        if exprs
            .first()
            .is_some_and(|first| self.dry.start(Site::of(first)))
        {
            for expr in exprs {
                self.eval(expr);
            }
            self.dry.end();
        }
    }

    pub fn declare(&mut self, name: &'a Name, value: Option<Value>) {
        self.scope
            .declare(&mut self.cx.report, name, Binding::Value(value));
    }

    pub fn next_turn(&mut self, turns: &mut Turns<'a>) -> bool {
        turns.next(&mut self.cx, &mut self.scope, &mut self.dry)
    }
}
