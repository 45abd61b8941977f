//! What can be made of a trace: its pictures, files and summary.

use core::fmt::{self, Display};
#[cfg(feature = "std")]
use std::io::{self, Write};

#[cfg(feature = "std")]
use super::export::{csv, json};
use super::paving::MOST_LISTED;
#[cfg(feature = "std")]
use super::plot::Plot;
#[cfg(feature = "std")]
use crate::error::Error;
use crate::model::Model;
use crate::solver::Trace;

/// Pictures and files.
#[cfg(feature = "std")]
impl<M: Model> Trace<M> {
    /// Projects the curves, the final boxes and the pending ones on one or two variables.
    ///
    /// # Errors
    ///
    /// As for [`Plot::new`].
    pub fn plot(&self, variables: &[&str]) -> Result<Plot, Error> {
        Ok(self.rest.plot(variables)?.with_curves(&self.curves))
    }

    /// Writes the format of [`write_csv`](crate::write_csv), with a column `curve` after `status`.
    /// Each point of a curve is a row with equal bounds, the status `closed` or `open`, and the
    /// curve's number. The final and the pending boxes follow, with no number.
    ///
    /// # Errors
    ///
    /// Those of `out`.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        csv(
            out,
            Some(&self.rest.program),
            Some(&self.curves),
            self.boxes(),
            self.pending(),
        )
    }

    /// Writes the format of [`write_json`](crate::write_json), with one more key:
    /// `"curves":[{"closed":false,"points":[[0.0, 1.0],[0.5, 1.5]]}]`.
    ///
    /// # Errors
    ///
    /// Those of `out`.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        json(
            out,
            Some(&self.rest.program),
            Some(&self.curves),
            self.boxes(),
            self.pending(),
        )
    }
}

/// Why the trace ended, and how many curves and boxes it left. Then up to eight curves, a line each,
/// with their ends. `{:#}` lists every curve and every final box. A precision goes to each number.
impl<M: Model> Display for Trace<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.curves.is_empty() && self.rest.is_infeasible() {
            return self.rest.fmt(f);
        }
        let closed = self.curves().filter(|curve| curve.is_closed()).count();
        let counts = [
            (closed, ["closed curve", "closed curves"]),
            (self.curves.len() - closed, ["open curve", "open curves"]),
            (self.boxes().len(), ["box", "boxes"]),
            (self.pending().len(), ["pending"; 2]),
        ];
        write!(f, "{}", self.stop())?;
        let mut separator = ':';
        for (count, nouns) in counts.into_iter().filter(|it| it.0 > 0) {
            write!(f, "{separator} {count} {}", nouns[usize::from(count > 1)])?;
            separator = ',';
        }
        let listed = if f.alternate() {
            usize::MAX
        } else {
            MOST_LISTED
        };
        for curve in self.curves().take(listed) {
            f.write_str("\n  ")?;
            curve.fmt(f)?;
        }
        if self.curves.len() > listed {
            write!(f, "\n  and {} more", self.curves.len() - listed)?;
        }
        if f.alternate() {
            for solution in self.boxes() {
                f.write_str("\n  ")?;
                solution.fmt(f)?;
            }
        }
        Ok(())
    }
}
