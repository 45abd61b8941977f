//! Takes out of equations the sums that they share, by subtracting one from another.
//!
//! Any multiple of one equation may be added to another, so the multiplier is a mere guess. The
//! terms that it nearly cancels are dropped, and a bound on them is kept.

use alloc::vec::Vec;

use super::expand::{CONSTANT, Power, PowerSum};
use crate::contract::interrupt::Poll;
use crate::interval::{Interval, interval};

/// A shorter equation propagates well as it is.
const LEAST_TERMS: usize = 5;
/// Coefficients that differ by less than this share are meant to be the same.
pub(super) const SAME: f64 = 1e-11;
/// No better partner is sought for an equation once it is down to two polynomials or so.
const SHORT_ENOUGH: usize = 6;
/// The partners that are tried for one equation, at most. Its neighbours come first.
const MOST_PARTNERS: usize = 24;
/// After this many long equations in a row with no partner, the others are taken to have none.
const MOST_FAILURES: usize = 4;

/// `Σ terms = target`, but for the `dropped` terms.
pub(super) struct Equation {
    /// Ascending.
    pub terms: Vec<(Power, Interval)>,
    pub target: Interval,
    /// Each with a bound on the magnitude of its coefficient.
    pub dropped: Vec<(Power, f64)>,
}

impl Equation {
    pub fn new(sum: PowerSum, mut target: Interval) -> Self {
        let mut terms = sum.collected().0;
        if let Some((_, constant)) = terms.pop_if(|term| term.0 == CONSTANT) {
            target = target - constant;
        }
        terms.retain(|term| term.1.mag() > 0.0);
        Self {
            terms,
            target,
            dropped: Vec::new(),
        }
    }

    /// Calls `visit` with each power of either equation, and its two coefficients.
    fn merge(&self, other: &Self, mut visit: impl FnMut(Power, Interval, Interval)) {
        let (mut left, mut right) = (self.terms.iter().peekable(), other.terms.iter().peekable());
        while let Some(power) = [left.peek(), right.peek()]
            .into_iter()
            .flatten()
            .map(|term| term.0)
            .min()
        {
            let [a, b] = [&mut left, &mut right].map(|terms| {
                terms
                    .next_if(|term| term.0 == power)
                    .map_or(interval(0.0, 0.0), |term| term.1)
            });
            visit(power, a, b);
        }
    }

    /// The multiple of `other` that cancels most of the shared terms if any does, and how many terms
    /// that leaves.
    fn best_multiple(&self, other: &Self) -> (usize, f64) {
        // Boyer and Moore's majority vote.
        let (mut ratio, mut lead) = (0.0, 0);
        self.merge(other, |_, a, b| {
            if a.sup() != 0.0 && b.sup() != 0.0 {
                ratio = if lead == 0 { a.sup() / b.sup() } else { ratio };
                lead += if cancels(a, ratio, b) { 1 } else { -1 };
                lead = lead.max(0);
            }
        });
        let mut left = 0;
        self.merge(other, |_, a, b| left += usize::from(!cancels(a, ratio, b)));
        (left, ratio)
    }

    fn less(&self, ratio: f64, other: &Self) -> Option<Self> {
        let multiple = Interval::point(ratio).ok()?;
        let (mut terms, mut dropped) = (Vec::new(), Vec::new());
        self.merge(other, |power, a, b| match a - multiple * b {
            rest if rest.mag() == 0.0 => {}
            rest if cancels(a, ratio, b) => dropped.push((power, rest.mag())),
            rest => terms.push((power, rest)),
        });
        Some(Self {
            terms,
            target: self.target - multiple * other.target,
            dropped,
        })
    }
}

fn cancels(a: Interval, ratio: f64, b: Interval) -> bool {
    (a.sup() - ratio * b.sup()).abs() < SAME * a.mag()
}

/// Replaces each equation by its difference from an earlier one, where that halves its length. The
/// system stays equivalent. Says whether any was replaced.
pub(super) fn eliminate(equations: &mut [Equation], poll: &mut Poll<'_>) -> bool {
    let (mut has_changed, mut failures) = (false, 0);
    // From the last, so that each partner is still as it was written.
    for index in (1..equations.len()).rev() {
        let equation = &equations[index];
        if equation.terms.len() < LEAST_TERMS {
            continue;
        }
        if failures == MOST_FAILURES || poll.stops(equation.terms.len()) {
            break;
        }
        failures += 1;
        let mut best = (equation.terms.len() / 2 + 1, None);
        for partner in equations[..index].iter().rev().take(MOST_PARTNERS) {
            let (left, ratio) = equation.best_multiple(partner);
            if left < best.0 {
                best = (left, Some((ratio, partner)));
            }
            if best.1.is_some() && best.0 <= SHORT_ENOUGH {
                break;
            }
        }
        if let Some(shorter) = best
            .1
            .and_then(|(ratio, partner)| equation.less(ratio, partner))
        {
            (equations[index], has_changed, failures) = (shorter, true, 0);
        }
    }
    has_changed
}
