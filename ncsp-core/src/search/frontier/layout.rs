//! Takes the boxes out of a frontier, and puts them back.

use alloc::vec::Vec;

use super::Frontier;
use crate::search::arena::State;
use crate::search::{Open, Place};

impl Frontier<'_> {
    /// All its boxes. Unless `is_sorted`, the queue is only roughly in order, which saves time.
    pub fn list(&self, dimension: usize, is_sorted: bool) -> Open {
        let leaves = &*self.arena.leaves;
        let mut open = Open::with_capacity(dimension, self.arena.len());
        let mut add = |id: u32, place| open.push(self.arena.row(id), leaves[id as usize], place);
        let chain = |head: u32| {
            let exists = |&id: &u32| (id as usize) < leaves.len();
            let next = move |&id: &u32| Some(leaves[id as usize].next).filter(exists);
            core::iter::successors(Some(head).filter(exists), next)
        };

        (0..)
            .zip(leaves)
            .filter(|(_, leaf)| leaf.state == State::SetAside)
            .for_each(|(id, _)| add(id, Place::Aside));
        let mut queue = self.heap.entries.to_vec();
        if is_sorted && self.strategy.uses_distance() {
            queue.sort_unstable_by_key(|entry| entry.ticket);
        } else if is_sorted {
            queue.sort_unstable_by(|a, b| b.key.total_cmp(&a.key));
        }
        for entry in queue {
            add(entry.leaf, Place::Queued);
            chain(entry.leaf)
                .skip(1)
                .for_each(|id| add(id, Place::Behind));
        }
        let dive: Vec<u32> = chain(self.dive).collect();
        dive.iter().rev().for_each(|&id| add(id, Place::Diving));
        open
    }
}

#[cfg(any(feature = "threads", feature = "serde"))]
impl Frontier<'_> {
    /// Adds the boxes of `open`, with keys from `samples`. Without room for all, it adds none and
    /// returns false.
    pub fn load(&mut self, open: &Open, samples: &mut super::Samples<'_>) -> bool {
        use super::NONE;

        if !self.reserve(open.len()) {
            return false;
        }
        let mut last_queued = None;
        for (row, mut leaf, place) in open.entries() {
            self.tickets += 1;
            (leaf.ticket, leaf.next, leaf.nearby) = (self.tickets as u32, NONE, NONE);
            if self.strategy.uses_distance() {
                (leaf.key, leaf.stamp) = (samples.key(row, f64::INFINITY), samples.stamp());
            }
            let id = self.arena.insert(row, leaf);
            match (place, last_queued.take()) {
                (Place::Aside, _) => {}
                (Place::Diving, _) => self.put_back(id),
                _ if self.strategy.uses_distance() => self.rank(id),
                (Place::Behind, Some(ahead)) => {
                    self.arena.leaves[ahead as usize].next = id;
                    last_queued = Some(id);
                }
                _ => {
                    self.enqueue(id);
                    last_queued = Some(id);
                }
            }
        }
        true
    }

    pub fn clear(&mut self) {
        self.arena.clear();
        self.heap.entries.clear();
        self.dive = super::NONE;
    }
}
