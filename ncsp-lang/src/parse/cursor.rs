//! The parser's position, and the steps that every rule takes.

use std::collections::HashSet;
use std::mem::replace;

use super::tokens::{Group, Kind, Token};
use crate::ast::{Expr, Name};
use crate::diagnostic::{Diagnostics, Location};
use crate::limits;

/// A syntax error that is in the diagnostics already.
pub struct Reported;

pub type Parsed<T> = Result<T, Reported>;

pub struct Parser<'a> {
    /// What is left of the current group.
    pub rest: &'a [Token],
    /// The token last taken, or the current group's opening delimiter.
    pub previous: Location,
    pub diagnostics: &'a mut Diagnostics,
    depth: usize,
    /// The greatest depth within the operand being parsed.
    deepest: usize,
    /// Whether the current model has had its error about nesting.
    pub reported_depth: bool,
    /// The current model's functions so far. Its own `min` or `max` may take a condition `x in …`.
    pub functions: HashSet<String>,
}

/// The rule for an expression, which those of its parts recurse into.
pub type Rule = fn(&mut Parser) -> Parsed<Expr>;

impl<'a> Parser<'a> {
    pub fn new(tokens: &'a [Token], diagnostics: &'a mut Diagnostics) -> Self {
        Self {
            rest: tokens,
            previous: proc_macro2::Span::call_site().into(),
            diagnostics,
            depth: 0,
            deepest: 0,
            reported_depth: false,
            functions: HashSet::new(),
        }
    }

    /// The text of the next token, empty at the end.
    pub fn peek(&self) -> &'a str {
        match self.rest {
            [next, ..] => &next.text,
            [] => "",
        }
    }

    /// The next token, or the last one at the end.
    pub fn here(&self) -> Location {
        self.rest.first().map_or(self.previous, |next| next.at)
    }

    pub fn advance(&mut self) {
        if let [next, rest @ ..] = self.rest {
            (self.previous, self.rest) = (next.at, rest);
        }
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.peek() == text;
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, text: &str, help: &str) -> Parsed<()> {
        if self.eat(text) {
            return Ok(());
        }
        Err(self.expected(&format!("`{text}`"), help))
    }

    pub fn error(&mut self, at: Location, message: impl Into<String>) -> Reported {
        self.diagnostics.error(at, message);
        Reported
    }

    /// Reports the next token. `help` may be empty.
    pub fn expected(&mut self, what: &str, help: &str) -> Reported {
        let mut message = match self.rest.first() {
            Some(Token {
                kind: Kind::TooDeep,
                ..
            }) => return self.too_deep(),
            Some(next) => format!("expected {what}, found `{}`", next.text),
            None => format!("expected {what} after this"),
        };
        if !help.is_empty() {
            message = format!("{message}\nhelp: {help}");
        }
        self.error(self.here(), message)
    }

    /// Reports a token that stands where `end` should, after a whole expression.
    pub fn stray_token(&mut self, end: &str, help: &str) -> Reported {
        let starts_operand = self.rest.first().is_some_and(|next| {
            matches!(next.kind, Kind::Word(_) | Kind::Literal) || next.text == "("
        });
        let help = match self.peek() {
            "&" | "and" => "a conjunction is written with `&&`",
            "|" | "or" => "a disjunction is written with `||`",
            "::" | "!" => {
                "a model cannot see Rust's items: pass the value in with `param name: f64;`"
            }
            "as" => "numbers are real and have no types: remove the cast",
            _ if starts_operand && help.is_empty() => "if this is a product, it needs a `*`",
            _ => help,
        };
        self.expected(end, help)
    }

    pub fn name(&mut self, help: &str) -> Parsed<Name> {
        match self.rest.first() {
            Some(next) if next.is_word() && next.text != "in" => {
                self.advance();
                let text = next
                    .text
                    .strip_prefix("r#")
                    .unwrap_or(&next.text)
                    .to_owned();
                Ok(Name { text, at: next.at })
            }
            _ => Err(self.expected("a name", help)),
        }
    }

    /// The next token, if it is a group that opens with `opening`.
    pub fn peek_group(&self, opening: &str) -> Option<&'a Group> {
        match self.rest.first() {
            Some(Token {
                kind: Kind::Group(group),
                text,
                ..
            }) if text == opening => Some(group),
            _ => None,
        }
    }

    /// Reads all of the next token, a group, with `rule`. Moves past it even after an error inside.
    pub fn group<T>(
        &mut self,
        opening: &str,
        help: &str,
        rule: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let Some(group) = self.peek_group(opening) else {
            return Err(self.expected(&format!("`{opening}`"), help));
        };
        let outside = replace(&mut self.rest, &group.tokens);
        self.previous = group.source.span_open().into();
        let result = self.nested(rule).and_then(|parsed| match self.rest {
            [] => Ok(parsed),
            _ => Err(self.stray_token("the closing bracket", help)),
        });
        self.rest = outside;
        self.advance();
        result
    }

    /// Items between commas, up to the end of the current group.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.rest.is_empty() {
            items.push(item(self)?);
            if !self.eat(",") {
                break;
            }
        }
        Ok(items)
    }

    /// Runs `rule` one level deeper.
    pub fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth > limits::NESTING {
            return Err(self.too_deep());
        }
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        let result = rule(self);
        self.depth -= 1;
        result
    }

    /// Runs `rule`, which may [`wrap`](Self::wrap) what it has parsed so far.
    pub fn wrappable<T>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> T {
        let outside = replace(&mut self.deepest, self.depth);
        let result = rule(self);
        self.deepest = self.deepest.max(outside);
        result
    }

    /// Counts a method call or an index, which puts its whole receiver one level deeper.
    pub fn wrap(&mut self) -> Parsed<()> {
        if self.deepest > limits::NESTING {
            return Err(self.too_deep());
        }
        self.deepest += 1;
        Ok(())
    }

    fn too_deep(&mut self) -> Reported {
        if !replace(&mut self.reported_depth, true) {
            let message = format!(
                "this is nested more than {} levels deep\nhelp: name an inner part with `let`",
                limits::NESTING
            );
            self.error(self.here(), message);
        }
        Reported
    }
}
