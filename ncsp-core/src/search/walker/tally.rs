//! The counts that a walker carries over from earlier runs.

use core::time::Duration;

use super::Walker;

#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub splits: u64,
    /// As [`Walker::splits_ahead`].
    pub splits_ahead: u8,
    /// The boxes that were handed out, and are not stored.
    pub yielded: u64,
    pub elapsed: Duration,
}

impl Walker<'_> {
    pub fn tally(&self) -> Tally {
        Tally {
            splits: self.splits,
            splits_ahead: self.splits_ahead,
            yielded: self.solutions,
            elapsed: self.clock.elapsed(),
        }
    }

    /// Adds earlier work to the statistics, and moves the limits on by as much.
    pub fn carry(&mut self, earlier: Tally) {
        let (limits, ahead) = (&mut self.limits, u64::from(earlier.splits_ahead));
        limits.splits = limits.splits.saturating_add(earlier.splits + ahead);
        limits.time = limits.time.map(|time| time.saturating_add(earlier.elapsed));
        self.splits = self.splits.saturating_add(earlier.splits);
        self.splits_ahead = earlier.splits_ahead;
        self.solutions = self.solutions.saturating_add(earlier.yielded);
        self.clock.spent += earlier.elapsed;
        // The earlier run may have ended on a step that is longer than the time limit.
        self.is_retrying = true;
    }
}
