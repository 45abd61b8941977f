//! The boxes that a walker leaves, kept flat.

use alloc::vec::Vec;

use super::{Statistics, Step, Stop, Walker};
use crate::interval::Interval;
use crate::prove::Status;

#[derive(Clone)]
pub(crate) struct Boxes {
    dimension: usize,
    rows: Vec<Interval>,
    statuses: Vec<Status>,
}

impl Boxes {
    pub fn new(dimension: usize) -> Self {
        Self {
            dimension,
            rows: Vec::new(),
            statuses: Vec::new(),
        }
    }

    #[inline]
    pub fn push(&mut self, row: &[Interval], status: Status) {
        // Growing by a quarter keeps the unused part small beside the memory limit.
        if self.rows.capacity() - self.rows.len() < row.len() {
            self.rows
                .reserve_exact(self.rows.len() / 4 + 16 * row.len());
        }
        self.rows.extend_from_slice(row);
        self.statuses.push(status);
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.rows) + self.statuses.len()
    }

    pub fn iter(
        &self,
    ) -> impl ExactSizeIterator<Item = (&[Interval], Status)> + DoubleEndedIterator + Clone {
        let n = self.dimension;
        self.statuses
            .iter()
            .enumerate()
            .map(move |(index, &status)| (&self.rows[index * n..][..n], status))
    }
}

#[derive(Clone)]
pub(crate) struct Cover {
    pub solutions: Boxes,
    pub pending: Boxes,
    pub stop: Stop,
    pub statistics: Statistics,
}

impl Cover {
    /// Runs `walker` until it stops.
    pub fn fill(mut walker: Walker<'_>) -> Self {
        let mut solutions = Boxes::new(walker.found().len());
        let mut pending = solutions.clone();
        walker.clock.start();
        let stop = loop {
            match walker.step() {
                Step::Found(status) => {
                    solutions.push(walker.found(), status);
                    walker.output_bytes = solutions.bytes();
                }
                Step::Worked => {}
                Step::Stopped(stop) => break stop,
            }
        };
        walker
            .pending()
            .for_each(|(row, status)| pending.push(row, status));
        Self {
            solutions,
            pending,
            stop,
            statistics: walker.statistics(),
        }
    }
}
