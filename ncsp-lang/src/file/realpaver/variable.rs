//! RealPaver's variables, with their types, domains and tolerances.

use std::ops::RangeInclusive;

use super::Reader;
use super::Values;
use crate::ast::{Bounds, Expr, ExprKind, Name, Statement, StatementKind};
use crate::diagnostic::Warning;
use crate::file::cursor::Parsed;
use crate::file::lexer::Kind;
use crate::file::tree;
use crate::ir::Tolerance;

/// What version 0.4 writes before a variable's name.
#[derive(Default)]
pub struct Prefix {
    is_integer: bool,
    is_hidden: bool,
}

impl Reader<'_> {
    /// `real`, `int`, and `$` for a hidden variable. Later versions leave those words free as names.
    pub fn prefix(&mut self) -> Prefix {
        let (word, next) = (self.cursor.next, self.cursor.ahead(1));
        let follows_name = ["in", "real", "integer", "binary"]
            .iter()
            .any(|it| next.is(it));
        let is_name = next.kind == Kind::Name
            && (!follows_name || next.is("in") && self.cursor.ahead(2).is("in"));
        let is_type = (word.is("real") || word.is("int")) && (is_name || next.text == "$");
        if is_type {
            self.cursor.advance();
        }
        let is_hidden = self.cursor.eat(b'$');
        self.is_old |= is_type || is_hidden;
        Prefix {
            is_integer: is_type && word.is("int"),
            is_hidden,
        }
    }

    /// The `[1..7]` of an array.
    fn indices(&mut self) -> Parsed<RangeInclusive<u32>> {
        let at = self.cursor.advance().at;
        let first = self.natural()?;
        self.separator()?;
        let last = self.natural()?;
        self.cursor.expect(b']')?;
        if !self.cursor.next.is("in") {
            return self
                .cursor
                .fail(at, "expected `in` and a domain, or indices and then `in`");
        }
        if first > last {
            return self.cursor.fail(at, "these indices run backwards");
        }
        self.is_old = true;
        Ok(first..=last)
    }

    pub fn natural(&mut self) -> Parsed<u32> {
        let Ok(natural) = self.cursor.next.text.parse() else {
            return self.cursor.expected("an index, written as a whole number");
        };
        self.cursor.advance();
        Ok(natural)
    }

    pub fn variable(&mut self, prefix: Prefix, name: Name) -> Parsed<Values> {
        let at = name.at;
        let mut dims = Vec::new();
        if self.cursor.sees(b'[') {
            let indices = self.indices()?;
            dims.push(tree::number(
                at,
                u64::from(indices.end() - indices.start()) + 1,
            ));
            self.arrays.insert(name.text.clone(), indices);
        }
        let is_binary = self.cursor.eat_keyword("binary");
        let is_integer = prefix.is_integer || is_binary || self.cursor.eat_keyword("integer");
        if !is_integer {
            self.cursor.eat_keyword("real");
        }
        let mut membership = None;
        let domain = if is_binary {
            Bounds {
                lower: tree::number(at, 0),
                upper: tree::number(at, 1),
            }
        } else if !self.cursor.eat_keyword("in") {
            return self.cursor.expected("`in` and a domain");
        } else if dims.is_empty() && self.cursor.sees(b'{') {
            let members = self.list(*b"{}", Self::expr)?;
            let cases = members
                .iter()
                .map(|member| self.takes(&name, member.clone()));
            membership = Some(tree::node(at, ExprKind::Any(cases.collect())));
            hull(members)
        } else {
            self.range()?
        };
        let mut variable = tree::variable(name, dims, Some(domain));
        (variable.is_integer, variable.is_aux) = (is_integer, prefix.is_hidden);
        if self.cursor.eat_keyword("tol") {
            variable.tolerance = Some(self.tolerance()?);
        }
        self.push(StatementKind::Variables(variable));
        if let Some(membership) = membership {
            let mut statement = Statement::from(StatementKind::Constraint(membership));
            // It is the domain, so it may well hold on all of the domain.
            statement.attributes.allowed.push(Warning::AlwaysHolds);
            self.statements.push(statement);
        }
        Ok(if is_integer {
            Values::IntegerVariable
        } else {
            Values::Real
        })
    }

    /// `(relative, absolute)`, or the older `1e-2A` and `1e-2R`.
    fn tolerance(&mut self) -> Parsed<Tolerance> {
        let at = self.cursor.next.at;
        let (relative, absolute) = if self.cursor.sees(b'(') {
            match self.list(*b"()", Self::width)?[..] {
                [relative, absolute] => (relative, absolute),
                _ => {
                    return self
                        .cursor
                        .fail(at, "a tolerance is `tol(relative, absolute)`");
                }
            }
        } else {
            let width = self.width()?;
            if self.cursor.eat_keyword("a") {
                (0.0, width)
            } else if self.cursor.eat_keyword("r") {
                (width, 0.0)
            } else {
                return self.cursor.expected("`A` (absolute) or `R` (relative)");
            }
        };
        if relative > 1.0 {
            return self.cursor.fail(at, "a relative tolerance is at most 1");
        }
        Ok(Tolerance { absolute, relative })
    }

    fn width(&mut self) -> Parsed<f64> {
        match self.cursor.next.text.parse::<f64>() {
            Ok(width) if self.cursor.next.kind == Kind::Number && width.is_finite() => {
                self.cursor.advance();
                Ok(width)
            }
            _ => self.cursor.expected("a finite tolerance with no sign"),
        }
    }
}

/// The least interval around one or more numbers and intervals.
fn hull(members: Vec<Expr>) -> Bounds {
    let outermost = |function, ends: Vec<Expr>| match ends.iter().find(|e| tree::is_infinite(e)) {
        Some(infinite) => infinite.clone(),
        None => tree::extremum(ends[0].at, function, ends),
    };
    let pairs = members
        .into_iter()
        .map(tree::ends)
        .map(|ends| (ends.lower, ends.upper));
    let (lower, upper) = pairs.unzip();
    Bounds {
        lower: outermost("min", lower),
        upper: outermost("max", upper),
    }
}
