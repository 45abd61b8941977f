//! A model as written: what the inline parser and the file readers produce.
//!
//! A file enters through `file::read`, as a list of statements. Readers check only
//! syntax; names, arities, sizes and indices are checked during expansion.
//!
//! Walking and dropping a tree recurse, so a parser must refuse a tree deeper than
//! [`limits::NESTING`](crate::limits::NESTING). Chains of `+ -` and of `* /` are flat for that reason.

use std::cmp::Ordering;
use std::rc::Rc;

use proc_macro2::{Ident, TokenStream};

use crate::diagnostic::{Location, Warning};
use crate::ir::{Fingerprint, Scalar, Sense, Tolerance};

pub struct Model {
    pub attributes: Attributes,
    pub visibility: TokenStream,
    pub name: Ident,
    pub body: Body,
    pub fingerprint: Fingerprint,
}

pub enum Body {
    Inline(Vec<Statement>),
    File {
        path: String,
        at: Location,
    },
    /// Its error has been reported.
    Broken,
}

#[derive(Clone, Default)]
pub struct Attributes {
    /// Whole `#[…]` attributes, for the generated item.
    pub passed_on: Vec<TokenStream>,
    pub allowed: Vec<Warning>,
}

/// Any text: a file's names may be Rust keywords, or no identifiers at all. Names are
/// case-sensitive, are declared before use, and hide built-in names.
#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub at: Location,
}

#[derive(Clone)]
pub struct Statement {
    pub attributes: Attributes,
    pub kind: StatementKind,
}

impl From<StatementKind> for Statement {
    fn from(kind: StatementKind) -> Self {
        let attributes = Attributes::default();
        Self { attributes, kind }
    }
}

#[derive(Clone)]
pub enum StatementKind {
    /// A scalar or an array that depends on no variable or param.
    Const(Name, Expr),
    /// A named scalar or array. The only declaration allowed in a loop.
    Let(Name, Expr),
    Param(Param),
    Variables(Variables),
    Function(Function),
    For(Range, Vec<Statement>),
    Constraint(Expr),
    /// At most one, outside any loop.
    Objective(Sense, Expr),
    /// Names whose declaration had a syntax error. Their uses raise no further errors.
    Broken(Vec<Name>),
}

/// A name with the sizes of its array, outermost first. A scalar has none.
#[derive(Clone)]
pub struct Shaped {
    pub name: Name,
    pub dims: Vec<Expr>,
}

#[derive(Clone)]
pub struct Param {
    pub shaped: Shaped,
    pub scalar: Scalar,
    /// The sizes are then those of one row.
    pub is_slice: bool,
}

#[derive(Clone)]
pub struct Variables {
    pub names: Vec<Shaped>,
    /// Each bound is a scalar for all elements, or an array of the variable's shape.
    pub domain: Option<Box<Bounds>>,
    pub is_integer: bool,
    pub is_aux: bool,
    pub tolerance: Option<Tolerance>,
}

/// Arguments and the result may be arrays. The body sees what was declared before the function.
#[derive(Clone)]
pub struct Function {
    pub name: Name,
    pub parameters: Vec<Name>,
    /// Evaluated in order before the body. Each may hide an earlier one.
    pub locals: Vec<(Name, Expr)>,
    pub body: Expr,
}

/// A closed interval. A bound may be [`ExprKind::Infinity`], or its negation.
#[derive(Clone)]
pub struct Bounds {
    pub lower: Expr,
    pub upper: Expr,
}

/// `index in start..end`, or `..=end` if inclusive. Empty if it runs backwards.
#[derive(Clone)]
pub struct Range {
    pub index: Name,
    pub start: Expr,
    pub end: Expr,
    pub inclusive: bool,
}

/// A number, an array or a condition: expansion tells them apart.
#[derive(Clone)]
pub struct Expr {
    pub at: Location,
    pub kind: ExprKind,
}

#[derive(Clone)]
pub enum ExprKind {
    /// An unsigned decimal such as `12`, `1.`, `.5` or `2.5E-3`, meant exactly.
    Number(String),
    /// A declared name, or else `pi` or `inf`.
    Name(String),
    /// π, even where a declaration hides `pi`.
    Pi,
    /// +∞, even where a declaration hides `inf`.
    Infinity,
    /// One unknown number within constant bounds.
    Uncertain(Box<Bounds>),
    /// An end of the interval that interval arithmetic gives for a constant made from
    /// [`Uncertain`](Self::Uncertain) ones. Any other number is its own end. Arrays go by element.
    End(End, Box<Expr>),
    /// An end of the `Interval` param in `e in r`.
    RangeEnd(End, Rc<Expr>),
    Array(Vec<Expr>),
    /// `array[i][j]…`, where the first element has the index `base`: 0 or 1.
    Index {
        array: Box<Expr>,
        indices: Vec<Expr>,
        base: u8,
    },
    Neg(Box<Expr>),
    /// `first op e op e …`, from left to right with no precedence.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    Power(Box<Expr>, Box<Expr>),
    /// A declared function, or else a built-in one under its name in the inline language.
    Call(Name, Vec<Expr>),
    Reduce(Reduction, Box<Range>, Box<Expr>),
    /// The count, and the family.
    AtLeast(Box<Expr>, Box<Range>, Box<Expr>),
    /// `first <= e < e …`: each neighbouring pair is compared.
    Compare(Box<Expr>, Vec<(Relation, Expr)>),
    In(Box<Expr>, Box<Bounds>),
    All(Vec<Expr>),
    Any(Vec<Expr>),
    /// Holds where its operand is defined and does not hold.
    Not(Box<Expr>),
    /// `if p { a } else if q { b } else { c }`, as `[p, a, q, b, c]`.
    If(Vec<Expr>),
    Quantified(Box<Quantified>),
    /// Stands for text whose error has been reported.
    Error,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Lower,
    Upper,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    /// The remainder of constant integers, never negative.
    Rem,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reduction {
    Sum,
    Product,
    Min,
    Max,
    All,
    Any,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Equal,
    AtMost,
    AtLeast,
    Less,
    Greater,
    Different,
}

impl Relation {
    /// Whether it holds when the left side stands to the right one in `order`.
    pub fn accepts(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::AtMost => order.is_le(),
            Self::AtLeast => order.is_ge(),
            Self::Less => order.is_lt(),
            Self::Greater => order.is_gt(),
            Self::Different => order.is_ne(),
        }
    }

    pub fn is_strict(self) -> bool {
        !self.accepts(Ordering::Equal)
    }

    /// The lower of two things that stand left and right of an inequality, then the higher.
    pub fn ascending<T>(self, left: T, right: T) -> (T, T) {
        if self.accepts(Ordering::Greater) {
            (right, left)
        } else {
            (left, right)
        }
    }
}

/// `forall` or `exists`.
#[derive(Clone)]
pub struct Quantified {
    pub is_universal: bool,
    pub bindings: Vec<(Shaped, Bounds)>,
    pub body: Expr,
}
