//! `if p { a } else if q { b } else { c }`.

use super::cursor::{Parsed, Parser, Rule};
use super::tokens::{Kind, Token};
use crate::ast::{Expr, ExprKind};

const FORM: &str = "a choice reads `if x > 0 { a } else { b }`";

/// Whether these tokens start with an `if` that is no name. A model may have declared one, so where
/// the next token could follow a name too, only an `else` tells.
pub fn starts_choice(tokens: &[Token]) -> bool {
    let [first, second, ..] = tokens else {
        return false;
    };
    if first.text != "if" {
        return false;
    }
    if !matches!(&*second.text, "(" | "[" | "-" | "+") {
        let is_operand = second.is_word() || matches!(second.kind, Kind::Literal | Kind::TooDeep);
        return second.text == "!" || is_operand && second.text != "in";
    }
    let mut rest = tokens[1..].iter();
    let end = rest.find(|token| matches!(&*token.text, "{" | ";" | "if"));
    end.is_some_and(|end| end.text == "{") && rest.next().is_some_and(|next| next.text == "else")
}

/// A chain of `else if` is flat, and so one level of nesting however long it is.
pub fn choice(parser: &mut Parser, expr: Rule) -> Parsed<ExprKind> {
    let mut parts = Vec::new();
    while parser.eat("if") {
        parts.push(parser.nested(expr)?);
        parts.push(branch(parser, expr)?);
        let help = "an `if` has a value in both cases; an implication reads `!(p) || q`";
        parser.expect("else", help)?;
    }
    parts.push(branch(parser, expr)?);
    Ok(ExprKind::If(parts))
}

/// One expression in braces, or several conditions with `;` between them.
fn branch(parser: &mut Parser, expr: Rule) -> Parsed<Expr> {
    parser.group("{", FORM, |block| {
        if matches!(block.peek(), "let" | "for") && block.rest.get(1).is_some_and(Token::is_word) {
            let help = "a branch holds no statements: put a `let` before the `if`, and write `all(…)` for a loop";
            return Err(block.expected("an expression", help));
        }
        let mut parts = vec![expr(block)?];
        while block.eat(";") && !block.rest.is_empty() {
            parts.push(expr(block)?);
        }
        Ok(match parts.len() {
            1 => parts.remove(0),
            _ => Expr { at: parts[0].at.to(block.previous), kind: ExprKind::All(parts) },
        })
    })
}
