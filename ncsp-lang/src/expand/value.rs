//! What an expression expands to. The absence of a value means that an error has been reported, or
//! that the code is being checked without being expanded.

use std::rc::Rc;

use ncsp_core::Interval;
use smallvec::SmallVec;

use crate::dag::{Dependence, Real};
use crate::diagnostic::Location;
use crate::ir::{Family, Formula};

#[derive(Clone)]
pub enum Value {
    Number(Extended),
    Array(Rc<Array>),
    Condition(Rc<Condition>),
    /// A param of any length, by its index among those.
    Slice(u32),
}

/// A number that may serve as a bound.
#[derive(Clone, Copy, PartialEq)]
pub enum Extended {
    MinusInfinity,
    Real(Real),
    PlusInfinity,
}

/// The sizes of an array. Each row of a matrix has its own, and so has each number in an operation.
pub type Dims = SmallVec<[usize; 2]>;

pub struct Array {
    /// Outermost first. Every item has the shape `dims[1..]`.
    pub dims: Dims,
    pub items: Vec<Value>,
    pub dependence: Dependence,
}

#[derive(Clone)]
pub struct Condition {
    pub formula: Formula,
    pub verdict: Verdict,
    /// The nodes of the formula, and its levels of `All` and `Any`.
    pub size: usize,
    pub depth: usize,
}

/// What interval evaluation proves on the domains, with a comparison that shows it.
#[derive(Clone, Copy)]
pub enum Verdict {
    Open,
    Always(Option<Sides>),
    Never(Option<Sides>),
    /// No branch of a disjunction holds, and this is the first.
    NoBranch(Option<Sides>),
    /// Never holds because a part is never defined, which has its own warning.
    Undefined,
}

#[derive(Clone, Copy)]
pub struct Sides {
    pub at: Location,
    pub left: Interval,
    pub right: Interval,
}

impl From<Real> for Value {
    fn from(real: Real) -> Self {
        Self::Number(Extended::Real(real))
    }
}

impl From<Condition> for Value {
    fn from(condition: Condition) -> Self {
        Self::Condition(Rc::new(condition))
    }
}

impl Value {
    /// An array of shape `dims`, or a scalar without any, filled row by row.
    pub fn shaped(dims: &[usize], dependence: Dependence, next: &mut dyn FnMut() -> Real) -> Self {
        let Some((&length, inner)) = dims.split_first() else {
            return next().into();
        };
        let items = (0..length)
            .map(|_| Self::shaped(inner, dependence, next))
            .collect();
        Self::Array(Rc::new(Array {
            dims: dims.into(),
            items,
            dependence,
        }))
    }

    pub fn dims(&self) -> &[usize] {
        match self {
            Self::Array(array) => &array.dims,
            _ => &[],
        }
    }

    /// Appends the numbers of an array row by row.
    pub fn flatten_into(&self, numbers: &mut Vec<Extended>) {
        match self {
            Self::Number(number) => numbers.push(*number),
            Self::Array(array) => array
                .items
                .iter()
                .for_each(|item| item.flatten_into(numbers)),
            Self::Condition(_) | Self::Slice(_) => {}
        }
    }
}

impl Condition {
    pub fn atom(formula: Formula, verdict: Verdict) -> Self {
        Self {
            formula,
            verdict,
            size: 1,
            depth: 0,
        }
    }

    /// `family`, with these as its members.
    pub fn family(mut family: Family, members: Vec<Self>) -> Self {
        let size = 1 + members.iter().map(|member| member.size).sum::<usize>();
        let depth = 1 + members
            .iter()
            .map(|member| member.depth)
            .fold(0, usize::max);
        family.members = members.into_iter().map(|member| member.formula).collect();
        Self {
            formula: Formula::Family(Box::new(family)),
            verdict: Verdict::Open,
            size,
            depth,
        }
    }

    /// The truth of a condition on exact constants.
    pub fn truth(&self) -> Option<bool> {
        match &self.formula {
            Formula::All(parts) if parts.is_empty() => Some(true),
            Formula::Any(parts) if parts.is_empty() => Some(false),
            _ => None,
        }
    }

    /// A flat disjunction or conjunction, without the parts that are settled.
    pub fn join(is_any: bool, mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            return parts.swap_remove(0);
        }
        let verdicts: Vec<_> = parts.iter().map(|part| part.verdict).collect();
        let verdict = if is_any {
            any_verdict(&verdicts)
        } else {
            all_verdict(&verdicts)
        };
        parts.retain(|part| part.truth() != Some(!is_any));
        let decisive = parts.iter().position(|part| part.truth() == Some(is_any));
        if let Some(only) = decisive.or((parts.len() == 1).then_some(0)) {
            return Self {
                verdict,
                ..parts.swap_remove(only)
            };
        }
        let (mut formulas, mut size, mut depth) = (Vec::new(), 1, 0);
        for part in parts {
            size += part.size;
            match (part.formula, is_any) {
                (Formula::Any(inner), true) | (Formula::All(inner), false) => {
                    formulas.extend(inner);
                    depth = depth.max(part.depth);
                }
                (formula, _) => {
                    formulas.push(formula);
                    depth = depth.max(part.depth + 1);
                }
            }
        }
        let formula = if is_any {
            Formula::Any(formulas)
        } else {
            Formula::All(formulas)
        };
        Self {
            formula,
            verdict,
            size,
            depth,
        }
    }
}

/// An empty conjunction stays open: like an empty loop, it is no mistake.
fn all_verdict(parts: &[Verdict]) -> Verdict {
    let holds = |part: &Verdict| matches!(part, Verdict::Always(_));
    match parts
        .iter()
        .find(|part| !holds(part) && !matches!(part, Verdict::Open))
    {
        Some(failure) => *failure,
        None if !parts.is_empty() && parts.iter().all(holds) => Verdict::Always(None),
        None => Verdict::Open,
    }
}

fn any_verdict(parts: &[Verdict]) -> Verdict {
    let find = |test: fn(&&Verdict) -> bool| parts.iter().find(test).copied();
    let other = find(|part| matches!(part, Verdict::Always(_)))
        .or_else(|| find(|part| matches!(part, Verdict::Open)))
        .or_else(|| find(|part| matches!(part, Verdict::Undefined)));
    other.unwrap_or(match parts.first() {
        Some(Verdict::Never(sides) | Verdict::NoBranch(sides)) => Verdict::NoBranch(*sides),
        _ => Verdict::Never(None),
    })
}

/// `[2][3]`, as in a declaration or an access.
pub fn subscripts(values: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    values
        .into_iter()
        .map(|value| format!("[{value}]"))
        .collect()
}

/// The subscripts of the element at `position`, counted row by row, in an array of shape `dims`.
pub fn element(dims: &[usize], position: usize, base: u8) -> String {
    let stride = |axis: usize| dims[axis + 1..].iter().product::<usize>();
    subscripts((0..dims.len()).map(|axis| position / stride(axis) % dims[axis] + usize::from(base)))
}
