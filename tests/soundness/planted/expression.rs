//! Expression trees, evaluated as they are written: no rewriting, kernels or contractors.

use std::fmt;
use std::rc::Rc;

use ncsp::__private::{Arith, Portable};
use ncsp::Interval;

use crate::mix::span;

/// Its name, its range, and whether it is surely defined on an operand.
pub type Unary = (&'static str, fn(Portable) -> Portable, fn(Interval) -> bool);
pub type Binary = (
    &'static str,
    fn(Portable, Portable) -> Portable,
    fn(Interval, Interval) -> bool,
);

pub static UNARY: [Unary; 24] = [
    ("-", Portable::neg, |_| true),
    ("sqr", Portable::sqr, |_| true),
    ("sqrt", Portable::sqrt, |x| x.inf() >= 0.0),
    ("cbrt", Portable::cbrt, |_| true),
    ("abs", Portable::abs, |_| true),
    ("sign", Portable::sign, |_| true),
    ("floor", Portable::floor, |_| true),
    ("ceil", Portable::ceil, |_| true),
    ("exp", Portable::exp, |_| true),
    ("ln", Portable::ln, |x| x.inf() > 0.0),
    ("log2", Portable::log2, |x| x.inf() > 0.0),
    ("log10", Portable::log10, |x| x.inf() > 0.0),
    ("sin", Portable::sin, |_| true),
    ("cos", Portable::cos, |_| true),
    ("tan", Portable::tan, |x| {
        Portable::splat(x).cos().holds_zero() == 0
    }),
    ("asin", Portable::asin, |x| x.mag() <= 1.0),
    ("acos", Portable::acos, |x| x.mag() <= 1.0),
    ("atan", Portable::atan, |_| true),
    ("sinh", Portable::sinh, |_| true),
    ("cosh", Portable::cosh, |_| true),
    ("tanh", Portable::tanh, |_| true),
    ("asinh", Portable::asinh, |_| true),
    ("acosh", Portable::acosh, |x| x.inf() >= 1.0),
    ("atanh", Portable::atanh, |x| x.mag() < 1.0),
];

/// The four operators come first.
pub static BINARY: [Binary; 9] = [
    ("+", Portable::add, |_, _| true),
    ("-", Portable::sub, |_, _| true),
    ("*", Portable::mul, |_, _| true),
    ("/", Portable::div, |_, y| !y.contains(0.0)),
    ("min", Portable::min, |_, _| true),
    ("max", Portable::max, |_, _| true),
    ("hypot", Portable::hypot, |_, _| true),
    ("atan2", Portable::atan2, |y, x| {
        !(x.contains(0.0) && y.contains(0.0))
    }),
    ("pow", Portable::pow, |x, _| x.inf() > 0.0),
];

pub enum Expr {
    Var(usize),
    Param,
    Tenths(u8),
    Unary(&'static Unary, Rc<Expr>),
    Binary(&'static Binary, Rc<Expr>, Rc<Expr>),
    Powi(Rc<Expr>, i32),
}

impl Expr {
    /// The range over the box `x`, and whether the expression is surely defined on all of it.
    pub fn range(&self, x: &[Interval], param: f64) -> (Interval, bool) {
        let point = |x: f64| span(x, x);
        match self {
            Self::Var(index) => (x[*index], true),
            Self::Param => (point(param), true),
            Self::Tenths(count) => (point(f64::from(*count)) / point(10.0), true),
            Self::Unary((_, value, is_defined), a) => {
                let (a, is_sure) = a.range(x, param);
                (value(Portable::splat(a)).lane(0), is_sure && is_defined(a))
            }
            Self::Binary((_, value, is_defined), a, b) => {
                let ((a, left), (b, right)) = (a.range(x, param), b.range(x, param));
                let range = value(Portable::splat(a), Portable::splat(b)).lane(0);
                (range, left && right && is_defined(a, b))
            }
            Self::Powi(a, n) => {
                let (a, is_sure) = a.range(x, param);
                let range = Portable::splat(a).powi(*n).lane(0);
                (range, is_sure && (*n >= 0 || !a.contains(0.0)))
            }
        }
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Var(index) => write!(f, "x{index}"),
            Self::Param => write!(f, "p"),
            Self::Tenths(count) => write!(f, "{}.{}", count / 10, count % 10),
            Self::Unary((name, ..), a) => write!(f, "{name}({a})"),
            Self::Binary((name, ..), a, b) if name.len() == 1 => write!(f, "({a} {name} {b})"),
            Self::Binary((name, ..), a, b) => write!(f, "{name}({a}, {b})"),
            Self::Powi(a, n) => write!(f, "powi({a}, {n})"),
        }
    }
}

pub enum Formula {
    /// `left relation right + c[level]`.
    Atom {
        left: Rc<Expr>,
        relation: &'static str,
        right: Rc<Expr>,
        level: usize,
    },
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

impl Formula {
    /// False only if it holds nowhere in the box `x`.
    pub fn may_hold(&self, x: &[Interval], param: f64, levels: &[Interval]) -> bool {
        match self {
            Self::All(parts) => parts.iter().all(|it| it.may_hold(x, param, levels)),
            Self::Any(parts) => parts.iter().any(|it| it.may_hold(x, param, levels)),
            Self::Atom {
                left,
                relation,
                right,
                level,
            } => {
                let excess = left.range(x, param).0 - right.range(x, param).0 - levels[*level];
                match *relation {
                    "<" => excess.inf() < 0.0,
                    "<=" => excess.inf() <= 0.0,
                    ">=" => excess.sup() >= 0.0,
                    ">" => excess.sup() > 0.0,
                    _ => excess.contains(0.0),
                }
            }
        }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (parts, junction) = match self {
            Self::All(parts) => (parts, " && "),
            Self::Any(parts) => (parts, " || "),
            Self::Atom {
                left,
                relation,
                right,
                level,
            } => {
                return write!(f, "{left} {relation} {right} + c[{level}]");
            }
        };
        let parts: Vec<_> = parts.iter().map(Self::to_string).collect();
        write!(f, "({})", parts.join(junction))
    }
}
