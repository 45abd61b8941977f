//! The hull and the volume of a solution set.

use crate::interval::{Arith, Interval, Portable, interval};
use crate::model::{Model, Shared, Variable};
use crate::prove::Status;
use crate::rows::enlarge;
use crate::solver::{Paving, Solution};

const ZERO: Interval = interval(0.0, 0.0);
const ONE: Interval = interval(1.0, 1.0);
/// Beyond this, doubles skip integers.
const TWO_TO_53: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// The final boxes, then the pending ones.
pub(super) fn boxes<M: Model>(paving: &Paving<M>) -> impl Iterator<Item = (&[Interval], Status)> {
    paving
        .cover
        .solutions
        .iter()
        .chain(paving.cover.pending.iter())
}

pub(super) fn volume<M: Model>(paving: &Paving<M>) -> Interval {
    let variables = &paving.program.variables;
    let is_measured = |variable: &Variable| !variable.is_aux && !variable.is_fixed();
    let is_count = variables.iter().all(|v| v.is_integer || !is_measured(v));
    boxes(paving).fold(ZERO, |total, (row, status)| {
        let sides = variables.iter().zip(row).filter(|(v, _)| is_measured(v));
        let whole = sides.fold(ONE, |product, (v, &side)| product * measure(v, side));
        let least = match status {
            Status::Inner => whole.inf(),
            Status::Exists | Status::Unique if is_count => 1.0,
            _ => 0.0,
        };
        total + interval(least, whole.sup())
    })
}

pub(super) fn hull<'a, M: Model>(
    program: &Shared,
    mut boxes: impl Iterator<Item = (&'a [Interval], Status)>,
) -> Option<Solution<M>> {
    let (first, mut status) = boxes.next()?;
    let mut hull = first.to_vec();
    for (row, other) in boxes {
        enlarge(&mut hull, row);
        status = if status.is_proved() || other.is_proved() {
            Status::Exists
        } else {
            Status::Unknown
        };
    }
    Some(Solution::new(program, &hull, status))
}

/// Encloses the width of `side`, or the number of its integers.
fn measure(variable: &Variable, side: Interval) -> Interval {
    if !variable.is_integer {
        return width(side);
    }
    match Portable::splat(side).integers().lane(0) {
        none if none.is_empty() => ZERO,
        // Out there, two boxes may share an end, which must not count twice.
        far if far.mag() >= TWO_TO_53 => width(far) + interval(0.0, 1.0),
        near => width(near) + ONE,
    }
}

fn width(side: Interval) -> Interval {
    match (Interval::point(side.inf()), Interval::point(side.sup())) {
        (Ok(inf), Ok(sup)) => sup - inf,
        _ => interval(f64::MAX, f64::INFINITY),
    }
}
