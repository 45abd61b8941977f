//! Makes work that was done elsewhere a walker's own.

use super::{Walker, distinguish, is_root};
use crate::error::{Error, ErrorKind};
use crate::interval::Interval;
use crate::prove::Status;
use crate::search::{Boxes, Open, Tag};

impl Walker<'_> {
    /// Returns `boxes` less the roots that are known already, as if the walker had found them.
    pub fn adopt_solutions<'a>(
        &mut self,
        boxes: impl Iterator<Item = (&'a [Interval], Status)>,
    ) -> Result<Boxes, Error> {
        let mut kept = Boxes::new(self.dimension);
        for (row, status) in boxes {
            let Some(status) = distinguish(&mut self.pruner, &mut self.samples, row, status) else {
                continue;
            };
            if is_root(status, row) {
                self.adopt_sample(row, Tag::Root)?;
            } else if self.samples.index.len() < self.sample_limit {
                self.adopt_sample(row, Tag::Yielded)?;
            }
            kept.push(row, status);
        }
        self.solutions += kept.len() as u64;
        Ok(kept)
    }

    pub fn adopt_sample(&mut self, row: &[Interval], tag: Tag) -> Result<(), Error> {
        room(self.samples.index.reserve())?;
        self.samples.add(row, tag);
        Ok(())
    }

    /// Their keys come from the samples, which must be adopted first.
    pub fn adopt_open(&mut self, open: &Open) -> Result<(), Error> {
        room(self.frontier.load(open, &mut self.samples))
    }
}

fn room(is_there: bool) -> Result<(), Error> {
    let complaint = "is more than the system can give: lower it";
    let refusal = || Error::new(ErrorKind::Setting, "memory_limit", complaint);
    is_there.then_some(()).ok_or_else(refusal)
}
