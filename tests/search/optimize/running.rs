//! The other ways to run it: on threads, with reports, in a storage, near the optimum, on bad input.

use std::sync::{Arc, Mutex};

use ncsp::{Solver, Status, Stop, Storage};

use super::{Circle, assert_solved, load};

#[cfg(feature = "threads")]
#[test]
fn threads_find_the_optimum_and_repeat_themselves() {
    let model = load(
        "var x[3] in [-512, 512]; minimize -sum(i in 0..2, (x[i + 1] + 47) * sin(sqrt(abs(x[i + 1] + 47 + x[i] / 2))) + x[i] * sin(sqrt(abs(x[i] - x[i + 1] - 47))));",
    );
    let solver = Solver::new(&model).threads(3);
    let [first, second] = [(); 2].map(|()| solver.optimize().unwrap());
    assert_solved(&first, -1_888.321_390_9, 1e-6);
    assert_eq!(
        (first.value(), first.statistics().splits),
        (second.value(), second.statistics().splits)
    );
    let splits = first.statistics().splits * 3 / 4;
    let stopped = solver.max_splits(splits).optimize().unwrap();
    assert_eq!(
        (stopped.stop(), stopped.statistics().splits),
        (Stop::Splits, splits)
    );
    super::assert_holds(&stopped, -1_888.321_390_9, 1e-6);
}

#[test]
fn the_last_report_has_the_final_value() {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let sink = Arc::clone(&reports);
    let solver =
        Solver::new(&Circle).on_progress(move |it| sink.lock().unwrap().push(it.objective));
    let value = solver.optimize().unwrap().value();
    assert_eq!(reports.lock().unwrap().last(), Some(&value));
}

#[test]
fn a_storage_needs_no_allocation_and_still_serves_a_search() {
    let mut storage = Storage::<Circle, 32>::new();
    let allocations = allocation_counter::measure(|| {
        let optimum = Solver::new(&Circle).optimize_in(&mut storage).unwrap();
        assert!(optimum.is_complete() && optimum.value().contains(5.0));
    });
    assert_eq!(allocations.count_total, 0);
    assert!(
        Solver::new(&Circle)
            .epsilon(0.1)
            .search_in(&mut storage)
            .unwrap()
            .next()
            .is_some()
    );
    let mut tiny = Storage::<Circle, 1>::new();
    let optimum = Solver::new(&Circle).optimize_in(&mut tiny).unwrap();
    assert!(optimum.stop() == Stop::Memory && optimum.value().contains(5.0));
}

#[test]
fn samples_near_the_optimum_are_within_the_margin_and_spread_over_it() {
    let solver = Solver::new(&Circle).proved_only(true);
    let (optimum, mut search) = solver.search_near_optimum(0.0, 0.2).unwrap();
    assert_solved(&optimum, 5.0, 0.0);
    let mut samples = Vec::from_iter(search.by_ref().take(5));
    samples.extend(solver.resume_search(&search.checkpoint()).unwrap().take(5));
    assert!(
        samples.len() == 10
            && samples
                .iter()
                .all(|it| 3.0 * it.x.sup() + 4.0 * it.y.sup() >= 4.0)
    );
    // The arc runs from (0, 1) to (0.96, 0.28).
    assert!(samples.iter().any(|it| it.x.sup() < 0.1) && samples.iter().any(|it| it.x.inf() > 0.9));
}

#[test]
fn bad_input_is_named() {
    let solver = Solver::new(&Circle);
    let saved = solver.optimize().unwrap().checkpoint();
    let paving = solver.clone().epsilon(1.0).solve().unwrap().checkpoint();
    for (error, words) in [
        (
            Solver::new(&load("var x in [0, 1];")).optimize().err(),
            "no objective",
        ),
        (
            solver
                .clone()
                .objective_tolerance(f64::NAN, 0.0)
                .optimize()
                .err(),
            "objective_tolerance",
        ),
        (
            solver.clone().equation_slack(-1.0).optimize().err(),
            "equation_slack",
        ),
        (solver.search_near_optimum(0.0, 0.0).err(), "margin"),
        (
            solver
                .clone()
                .equation_slack(1e-8)
                .resume_optimum(&saved)
                .err(),
            "equation_slack",
        ),
        (
            solver
                .clone()
                .objective_tolerance(0.0, 0.0)
                .resume_optimum(&saved)
                .err(),
            "objective_tolerance",
        ),
        (solver.resume(&saved).err(), "resume_optimum"),
        (solver.resume_optimum(&paving).err(), "`resume`"),
    ] {
        assert!(
            error
                .as_ref()
                .is_some_and(|it| it.to_string().contains(words)),
            "{words}: {error:?}"
        );
    }
}

#[test]
fn no_sample_near_the_optimum_is_unique_under_slack() {
    let model = load("var x in [0, 3]; x^2 == 2; minimize x;");
    let solver = Solver::new(&model).equation_slack(1e-8);
    let (_, search) = solver.search_near_optimum(0.5, 0.0).unwrap();
    let statuses = Vec::from_iter(search.take(3).map(|it| it.status()));
    assert!(statuses.contains(&Status::Exists) && !statuses.contains(&Status::Unique));
}
