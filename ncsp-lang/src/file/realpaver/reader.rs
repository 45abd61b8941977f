//! What every part of the grammar reads and writes.

use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;

use crate::ast::{Expr, Name, Statement, StatementKind};
use crate::diagnostic::Location;
use crate::file::cursor::{Cursor, Parsed};
use crate::file::tree;

/// What an expression is known to take. An operation has the greatest of its operands'.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Values {
    IntegerConstant,
    IntegerVariable,
    Real,
}

pub(super) struct Reader<'a> {
    pub cursor: Cursor<'a>,
    /// Declared names, which hide the keywords that they match.
    pub names: HashMap<String, Values>,
    /// Those of the function being read.
    pub parameters: Vec<Name>,
    /// The indices of each array.
    pub arrays: HashMap<String, RangeInclusive<u32>>,
    /// The names and functions whose value comes from an interval.
    pub intervals: HashSet<String>,
    /// Whether a form was seen that only version 0.4 has.
    pub is_old: bool,
    /// The first sign that stands as in `a/-b*c`.
    pub signed_divisor: Option<Location>,
    pub statements: Vec<Statement>,
}

impl Reader<'_> {
    pub fn push(&mut self, kind: StatementKind) {
        self.statements.push(kind.into());
    }

    pub fn note_interval(&mut self, name: &Name, value: &Expr) {
        if self.is_interval(value) {
            self.intervals.insert(name.text.clone());
        }
    }

    pub fn is_interval(&self, value: &Expr) -> bool {
        tree::holds_interval(value, &|name| self.intervals.contains(name))
    }

    /// One or more items between brackets, with commas.
    pub fn list<T>(
        &mut self,
        brackets: [u8; 2],
        item: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.cursor.expect(brackets[0])?;
        let mut items = vec![item(self)?];
        while self.cursor.eat(b',') {
            items.push(item(self)?);
        }
        self.cursor.expect(brackets[1])?;
        Ok(items)
    }

    pub fn natural(&mut self) -> Parsed<u32> {
        let Ok(natural) = self.cursor.next.text.parse() else {
            return self.cursor.expected("an index, written as a whole number");
        };
        self.cursor.advance();
        Ok(natural)
    }
}
