//! Stops, checkpoints and their parts.

use ncsp::{Checkpoint, ErrorKind, Solver, Stop};

use super::{
    Circle, RUGGED, RUGGED_MINIMUM, SEPARABLE, SEPARABLE_MINIMUM, VESSEL, assert_holds,
    assert_solved, load,
};

#[test]
fn the_optimum_is_enclosed_after_any_stop_and_a_checkpoint_goes_on() {
    for (text, minimum) in [
        (SEPARABLE, SEPARABLE_MINIMUM),
        (RUGGED, RUGGED_MINIMUM),
        (VESSEL, 6_059.714_335),
    ] {
        let model = load(text);
        let solver = Solver::new(&model).max_splits(3);
        let mut optimum = solver.optimize().unwrap();
        assert!(!optimum.is_complete());
        while !optimum.is_complete() {
            assert_holds(&optimum, minimum, 1e-6);
            assert!(optimum.stop() == Stop::Splits && optimum.pending().next().is_some());
            let saved: Checkpoint =
                serde_json::from_str(&serde_json::to_string(&optimum.checkpoint()).unwrap())
                    .unwrap();
            let next = solver.resume_optimum(&saved).unwrap();
            assert!(next.value().subset(optimum.value()));
            optimum = next;
        }
        assert_solved(&optimum, minimum, 1e-6);
    }
}

#[test]
fn the_parts_of_a_split_merge_to_the_optimum() {
    for (text, minimum) in [(SEPARABLE, SEPARABLE_MINIMUM), (RUGGED, RUGGED_MINIMUM)] {
        let model = load(text);
        let solver = Solver::new(&model).max_splits(10);
        let mut whole = solver.optimize().unwrap();
        while !whole.is_complete() {
            let parts = whole.checkpoint().split(3).unwrap();
            let parts = parts
                .iter()
                .map(|part| solver.resume_optimum(part).unwrap());
            let parts = Vec::from_iter(
                parts
                    .inspect(|part| assert_holds(part, minimum, 1e-9))
                    .map(|part| part.checkpoint()),
            );
            assert_eq!(
                solver.merge_optimum(&parts[1..]).unwrap_err().kind(),
                ErrorKind::Parts
            );
            whole = solver.merge_optimum(&parts).unwrap();
            assert_ne!(whole.stop(), Stop::Precision);
        }
        assert_solved(&whole, minimum, 1e-9);
    }
}

#[test]
fn a_seed_becomes_the_incumbent_if_it_is_feasible() {
    let model = load(RUGGED);
    let saved = Solver::new(&model)
        .max_splits(0)
        .optimize()
        .unwrap()
        .checkpoint();
    let seeded = Solver::new(&model).seeds(&[512.0, 404.2319]).max_splits(0);
    assert!(seeded.resume_optimum(&saved).unwrap().value().sup() < -959.64);
    assert_solved(
        &Solver::new(&Circle)
            .seeds(&[[2.0, 2.0]])
            .optimize()
            .unwrap(),
        5.0,
        0.0,
    );
}

#[test]
fn a_complete_optimum_keeps_its_lower_bound_when_it_is_resumed() {
    // Each minimum is 0. The incumbent comes within the tolerance while a part still has open boxes.
    for (a, b, frequency, tolerance) in [(94, 83, 5, 2.5), (26, 99, 5, 2.9), (3, 17, 4, 3.7)] {
        let model = load(&format!(
            "var x, y: int in [0, 100];
            minimize ceil(abs(x - {a}) / 3) * (2 + sin({frequency} * x))
                + ceil(abs(y - {b}) / 3) * (2 + sin({frequency} * y));"
        ));
        let solver = Solver::new(&model).objective_tolerance(tolerance, 0.0);
        let saved = solver.optimize().unwrap().checkpoint();
        let resumed = solver.resume_optimum(&saved).unwrap();
        assert!(resumed.is_complete());
        assert_holds(&resumed, 0.0, 0.0);
    }
}
