//! Minibex's expressions. `^` groups to the left, and a sign takes the whole product after it.

use super::built_in::{FUNCTIONS, UNSUPPORTED, choice, jacobian, point_of};
use super::reader::Reader;
use super::scope::Symbol;
use super::value::{Shape, Value, element};
use super::vector::Selector;
use super::vector::{check_depth, concatenate, copy, operate, select, transpose};
use super::vector::{diagonal, map};
use crate::ast::{Bounds, Expr, ExprKind, Operator};
use crate::ast::{Range, Reduction};
use crate::diagnostic::Location;
use crate::file::cursor::{Parsed, Reported, Role};
use crate::file::lexer::{Kind, Token};
use crate::file::tree;

pub(super) fn expr(reader: &mut Reader) -> Parsed<Value> {
    let mut sum = term(reader)?;
    while let Some(operator) = tree::additive(reader.cursor.next.kind) {
        reader.cursor.advance();
        let term = term(reader)?;
        sum = operate(reader, sum, operator, term)?;
    }
    Ok(sum)
}

pub(super) fn scalar(reader: &mut Reader) -> Parsed<Expr> {
    let value = expr(reader)?;
    require_scalar(reader, value)
}

fn require_scalar(reader: &mut Reader, value: Value) -> Parsed<Expr> {
    reader.check_shape(&value, &Shape::default())?;
    Ok(value.expr)
}

fn term(reader: &mut Reader) -> Parsed<Value> {
    let mut product = factor(reader)?;
    while let Some(operator) = tree::multiplicative(reader.cursor.next.kind) {
        reader.cursor.advance();
        let factor = factor(reader)?;
        product = operate(reader, product, operator, factor)?;
    }
    Ok(product)
}

fn factor(reader: &mut Reader) -> Parsed<Value> {
    let mut value = indexed(reader)?;
    loop {
        value = match reader.cursor.next.kind {
            Kind::Symbol(b'^') => {
                reader.cursor.advance();
                let base = require_scalar(reader, value)?;
                check_depth(reader, &base)?;
                let exponent = indexed(reader)?;
                Value::scalar(tree::power(base, require_scalar(reader, exponent)?))
            }
            Kind::Symbol(b'\'') => {
                reader.cursor.advance();
                let transposed = transpose(reader, value)?;
                indices(reader, transposed)?
            }
            _ => return Ok(value),
        }
    }
}

fn indexed(reader: &mut Reader) -> Parsed<Value> {
    reader.cursor.enter()?;
    let value = primary(reader)?;
    let value = indices(reader, value)?;
    reader.cursor.leave();
    Ok(value)
}

/// `(i)` counts from 1, and `[i]` from 0.
fn indices(reader: &mut Reader, mut value: Value) -> Parsed<Value> {
    loop {
        let (close, base) = match reader.cursor.next.kind {
            Kind::Symbol(b'(') => (b')', 1),
            Kind::Symbol(b'[') => (b']', 0),
            _ => return Ok(value),
        };
        reader.cursor.advance();
        check_depth(reader, &value.expr)?;
        let mut selectors = vec![selector(reader, base)?];
        while base == 1 && selectors.len() < 3 && reader.cursor.eat(b',') {
            selectors.push(selector(reader, base)?);
        }
        reader.cursor.expect(close)?;
        value = select(reader, value, &selectors, base)?;
    }
}

fn selector(reader: &mut Reader, base: u8) -> Parsed<Selector> {
    if reader.cursor.eat(b':') {
        return Ok(Selector::All);
    }
    let first = scalar(reader)?;
    if !reader.cursor.eat(b':') {
        return Ok(Selector::One(first));
    }
    let (last, what) = (scalar(reader)?, "an end of a slice");
    Ok(Selector::Range(
        reader.count(&first, base, what)?,
        reader.count(&last, base, what)?,
    ))
}

fn primary(reader: &mut Reader) -> Parsed<Value> {
    let token = reader.cursor.next;
    let read = match token.kind {
        Kind::Number => {
            return Ok(Value::scalar(tree::number(
                token.at,
                reader.cursor.advance().text,
            )));
        }
        Kind::Name if !token.is("end") => name,
        Kind::Bits => bits,
        Kind::Symbol(b'+' | b'-') => signed,
        Kind::Symbol(b'(') => parenthesised,
        Kind::Symbol(b'[' | b'<') => interval,
        _ => return reader.cursor.expected("an expression"),
    };
    reader.cursor.advance();
    read(reader, token)
}

fn signed(reader: &mut Reader, sign: Token) -> Parsed<Value> {
    let operand = term(reader)?;
    if sign.text == "+" {
        return Ok(operand);
    }
    let (expr, shape) = (tree::negated(sign.at, operand.expr), operand.shape);
    Ok(Value { expr, shape })
}

fn parenthesised(reader: &mut Reader, open: Token) -> Parsed<Value> {
    let first = expr(reader)?;
    if reader.cursor.eat(b')') {
        return Ok(first);
    }
    let is_row = reader.cursor.sees(b',');
    let mut parts = vec![first];
    while reader.cursor.eat(if is_row { b',' } else { b';' }) {
        parts.push(expr(reader)?);
    }
    reader.cursor.expect(b')')?;
    concatenate(reader, open.at, parts, is_row)
}

/// `[lower, upper]` or `<centre, radius>`.
fn interval(reader: &mut Reader, open: Token) -> Parsed<Value> {
    let first = scalar(reader)?;
    reader.cursor.expect(b',')?;
    let second = scalar(reader)?;
    let (lower, upper) = if open.text == "[" {
        reader.cursor.expect(b']')?;
        (first, second)
    } else {
        reader.cursor.expect(b'>')?;
        let lower = tree::join(copy(reader, &first)?, Operator::Sub, copy(reader, &second)?);
        (lower, tree::join(first, Operator::Add, second))
    };
    Ok(Value::scalar(tree::uncertain(
        open.at,
        Bounds { lower, upper },
    )))
}

fn bits(reader: &mut Reader, token: Token) -> Parsed<Value> {
    let bits = u64::from_str_radix(&token.text[1..], 16).map(f64::from_bits);
    let Some(double) = bits.ok().filter(|double| double.is_finite()) else {
        return reader
            .cursor
            .fail(token.at, "these are not the 64 bits of a finite double");
    };
    Ok(Value::scalar(tree::double(token.at, double)))
}

fn name(reader: &mut Reader, token: Token) -> Parsed<Value> {
    let at = token.at;
    let named = || tree::node(at, ExprKind::Name(token.text.to_owned()));
    Ok(match reader.scope.get(token.text) {
        Some(Symbol::Named(shape)) => Value {
            expr: named(),
            shape: shape.clone(),
        },
        Some(Symbol::Number(_)) => Value::scalar(named()),
        Some(Symbol::Singleton) => Value::scalar(element(named(), tree::number(at, 0), 0)),
        Some(Symbol::Interval(value)) => {
            let Value { expr, shape } = value.clone();
            Value {
                expr: copy(reader, &expr)?,
                shape,
            }
        }
        Some(Symbol::Function { parameters, result }) => {
            call(reader, token, parameters.clone(), result.clone())?
        }
        Some(Symbol::Broken) => return Err(Reported),
        None if reader.cursor.sees(b'(') => built_in(reader, token)?,
        None if token.is("pi") || token.is("oo") => {
            if !matches!(token.text, "pi" | "oo") {
                reader.cursor.cast(token.text, at, Role::BuiltIn)?;
            }
            let kind = if token.is("pi") {
                ExprKind::Pi
            } else {
                ExprKind::Infinity
            };
            Value::scalar(tree::node(at, kind))
        }
        None => Value::scalar(named()),
    })
}

/// The `[2][3]` after a declared name.
pub(super) fn sizes(reader: &mut Reader) -> Parsed<Vec<usize>> {
    let mut sizes = Vec::new();
    while sizes.len() < 3 && reader.cursor.eat(b'[') {
        let size = scalar(reader)?;
        sizes.push(reader.count(&size, 1, "a size")?);
        reader.cursor.expect(b']')?;
    }
    Ok(sizes)
}

pub(super) fn arguments<T>(
    reader: &mut Reader,
    argument: fn(&mut Reader) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    reader.cursor.expect(b'(')?;
    let mut arguments = vec![argument(reader)?];
    while reader.cursor.eat(b',') {
        arguments.push(argument(reader)?);
    }
    reader.cursor.expect(b')')?;
    Ok(arguments)
}

/// A call of one of the file's functions.
fn call(reader: &mut Reader, name: Token, parameters: Vec<Shape>, shape: Shape) -> Parsed<Value> {
    let arguments = arguments(reader, expr)?;
    for (argument, parameter) in arguments.iter().zip(&parameters) {
        reader.check_shape(argument, parameter)?;
    }
    let arguments = arguments
        .into_iter()
        .map(|argument| argument.expr)
        .collect();
    Ok(Value {
        expr: tree::call(name.at, &tree::own_function(name.text), arguments),
        shape,
    })
}

/// A call of an undeclared name. Expansion reports it if it is unknown.
fn built_in(reader: &mut Reader, name: Token) -> Parsed<Value> {
    let (at, lowered) = (name.at, name.text.to_ascii_lowercase());
    let function = lowered.as_str();
    match function {
        "sum" => return sum(reader, at),
        "cross" | "diff" | "trace" => return on_vectors(reader, at, function),
        _ => {}
    }
    if UNSUPPORTED.contains(&function) {
        return reader
            .cursor
            .fail(at, format!("the operator `{function}` is not supported"));
    }
    let arguments = arguments(reader, scalar)?;
    Ok(Value::scalar(match function {
        "min" | "max" if arguments.len() > 2 => tree::extremum(at, function, arguments),
        "inf" | "mid" | "sup" => point_of(reader, at, function, arguments)?,
        "chi" => choice(reader, at, arguments)?,
        _ if FUNCTIONS.contains(&function) => tree::call(at, function, arguments),
        _ => tree::call(at, name.text, arguments),
    }))
}

fn on_vectors(reader: &mut Reader, at: Location, function: &str) -> Parsed<Value> {
    let mut arguments = arguments(reader, expr)?;
    let first = arguments.remove(0);
    match (function, arguments.len()) {
        // IBEX's is the diagonal, not its sum.
        ("trace", 0) => diagonal(reader, first),
        ("cross", 1) => {
            let (second, shape) = (arguments.remove(0), Shape::vector(3, false));
            for operand in [&first, &second] {
                reader.check_shape(operand, &Shape::vector(3, operand.shape.is_row))?;
            }
            let expr = tree::call(at, function, vec![first.expr, second.expr]);
            Ok(Value { expr, shape })
        }
        ("diff", 1..) => jacobian(reader, at, first, arguments),
        _ => {
            let wanted = match function {
                "trace" => "one matrix",
                "cross" => "two vectors",
                _ => "an expression, and then variables",
            };
            reader
                .cursor
                .fail(at, format!("`{function}` takes {wanted}"))
        }
    }
}

/// `(i = first:last, term)`
fn sum(reader: &mut Reader, at: Location) -> Parsed<Value> {
    reader.cursor.expect(b'(')?;
    let mark = reader.scope.open();
    let range = range(reader)?;
    let term = reader.cursor.expect(b',').and_then(|()| expr(reader));
    reader.scope.close(mark);
    let term = term?;
    reader.cursor.expect(b')')?;
    let shape = term.shape.clone();
    let expr = map(reader, term, &mut |reader, term| {
        let (start, end) = (copy(reader, &range.start)?, copy(reader, &range.end)?);
        let range = Range {
            index: range.index.clone(),
            start,
            end,
            inclusive: true,
        };
        Ok(tree::node(
            at,
            ExprKind::Reduce(Reduction::Sum, Box::new(range), Box::new(term)),
        ))
    })?;
    Ok(Value { expr, shape })
}

/// `i = first:last`, which declares `i`.
pub(super) fn range(reader: &mut Reader) -> Parsed<Range> {
    let index = reader.new_name()?;
    reader.cursor.expect(b'=')?;
    let start = scalar(reader)?;
    reader.cursor.expect(b':')?;
    let end = scalar(reader)?;
    reader
        .scope
        .declare(&index, Symbol::Named(Shape::default()));
    Ok(Range {
        index,
        start,
        end,
        inclusive: true,
    })
}
