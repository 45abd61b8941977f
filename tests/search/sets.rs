//! Points that are known to solve a model, and what a search owes them.

use std::f64::consts::TAU;

use ncsp::{Interval, Model, Search, Solution, Strategy};

pub const STRATEGIES: [Strategy; 5] = [
    Strategy::Dfs,
    Strategy::Bfs,
    Strategy::Mdfs,
    Strategy::Dmdfs,
    Strategy::Idfs { depth: 3 },
];

/// How far a known point may be from the solution that it was rounded from.
pub const ROUNDING: f64 = 1e-12;

ncsp::ncsp! {
    /// Ten times as wide as it is high, in a domain fifty times as wide as it is high.
    pub model Ellipse {
        var x in [-100, 100];
        var y in [-2, 2];
        (x / 10)^2 + y^2 == 1;
    }

    pub model Disc {
        var x, y in [-2, 2];
        x^2 + y^2 <= 1;
    }

    /// Eight regular roots.
    pub model Roots {
        var x, y, z in [-3, 3];
        x^2 + y^2 + z^2 == 6.5;
        x^2 - y^2 == 1;
        x^2 * z^2 - y^2 * z^2 == 2;
    }
}

/// Evenly spaced in angle on the ellipse with these half-axes.
pub fn ellipse(a: f64, b: f64, count: u32) -> Vec<[f64; 2]> {
    let angles = (0..count).map(|k| TAU * f64::from(k) / f64::from(count));
    angles.map(|t| [a * t.cos(), b * t.sin()]).collect()
}

/// The distance along each axis from `point` to a box.
pub fn offsets(point: &[f64], intervals: &[Interval]) -> impl Iterator<Item = f64> {
    let axes = point.iter().zip(intervals);
    axes.map(|(p, x)| (x.inf() - p).max(p - x.sup()).max(0.0))
}

/// Each known point lies in a box that was yielded or is pending.
#[track_caller]
pub fn assert_covers<M: Model>(
    yielded: &[Solution<M>],
    search: &Search<'_, M>,
    known: &[[f64; 2]],
) {
    let boxes: Vec<_> = yielded.iter().cloned().chain(search.pending()).collect();
    for point in known {
        let holds = |b: &Solution<M>| offsets(point, b.intervals()).all(|d| d <= ROUNDING);
        assert!(boxes.iter().any(holds), "{point:?} is lost by {search:?}");
    }
}
