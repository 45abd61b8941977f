//! A paving that cuts many boxes at once has the boxes of one that cuts them one by one.

use std::time::Duration;

use ncsp::{Backend, Model, Paving, Solver, Status, Stop, ncsp};

use crate::problems::Circle;

ncsp! {
    model Ball {
        var x, y, z in [-2, 2];
        x^2 + y^2 + z^2 <= 1;
    }

    model Hyperboloid {
        var x[4] in [-1, 1];
        x[0] * x[1] - x[2] * x[3] == 0.5;
    }

    model DiscAndPoints {
        var x, y in [-4, 4];
        x^2 + y^2 <= 1 || abs(x) == 2 && y == 0;
    }

    /// The origin lies on the first cut, so both halves come down to it.
    model PointBetweenDiscs {
        var x, y in [-4, 4];
        (abs(x) - 3)^2 + y^2 <= 1 || x == 0 && y == 0;
    }
}

/// The bits of each box's bounds, with whether it is inner, in a fixed order.
fn sorted<M: Model>(paving: &Paving<M>) -> Vec<(Vec<[u64; 2]>, bool)> {
    let mut boxes = Vec::from_iter(paving.solutions().map(|found| {
        let bounds = found.intervals().iter();
        let bits = bounds.map(|x| [x.inf(), x.sup()].map(f64::to_bits));
        (bits.collect(), found.status() == Status::Inner)
    }));
    boxes.sort();
    boxes
}

fn check(model: &impl Model, epsilon: f64) {
    for backend in Backend::available() {
        let solver = Solver::new(model).epsilon(epsilon).backend(backend);
        let paving = solver.solve().unwrap();
        let one_by_one = solver.clone().pieces(2).solve().unwrap();
        assert_eq!(sorted(&paving), sorted(&one_by_one));
        let statistics = paving.statistics();
        assert_eq!(statistics.splits, one_by_one.statistics().splits);
        assert_eq!(statistics.solutions, paving.solutions().len() as u64);

        let half = statistics.splits / 2;
        let stopped = solver.max_splits(half).solve().unwrap();
        assert_eq!(stopped.stop(), Stop::Splits);
        assert_eq!(stopped.statistics().splits, half);
        for found in paving.solutions() {
            let holds = |row: &[ncsp::Interval]| {
                let mut sides = row.iter().zip(found.intervals());
                sides.all(|(outer, x)| outer.contains(x.mid()))
            };
            let is_found = stopped.solutions().any(|it| holds(it.intervals()));
            assert!(is_found || stopped.pending().any(|it| holds(it.intervals())));
        }
    }
}

#[test]
fn the_boxes_are_those_of_plain_bisection() {
    check(&Circle, 0.02);
    check(&Ball, 0.3);
    check(&Hyperboloid, 0.6);
    check(&DiscAndPoints, 0.1);
}

#[test]
fn a_point_on_a_cut_is_reported_once() {
    check(&PointBetweenDiscs, 0.1);
    for backend in Backend::available() {
        let solver = Solver::new(&PointBetweenDiscs).epsilon(0.1);
        let paving = solver.backend(backend).solve().unwrap();
        let at_origin = paving.solutions().filter(|it| it.x.contains(0.0));
        assert_eq!(at_origin.count(), 1, "{backend}");
    }
}

#[test]
fn breaks_leave_the_order_alone() {
    let solver = Solver::new(&Circle).epsilon(1e-3);
    let unbroken = solver.solve().unwrap();
    let shift = solver.time_limit(Duration::from_secs_f64(
        unbroken.statistics().elapsed.as_secs_f64() / 10.0,
    ));
    let mut paving = shift.solve().unwrap();
    while !paving.is_complete() {
        paving = shift.resume(&paving.checkpoint()).unwrap();
    }
    assert!(paving.solutions().eq(unbroken.solutions()));
}
