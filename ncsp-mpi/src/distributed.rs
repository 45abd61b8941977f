//! The result of a solve, spread over the ranks.

use std::fmt;
use std::iter::from_fn;
use std::time::Duration;

use mpi::collective::SystemOperation;
use ncsp_core::ranks::{Report, pack, unpack};
use ncsp_core::{Model, Paving, Solution, Statistics, Stop};

use crate::Error;
use crate::link::{BYTES, Link};

/// The bytes of the boxes that a rank streams at a time.
const CHUNK_BYTES: usize = 1 << 20;

/// What rank 0 asks for. An empty message ends the stream.
const SOLUTIONS: u8 = 0;
const PENDING: u8 = 1;

/// Boxes that together cover every solution. A small result is gathered on rank 0. In a large one
/// only the roots are, so that each appears once, and the other boxes stay where they were found.
pub struct Distributed<'r, M: Model> {
    link: &'r Link,
    part: Paving<M>,
    stop: Stop,
    statistics: Statistics,
    is_gathered: bool,
    save_error: Option<Error>,
}

impl<'r, M: Model> Distributed<'r, M> {
    pub(crate) fn new(
        link: &'r Link,
        part: Paving<M>,
        whole: &Report,
        is_gathered: bool,
        save_error: Option<Error>,
    ) -> Self {
        let mut statistics = whole.statistics(part.statistics());
        let own = [
            part.solutions().len() as f64,
            statistics.elapsed.as_secs_f64(),
        ];
        let [solutions, seconds] = link.combine(own, SystemOperation::sum());
        statistics.solutions = solutions as u64;
        statistics.elapsed = Duration::from_secs_f64(seconds);
        let stop = whole.stop().unwrap_or(Stop::Cancelled);
        Self {
            link,
            part,
            stop,
            statistics,
            is_gathered,
            save_error,
        }
    }

    /// Whether the boxes were [few enough](crate::Ranks::gather_limit) to be gathered.
    pub fn is_gathered(&self) -> bool {
        self.is_gathered
    }

    /// On rank 0, all the boxes, if they were gathered.
    pub fn whole(&self) -> Option<&Paving<M>> {
        (self.is_gathered && self.link.rank() == 0).then_some(&self.part)
    }

    /// The boxes on this rank, which it can write to a file of its own. Each box is on one rank.
    pub fn part(&self) -> &Paving<M> {
        &self.part
    }

    /// Why the solve ended.
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// The work of all ranks together, and the time that passed on rank 0.
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }

    /// Why the last state could not be [saved](crate::Ranks::save). The file holds an earlier one.
    pub fn save_error(&self) -> Option<&Error> {
        self.save_error.as_ref()
    }

    /// Calls `read` on rank 0, with the solutions and the pending boxes of all ranks, which arrive
    /// a megabyte at a time. Every rank must call it, and the others get `None`.
    pub fn stream<R>(
        &self,
        read: impl FnOnce(
            &mut dyn Iterator<Item = Solution<M>>,
            &mut dyn Iterator<Item = Solution<M>>,
        ) -> R,
    ) -> Option<R> {
        let (link, part) = (self.link, &self.part);
        if link.rank() > 0 {
            self.serve();
            return None;
        }
        let result = read(
            &mut part.solutions().chain(self.fetch(SOLUTIONS)),
            &mut part.pending().chain(self.fetch(PENDING)),
        );
        (1..link.ranks()).for_each(|rank| link.send(rank, BYTES, &[]));
        Some(result)
    }

    fn fetch(&self, list: u8) -> impl Iterator<Item = Solution<M>> {
        let chunks = move |rank| {
            from_fn(move || {
                self.link.send(rank, BYTES, &[list]);
                let chunk = unpack(&self.link.receive(rank, BYTES), &self.part);
                (!chunk.is_empty()).then_some(chunk)
            })
        };
        (1..self.link.ranks()).flat_map(chunks).flatten()
    }

    fn serve(&self) {
        let (mut solutions, mut pending) = (self.part.solutions(), self.part.pending());
        while let [list] = self.link.receive(0, BYTES)[..] {
            let (mut chunk, mut bytes) = (Vec::new(), 0);
            let mut next = || {
                if list == SOLUTIONS {
                    solutions.next()
                } else {
                    pending.next()
                }
            };
            while bytes < CHUNK_BYTES
                && let Some(found) = next()
            {
                bytes += size_of_val(found.intervals());
                chunk.push(found);
            }
            self.link.send(0, BYTES, &pack(&chunk));
        }
    }
}

impl<M: Model> fmt::Debug for Distributed<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Distributed")
            .field("statistics", &self.statistics)
            .field("stop", &self.stop)
            .field("is_gathered", &self.is_gathered)
            .field("save_error", &self.save_error)
            .finish_non_exhaustive()
    }
}
