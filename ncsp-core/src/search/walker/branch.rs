//! One branching step: lines 8 to 10 of Algorithm 1.

use super::Walker;
use crate::contract::BATCH;
use crate::interval::Interval;
use crate::model::NONE;
use crate::rows::copy;
use crate::search::arena::{Leaf, State};
use crate::search::prune::Batch;
use crate::search::{Stop, Strategy};

/// An inner box is carved once its diagonal is this small beside its distance from the samples,
/// both squared. Where in it the sample lies then hardly matters.
const CARVE_BELOW: f64 = 1.0 / 16.0;

/// The leaves of the boxes in `Walker::work`.
struct Pieces {
    leaves: [Leaf; BATCH],
    len: usize,
}

impl Walker<'_> {
    /// Replaces the first leaves by their contracted pieces, or says why it cannot.
    pub(super) fn branch(&mut self) -> Option<Stop> {
        let mut pieces = Pieces {
            leaves: [Leaf::BLANK; BATCH],
            len: 0,
        };
        let (mut parents, mut taken) = ([NONE; BATCH], 0);
        let (mut splits, mut is_carved, mut stop) = (0, false, None);
        while taken < self.parents {
            let Some(id) = self.frontier.first(&mut self.samples) else {
                break;
            };
            let leaf = self.frontier.arena.leaves[id as usize];
            let allowed = self.allowed_cuts(splits);
            let wanted = if leaf.state == State::Raw {
                0
            } else {
                (self.pieces - 1).min(allowed)
            };
            if leaf.is_final() || wanted == 0 && leaf.state != State::Raw {
                stop = Some(Stop::Splits);
                break;
            }
            if !self.frontier.reserve(splits as usize + wanted) {
                stop = Some(Stop::Memory);
                break;
            }
            self.frontier.detach_first();
            parents[taken] = id;
            taken += 1;
            let first = pieces.len;
            is_carved = self.divide(id, wanted, &mut pieces);
            splits += (pieces.len - first - 1) as u64;
        }
        if taken == 0 {
            return stop;
        }
        let left = self.limits.splits.saturating_sub(self.splits);
        if splits > left || !self.contract(&mut pieces) {
            for &id in parents[..taken].iter().rev() {
                // Its list of nearby samples may have been reordered for the pieces, but is whole.
                self.frontier.put_back(id);
            }
            if splits > left {
                self.splits_ahead = left as u8;
                return Some(Stop::Splits);
            }
            self.is_retrying = true;
            self.clock.look_next();
            return None;
        }
        self.is_retrying = false;
        (self.splits, self.splits_ahead) = (self.splits + splits, 0);
        parents[..taken]
            .iter()
            .for_each(|&id| self.frontier.arena.remove(id));
        self.insert(&mut pieces, is_carved);
        if self.splits < self.wary_splits {
            self.frontier.give_up_if_outrun(&mut self.samples);
        }
        None
    }

    /// How many more cuts a step may try after it has `made` some.
    #[inline]
    fn allowed_cuts(&self, made: u64) -> usize {
        let left = self.limits.splits.saturating_sub(self.splits);
        if self.shortens_steps || left == 0 {
            (left - made).min(BATCH as u64) as usize
        } else {
            BATCH
        }
    }

    /// Adds the pieces of a leaf, with at most `cuts` cuts. Says whether it was carved.
    fn divide(&mut self, id: u32, cuts: usize, pieces: &mut Pieces) -> bool {
        let (n, first) = (self.dimension, pieces.len);
        let mut leaf = self.frontier.arena.leaves[id as usize];
        let row = self.frontier.arena.row(id);
        copy(&mut self.work[first * n..], row);
        if self.frontier.strategy.uses_distance() {
            leaf.nearby = match leaf.nearby {
                NONE => self.samples.gather(row, leaf.key),
                count => self.samples.sift(row, leaf.key, count),
            };
        }
        if leaf.state == State::Raw {
            leaf.state = State::Unknown;
        }
        pieces.leaves[first] = leaf;
        pieces.len += 1;
        if cuts == 1 && leaf.state == State::Unknown {
            self.bisect(first, false, pieces);
            return false;
        }
        // An inner box needs no contraction, so more pieces would fill no lanes.
        let is_inner = self.cuts_freely && leaf.state == State::Inner;
        if is_inner
            && self.frontier.strategy == Strategy::Dmdfs
            && leaf.key.is_finite()
            && self.samples.metric.farthest(row, row) <= CARVE_BELOW * leaf.key
        {
            self.carve(pieces);
            return true;
        }
        let is_queued = self.cuts_freely && self.frontier.queues(leaf.depth.saturating_add(1));
        let end = pieces.len
            + if is_inner || is_queued {
                cuts.min(1)
            } else {
                cuts
            };
        // Each level cuts every piece of the level before.
        let mut level = first..pieces.len;
        while pieces.len < end {
            for piece in level.clone() {
                if pieces.len < end {
                    self.bisect(piece, level.len() > 1, pieces);
                }
            }
            if level.end == pieces.len {
                break;
            }
            level.end = pieces.len;
        }
        false
    }

    #[inline(always)]
    fn bisect(&mut self, piece: usize, chooses_again: bool, pieces: &mut Pieces) {
        let (n, splitter) = (self.dimension, &self.pruner.splitter);
        let row = &self.work[piece * n..][..n];
        let mut split = pieces.leaves[piece].split;
        if chooses_again {
            split = splitter.choose(row, split);
            if self.pruner.redirects(row, split) {
                return;
            }
        }
        if let Some(&x) = row.get(split as usize) {
            self.cut(piece, split, splitter.cut(split as usize, x), pieces);
        }
    }

    /// Leaves the first part in `piece`, and adds a piece for the second.
    #[inline(always)]
    fn cut(&mut self, piece: usize, variable: u32, parts: [Interval; 2], pieces: &mut Pieces) {
        let (n, new) = (self.dimension, pieces.len);
        let (old_rows, new_row) = self.work.split_at_mut(new * n);
        let old_row = &mut old_rows[piece * n..][..n];
        copy(new_row, old_row);
        [old_row[variable as usize], new_row[variable as usize]] = parts;
        let parent = pieces.leaves[piece];
        let leaf = Leaf {
            split: variable,
            depth: parent.depth.saturating_add(1),
            ..parent
        };
        (pieces.leaves[piece], pieces.leaves[new]) = (leaf, leaf);
        pieces.len += 1;
    }

    /// Cuts a narrow box off the corner of the only piece that is farthest from the nearest sample:
    /// one cut per variable, where a dive would take one per halving.
    fn carve(&mut self, pieces: &mut Pieces) {
        let n = self.dimension;
        for _ in 0..self.allowed_cuts(0).min(self.pieces - 1) {
            let (row, splitter) = (&self.work[..n], &self.pruner.splitter);
            let split = splitter.choose(row, NONE);
            let Some(&x) = row.get(split as usize) else {
                break;
            };
            let variable = split as usize;
            let width = 0.75 * splitter.epsilon(variable, x);
            let sample = self.samples.closest(row, pieces.leaves[0].nearby);
            let parts = if !x.wid().is_finite() {
                splitter.cut(variable, x)
            } else if sample.is_some_and(|sample| sample[variable].mid() > x.mid()) {
                splitter.cut_at(variable, x, x.inf() + width)
            } else {
                let [lower, upper] = splitter.cut_at(variable, x, x.sup() - width);
                [upper, lower]
            };
            self.cut(0, split, parts, pieces);
        }
    }

    /// Returns false if a limit interrupted it.
    fn contract(&mut self, pieces: &mut Pieces) -> bool {
        let clock = Some(&self.clock).filter(|_| !self.is_retrying);
        let is_interrupted = || self.limits.interruption(clock).is_some();
        let n = self.dimension;
        (0..)
            .step_by(self.lanes)
            .zip(pieces.leaves[..pieces.len].chunks_mut(self.lanes))
            .all(|(first, leaves)| {
                let rows = &mut self.work[first * n..][..leaves.len() * n];
                self.pruner
                    .prune(&mut Batch::new(rows, leaves, n), &is_interrupted)
            })
    }

    /// Puts the surviving pieces in the frontier, the one to explore first in front.
    fn insert(&mut self, pieces: &mut Pieces, is_carved: bool) {
        let (n, strategy) = (self.dimension, self.frontier.strategy);
        let (mut order, mut count) = ([(0.0, 0); BATCH], 0);
        for (piece, leaf) in pieces.leaves[..pieces.len].iter_mut().enumerate() {
            if leaf.state == State::Free {
                continue;
            }
            let mut priority = 0.0;
            if strategy.uses_distance() {
                let row = &self.work[piece * n..][..n];
                leaf.key = match leaf.state {
                    // A proof may move a box out of its parent, whose key then bounds nothing.
                    State::Unique => self.samples.key(row, f64::INFINITY),
                    _ => self.samples.nearby_key(row, leaf.key, leaf.nearby),
                };
                leaf.stamp = self.samples.stamp();
                priority = if is_carved { 0.0 } else { leaf.key };
            } else if self.parents > 1 && strategy == Strategy::Dfs && leaf.is_final() {
                // Out of the way first, so that the next batch is full.
                priority = 1.0;
            }
            let mut at = count;
            while at > 0 && order[at - 1].0 < priority {
                order[at] = order[at - 1];
                at -= 1;
            }
            order[at] = (priority, piece);
            count += 1;
        }
        let order = &mut order[..count];
        if !self.frontier.queues(pieces.leaves[0].depth) {
            order.reverse();
        }
        for &(_, piece) in &*order {
            self.frontier
                .push(&self.work[piece * n..][..n], pieces.leaves[piece]);
        }
    }
}
