//! What every part of the grammar reads and writes.

use super::scope::Scope;
use super::value::{Shape, Value};
use crate::ast::{Expr, Name};
use crate::file::cursor::{Cursor, Mark, Parsed};
use crate::file::lexer::Token;
use crate::limits;

pub(super) fn opens_block(token: &Token) -> bool {
    let keywords = [
        "constants",
        "variables",
        "function",
        "minimize",
        "constraints",
    ];
    keywords.iter().any(|keyword| token.is(keyword))
}

pub(super) struct Reader<'a> {
    pub cursor: Cursor<'a>,
    pub scope: Scope,
    /// How many more nodes may be made by writing vectors out as components.
    pub allowance: usize,
}

impl Reader<'_> {
    pub fn new_name(&mut self) -> Parsed<Name> {
        let name = self.cursor.name()?;
        if self.scope.get(&name.text).is_some() {
            return self
                .cursor
                .fail(name.at, format!("`{}` is declared twice", name.text));
        }
        Ok(name)
    }

    pub fn skip_statement(&mut self, mark: Mark) {
        let is_separator =
            |token: &Token| token.text == ";" || token.is("end") || opens_block(token);
        self.cursor.recover(mark, is_separator);
        if !self.cursor.eat(b';') && mark == self.cursor.mark() {
            self.cursor.advance();
        }
    }

    /// An integer that the reader itself needs, to know a shape.
    pub fn count(&mut self, expr: &Expr, least: u8, what: &str) -> Parsed<usize> {
        let range = f64::from(least)..=limits::STEPS as f64;
        match self.scope.evaluate(expr) {
            Some(count) if count.fract() == 0.0 && range.contains(&count) => Ok(count as usize),
            _ => {
                let most = limits::STEPS;
                let message = format!("{what} must be a constant integer from {least} to {most}");
                self.cursor.fail(expr.at, message)
            }
        }
    }

    pub fn check_shape(&mut self, value: &Value, wanted: &Shape) -> Parsed<()> {
        if value.shape == *wanted {
            return Ok(());
        }
        self.cursor.fail(
            value.expr.at,
            format!("expected {wanted}, found {}", value.shape),
        )
    }
}
