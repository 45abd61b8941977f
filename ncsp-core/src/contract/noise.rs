//! Boxes on which the errors of the arithmetic decide, so that cutting them shows nothing more.

use super::form::reach;
use super::smear::share_left;
use super::{Evaluator, Precision, Propagation};
use crate::interval::{Interval, interval};

/// An equation is lost in its errors once it changes over the box by this share of them.
const LOST: f64 = 1.0 / 8.0;
/// Boxes of a larger share of the domain may be meant to pave a curve.
const SPECK: f64 = 1e-6;
/// A slope that varies by this share of itself does so by more than rounding.
const CURVED: f64 = 1e-12;
/// A box with no form, as it overflows or a param leaves a function's domain, is judged by a few
/// points. So it may only be this wide, beside its distance from 0 or beside 1.
const SAMPLED_WIDTH: f64 = 1.0 / 256.0;

/// Whether cutting `row`, on which Newton does not converge, would only leave a cluster as long as it.
/// `evaluator.form` must hold the Jacobian on a box around it. `point` is scratch.
#[inline]
pub(super) fn is_noise(
    evaluator: &mut Evaluator<'_>,
    precision: &Precision<'_>,
    how: &Propagation,
    counts_rounding: bool,
    row: &[Interval],
    point: &mut [Interval],
) -> bool {
    let (form, program) = (&evaluator.form, &evaluator.problem.program);
    let equations = 0..program.equations;
    if !equations.clone().all(|it| form.residual(it).contains(0.0)) {
        return false;
    }
    let mut sides = program.variables.iter().zip(row).enumerate();
    if sides.any(|(index, (it, &x))| it.is_integer && precision.is_wide(index, x)) {
        return false;
    }
    if equations
        .clone()
        .any(|it| !form.residual(it).span().is_finite())
    {
        return is_open_all_over(evaluator, precision, how, row, point);
    }
    let is_within_errors = |size: fn(Interval) -> f64, share: f64| {
        equations.clone().all(|equation| {
            let changes = form
                .terms(equation)
                .map(|(variable, slope)| size(slope) * reach(row[variable], form.centre(variable)));
            changes.sum::<f64>() < share * form.residual(equation).span()
        })
    };
    // Where Newton fails on equations that are linear within their errors, they are singular within
    // them, and hold along a line through the centre.
    let is_singular = || {
        evaluator.krawczyk.is_some()
            && program.is_square()
            && is_within_errors(Interval::span, 1.0)
            && is_curved_speck(evaluator, precision, row)
    };
    let is_lost = counts_rounding && (is_within_errors(Interval::mag, LOST) || is_singular());
    is_lost && evaluator.entailed(row, evaluator.problem.program.equations)
}

/// Whether the equations are linear on `row` only because it is so small. A true line is paved.
fn is_curved_speck(evaluator: &Evaluator<'_>, precision: &Precision<'_>, row: &[Interval]) -> bool {
    let (form, problem) = (&evaluator.form, &evaluator.problem);
    let is_wide = |variable: usize| precision.is_wide(variable, row[variable]);
    let mut wide = (0..row.len()).filter(|&variable| is_wide(variable));
    let mut slopes = (0..problem.program.equations).flat_map(|it| form.terms(it));
    wide.all(|variable| share_left(row[variable], problem.domain[variable]) < SPECK)
        && slopes.any(|(variable, slope)| is_wide(variable) && slope.span() > CURVED * slope.mag())
}

/// Whether `row` is small, and not even its centre or that of a face can be refuted.
fn is_open_all_over(
    evaluator: &mut Evaluator<'_>,
    precision: &Precision<'_>,
    how: &Propagation,
    row: &[Interval],
    point: &mut [Interval],
) -> bool {
    let wide = || (0..row.len()).filter(|&variable| precision.is_wide(variable, row[variable]));
    let is_small = |x: Interval| x.span() < SAMPLED_WIDTH * x.mag().clamp(1.0, f64::MAX);
    if !wide().all(|variable| is_small(row[variable])) {
        return false;
    }
    wide().all(|moved| {
        [row[moved].mid(), row[moved].inf(), row[moved].sup()]
            .into_iter()
            .all(|at| {
                point.copy_from_slice(row);
                wide().for_each(|it| point[it] = interval(row[it].mid(), row[it].mid()));
                point[moved] = interval(at, at);
                // Equations that hold exactly show a region of solutions, which is paved.
                !evaluator.entailed(point, 0) && evaluator.propagate(point, 1, how).0 != 0
            })
    })
}
