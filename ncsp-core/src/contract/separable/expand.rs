//! Reads an equation as a sum of powers of single variables.

use alloc::vec;
use alloc::vec::Vec;

use super::univariate::HIGHEST_DEGREE;
use crate::contract::symbolic::Ring;
use crate::interval::{Interval, interval};

/// A variable and an exponent. The constant term is [`CONSTANT`].
pub(super) type Power = (u32, u8);
pub(super) const CONSTANT: Power = (u32::MAX, 0);

/// Terms in any order, with like ones apart until it is [collected](Self::collected).
#[derive(Clone)]
pub(super) struct PowerSum(pub Vec<(Power, Interval)>);

impl PowerSum {
    /// With the terms ascending, and the constant last.
    pub fn collected(mut self) -> Self {
        self.0.sort_by_key(|term| term.0);
        self.0.dedup_by(|later, kept| {
            let is_like = later.0 == kept.0;
            if is_like {
                kept.1 = kept.1 + later.1;
            }
            is_like
        });
        self
    }
}

impl Ring for PowerSum {
    fn constant(value: Interval) -> Self {
        Self(vec![(CONSTANT, value)])
    }

    fn variable(variable: u32, _: &[u32]) -> Option<Self> {
        Some(Self(vec![((variable, 1), interval(1.0, 1.0))]))
    }

    fn as_constant(&self) -> Option<Interval> {
        let mut terms = self.0.iter();
        terms.try_fold(interval(0.0, 0.0), |sum, &(power, it)| {
            (power == CONSTANT).then(|| sum + it)
        })
    }

    fn negated(mut self) -> Self {
        self.0.iter_mut().for_each(|term| term.1 = -term.1);
        self
    }

    /// Collects whenever the length passes a power of two. That keeps it under twice the number of
    /// unlike terms, where sums that share their parts would let it grow exponentially.
    fn plus(mut self, other: &Self) -> Self {
        let order = self.0.len().leading_zeros();
        self.0.extend(&other.0);
        if self.0.len().leading_zeros() == order {
            self
        } else {
            self.collected()
        }
    }

    fn times(&self, other: &Self) -> Option<Self> {
        let mut products = Vec::new();
        for &(left, a) in &self.0 {
            for &(right, b) in &other.0 {
                let power = match (left, right) {
                    (CONSTANT, power) | (power, CONSTANT) => power,
                    ((x, j), (y, k)) if x == y && usize::from(j + k) <= HIGHEST_DEGREE => {
                        (x, j + k)
                    }
                    _ => return None,
                };
                products.push((power, a * b));
            }
        }
        Some(Self(products).collected())
    }
}
