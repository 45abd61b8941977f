//! A small dense dual simplex for `lower ≤ A·y ≤ upper`, `−1 ≤ y ≤ 1`.
//!
//! It only proposes multipliers, which the caller checks, so nothing here needs to be exact. Every
//! variable has two finite bounds: any basis is dual feasible once the nonbasic variables sit at
//! the right ends, and each objective starts from the basis that the last one left.
//!
//! On a dozen variables a missed branch costs as much as a pivot's arithmetic, so choices are made
//! on whole padded rows at once.

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::iter::repeat_n;

use super::interrupt::Poll;
use super::matrix::{add_multiple, combine, least, padded};

const FEASIBLE: f64 = 1e-9;
const MIN_PIVOT: f64 = 1e-11;
/// The key of what cannot be chosen.
const BARRED: f64 = 1e300;

pub(super) enum Outcome {
    Optimal,
    /// The multipliers still give a bound.
    Unfinished,
    /// The multipliers should show a contradiction.
    Infeasible,
}

fn refill<T>(vector: &mut Vec<T>, items: impl Iterator<Item = T>) {
    vector.clear();
    vector.extend(items);
}

/// The variables of the tableau's rows, or those of its columns. Numbers are padded with zeros.
#[derive(Default)]
struct Side {
    variables: Vec<usize>,
    values: Vec<f64>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    /// Scratch: the least is chosen.
    keys: Vec<f64>,
}

impl Side {
    #[inline(always)]
    fn reset(&mut self, first: usize, bounds: impl ExactSizeIterator<Item = [f64; 2]>) {
        refill(&mut self.variables, first..first + bounds.len());
        for numbers in [
            &mut self.values,
            &mut self.lower,
            &mut self.upper,
            &mut self.keys,
        ] {
            refill(numbers, repeat_n(0.0, padded(bounds.len())));
        }
        for (index, bounds) in bounds.enumerate() {
            [self.lower[index], self.upper[index]] = bounds;
        }
    }
}

/// Variables `0..n` are y, and the following ones are the rows of `A·y`.
#[derive(Default)]
pub(super) struct Simplex {
    /// Column j gives each basic variable's share of nonbasic variable j.
    tableau: Vec<f64>,
    basic: Side,
    nonbasic: Side,
    /// Where each variable is: its row, or the complement of its column.
    place: Vec<isize>,
    costs: Vec<f64>,
    /// The row of the tableau that is about to leave.
    entries: Vec<f64>,
    /// The column that is about to enter, over its pivot.
    shares: Vec<f64>,
    /// The value at which each column is wanted.
    ends: Vec<f64>,
    /// Room to list the columns that are not there.
    moving: Vec<usize>,
    /// Each variable after the latest `minimise`.
    pub point: Vec<f64>,
    multipliers: Vec<f64>,
}

impl Simplex {
    /// `matrix` holds the rows of A, each `padded(n)` long.
    #[inline(always)]
    pub fn reset(&mut self, n: usize, matrix: &[f64], bounds: &[[f64; 2]]) {
        let m = bounds.len();
        refill(&mut self.tableau, repeat_n(0.0, n * padded(m)));
        for (row, entries) in matrix.chunks_exact(padded(n)).take(m).enumerate() {
            for (column, &entry) in entries[..n].iter().enumerate() {
                self.tableau[column * padded(m) + row] = entry;
            }
        }
        self.nonbasic.reset(0, repeat_n([-1.0, 1.0], n));
        self.basic.reset(n, bounds.iter().copied());
        refill(
            &mut self.place,
            (0..n as isize).map(|column| !column).chain(0..m as isize),
        );
        for numbers in [&mut self.costs, &mut self.entries, &mut self.ends] {
            refill(numbers, repeat_n(0.0, padded(n)));
        }
        self.shares.resize(padded(m), 0.0);
        refill(&mut self.point, repeat_n(0.0, n + m));
        self.multipliers.resize(n + m, 0.0);
        self.moving.resize(n, 0);
    }

    /// One for each row of A, after the latest `minimise`.
    #[inline(always)]
    pub fn multipliers(&mut self) -> &[f64] {
        for &variable in &self.basic.variables {
            self.multipliers[variable] = 0.0;
        }
        for (&variable, &cost) in self.nonbasic.variables.iter().zip(&self.costs) {
            self.multipliers[variable] = cost;
        }
        &self.multipliers[self.nonbasic.variables.len()..]
    }

    /// Minimises `sign · y[variable]`.
    #[inline(always)]
    pub fn minimise(&mut self, variable: usize, sign: f64, poll: &mut Poll<'_>) -> Outcome {
        self.aim(variable, sign);
        let mut outcome = Outcome::Unfinished;
        for _ in 0..2 * self.basic.variables.len() + 8 {
            if poll.stops_before_products(self.tableau.len()) {
                break;
            }
            let Some((row, excess)) = self.most_violated() else {
                outcome = Outcome::Optimal;
                break;
            };
            self.read_row(row);
            let Some(column) = self.entering(excess) else {
                self.explain(row);
                return Outcome::Infeasible;
            };
            self.pivot(row, column, excess > 0.0);
        }
        for side in [&self.basic, &self.nonbasic] {
            for (&variable, &value) in side.variables.iter().zip(&side.values) {
                self.point[variable] = value;
            }
        }
        outcome
    }

    /// Sets the costs, and moves each column to its cheaper end.
    #[inline(always)]
    fn aim(&mut self, variable: usize, sign: f64) {
        match self.place[variable] {
            row @ 0.. => {
                self.read_row(row as usize);
                combine(&mut self.costs, [&self.entries], |[entry]| sign * entry);
            }
            column => {
                self.costs.fill(0.0);
                self.costs[!column as usize] = sign;
            }
        }
        let side = &self.nonbasic;
        // With no cost, any value within the bounds will do, and the present one is feasible.
        combine(
            &mut self.ends,
            [&self.costs, &side.lower, &side.upper, &side.values],
            |[cost, lower, upper, value]| {
                let end = select_unpredictable(cost < 0.0, upper, value);
                select_unpredictable(cost > 0.0, lower, end)
            },
        );
        let mut count = 0;
        for (column, (end, value)) in (0..self.moving.len()).zip(self.ends.iter().zip(&side.values))
        {
            self.moving[count] = column;
            count += usize::from(end != value);
        }
        for index in 0..count {
            let column = self.moving[index];
            self.move_to(column, self.ends[column]);
        }
    }

    #[inline(always)]
    fn read_row(&mut self, row: usize) {
        let stride = self.basic.values.len();
        for (column, entry) in self.entries[..self.nonbasic.variables.len()]
            .iter_mut()
            .enumerate()
        {
            *entry = self.tableau[column * stride + row];
        }
    }

    #[inline(always)]
    fn move_to(&mut self, column: usize, value: f64) {
        let step = value - core::mem::replace(&mut self.nonbasic.values[column], value);
        let stride = self.basic.values.len();
        let shares = &self.tableau[column * stride..][..stride];
        add_multiple(&mut self.basic.values, step, shares);
    }

    /// The row furthest outside its bounds, and by how much it is too high (or, negative, too low).
    #[inline(always)]
    fn most_violated(&mut self) -> Option<(usize, f64)> {
        let side = &mut self.basic;
        combine(
            &mut side.keys,
            [&side.values, &side.lower, &side.upper],
            |[value, lower, upper]| {
                let (above, below) = (value - lower, upper - value);
                if above < below { above } else { below }
            },
        );
        let row = least(&side.keys, -FEASIBLE)?;
        let is_high = side.values[row] > side.upper[row];
        Some((row, side.keys[row] * [1.0, -1.0][usize::from(is_high)]))
    }

    /// The long-step ratio test: cheap columns move to their other bound as long as that does not
    /// mend the row, and the one that does mend it enters.
    #[inline(always)]
    fn entering(&mut self, excess: f64) -> Option<usize> {
        let side = &mut self.nonbasic;
        combine(
            &mut self.ends,
            [&self.entries, &side.lower, &side.upper],
            |[entry, lower, upper]| if entry * excess < 0.0 { upper } else { lower },
        );
        combine(
            &mut side.keys,
            [&self.entries, &self.costs, &self.ends, &side.values],
            |[entry, cost, end, value]| {
                // The small term breaks ties toward large pivots.
                let ratio = (cost.abs() + 1e-12) / entry.abs();
                let can_move = (entry.abs() > MIN_PIVOT) & (end != value);
                if can_move { ratio } else { 2.0 * BARRED }
            },
        );
        let mut left = excess.abs();
        loop {
            let column = least(&self.nonbasic.keys, BARRED)?;
            let end = self.ends[column];
            left -= (self.entries[column] * (end - self.nonbasic.values[column])).abs();
            if left <= FEASIBLE {
                return Some(column);
            }
            self.nonbasic.keys[column] = 2.0 * BARRED;
            self.move_to(column, end);
        }
    }

    #[inline(always)]
    fn pivot(&mut self, row: usize, column: usize, too_high: bool) {
        let stride = self.basic.values.len();
        let reciprocal = 1.0 / self.entries[column];
        let bound = [self.basic.lower[row], self.basic.upper[row]][usize::from(too_high)];
        let entered = self.nonbasic.values[column] + (bound - self.basic.values[row]) * reciprocal;
        self.move_to(column, entered);
        let (basic, nonbasic) = (&mut self.basic, &mut self.nonbasic);
        (basic.values[row], nonbasic.values[column]) = (entered, bound);
        core::mem::swap(&mut basic.lower[row], &mut nonbasic.lower[column]);
        core::mem::swap(&mut basic.upper[row], &mut nonbasic.upper[column]);
        core::mem::swap(&mut basic.variables[row], &mut nonbasic.variables[column]);
        self.place[basic.variables[row]] = row as isize;
        self.place[nonbasic.variables[column]] = !(column as isize);

        // Solve the row for the entering variable, and substitute it everywhere.
        let cost = self.costs[column] * reciprocal;
        add_multiple(&mut self.costs, -cost, &self.entries);
        (self.costs[column], self.entries[column]) = (cost, 0.0);
        let own = &mut self.tableau[column * stride..][..stride];
        own[row] = 1.0;
        combine(&mut self.shares, [own], |[share]| share * reciprocal);
        own.copy_from_slice(&self.shares);
        // The 1 takes out what the row held.
        self.shares[row] += 1.0;
        for (other, &entry) in self.tableau.chunks_exact_mut(stride).zip(&self.entries) {
            if entry != 0.0 {
                add_multiple(other, -entry, &self.shares);
            }
        }
    }

    /// Leaves the multipliers that make up `row` of the tableau. A `reset` must follow.
    #[inline(always)]
    fn explain(&mut self, row: usize) {
        self.costs.copy_from_slice(&self.entries);
        let variable = self.basic.variables.swap_remove(row);
        self.multipliers[variable] = -1.0;
    }
}
