//! How much each variable matters on a box: a relative smear sum, of how far the slopes vary.
//!
//! The linear part of a constraint is already known exactly, so a split gains little on it.
//! Nothing here depends on the unit of a variable or of a constraint.

use super::{LinearForm, Precision};
use crate::interval::Interval;
use crate::memory::{Buffer, Needs, Pool};
use crate::model::{NONE, Program};

/// What each halving of a variable's domain, beyond those of the least halved, takes off its score
/// for a split. Shares are relative, so without it a constraint whose variables are all narrow
/// already would draw splits for ever.
const NARROWNESS_PENALTY: f64 = 0.05;
/// What the size of a slope counts for, beside its radius.
const LINEAR_SHARE: f64 = 0.1;
/// A slope from here on counts as unbounded. Its product with a width as large is finite.
const STEEP: f64 = 1e150;

/// The share of `domain` that `x` has left. Of an unbounded one, it is taken of the size of `x`.
pub(super) fn share_left(x: Interval, domain: Interval) -> f64 {
    let whole = match domain.span() {
        f64::INFINITY => x.mag().max(1.0),
        span => span,
    };
    // `min` turns the NaN of a point domain or of an unbounded `x` into 1.
    (x.span() / whole).min(1.0)
}

pub(crate) struct Smear<'s> {
    scores: Buffer<'s, f64>,
    order: Buffer<'s, u32>,
}

impl<'s> Smear<'s> {
    pub const fn needs(program: &Program) -> Needs {
        Needs {
            floats: program.variables.len(),
            words: program.variables.len(),
            ..Needs::NONE
        }
    }

    pub fn new(program: &Program, pool: &mut Pool<'s>) -> Self {
        Self {
            scores: pool.floats.take(program.variables.len(), 0.0),
            order: pool.words.take(program.variables.len(), 0),
        }
    }

    /// Each of the first `rows` constraints has up to one point, the more the less linear it is. Its
    /// variables share that in proportion to width times the variation of the slope. Unbounded
    /// slopes, as at a pole, cannot be compared. Their variables share a whole point by what they
    /// have left of their domains, and so take turns.
    pub fn measure(
        &mut self,
        jacobian: &LinearForm<'_>,
        rows: usize,
        row: &[Interval],
        domain: &[Interval],
    ) {
        self.scores.fill(0.0);
        for constraint in 0..rows {
            // `min` turns the NaN of an undefined slope into the cap as well.
            let size = |slope: Interval| slope.mag().min(STEEP);
            let is_steep =
                |(variable, slope)| size(slope) == STEEP && Interval::span(row[variable]) > 0.0;
            let has_pole = jacobian.terms(constraint).any(is_steep);
            // Each variable's impact, and the most that it could be.
            let impacts = jacobian.terms(constraint).map(|term @ (variable, slope)| {
                if has_pole {
                    let left = share_left(row[variable], domain[variable]);
                    let impact = if is_steep(term) { left } else { 0.0 };
                    return (variable, impact, impact);
                }
                let radius = (0.5 * slope.span()).min(STEEP);
                let variation = radius + LINEAR_SHARE * (size(slope) - radius);
                let width = row[variable].span().min(STEEP);
                (variable, variation * width, size(slope) * width)
            });
            let most: f64 = impacts.clone().map(|(.., most)| most).sum();
            if most > 1e-300 {
                let share = 1.0 / most;
                impacts.for_each(|(variable, impact, _)| self.scores[variable] += impact * share);
            }
        }
    }

    /// The wide variable with the highest score, or `NONE` if no such variable has any.
    pub fn best(&self, precision: &Precision<'_>, row: &[Interval], domain: &[Interval]) -> u32 {
        let exponent =
            |variable: usize| (share_left(row[variable], domain[variable]).to_bits() >> 52) as u32;
        let wide = (0..row.len()).filter(|&variable| precision.is_wide(variable, row[variable]));
        let widest = wide.clone().map(exponent).fold(0, u32::max);
        let mut best = (NONE, 0.0);
        for variable in wide {
            let halvings = f64::from(widest - exponent(variable));
            let score = self.scores[variable] / (1.0 + NARROWNESS_PENALTY * halvings);
            if score > best.1 {
                best = (variable as u32, score);
            }
        }
        best.0
    }

    /// Takes the score off the variables that are not due.
    #[cfg(feature = "alloc")]
    pub fn keep_only(&mut self, is_due: impl Fn(usize) -> bool) {
        for (variable, score) in self.scores.iter_mut().enumerate() {
            *score = if is_due(variable) { *score } else { 0.0 };
        }
    }

    /// Starts a ranking from which `next` draws.
    pub fn rank(&mut self) {
        (0..)
            .zip(self.order.iter_mut())
            .for_each(|(index, slot)| *slot = index);
    }

    /// The variable at `position` by falling score, for positions asked in turn from 0. A selection
    /// sort, since shaving seldom gets far.
    pub fn next(&mut self, position: usize) -> Option<usize> {
        let rest = self
            .order
            .get_mut(position..)
            .filter(|rest| !rest.is_empty())?;
        let score = |index: usize| self.scores[rest[index] as usize];
        let best = (1..rest.len()).fold(0, |best, index| {
            if score(index) > score(best) {
                index
            } else {
                best
            }
        });
        rest.swap(0, best);
        Some(rest[0] as usize)
    }
}
