//! Expressions and conditions, from the loosest operator to the tightest.

use std::rc::Rc;

use super::cursor::{Parsed, Parser};
use super::tokens::Kind;
use super::{choice, literal, quantifier};
use crate::ast::{Bounds, End, Expr, ExprKind, Operator, Range, Reduction, Relation};
use crate::diagnostic::Location;

pub fn expr(parser: &mut Parser) -> Parsed<Expr> {
    junction(parser, "||", ExprKind::Any, |parser| {
        junction(parser, "&&", ExprKind::All, comparison)
    })
}

/// An expression that starts at `start` and ends with the token last taken.
fn since(parser: &Parser, start: Location, kind: ExprKind) -> Expr {
    Expr {
        at: start.to(parser.previous),
        kind,
    }
}

fn junction(
    parser: &mut Parser,
    sign: &str,
    kind: fn(Vec<Expr>) -> ExprKind,
    part: fn(&mut Parser) -> Parsed<Expr>,
) -> Parsed<Expr> {
    let first = part(parser)?;
    if parser.peek() != sign {
        return Ok(first);
    }
    let start = first.at;
    let mut parts = vec![first];
    while parser.eat(sign) {
        parts.push(part(parser)?);
    }
    Ok(since(parser, start, kind(parts)))
}

fn comparison(parser: &mut Parser) -> Parsed<Expr> {
    let first = sum(parser)?;
    let start = first.at;
    if parser.eat("in") {
        let bounds = bounds(parser)?;
        return Ok(since(parser, start, ExprKind::In(Box::new(first), bounds)));
    }
    let mut rest = Vec::new();
    let mut is_misspelt = false;
    loop {
        let relation = match parser.peek() {
            "==" => Relation::Equal,
            "<=" => Relation::AtMost,
            ">=" => Relation::AtLeast,
            "<" => Relation::Less,
            ">" => Relation::Greater,
            "!=" => Relation::Different,
            sign => {
                let Some(message) = misspelt_relation(sign) else {
                    break;
                };
                parser.error(parser.here(), message);
                is_misspelt = true;
                Relation::Equal
            }
        };
        parser.advance();
        rest.push((relation, sum(parser)?));
    }
    if is_misspelt {
        // The sides are still checked, but nothing is concluded from a guessed relation.
        rest.push((Relation::Equal, since(parser, start, ExprKind::Error)));
    }
    if rest.is_empty() {
        return Ok(first);
    }
    Ok(since(
        parser,
        start,
        ExprKind::Compare(Box::new(first), rest),
    ))
}

pub fn bounds(parser: &mut Parser) -> Parsed<Box<Bounds>> {
    let help = "an interval reads `[lower, upper]` or `lower..=upper`";
    if parser.peek() == "[" {
        return parser.group("[", help, |pair| {
            let lower = bound(pair)?;
            pair.expect(",", help)?;
            let upper = bound(pair)?;
            pair.eat(",");
            Ok(Box::new(Bounds { lower, upper }))
        });
    }
    if parser
        .peek_group("(")
        .is_some_and(|pair| pair.tokens.iter().any(|token| token.text == ","))
    {
        return Err(parser.expected("an interval", help));
    }
    let lower = sum(parser)?;
    if parser.eat("..") {
        parser.error(
            parser.previous,
            "an interval includes its upper bound\nhelp: write `..=`",
        );
    } else if !parser.eat("..=") {
        let (at, range) = (lower.at, Rc::new(lower));
        let [lower, upper] = [End::Lower, End::Upper].map(|end| Expr {
            at,
            kind: ExprKind::RangeEnd(end, Rc::clone(&range)),
        });
        return Ok(Box::new(Bounds { lower, upper }));
    }
    Ok(Box::new(Bounds {
        lower,
        upper: sum(parser)?,
    }))
}

/// `[[0, 1], [2, 3]]` could be two intervals or two arrays of bounds, so it is neither.
fn bound(parser: &mut Parser) -> Parsed<Expr> {
    let bound = sum(parser)?;
    if let ExprKind::Array(_) = bound.kind {
        let message = "a bound cannot be a list\nhelp: for a domain per element, name two `const` arrays and write `in [LOWER, UPPER]`";
        return Err(parser.error(bound.at, message));
    }
    Ok(bound)
}

/// `i in 0..N` or `i in 0..=N`.
pub fn range(parser: &mut Parser, help: &str) -> Parsed<Range> {
    let index = parser.name(help)?;
    parser.expect("in", help)?;
    let start = sum(parser)?;
    let inclusive = parser.eat("..=");
    if !inclusive {
        parser.expect("..", help)?;
    }
    Ok(Range {
        index,
        start,
        end: sum(parser)?,
        inclusive,
    })
}

fn sum(parser: &mut Parser) -> Parsed<Expr> {
    chain(parser, product, |sign| match sign {
        "+" => Some(Operator::Add),
        "-" => Some(Operator::Sub),
        _ => None,
    })
}

fn product(parser: &mut Parser) -> Parsed<Expr> {
    chain(parser, signed, |sign| match sign {
        "*" => Some(Operator::Mul),
        "/" => Some(Operator::Div),
        "%" => Some(Operator::Rem),
        _ => None,
    })
}

fn chain(
    parser: &mut Parser,
    operand: fn(&mut Parser) -> Parsed<Expr>,
    operator: fn(&str) -> Option<Operator>,
) -> Parsed<Expr> {
    let first = operand(parser)?;
    let mut rest = Vec::new();
    while let Some(operator) = operator(parser.peek()) {
        parser.advance();
        rest.push((operator, operand(parser)?));
    }
    if rest.is_empty() {
        return Ok(first);
    }
    Ok(since(
        parser,
        first.at,
        ExprKind::Chain(Box::new(first), rest),
    ))
}

fn signed(parser: &mut Parser) -> Parsed<Expr> {
    while parser.eat("+") {}
    if let sign @ ("-" | "!") = parser.peek() {
        parser.advance();
        let (start, kind) = (
            parser.previous,
            if sign == "-" {
                ExprKind::Neg
            } else {
                ExprKind::Not
            },
        );
        let operand = parser.nested(signed)?;
        return Ok(since(parser, start, kind(Box::new(operand))));
    }
    let base = parser.wrappable(postfix)?;
    if parser.eat("**") {
        parser.error(
            parser.previous,
            "`**` is not an operator\nhelp: a power is written with `^`",
        );
    } else if !parser.eat("^") {
        return Ok(base);
    }
    let exponent = parser.nested(signed)?;
    Ok(since(
        parser,
        base.at,
        ExprKind::Power(Box::new(base), Box::new(exponent)),
    ))
}

fn postfix(parser: &mut Parser) -> Parsed<Expr> {
    let mut operand = operand(parser)?;
    while matches!(parser.peek(), "[" | ".") {
        parser.wrap()?;
        let start = operand.at;
        let kind = if parser.eat(".") {
            method_call(parser, operand)?
        } else {
            indices(parser, operand)
        };
        operand = since(parser, start, kind);
    }
    Ok(operand)
}

fn indices(parser: &mut Parser, array: Expr) -> ExprKind {
    let mut indices = Vec::new();
    while parser.peek() == "[" {
        let index = parser.group("[", "an element of a matrix is `m[i][j]`", expr);
        indices.push(index.unwrap_or_else(|_| since(parser, parser.previous, ExprKind::Error)));
    }
    ExprKind::Index {
        array: Box::new(array),
        indices,
        base: 0,
    }
}

fn method_call(parser: &mut Parser, receiver: Expr) -> Parsed<ExprKind> {
    let help = match (&receiver.kind, parser.peek().starts_with(['e', 'E'])) {
        (ExprKind::Number(_), true) => "an exponent needs a digit after the point: `1.0e3`",
        _ => "a method is called as `x.sin()`, and an element is `x[0]`",
    };
    if parser
        .rest
        .get(1)
        .is_none_or(|arguments| arguments.text != "(")
    {
        return Err(parser.expected("a method call", help));
    }
    let name = parser.name(help)?;
    Ok(
        expressions(parser, "(").map_or(ExprKind::Error, |mut arguments| {
            arguments.insert(0, receiver);
            ExprKind::Call(name, arguments)
        }),
    )
}

fn expressions(parser: &mut Parser, opening: &str) -> Parsed<Vec<Expr>> {
    parser.group(opening, "", |list| list.list(expr))
}

/// An error inside brackets stays inside them.
fn operand(parser: &mut Parser) -> Parsed<Expr> {
    let start = parser.here();
    let kind = match (parser.rest.first().map(|next| &next.kind), parser.peek()) {
        (Some(Kind::Literal), text) => number(parser, text),
        _ if choice::starts_choice(parser.rest) => Ok(choice::choice(parser, expr)?),
        (Some(Kind::Word(_)), word) if word != "in" => name_or_call(parser),
        (_, "(") => parser.group("(", "", expr).map(|inner| inner.kind),
        (_, "[") => expressions(parser, "[").map(ExprKind::Array),
        (_, sign) => {
            let help = match sign {
                "." => "a number starts with a digit: `0.5`",
                "|" => "an absolute value is written `abs(x)`",
                _ => "",
            };
            return Err(parser.expected("an expression", help));
        }
    };
    Ok(since(parser, start, kind.unwrap_or(ExprKind::Error)))
}

/// A literal made by another macro may carry its sign.
fn number(parser: &mut Parser, text: &str) -> Parsed<ExprKind> {
    parser.advance();
    let magnitude = text.strip_prefix('-');
    let number = literal::number(magnitude.unwrap_or(text))
        .map_err(|message| parser.error(parser.previous, message))?;
    let number = ExprKind::Number(number);
    Ok(match magnitude {
        Some(_) => ExprKind::Neg(Box::new(since(parser, parser.previous, number))),
        None => number,
    })
}

fn name_or_call(parser: &mut Parser) -> Parsed<ExprKind> {
    let name = parser.name("")?;
    let Some(arguments) = parser.peek_group("(") else {
        return Ok(ExprKind::Name(name.text));
    };
    let has_range = arguments
        .tokens
        .get(1)
        .is_some_and(|second| second.text == "in");
    let reduction = match &*name.text {
        "sum" if has_range => Reduction::Sum,
        "prod" if has_range => Reduction::Product,
        "min" if has_range && !parser.functions.contains(&name.text) => Reduction::Min,
        "max" if has_range && !parser.functions.contains(&name.text) => Reduction::Max,
        "all" if has_range => Reduction::All,
        "any" if has_range => Reduction::Any,
        "at_least" if !parser.functions.contains(&name.text) => return at_least(parser),
        word @ ("forall" | "exists")
            if quantifier::starts_binding(&arguments.tokens)
                && !parser.functions.contains(word) =>
        {
            return quantifier::quantifier(parser, word, expr);
        }
        _ => return Ok(ExprKind::Call(name, expressions(parser, "(")?)),
    };
    let help = format!("write `{}(i in 0..N, …)`", name.text);
    parser.group("(", &help, |inner| {
        let range = range(inner, &help)?;
        inner.expect(",", &help)?;
        let body = expr(inner)?;
        inner.eat(",");
        Ok(ExprKind::Reduce(reduction, Box::new(range), Box::new(body)))
    })
}

fn at_least(parser: &mut Parser) -> Parsed<ExprKind> {
    let help = "write `at_least(k, i in 0..N, …)`";
    parser.group("(", help, |inner| {
        let count = sum(inner)?;
        inner.expect(",", help)?;
        let range = range(inner, help)?;
        inner.expect(",", help)?;
        let body = expr(inner)?;
        inner.eat(",");
        Ok(ExprKind::AtLeast(
            Box::new(count),
            Box::new(range),
            Box::new(body),
        ))
    })
}

fn misspelt_relation(sign: &str) -> Option<&'static str> {
    Some(match sign {
        "=" => "`=` is not a relation\nhelp: an equation is written with `==`",
        "=<" => "`=<` is not a relation\nhelp: write `<=`",
        "=>" => "`=>` is not a relation\nhelp: write `>=`, or a disjunction for an implication",
        _ => return None,
    })
}
