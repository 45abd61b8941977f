//! RealPaver's constraints. Tables, conditionals and pieces become disjunctions.

use super::{Reader, Values};
use crate::ast::{Expr, ExprKind, Name, Operator, Relation};
use crate::file::cursor::Parsed;
use crate::file::lexer::Kind;
use crate::file::tree;

impl Reader<'_> {
    /// The variable equals the number, or lies in the interval.
    pub fn takes(&self, variable: &Name, value: Expr) -> Expr {
        if self.is_interval(&value) {
            tree::within(tree::named(variable), tree::ends(value))
        } else {
            tree::compare(tree::named(variable), Relation::Equal, value)
        }
    }

    pub fn constraint(&mut self) -> Parsed<Expr> {
        // In version 0.4, `$` marks a redundant constraint, and `_name:` labels one.
        self.is_old |= self.cursor.eat(b'$');
        if self.cursor.next.text.starts_with('_') && self.cursor.ahead(1).text == ":" {
            self.is_old = true;
            self.cursor.advance();
            self.cursor.advance();
        }
        let guard = self.atom()?;
        if self.cursor.next.kind != Kind::Implies {
            return Ok(guard);
        }
        self.cursor.advance();
        let at = guard.at;
        let mut cases = self.violations(guard)?;
        cases.push(self.atom()?);
        Ok(tree::node(at, ExprKind::Any(cases)))
    }

    fn atom(&mut self) -> Parsed<Expr> {
        let first = self.cursor.next;
        let is_table = first.is("table");
        if (is_table || first.is("piecewise")) && !self.is_declared(first.text) {
            self.cursor.advance();
            self.cursor.enter()?;
            self.cursor.expect(b'(')?;
            let cases = if is_table {
                self.rows()?
            } else {
                self.pieces()?
            };
            self.cursor.expect(b')')?;
            self.cursor.leave();
            return Ok(tree::node(first.at, ExprKind::Any(cases)));
        }
        let left = self.expr()?;
        if self.cursor.eat_keyword("in") {
            return Ok(tree::within(left, self.range()?));
        }
        let is_old = self.cursor.sees(b'=');
        self.is_old |= is_old;
        let relation = self.cursor.relation(if is_old { "=" } else { "==" })?;
        Ok(tree::compare(left, relation, self.expr()?))
    }

    /// `{x, y}, {x1, y1, x2, y2, …}`
    fn rows(&mut self) -> Parsed<Vec<Expr>> {
        let columns = self.list(*b"{}", |reader| reader.cursor.name())?;
        self.cursor.expect(b',')?;
        let at = self.cursor.next.at;
        let cells = self.list(*b"{}", Self::expr)?;
        let (count, width) = (cells.len(), columns.len());
        if count % width != 0 {
            let message = format!("{count} values do not fill rows of {width} variables");
            return self.cursor.fail(at, message);
        }
        let row = |row: &[Expr]| {
            let cells = columns
                .iter()
                .zip(row)
                .map(|(name, cell)| self.takes(name, cell.clone()));
            tree::node(row[0].at, ExprKind::All(cells.collect()))
        };
        Ok(cells.chunks(width).map(row).collect())
    }

    /// `x, {[a, b]: constraint, …}`
    fn pieces(&mut self) -> Parsed<Vec<Expr>> {
        let variable = self.cursor.name()?;
        self.cursor.expect(b',')?;
        let pieces = self.list(*b"{}", |reader| {
            let interval = reader.range()?;
            reader.cursor.expect(b':')?;
            Ok((interval, reader.atom()?))
        })?;
        let case = |(interval, body): (_, Expr)| {
            let guard = tree::within(tree::named(&variable), interval);
            tree::node(body.at, ExprKind::All(vec![guard, body]))
        };
        Ok(pieces.into_iter().map(case).collect())
    }

    /// The ways in which a condition can be false.
    fn violations(&mut self, condition: Expr) -> Parsed<Vec<Expr>> {
        Ok(match condition.kind {
            ExprKind::Compare(left, mut rest) => match (*left, rest.remove(0)) {
                (a, (Relation::Equal, b)) => {
                    vec![self.less(a.clone(), b.clone()), self.less(b, a)]
                }
                (a, (Relation::Different, b)) => vec![tree::compare(a, Relation::Equal, b)],
                (a, (Relation::AtMost, b)) => vec![self.less(b, a)],
                (a, (Relation::AtLeast, b)) => vec![self.less(a, b)],
                (a, (Relation::Less, b)) => vec![tree::compare(a, Relation::AtLeast, b)],
                (a, (Relation::Greater, b)) => vec![tree::compare(a, Relation::AtMost, b)],
            },
            ExprKind::In(value, bounds) => {
                let sides = [((*value).clone(), bounds.lower), (bounds.upper, *value)];
                let finite = sides
                    .into_iter()
                    .filter(|(a, b)| !tree::is_infinite(a) && !tree::is_infinite(b));
                finite.map(|(a, b)| self.less(a, b)).collect()
            }
            _ => {
                let message = "a table or a piecewise constraint is not supported before `->`";
                return self.cursor.fail(condition.at, message);
            }
        })
    }

    /// `a < b`. That prunes as `a <= b` does, so it would never rule out `a == b`, which for an
    /// integer is a whole case. There `k < b` is `k + 1 <= ceil(b)`, and `a < k` is
    /// `floor(a) + 1 <= k`.
    fn less(&self, a: Expr, b: Expr) -> Expr {
        let at = a.at;
        let (a, b) = match (self.values(&a), self.values(&b)) {
            (Values::IntegerVariable, Values::Real) => (a, tree::call(at, "ceil", vec![b])),
            (Values::Real, Values::IntegerVariable) => (tree::call(at, "floor", vec![a]), b),
            (Values::Real, _) | (_, Values::Real) => return tree::compare(a, Relation::Less, b),
            _ => (a, b),
        };
        let successor = tree::join(a, Operator::Add, tree::number(at, 1));
        tree::compare(successor, Relation::AtMost, b)
    }

    pub fn values(&self, expr: &Expr) -> Values {
        let is_natural = |expr: &Expr| matches!(&expr.kind, ExprKind::Number(text) if text.parse::<u64>().is_ok());
        match &expr.kind {
            _ if is_natural(expr) => Values::IntegerConstant,
            ExprKind::Name(name) => self.names.get(name).copied().unwrap_or(Values::Real),
            ExprKind::Neg(operand) | ExprKind::End(_, operand) => self.values(operand),
            ExprKind::Index { array, .. } => self.values(array),
            ExprKind::Power(base, exponent) if is_natural(exponent) => self.values(base),
            ExprKind::Chain(first, rest) if rest.iter().all(|link| link.0 != Operator::Div) => {
                let others = rest.iter().map(|(_, operand)| self.values(operand));
                others.fold(self.values(first), Values::max)
            }
            _ => Values::Real,
        }
    }
}
