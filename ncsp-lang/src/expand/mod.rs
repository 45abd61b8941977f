//! From a syntax tree to the IR, by running the model: loops unroll, calls are inlined, and names
//! give way to nodes. Every check that needs more than syntax happens on the way.
//!
//! Two parts walk the tree: `statement` runs statements, and `walk` expressions. The other
//! modules never recurse into it. They work on values that have been evaluated, in a `Context`.

mod arithmetic;
mod array;
mod builtin;
mod choice;
mod comparison;
mod condition;
mod context;
mod data;
mod determinant;
mod differentiate;
mod domain;
mod evaluator;
mod family;
mod lint;
mod matrix;
mod members;
mod miniscope;
mod operand;
mod quantifier;
mod report;
mod scope;
mod slices;
mod statement;
mod tensor;
mod uncertain;
mod unknown;
mod unroll;
mod value;
mod walk;

use crate::ast::{self, Statement};
use crate::diagnostic::{Diagnostics, Warning};
use crate::ir;

pub fn is_built_in(function: &str) -> bool {
    builtin::function(function).is_some()
}

/// Expands the `statements` of `source`. Errors past the first `earlier_errors` are the model's own:
/// with any, it has no constraints, and is `None` if its fields are in doubt.
pub fn model(
    source: &ast::Model,
    statements: &[Statement],
    earlier_errors: usize,
    diagnostics: &mut Diagnostics,
) -> Option<ir::Model> {
    // A file's reader has warned already, and does not see the model's attributes.
    if matches!(source.body, ast::Body::File { .. })
        && source.attributes.allowed.contains(&Warning::SkippedOptions)
    {
        diagnostics.withdraw(Warning::SkippedOptions);
    }
    let mut expander = statement::Expander::new(source, statements, diagnostics);
    expander.statements(statements);
    expander.finish(source, earlier_errors)
}
