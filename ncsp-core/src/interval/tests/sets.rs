//! Predicates, set operations and the movement of lanes, against their definitions.

use std::vec::Vec;

use super::operations::is_well_formed;
use super::random::{Random, cases};
use super::{Job, point, run_on, span};
use crate::interval::{Arith, Backend, Interval, Mask, Portable};

fn or_empty(inf: f64, sup: f64) -> Interval {
    Interval::new(inf, sup).unwrap_or(Interval::EMPTY)
}

fn well_formed(x: Interval) -> Interval {
    assert!(is_well_formed(x), "{:?}", x.parts());
    x
}

struct Definitions;

impl Job for Definitions {
    type Output = ();

    fn run<A: Arith>(self) {
        let mut random = Random::new(7);
        for _ in 0..cases(500) {
            let mut pairs = random.intervals::<2>(A::LANES);
            if let Some([x, y]) = pairs.iter_mut().find(|[x, _]| !x.is_empty()) {
                *y = random.around(*x);
            }
            check_wave::<A>(&pairs, random.0.u8(..) & A::ALL);
        }
    }
}

fn check_wave<A: Arith>(pairs: &[[Interval; 2]], mask: Mask) {
    let (a, b) = (A::from_fn(|i| pairs[i][0]), A::from_fn(|i| pairs[i][1]));
    let predicate = |name: &str, result: Mask, holds: fn(Interval, Interval) -> bool| {
        let bits = pairs.iter().rev().map(|&[x, y]| Mask::from(holds(x, y)));
        assert_eq!(
            result,
            bits.fold(0, |all, bit| all << 1 | bit),
            "{name} of {pairs:?}"
        );
    };
    predicate("is_empty", a.is_empty(), |x, _| x.inf() > x.sup());
    predicate("is_bounded", a.is_bounded(), |x, _| x.mag().is_finite());
    predicate("holds_zero", a.holds_zero(), |x, _| x.contains(0.0));
    predicate("within", a.within(b), |x, y| !x.is_empty() && x.subset(y));
    predicate("at_most", a.at_most(b), |x, y| {
        !x.is_empty() && !y.is_empty() && x.sup() <= y.inf()
    });
    predicate("below", a.below(b), |x, y| {
        !x.is_empty() && !y.is_empty() && x.sup() < y.inf()
    });

    let factor = span(0.3, 7.1);
    let mut chosen = Interval::EMPTY;
    for (i, &[x, y]) in pairs.iter().enumerate() {
        let lane = |all: A| well_formed(all.lane(i));
        assert_eq!(
            lane(a.meet(b)),
            or_empty(x.inf().max(y.inf()), x.sup().min(y.sup()))
        );
        assert_eq!(
            lane(a.hull(b)),
            or_empty(x.inf().min(y.inf()), x.sup().max(y.sup()))
        );
        assert_eq!(
            lane(a.integers()),
            or_empty(x.inf().ceil(), x.sup().floor())
        );
        assert_eq!(lane(a.neg()), or_empty(-x.sup(), -x.inf()));
        assert_eq!(lane(a.scale(factor)), lane(a.mul(A::splat(factor))));
        assert_eq!(
            lane(A::select(mask, a, b)),
            if mask >> i & 1 == 1 { x } else { y }
        );

        let lowest = if x.is_empty() {
            x
        } else {
            point(x.inf().max(f64::MIN))
        };
        assert_eq!(lane(a.lowest()), lowest);
        let centre = lane(a.centre());
        assert!(x.is_empty() && centre.is_empty() || centre.wid() == 0.0 && centre.subset(x));
        assert!(!x.mag().is_finite() || centre.subset(super::widen(point(x.mid()), 1)));
        chosen = chosen.convex_hull(if mask >> i & 1 == 1 {
            x
        } else {
            Interval::EMPTY
        });
    }
    assert_eq!(well_formed(a.hull_of_lanes(mask)), chosen);

    let mut changed = a;
    changed.set_lane(A::LANES - 1, factor);
    let expected = pairs[..A::LANES - 1]
        .iter()
        .map(|pair| pair[0])
        .chain([factor]);
    assert!((0..A::LANES).map(|i| changed.lane(i)).eq(expected));
}

#[test]
fn set_operations_follow_their_definitions() {
    Backend::available().for_each(|backend| run_on(backend, Definitions));
}

struct Shrank<'a>(&'a [[Interval; 2]]);

impl Job for Shrank<'_> {
    /// Whether each shrank, and whether it is steady.
    type Output = Vec<[bool; 2]>;

    fn run<A: Arith>(self) -> Self::Output {
        super::in_lanes(self.0, |[new, old]: [A; 2]| {
            let masks = [new.shrank(old, 0.9, 1e-3), new.is_steady(old, 0.9)];
            (0..A::LANES)
                .map(|i| masks.map(|mask| mask >> i & 1 == 1))
                .collect()
        })
    }
}

#[test]
fn only_real_progress_counts_as_shrinking() {
    let from = |inf| span(inf, f64::INFINITY);
    let (cases, expected): (Vec<_>, Vec<_>) = [
        ([span(0.0, 0.8), span(0.0, 1.0)], [true, false]),
        ([span(0.0, 0.95), span(0.0, 1.0)], [false, true]),
        ([point(0.0), span(0.0, 1e-4)], [false, false]),
        ([from(0.0), Interval::ENTIRE], [true, false]),
        ([span(0.0, f64::MAX), from(0.0)], [true, false]),
        ([from(10.0), from(0.0)], [false, false]),
        ([Interval::ENTIRE, Interval::ENTIRE], [false, false]),
        ([Interval::EMPTY, Interval::ENTIRE], [false, false]),
        ([Interval::EMPTY, span(0.0, 1.0)], [false, false]),
    ]
    .into_iter()
    .unzip();
    for backend in Backend::available() {
        assert_eq!(run_on(backend, Shrank(&cases)), expected, "{backend}");
    }
}

#[test]
fn the_fastest_back_end_is_detected() {
    let widest = Backend::available().map(Backend::lanes).max();
    assert_eq!(Some(Backend::detect().lanes()), widest);
    assert!(Backend::Portable.is_available());
    assert_eq!(Portable::ZERO.lane(0), point(0.0));
}
