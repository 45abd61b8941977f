//! What follows `var`, `aux`, `param`, `const`, `let` and `fn`.

use super::cursor::{Parsed, Parser};
use super::{expr, rust};
use crate::ast::{Expr, Function, Param, Shaped, StatementKind, Variables};
use crate::ir::Scalar;

const VAR_FORM: &str = "variables read `var x, q[N] in [0, 1];` or `var k: int in [0, 9];`";
const PARAM_FORM: &str = "a param reads `param r: f64;`, `param m: Interval;`, `param c: [f64; N];` or `param t: [f64];`";
const FN_FORM: &str = "a function reads `fn norm2(a, b) = a^2 + b^2;`";

pub fn variables(parser: &mut Parser, is_aux: bool) -> Parsed<StatementKind> {
    let mut names = vec![shaped(parser)?];
    while parser.eat(",") {
        names.push(shaped(parser)?);
    }
    let is_integer = parser.eat(":");
    if is_integer {
        parser.expect("int", "a variable is real unless it is declared `: int`")?;
    }
    let domain = if parser.eat("in") {
        Some(expr::bounds(parser)?)
    } else {
        None
    };
    match parser.peek() {
        "," => Err(parser.expected(
            "`;`",
            "a type and a domain apply to all the names before them: start a new statement",
        )),
        "=" => Err(parser.expected(
            "`in` or `;`",
            "a variable has a domain, as in `var x in [0, 1];`, and `let` names an expression",
        )),
        _ => Ok(StatementKind::Variables(Variables {
            names,
            domain,
            is_integer,
            is_aux,
            tolerance: None,
        })),
    }
}

fn shaped(parser: &mut Parser) -> Parsed<Shaped> {
    let name = parser.name(VAR_FORM)?;
    let mut dims = Vec::new();
    while parser.peek() == "[" {
        let help = "a matrix is declared as `m[2][3]`, and a domain follows `in`";
        dims.push(parser.group("[", help, expr::expr)?);
    }
    Ok(Shaped { name, dims })
}

pub fn params(parser: &mut Parser) -> Parsed<Vec<StatementKind>> {
    let mut names = vec![parser.name(PARAM_FORM)?];
    while parser.eat(",") {
        names.push(parser.name(PARAM_FORM)?);
    }
    parser.expect(":", PARAM_FORM)?;
    let mut dims = Vec::new();
    let (scalar, is_slice) = param_type(parser, &mut dims)?;
    if parser.peek() == "=" {
        return Err(parser.expected(
            "`;`",
            "a param gets its value at run time, and `const` names a fixed one",
        ));
    }
    let param = |name| {
        let shaped = Shaped {
            name,
            dims: dims.clone(),
        };
        StatementKind::Param(Param {
            shaped,
            scalar,
            is_slice,
        })
    };
    Ok(names.into_iter().map(param).collect())
}

/// The type of the elements, and whether it is a slice.
fn param_type(parser: &mut Parser, dims: &mut Vec<Expr>) -> Parsed<(Scalar, bool)> {
    if parser.peek() == "[" {
        return parser.group("[", PARAM_FORM, |array| {
            let start = array.here();
            let (scalar, has_slice) = param_type(array, dims)?;
            let is_slice = array.rest.is_empty();
            let message = if has_slice {
                "only the outermost size may be left open\nhelp: give the rows a size, as in `[[f64; 2]]`"
            } else if is_slice && scalar == Scalar::Count {
                "a slice holds `f64`s or `Interval`s\nhelp: an `f64` that is whole serves as an index too"
            } else {
                if !is_slice {
                    array.expect(";", PARAM_FORM)?;
                    dims.insert(0, expr::expr(array)?);
                }
                return Ok((scalar, is_slice));
            };
            Err(array.error(start.to(array.previous), message))
        });
    }
    let scalar = match rust::named_type(parser, &["f64", "Interval", "usize"]) {
        Some("f64") => Scalar::Real,
        Some("Interval") => Scalar::Interval,
        Some(_) => Scalar::Count,
        None if parser.peek() == "&" => {
            let help = "write `[f64]` with no `&`: the field will be a reference";
            return Err(parser.expected("the type of a param", help));
        }
        None => {
            let help =
                "a param is an `f64`, an `Interval`, a `usize`, or an array or a slice of them";
            return Err(parser.expected("the type of a param", help));
        }
    };
    Ok((scalar, false))
}

/// A `const` or a `let`.
pub fn definition(parser: &mut Parser, keyword: &str) -> Parsed<StatementKind> {
    let help = format!("write `{keyword} name = value;`, with no type");
    let name = parser.name(&help)?;
    parser.expect("=", &help)?;
    let value = expr::expr(parser)?;
    Ok(match keyword {
        "const" => StatementKind::Const(name, value),
        _ => StatementKind::Let(name, value),
    })
}

pub fn function(parser: &mut Parser) -> Parsed<StatementKind> {
    let name = parser.name(FN_FORM)?;
    let parameters = parser.group("(", FN_FORM, |list| list.list(|item| item.name(FN_FORM)))?;
    parser.expect("=", FN_FORM)?;
    let body = expr::expr(parser)?;
    parser.functions.insert(name.text.clone());
    Ok(StatementKind::Function(Function {
        name,
        parameters,
        locals: Vec::new(),
        body,
    }))
}
