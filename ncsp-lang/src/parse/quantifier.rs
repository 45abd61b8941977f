//! `forall(t in [a, b], p)` and `exists(u in [a, b], v[2] in [c, d], p)`.

use super::cursor::{Parsed, Parser, Rule};
use super::tokens::Token;
use crate::ast::{Bounds, ExprKind, Name, Quantified, Shaped};

/// Whether the arguments begin `name in`, or `name[…] in`.
pub fn starts_binding(arguments: &[Token]) -> bool {
    let mut after = arguments
        .iter()
        .skip(1)
        .skip_while(|token| token.text == "[");
    after.next().is_some_and(|token| token.text == "in")
}

/// The condition may itself read `x in [a, b]`, so only its place tells it from a binding.
pub fn quantifier(parser: &mut Parser, word: &str, expr: Rule) -> Parsed<ExprKind> {
    let help = format!("write `{word}(t in [0, 1], condition)`");
    let mut items = parser.group("(", &help, |list| list.list(expr))?;
    let Some(body) = items.pop().filter(|_| !items.is_empty()) else {
        return Err(parser.error(
            parser.previous,
            format!("this has no condition\nhelp: {help}"),
        ));
    };
    let mut bindings = Vec::new();
    for item in items {
        let at = item.at;
        let Some(binding) = binding(item.kind) else {
            return Err(parser.error(
                at,
                format!("expected a name and its interval\nhelp: {help}"),
            ));
        };
        bindings.push(binding);
    }
    Ok(ExprKind::Quantified(Box::new(Quantified {
        is_universal: word == "forall",
        bindings,
        body,
    })))
}

fn binding(item: ExprKind) -> Option<(Shaped, Bounds)> {
    let ExprKind::In(subject, bounds) = item else {
        return None;
    };
    let (subject, dims) = match subject.kind {
        ExprKind::Index { array, indices, .. } => (array, indices),
        _ => (subject, Vec::new()),
    };
    let ExprKind::Name(text) = subject.kind else {
        return None;
    };
    let name = Name {
        text,
        at: subject.at,
    };
    Some((Shaped { name, dims }, *bounds))
}
