//! The hull of a box cut by its linear relaxation.
//!
//! The box is scaled to `[−1, 1]ⁿ` and each row to unit 1-norm, with every rounding error moved
//! into the row's bounds. A floating-point simplex proposes multipliers λ, and a bound is taken
//! only from `c·y = λ·(A·y) + (c − Aᵀλ)·y`, which holds for any λ (Neumaier and Shcherbina, 2004).

use alloc::vec::Vec;

use super::LinearForm;
use super::form::{TINY, gamma, mid_rad, reach};
use super::interrupt::Poll;
use super::matrix::{MAX_ENTRIES, add_multiple, padded, vectorised};
use super::simplex::{Outcome, Simplex};
use crate::interval::{Arith, Interval, Portable, interval};
use crate::model::Program;

/// A bound is not worth an LP once a feasible point lies this close to it, in scaled units.
const NEAR: f64 = 0.1;

/// LPs in a row that gain nothing are given up once they have cost about this many matrix entries.
const WASTED_ENTRIES: usize = 60_000;

#[derive(Default)]
pub(crate) struct Polytope {
    simplex: Simplex,
    matrix: Vec<f64>,
    bounds: Vec<[f64; 2]>,
    radii: Vec<f64>,
    /// For each variable, whether its lower and its upper bound may still improve.
    open: Vec<[bool; 2]>,
    combination: Vec<f64>,
}

impl Polytope {
    pub fn applies(program: &Program) -> bool {
        program.entries() > 0
            && program.single_atoms.saturating_mul(program.variables.len()) <= MAX_ENTRIES
    }

    /// Contracts `row`, of which `form` is a linearization, and says whether anything is left.
    pub fn contract(
        &mut self,
        form: &LinearForm<'_>,
        row: &mut [Interval],
        is_interrupted: &dyn Fn() -> bool,
    ) -> bool {
        vectorised(
            #[inline(always)]
            || {
                self.build(form, row)
                    && (self.bounds.is_empty() || self.tighten(form, row, is_interrupted))
            },
        )
    }

    /// Returns false if one row alone refutes the box.
    #[inline(always)]
    fn build(&mut self, form: &LinearForm<'_>, row: &[Interval]) -> bool {
        let stride = padded(row.len());
        self.radii.clear();
        self.radii.extend(
            row.iter()
                .enumerate()
                .map(|(j, &x)| reach(x, form.centre(j))),
        );
        self.bounds.clear();
        self.matrix.clear();
        self.open.clear();
        self.open.resize(row.len(), [false; 2]);
        for constraint in 0..form.program.single_atoms {
            let rounding = gamma(form.program.scope(constraint).len());
            let (mut norm, mut slack) = (0.0, TINY);
            for (variable, coefficient) in form.terms(constraint) {
                let (mid, rad) = mid_rad(coefficient);
                norm += mid.abs() * self.radii[variable];
                slack += rad * self.radii[variable];
            }
            let residual = form.residual(constraint);
            if !((1e-150..1e150).contains(&norm) && slack.is_finite()) || residual.is_empty() {
                continue;
            }
            let scale = 1.0 / norm;
            // The row's value is at most 1 + rounding, so only bounds below 2 matter, and
            // `rounding` covers their errors as well as those of the entries.
            let scaled = |bound: f64| (bound + slack * (1.0 + rounding)) * scale + 2.0 * rounding;
            let (lower, upper) = (-scaled(residual.sup()), scaled(-residual.inf()));
            if lower > 1.0 + rounding || upper < -1.0 - rounding {
                return false;
            }
            if lower > -1.0 || upper < 1.0 {
                self.bounds.push([lower.max(-2.0), upper.min(2.0)]);
                let start = self.matrix.len();
                self.matrix.resize(start + stride, 0.0);
                for (variable, coefficient) in form.terms(constraint) {
                    let entry = mid_rad(coefficient).0 * self.radii[variable] * scale;
                    self.matrix[start + variable] = entry;
                    self.open[variable] = [self.radii[variable] > 0.0; 2];
                }
            }
        }
        true
    }

    #[inline(always)]
    fn tighten(
        &mut self,
        form: &LinearForm<'_>,
        row: &mut [Interval],
        is_interrupted: &dyn Fn() -> bool,
    ) -> bool {
        let poll = &mut Poll::new(is_interrupted);
        self.simplex.reset(row.len(), &self.matrix, &self.bounds);
        let (patience, mut failures) = ((WASTED_ENTRIES / row.len().pow(2)).max(4), 0);
        for (side, sign) in [1.0, -1.0].into_iter().enumerate() {
            for (variable, x) in row.iter_mut().enumerate() {
                if !self.open[variable][side] {
                    continue;
                }
                if failures >= patience || poll.stops_before_products(self.matrix.len()) {
                    return true;
                }
                match self.simplex.minimise(variable, sign, poll) {
                    Outcome::Infeasible => {
                        return ![1.0, -1.0]
                            .into_iter()
                            .any(|direction| self.lower_bound(direction, None) > 0.0);
                    }
                    Outcome::Optimal => self.close_reached_bounds(),
                    Outcome::Unfinished => {}
                }
                let promise = 1.0 + sign * self.simplex.point[variable];
                failures = if promise > NEAR { 0 } else { failures + 1 };
                let least = if promise > 1e-3 {
                    self.lower_bound(1.0, Some((variable, sign)))
                } else {
                    -1.0
                };
                if least > -1.0 {
                    let offset = (least.min(2.0) * self.radii[variable]).next_down();
                    let end = (sign * form.centre(variable) + offset)
                        .next_down()
                        .min(f64::MAX);
                    let beyond = interval(end, f64::INFINITY);
                    *x = x.intersection([beyond, -beyond][side]);
                    if form.program.variables[variable].is_integer {
                        *x = Portable::splat(*x).integers().lane(0);
                    }
                    if x.is_empty() {
                        return false;
                    }
                }
            }
        }
        true
    }

    #[inline(always)]
    fn close_reached_bounds(&mut self) {
        for ([lower, upper], &value) in self.open.iter_mut().zip(&self.simplex.point) {
            *lower &= value > NEAR - 1.0;
            *upper &= value < 1.0 - NEAR;
        }
    }

    /// A rigorous lower bound on `sign · y[variable]`, or on 0, from the simplex's multipliers
    /// times `direction`. It is NaN or −∞ if they overflow.
    #[inline(always)]
    fn lower_bound(&mut self, direction: f64, objective: Option<(usize, f64)>) -> f64 {
        let stride = padded(self.radii.len());
        self.combination.clear();
        self.combination.resize(stride, 0.0);
        if let Some((variable, sign)) = objective {
            self.combination[variable] = sign;
        }
        let (mut bound, mut weight) = (0.0, 1.0);
        let rows = self.matrix.chunks_exact(stride).zip(&self.bounds);
        for (&multiplier, (entries, ends)) in self.simplex.multipliers().iter().zip(rows) {
            let multiplier = direction * multiplier;
            if multiplier != 0.0 {
                add_multiple(&mut self.combination, -multiplier, entries);
                bound += multiplier * ends[usize::from(multiplier < 0.0)];
                weight += multiplier.abs();
            }
        }
        let leftover: f64 = self.combination.iter().map(|entry| entry.abs()).sum();
        // The terms' magnitudes add up to at most 2·weight in `bound` and about weight in `leftover`.
        bound - leftover - 4.0 * weight * gamma(stride + self.bounds.len())
    }
}
