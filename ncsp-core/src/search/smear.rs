//! How much each variable matters on a box: the relative smear of Araya, Reyes and Orellana.

use super::split::Splitter;
use crate::contract::LinearForm;
use crate::interval::Interval;
use crate::memory::{Buffer, Needs, Pool};
use crate::model::{NONE, Program};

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

    /// Each of the first `rows` constraints shares one point among its variables, in proportion
    /// to width times slope.
    pub fn measure(
        &mut self,
        jacobian: &LinearForm<'_>,
        rows: usize,
        row: &[Interval],
        aspect: f64,
        bonus: f64,
    ) {
        self.scores.fill(0.0);
        for constraint in 0..rows {
            // `min` turns the NaN of an undefined slope into the cap as well.
            let impacts = jacobian.terms(constraint).map(|(variable, slope)| {
                let x = row[variable];
                (variable, slope.mag().min(1e150) * x.span().min(1e150))
            });
            let total: f64 = impacts.clone().map(|(_, impact)| impact).sum();
            if total > 1e-300 {
                let share = 1.0 / total;
                impacts.for_each(|(variable, impact)| self.scores[variable] += impact * share);
            }
        }
        let widest = row
            .iter()
            .fold(1e-300f64, |widest, x| widest.max(x.span().min(1e150)));
        for (score, x) in self.scores.iter_mut().zip(row) {
            let share = x.span().min(1e150) / widest;
            if share < aspect {
                *score *= share / aspect;
            }
            if bonus > 0.0 {
                *score *= 1.0
                    / (1.0 + bonus * f64::from(1023 - ((share.to_bits() >> 52) as i32).min(1023)));
            }
        }
    }

    /// The wide variable with the highest score, or `NONE` if no such variable has any.
    pub fn best(&self, splitter: &Splitter<'_>, row: &[Interval]) -> u32 {
        let mut best = (NONE, 0.0);
        for (variable, (&score, &x)) in self.scores.iter().zip(row).enumerate() {
            if score > best.1 && splitter.is_wide(variable, x) {
                best = (variable as u32, score);
            }
        }
        best.0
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
