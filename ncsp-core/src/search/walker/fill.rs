//! The main loop of a paving, which keeps the boxes that it finds.

use super::sprint::Stack;
use super::{Step, Walker};
use crate::search::{Boxes, Stop};

impl Walker<'_> {
    /// Adds solutions to `found` until it stops or, with `None`, until the splits reach `until`.
    /// `output_bytes` must count `found` as it is, and the clock must be running.
    pub fn fill(&mut self, found: &mut Boxes, until: u64) -> Option<Stop> {
        let mut stack = Stack::default();
        self.shortens_steps = true;
        while self.splits < until {
            let step = self.step(|walker| match walker.can_sprint() {
                true => walker.sprint(&mut stack, found, until),
                false => walker.branch(),
            });
            match step {
                Step::Found(status) => {
                    let earlier_bytes = found.bytes();
                    found.push(self.found(), status);
                    self.output_bytes += found.bytes() - earlier_bytes;
                }
                Step::Worked => {}
                Step::Stopped(stop) => return Some(stop),
            }
        }
        None
    }
}
