//! Set operations on boxes, which are slices of intervals.

use crate::interval::Interval;

/// Meets `row` with `other`, and says whether anything is left.
pub(crate) fn intersect(row: &mut [Interval], other: &[Interval]) -> bool {
    row.iter_mut().zip(other).all(|(x, y)| {
        *x = x.intersection(*y);
        !x.is_empty()
    })
}

#[inline]
pub(crate) fn enlarge(row: &mut [Interval], other: &[Interval]) {
    for (x, y) in row.iter_mut().zip(other) {
        *x = x.convex_hull(*y);
    }
}

/// Whether the boxes share a point.
#[inline]
pub(crate) fn touch(row: &[Interval], other: &[Interval]) -> bool {
    row.iter()
        .zip(other)
        .all(|(x, y)| x.inf() <= y.sup() && y.inf() <= x.sup())
}

pub(crate) fn is_point(row: &[Interval]) -> bool {
    row.iter().all(|x| x.inf() == x.sup())
}

/// The point of `x` that is nearest to 0.
#[inline]
pub(crate) fn nearest_zero(x: Interval) -> f64 {
    if x.inf() > 0.0 {
        x.inf()
    } else if x.sup() < 0.0 {
        x.sup()
    } else {
        0.0
    }
}
