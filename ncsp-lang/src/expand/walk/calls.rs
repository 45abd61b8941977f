//! Calls: a model's own functions are inlined, and the built-in ones applied.

use crate::ast::{Expr, Function, Name};
use crate::diagnostic::Warning;
use crate::expand::builtin::{self, Builtin};
use crate::expand::evaluator::Evaluator;
use crate::expand::operand::every;
use crate::expand::report::Site;
use crate::expand::scope::Binding;
use crate::expand::value::Value;
use crate::expand::{arithmetic, data, differentiate, matrix};

pub fn define<'a>(ev: &mut Evaluator<'a>, function: &'a Function, allowed: &'a [Warning]) {
    let binding = Binding::Function(function, allowed);
    let position = ev.scope.declare(&mut ev.cx.report, &function.name, binding);
    if ev.dry.start(Site::of(function)) {
        inline(
            ev,
            position,
            function,
            vec![None; function.parameters.len()],
        );
        ev.dry.end();
    }
}

fn inline<'a>(
    ev: &mut Evaluator<'a>,
    position: usize,
    function: &'a Function,
    arguments: Vec<Option<Value>>,
) -> Option<Value> {
    let outside = ev.scope.enter_function(position);
    for (parameter, argument) in function.parameters.iter().zip(arguments) {
        ev.declare(parameter, argument);
    }
    for (name, definition) in &function.locals {
        let value = ev.eval(definition);
        ev.scope.bind(&name.text, Binding::Value(value));
    }
    let result = ev.eval(&function.body);
    ev.scope.leave(outside);
    result
}

pub fn call<'a>(
    ev: &mut Evaluator<'a>,
    expr: &'a Expr,
    name: &'a Name,
    arguments: &'a [Expr],
) -> Option<Value> {
    let (text, given) = (&*name.text, arguments.len());
    let is_recursive = ev.scope.function == Some(text);
    if !is_recursive
        && let Some((position, &Binding::Function(function, allowed))) = ev.scope.find(text)
    {
        let values = arguments.iter().map(|argument| ev.eval(argument)).collect();
        let arity = (function.parameters.len(), false);
        builtin::check_arity(&mut ev.cx.report, name, arity, given)?;
        if ev.dry.is_running() {
            return None;
        }
        let mark = ev.cx.report.allow(allowed);
        let outer = ev.cx.report.call;
        ev.cx.report.call = outer.or(Some((name, expr.at)));
        let result = inline(ev, position, function, values);
        ev.cx.report.call = outer;
        ev.cx.report.restore(mark);
        return result;
    }
    if let ("len", [owner], false) = (text, arguments, is_recursive) {
        let value = ev.eval(owner)?;
        return data::length(&mut ev.cx, &value, owner);
    }
    let report = &mut ev.cx.report;
    match builtin::function(text).filter(|_| !is_recursive) {
        None => _ = ev.unknowns.report_call(report, &ev.scope, name),
        Some(builtin) if builtin::check_arity(report, name, builtin.arity(), given).is_some() => {
            return built_in(ev, expr, text, builtin, arguments);
        }
        Some(_) => {}
    }
    ev.check_only(arguments);
    None
}

fn built_in<'a>(
    ev: &mut Evaluator<'a>,
    expr: &Expr,
    name: &str,
    builtin: Builtin,
    arguments: &'a [Expr],
) -> Option<Value> {
    if let Builtin::Number(function) = builtin {
        let values = every(arguments.iter().map(|argument| ev.real(argument)))?;
        return Some(
            arithmetic::apply(&mut ev.cx, expr, name, function, arguments, &values)?.into(),
        );
    }
    let values = every(arguments.iter().map(|argument| ev.numeric(argument)))?;
    match builtin {
        Builtin::Matrix(function) => matrix::apply(&mut ev.cx, name, function, arguments, &values),
        _ => differentiate::diff(&mut ev.cx, arguments, &values),
    }
}
