//! What can be made of a paving: its extent, clusters, pictures, files and summary.

use alloc::vec::Vec;
use core::fmt::{self, Display};
#[cfg(feature = "std")]
use std::io::{self, Write};

use super::clusters::{Cluster, group};
#[cfg(feature = "std")]
use super::export::{csv, json};
use super::extent::{boxes, hull, volume};
use super::kind::{Kind, try_each};
#[cfg(feature = "std")]
use super::plot::Plot;
use crate::error::{Error, ErrorKind};
use crate::interval::Interval;
use crate::model::{Model, Program};
use crate::solver::{Paving, Solution};

/// With more boxes than this, their hull stands for them.
pub(super) const MOST_LISTED: usize = 8;

/// Extent.
impl<M: Model> Paving<M> {
    /// The smallest box that holds every box, final or pending, and so every solution. It is
    /// `None` if there is no box.
    ///
    /// The hull of one box has that box's status. That of several is `Exists` if one of them is
    /// proved, and otherwise `Unknown`.
    pub fn hull(&self) -> Option<Solution<M>> {
        hull(&self.program, boxes(self))
    }

    /// Encloses the volume of the solution set. The lower bound sums the `Inner` boxes, and the
    /// upper bound all boxes, pending ones too. Both are rounded outward.
    ///
    /// - A real variable contributes its width, and an integer one its number of values. With only
    ///   integer variables, the volume is the number of solutions.
    /// - `aux` variables are projected away. So is a variable that is declared with a single
    ///   value, as in `[2, 2]` or `[r, r]`. A box is `Inner` only if all values of these solve
    ///   too, so the lower bound is as a rule 0 when an equation defines an `aux` variable.
    /// - A box that is flat along a real variable has no volume, even if it is unbounded along
    ///   another. Any other unbounded box makes the upper bound infinite. The lower bound is
    ///   always finite: it takes an unbounded side to be `f64::MAX` long.
    /// - With an `Interval` param, the bounds hold for each of its values.
    pub fn volume(&self) -> Interval {
        volume(self)
    }
}

/// Clusters.
impl<M: Model> Paving<M> {
    /// Groups the boxes, pending ones too, so that two that share a point are in one cluster.
    /// Clusters come in the order of their first boxes.
    ///
    /// A final box with no proof reaches ε further, so that the crumbs which contraction leaves
    /// around a multiple root are one cluster.
    ///
    /// Each connected part of the solution set lies within one cluster, so the set has at least as
    /// many parts as there are clusters with a proved hull. Parts closer than about ε may share one.
    pub fn clusters(&self) -> Vec<Cluster<'_, M>> {
        group(self, 0.0)
    }

    /// As [`clusters`](Self::clusters), but also links boxes that are at most `distance` apart
    /// along every variable. This gathers what rounding scatters around a multiple root when ε
    /// is finer than doubles can place it. From 1 on, it links neighbouring integers.
    ///
    /// # Errors
    ///
    /// If `distance` is negative, infinite or NaN.
    pub fn clusters_within(&self, distance: f64) -> Result<Vec<Cluster<'_, M>>, Error> {
        if !(0.0..f64::INFINITY).contains(&distance) {
            let subject = "the distance within a cluster";
            return Err(Error::new(
                ErrorKind::Setting,
                subject,
                "must be finite and not negative",
            ));
        }
        Ok(group(self, distance))
    }
}

/// Pictures and files.
#[cfg(feature = "std")]
impl<M: Model> Paving<M> {
    /// Projects the final and the pending boxes on one or two variables:
    /// `paving.plot(&["x", "y"])?.save("paving.svg")?`.
    ///
    /// # Errors
    ///
    /// As for [`Plot::new`].
    pub fn plot(&self, variables: &[&str]) -> Result<Plot, Error> {
        Plot::of(
            Some(&self.program),
            variables,
            self.solutions(),
            self.pending(),
        )
    }

    /// Writes the final boxes, then the pending ones, in the format of [`write_csv`](crate::write_csv).
    ///
    /// # Errors
    ///
    /// Those of `out`.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        csv(
            out,
            Some(&self.program),
            None,
            self.solutions(),
            self.pending(),
        )
    }

    /// Writes the final boxes, then the pending ones, in the format of
    /// [`write_json`](crate::write_json).
    ///
    /// # Errors
    ///
    /// Those of `out`.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        json(
            out,
            Some(&self.program),
            None,
            self.solutions(),
            self.pending(),
        )
    }
}

/// Why the solve ended and how many boxes of each status it left, or `infeasible`. Then up to
/// eight final boxes, a line each; if there are more, or some are pending, the [hull](Paving::hull).
/// `{:#}` lists every final box. Bounds are rounded outward, and a precision goes to each interval.
///
/// With more equations than unknowns, a note says why a root is unproved or missing.
impl<M: Model> Display for Paving<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_infeasible() {
            f.write_str("infeasible: proved to have no solution")?;
            return explain_surplus(
                &self.program,
                f,
                "the least rounding in their data leaves no solution",
            );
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

        let is_listed = f.alternate() || self.solutions().len() <= MOST_LISTED;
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
        if counts[Kind::Unknown as usize] > 0 {
            explain_surplus(
                &self.program,
                f,
                "intervals cannot prove that they all meet in one point",
            )?;
        }
        Ok(())
    }
}

/// If there are more equations than unknowns, writes their `consequence` and the remedies.
fn explain_surplus(
    program: &Program,
    f: &mut fmt::Formatter<'_>,
    consequence: &str,
) -> fmt::Result {
    let (equations, unknowns) = (program.equations, program.unknowns);
    if equations <= unknowns {
        return Ok(());
    }
    let plural = if unknowns == 1 { "" } else { "s" };
    write!(
        f,
        "\n  note: there are more equations than variables ({equations} for {unknowns} real \
         unknown{plural}), so {consequence}.\
         \n  help: keep {unknowns} of them and drop the rest, or give the rest a tolerance: \
         `abs(left - right) <= 1e-6` instead of `left == right`."
    )
}
