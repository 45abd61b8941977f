//! The gap, against sets whose points are known.

use std::f64::consts::PI;

use ncsp::{Backend, Distance, Model, Solution, Solver, Status, Stop, Strategy, ncsp};

use crate::problems::Circle;
use crate::sets::{Disc, Ellipse, ROUNDING, STRATEGIES, assert_covers, ellipse, offsets};

/// A distance from the differences along x and y.
type Norm = fn(f64, f64) -> f64;

/// The distance from each known point to the nearest box so far.
struct Nearest<'a> {
    known: &'a [[f64; 2]],
    norm: Norm,
    distances: Vec<f64>,
}

impl<'a> Nearest<'a> {
    fn new(known: &'a [[f64; 2]], norm: Norm) -> Self {
        let distances = vec![f64::INFINITY; known.len()];
        Self {
            known,
            norm,
            distances,
        }
    }

    fn add(&mut self, found: &Solution<impl Model>) {
        for (distance, point) in self.distances.iter_mut().zip(self.known) {
            let mut offsets = offsets(point, found.intervals());
            *distance = distance.min((self.norm)(
                offsets.next().unwrap(),
                offsets.next().unwrap(),
            ));
        }
    }

    /// A lower bound on the true gap.
    fn largest(&self) -> f64 {
        self.distances.iter().copied().fold(0.0, f64::max) - ROUNDING
    }
}

/// Under every strategy, between boxes and in the middle of dives, the gap is at least the true one.
/// Returns the last gap under DMDFS, as a multiple of the true one.
#[track_caller]
fn assert_bounds<M: Model>(solver: Solver<'_, M>, known: &[[f64; 2]], norm: Norm) -> f64 {
    let ratios = STRATEGIES.map(|strategy| {
        let mut search = solver.clone().strategy(strategy).search().unwrap();
        let mut nearest = Nearest::new(known, norm);
        assert_eq!(search.gap(), f64::INFINITY);
        while search.statistics().solutions < 24 && search.stop().is_none() {
            if let Some(found) = search.advance(4) {
                nearest.add(&found);
            } else if search.statistics().solutions == 0 {
                continue;
            }
            let (gap, least) = (search.gap(), nearest.largest());
            assert!(
                gap >= least,
                "{gap} < {least} under {strategy:?}: {search:?}"
            );
        }
        (strategy, search.gap() / nearest.largest())
    });
    let dmdfs = ratios.into_iter().find(|ratio| ratio.0 == Strategy::Dmdfs);
    dmdfs.unwrap().1
}

/// The gap is also of use: within a small factor of the true one.
#[track_caller]
fn assert_bounds_closely<M: Model>(solver: Solver<'_, M>, known: &[[f64; 2]], norm: Norm) {
    let ratio = assert_bounds(solver, known, norm);
    assert!(ratio < 3.0, "{ratio} times the true gap");
}

#[test]
fn on_a_curve_and_in_a_region_on_every_back_end() {
    let rings = (0..=8).flat_map(|ring| ellipse(f64::from(ring) / 8.0, f64::from(ring) / 8.0, 24));
    let (circle, disc) = (ellipse(1.0, 1.0, 200), rings.collect::<Vec<_>>());
    for backend in Backend::available() {
        let solver = Solver::new(&Circle).epsilon(0.03).backend(backend);
        assert_bounds_closely(solver, &circle, f64::hypot);
        let solver = Solver::new(&Disc).epsilon(0.1).backend(backend);
        assert_bounds_closely(solver, &disc, f64::hypot);
    }
}

#[test]
fn in_every_distance() {
    let (known, solver) = (ellipse(10.0, 1.0, 300), Solver::new(&Ellipse).epsilon(0.1));
    let check = |solver, norm| assert_bounds_closely(solver, &known, norm);
    let maximum = solver.clone().distance(Distance::Maximum);
    check(solver.clone(), f64::hypot);
    check(maximum.clone(), f64::max);
    check(solver.clone().weights(&[("y", 30.0)]), |x, y| {
        x.hypot(30.0 * y)
    });
    check(maximum.weights(&[("x", 0.01)]), |x, y| y.max(0.01 * x));
    check(solver.clone().scaled(true), |x, y| {
        (x / 200.0).hypot(y / 4.0)
    });
    check(solver.clone().distance_over(&["x"]), |x, _| x);
    assert_bounds(solver.distance_over(&["y"]), &known, |_, y| y);
}

#[test]
fn seeds_do_not_close_it() {
    let known = ellipse(1.0, 1.0, 200);
    let solver = Solver::new(&Circle).epsilon(0.03).seeds(&known[..100]);
    assert_bounds_closely(solver, &known, f64::hypot);
}

#[test]
fn boxes_without_a_proof_do_not_close_it() {
    ncsp! {
        /// No change of sign reveals the isolated point.
        model CircleAndPoint {
            var x in [-2, 4];
            var y in [-2, 2];
            (x^2 + y^2 - 1) * ((x - pi)^2 + y^2) == 0;
        }
    }
    let mut known = ellipse(1.0, 1.0, 100);
    known.push([PI, 0.0]);
    let solver = Solver::new(&CircleAndPoint).epsilon(0.05).proved_only(true);
    assert_bounds_closely(solver.clone(), &known, f64::hypot);

    let mut search = solver.stop_at_gap(1.0).search().unwrap();
    let found: Vec<_> = search.by_ref().collect();
    assert_eq!(search.stop(), Some(Stop::Complete));
    assert!(found.iter().all(|found| found.status() != Status::Unknown));
    assert!((2.0..2.5).contains(&search.gap()), "{}", search.gap());
    assert_covers(&found, &search, &known);
}

#[test]
fn it_is_a_true_distance_on_unbounded_domains() {
    ncsp! {
        model FreeCircle {
            var x, y;
            x^2 + y^2 == 1600;
        }

        model Hyperbola {
            var x, y;
            x * y == 1;
        }
    }
    let solver = Solver::new(&FreeCircle).epsilon(1.0);
    assert_bounds_closely(solver, &ellipse(40.0, 40.0, 200), f64::hypot);

    let known: Vec<_> = (-30..=30).map(|k| [2f64.powi(k), 2f64.powi(-k)]).collect();
    let solver = Solver::new(&Hyperbola).epsilon(0.1).max_splits(2000);
    assert_eq!(assert_bounds(solver, &known, f64::hypot), f64::INFINITY);
}

#[test]
fn a_search_stops_at_a_gap_and_goes_on_to_a_smaller_one() {
    let known = ellipse(1.0, 1.0, 200);
    for strategy in STRATEGIES {
        let solver = Solver::new(&Circle).epsilon(0.02).strategy(strategy);
        let mut search = solver.stop_at_gap(0.5).search().unwrap();
        let mut nearest = Nearest::new(&known, f64::hypot);
        for (goal, next_goal) in [(0.5, 0.2), (0.2, 0.0)] {
            search.by_ref().for_each(|found| nearest.add(&found));
            assert!(
                nearest.largest() <= search.gap() && search.gap() < goal,
                "{strategy:?}"
            );
            if matches!(strategy, Strategy::Mdfs | Strategy::Dmdfs) {
                assert_eq!(search.stop(), Some(Stop::Gap));
                // It takes π / goal boxes at the least.
                assert!((search.statistics().solutions as f64) < 3.0 * PI / goal);
            }
            search.allow_gap(next_goal);
        }
        search.by_ref().for_each(drop);
        assert_eq!((search.stop(), search.gap()), (Some(Stop::Complete), 0.0));
    }
}

#[test]
fn a_solve_stops_at_a_gap() {
    let solver = Solver::new(&Circle).strategy(Strategy::Dmdfs);
    let paving = solver.stop_at_gap(0.1).solve().unwrap();
    assert_eq!(paving.stop(), Stop::Gap);
    let known = ellipse(1.0, 1.0, 500);
    let mut nearest = Nearest::new(&known, f64::hypot);
    paving.solutions().for_each(|found| nearest.add(&found));
    assert!(nearest.largest() < 0.1);
}
