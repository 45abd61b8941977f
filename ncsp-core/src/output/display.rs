//! A paving in a few lines.

use core::fmt::{self, Display};

use super::kind::{Kind, try_each};
use crate::model::Model;
use crate::solver::Paving;

/// With more boxes than this, their hull stands for them.
const MOST_LISTED: usize = 8;

/// Why the solve ended and how many boxes of each status it left, or `infeasible`. Then up to
/// eight final boxes, a line each; if there are more, or some are pending, the [hull](Paving::hull).
/// Bounds are rounded outward, and a precision goes to each interval.
impl<M: Model> Display for Paving<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_infeasible() {
            return f.write_str("infeasible: proved to have no solution");
        }
        let mut counts = [0_usize; Kind::ALL.len()];
        try_each(self.solutions(), self.pending(), |kind, _| {
            counts[kind as usize] += 1;
            Ok::<(), fmt::Error>(())
        })?;
        write!(f, "{}", self.stop())?;
        let mut separator = ':';
        for (kind, count) in Kind::ALL.into_iter().zip(counts) {
            if count > 0 {
                write!(f, "{separator} {count} {}", kind.word())?;
                separator = ',';
            }
        }

        let is_listed = self.solutions().len() <= MOST_LISTED;
        if is_listed {
            for solution in self.solutions() {
                f.write_str("\n  ")?;
                solution.fmt(f)?;
            }
        }
        if (!is_listed || self.pending().len() > 0)
            && let Some(hull) = self.hull()
        {
            f.write_str("\n  hull: ")?;
            hull.fmt(f)?;
        }
        Ok(())
    }
}
