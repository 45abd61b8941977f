//! RealPaver's constraints. Tables, conditionals and pieces become disjunctions.

use super::expr::{expr, is_declared, range};
use super::reader::{Reader, Values};
use crate::ast::{Expr, ExprKind, Name, Operator, Relation};
use crate::file::cursor::Parsed;
use crate::file::lexer::Kind;
use crate::file::tree;

/// The variable equals the number, or lies in the interval.
pub(super) fn takes(reader: &Reader, variable: &Name, value: Expr) -> Expr {
    if reader.is_interval(&value) {
        tree::within(tree::named(variable), tree::ends(value))
    } else {
        tree::compare(tree::named(variable), Relation::Equal, value)
    }
}

pub(super) fn constraint(reader: &mut Reader) -> Parsed<Expr> {
    // In version 0.4, `$` marks a redundant constraint, and `_name:` labels one.
    reader.is_old |= reader.cursor.eat(b'$');
    if reader.cursor.next.text.starts_with('_') && reader.cursor.ahead(1).text == ":" {
        reader.is_old = true;
        reader.cursor.advance();
        reader.cursor.advance();
    }
    let guard = atom(reader)?;
    if reader.cursor.next.kind != Kind::Implies {
        return Ok(guard);
    }
    reader.cursor.advance();
    let at = guard.at;
    let mut cases = violations(reader, guard)?;
    cases.push(atom(reader)?);
    Ok(tree::node(at, ExprKind::Any(cases)))
}

fn atom(reader: &mut Reader) -> Parsed<Expr> {
    let first = reader.cursor.next;
    let is_table = first.is("table");
    if (is_table || first.is("piecewise")) && !is_declared(reader, first.text) {
        reader.cursor.advance();
        reader.cursor.enter()?;
        reader.cursor.expect(b'(')?;
        let cases = if is_table {
            rows(reader)?
        } else {
            pieces(reader)?
        };
        reader.cursor.expect(b')')?;
        reader.cursor.leave();
        return Ok(tree::node(first.at, ExprKind::Any(cases)));
    }
    let left = expr(reader)?;
    if reader.cursor.eat_keyword("in") {
        return Ok(tree::within(left, range(reader)?));
    }
    let is_old = reader.cursor.sees(b'=');
    reader.is_old |= is_old;
    let relation = reader.cursor.relation(if is_old { "=" } else { "==" })?;
    Ok(tree::compare(left, relation, expr(reader)?))
}

/// `{x, y}, {x1, y1, x2, y2, …}`
fn rows(reader: &mut Reader) -> Parsed<Vec<Expr>> {
    let columns = reader.list(*b"{}", |reader| reader.cursor.name())?;
    reader.cursor.expect(b',')?;
    let at = reader.cursor.next.at;
    let cells = reader.list(*b"{}", expr)?;
    let (count, width) = (cells.len(), columns.len());
    if count % width != 0 {
        let message = format!("{count} values do not fill rows of {width} variables");
        return reader.cursor.fail(at, message);
    }
    let row = |row: &[Expr]| {
        let cells = columns
            .iter()
            .zip(row)
            .map(|(name, cell)| takes(reader, name, cell.clone()));
        tree::node(row[0].at, ExprKind::All(cells.collect()))
    };
    Ok(cells.chunks(width).map(row).collect())
}

/// `x, {[a, b]: constraint, …}`
fn pieces(reader: &mut Reader) -> Parsed<Vec<Expr>> {
    let variable = reader.cursor.name()?;
    reader.cursor.expect(b',')?;
    let pieces = reader.list(*b"{}", |reader| {
        let interval = range(reader)?;
        reader.cursor.expect(b':')?;
        Ok((interval, atom(reader)?))
    })?;
    let case = |(interval, body): (_, Expr)| {
        let guard = tree::within(tree::named(&variable), interval);
        tree::node(body.at, ExprKind::All(vec![guard, body]))
    };
    Ok(pieces.into_iter().map(case).collect())
}

/// The ways in which a condition can be false.
fn violations(reader: &mut Reader, condition: Expr) -> Parsed<Vec<Expr>> {
    Ok(match condition.kind {
        ExprKind::Compare(left, mut rest) => match (*left, rest.remove(0)) {
            (a, (Relation::Equal, b)) => {
                vec![less(reader, a.clone(), b.clone()), less(reader, b, a)]
            }
            (a, (Relation::Different, b)) => vec![tree::compare(a, Relation::Equal, b)],
            (a, (Relation::AtMost, b)) => vec![less(reader, b, a)],
            (a, (Relation::AtLeast, b)) => vec![less(reader, a, b)],
            (a, (Relation::Less, b)) => vec![tree::compare(a, Relation::AtLeast, b)],
            (a, (Relation::Greater, b)) => vec![tree::compare(a, Relation::AtMost, b)],
        },
        ExprKind::In(value, bounds) => {
            let sides = [((*value).clone(), bounds.lower), (bounds.upper, *value)];
            let finite = sides
                .into_iter()
                .filter(|(a, b)| !tree::is_infinite(a) && !tree::is_infinite(b));
            finite.map(|(a, b)| less(reader, a, b)).collect()
        }
        _ => {
            let message = "a table or a piecewise constraint is not supported before `->`";
            return reader.cursor.fail(condition.at, message);
        }
    })
}

/// `a < b`. That prunes as `a <= b` does, so it would never rule out `a == b`, which for an
/// integer is a whole case. There `k < b` is `k + 1 <= ceil(b)`, and `a < k` is
/// `floor(a) + 1 <= k`.
fn less(reader: &Reader, a: Expr, b: Expr) -> Expr {
    let at = a.at;
    let (a, b) = match (values(reader, &a), values(reader, &b)) {
        (Values::IntegerVariable, Values::Real) => (a, tree::call(at, "ceil", vec![b])),
        (Values::Real, Values::IntegerVariable) => (tree::call(at, "floor", vec![a]), b),
        (Values::Real, _) | (_, Values::Real) => return tree::compare(a, Relation::Less, b),
        _ => (a, b),
    };
    let successor = tree::join(a, Operator::Add, tree::number(at, 1));
    tree::compare(successor, Relation::AtMost, b)
}

pub(super) fn values(reader: &Reader, expr: &Expr) -> Values {
    let is_natural =
        |expr: &Expr| matches!(&expr.kind, ExprKind::Number(text) if text.parse::<u64>().is_ok());
    match &expr.kind {
        _ if is_natural(expr) => Values::IntegerConstant,
        ExprKind::Name(name) => reader.names.get(name).copied().unwrap_or(Values::Real),
        ExprKind::Neg(operand) | ExprKind::End(_, operand) => values(reader, operand),
        ExprKind::Index { array, .. } => values(reader, array),
        ExprKind::Power(base, exponent) if is_natural(exponent) => values(reader, base),
        ExprKind::Chain(first, rest) if rest.iter().all(|link| link.0 != Operator::Div) => {
            let others = rest.iter().map(|(_, operand)| values(reader, operand));
            others.fold(values(reader, first), Values::max)
        }
        _ => Values::Real,
    }
}
