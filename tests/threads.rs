//! A solve on several threads gives what one thread gives, and keeps the same limits.
#![cfg(feature = "threads")]

use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use ncsp::{ErrorKind, Model, Paving, Solution, Solver, Status, Stop, Strategy, ncsp};

ncsp! {
    model Disc {
        param r: f64;
        var x, y in [-2, 2];
        x^2 + y^2 <= r^2;
    }

    /// The 81 points of the integer grid, most of which lie on a cut at 0.5.
    model Grid {
        var x, y in [-4, 4];
        sin(pi * x) + 0.25 * sin(pi * y) == 0;
        sin(pi * y) - 0.25 * sin(pi * x) == 0;
    }
}

const DISC: Disc = Disc { r: 1.0 };

fn boxes<M: Model>(paving: &Paving<M>) -> Vec<Solution<M>> {
    paving.solutions().collect()
}

fn sorted<M: Model>(paving: &Paving<M>) -> Vec<Solution<M>> {
    let mut boxes = boxes(paving);
    boxes.sort_by_cached_key(|it| format!("{it:?}"));
    boxes
}

/// A solve that would take hours.
fn endless() -> Solver<'static, Disc> {
    Solver::new(&DISC).epsilon(1e-12).threads(3)
}

fn assert_covers_the_disc(paving: &Paving<Disc>) {
    let boxes: Vec<_> = paving.solutions().chain(paving.pending()).collect();
    for step in 0..200 {
        let (sin, cos) = f64::from(step).sin_cos();
        let radius = if step % 4 == 0 { 0.5 } else { 1.0 - 1e-14 };
        let holds =
            |it: &Solution<Disc>| it.x.contains(radius * cos) && it.y.contains(radius * sin);
        assert!(boxes.iter().any(holds), "lost the point at angle {step}");
    }
    let statistics = paving.statistics();
    assert_eq!(statistics.solutions, paving.solutions().count() as u64);
    assert_eq!(statistics.pending, paving.pending().count() as u64);
}

#[test]
fn every_strategy_gives_the_boxes_of_one_thread() {
    use Strategy::{Bfs, Dfs, Dmdfs, Idfs, Mdfs};
    for strategy in [Dfs, Bfs, Idfs { depth: 3 }, Mdfs, Dmdfs] {
        let solver = Solver::new(&DISC).epsilon(1e-2).strategy(strategy);
        let (one, many) = (solver.solve().unwrap(), solver.threads(3).solve().unwrap());
        assert!(many.is_complete());
        assert_eq!(sorted(&many), sorted(&one), "{strategy:?}");
        assert_eq!(many.statistics().splits, one.statistics().splits);
    }
}

#[test]
fn the_order_is_the_same_on_every_run_and_any_number_of_threads() {
    let solver = Solver::new(&DISC).epsilon(2e-3);
    let first = solver.clone().threads(2).solve().unwrap();
    for threads in [2, 2, 3, 8] {
        let again = solver.clone().threads(threads).solve().unwrap();
        assert!(boxes(&again) == boxes(&first), "{threads} threads");
    }
    let just_enough = solver.threads(4).max_splits(first.statistics().splits);
    assert!(boxes(&just_enough.solve().unwrap()) == boxes(&first));
    assert!(first.solutions().rev().eq(boxes(&first).into_iter().rev()));
}

#[test]
fn a_root_on_a_cut_is_reported_once() {
    let solver = Solver::new(&Grid).cut_point(0.5).threads(4);
    let paving = solver.solve().unwrap();
    let nearest = |it: Solution<Grid>| [it.x, it.y].map(|x| x.mid().round() as i32);
    let is_inside = |it: &Solution<Grid>| it.x.mag() < 3.5 && it.y.mag() < 3.5;
    let inside: Vec<_> = paving.solutions().filter(is_inside).collect();
    assert_eq!(inside.len(), 49);
    assert!(inside.iter().all(|it| it.status() == Status::Unique));
    assert_eq!(
        paving
            .solutions()
            .map(nearest)
            .collect::<HashSet<_>>()
            .len(),
        81
    );
    assert_eq!(
        paving.statistics().solutions,
        paving.solutions().len() as u64
    );
    assert_eq!(boxes(&solver.solve().unwrap()), boxes(&paving));
}

#[test]
fn the_split_limit_is_exact() {
    for strategy in [Strategy::Dfs, Strategy::Bfs] {
        for limit in [0, 1, 37, 5000] {
            let paving = endless()
                .strategy(strategy)
                .max_splits(limit)
                .solve()
                .unwrap();
            assert_eq!(
                (paving.stop(), paving.statistics().splits),
                (Stop::Splits, limit)
            );
            assert_covers_the_disc(&paving);
        }
    }
}

#[test]
fn the_time_limit_is_wall_time() {
    let (limit, start) = (Duration::from_millis(60), Instant::now());
    let paving = endless().time_limit(limit).solve().unwrap();
    assert_eq!(paving.stop(), Stop::Time);
    assert!((limit..=start.elapsed()).contains(&paving.statistics().elapsed));
    assert_covers_the_disc(&paving);
}

#[test]
fn the_memory_limit_is_for_all_threads_together() {
    let limit = 300_000;
    let paving = endless().memory_limit(limit).solve().unwrap();
    assert_eq!(paving.stop(), Stop::Memory);
    let bytes = paving.solutions().len() * 32;
    assert!(limit / 2 < bytes && bytes < 2 * limit, "{bytes}");
    assert_covers_the_disc(&paving);
}

#[test]
fn progress_comes_during_the_work_and_can_cancel() {
    let flag = Arc::new(AtomicBool::new(false));
    let reports = Arc::new(Mutex::new(Vec::new()));
    let log = reports.clone();
    let solver = endless()
        .cancel_flag(flag.clone())
        .on_progress(move |progress| {
            let mut log = log.lock().unwrap();
            log.push((*progress, thread::current().id()));
            flag.store(log.len() >= 2, Ordering::Relaxed);
        });
    let paving = solver.solve().unwrap();
    assert_eq!(paving.stop(), Stop::Cancelled);
    assert_covers_the_disc(&paving);

    let reports = reports.lock().unwrap();
    let (second, last) = (reports[1], reports[reports.len() - 1]);
    assert_ne!(second.1, thread::current().id());
    assert!(0.0 < second.0.settled && second.0.settled <= last.0.settled + 1e-9);
    assert!(reports.is_sorted_by_key(|report| report.0.statistics.splits));
    assert_eq!(last.0.statistics.splits, paving.statistics().splits);
}

#[test]
fn the_callback_may_wait_for_another_pool() {
    let (sender, receiver) = mpsc::channel();
    let flag = Arc::new(AtomicBool::new(false));
    let solver = endless().cancel_flag(flag.clone()).on_progress(move |_| {
        let inner = endless().max_splits(5000).solve().unwrap();
        flag.store(inner.stop() == Stop::Splits, Ordering::Relaxed);
    });
    thread::spawn(move || sender.send(solver.solve().unwrap().stop()));
    let stop = receiver.recv_timeout(Duration::from_secs(20));
    assert_eq!(stop, Ok(Stop::Cancelled));
}

#[test]
#[should_panic]
fn a_panic_in_the_callback_ends_the_solve() {
    let _ = endless().on_progress(|_| panic!("in the callback")).solve();
}

#[test]
fn the_gap_stops_a_solve_where_it_stops_one_thread() {
    let solver = Solver::new(&DISC)
        .strategy(Strategy::Dmdfs)
        .stop_at_gap(0.5);
    let (one, many) = (solver.solve().unwrap(), solver.threads(2).solve().unwrap());
    assert_eq!(many.stop(), Stop::Gap);
    assert_eq!(boxes(&many), boxes(&one));
}

#[test]
fn a_search_is_the_same_with_threads() {
    let samples = |solver: Solver<Disc>| solver.search().unwrap().take(20).collect::<Vec<_>>();
    assert_eq!(
        samples(Solver::new(&DISC).threads(4)),
        samples(Solver::new(&DISC))
    );
}

#[test]
fn zero_is_every_core_and_too_many_is_an_error() {
    let solver = Solver::new(&DISC).epsilon(0.1);
    let all = solver.clone().threads(0).solve().unwrap();
    assert_eq!(sorted(&all), sorted(&solver.solve().unwrap()));
    let error = solver.threads(usize::MAX).solve().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Setting);
    assert_eq!(error.to_string(), "threads must be at most 1024");
}

#[test]
fn independent_solves_run_at_once() {
    fn shareable<T: Send + Sync>(value: T) -> T {
        value
    }
    let discs = shareable([0.5, 1.0, 1.5].map(|r| Disc { r }));
    let solvers = discs
        .each_ref()
        .map(|disc| shareable(Solver::new(disc).epsilon(0.02).threads(2)));
    thread::scope(|scope| {
        let running = solvers
            .each_ref()
            .map(|solver| scope.spawn(|| shareable(solver.solve())));
        for (solver, handle) in solvers.iter().zip(running) {
            assert_eq!(
                boxes(&handle.join().unwrap().unwrap()),
                boxes(&solver.solve().unwrap())
            );
        }
    });
    let mut search = shareable(solvers[0].search().unwrap());
    let moved = thread::spawn(move || shareable(search.next()))
        .join()
        .unwrap();
    assert_eq!(moved, solvers[0].search().unwrap().next());
}

#[test]
fn results_errors_and_loaded_models_cross_threads() {
    use ncsp::{Curve, Diagnostic, LoadError, Loaded, Optimum, Param, Solution, Trace};

    fn shareable<T: Send + Sync + std::fmt::Debug>() {}
    shareable::<(Optimum<'static, Disc>, Trace<Disc>, Curve)>();
    shareable::<(Optimum<'static, Loaded>, Trace<Loaded>, Solution<Loaded>)>();
    shareable::<(Loaded, LoadError, Diagnostic, Param<'static>)>();
}

#[test]
fn a_paving_can_be_read_across_a_caught_panic() {
    let paving = Solver::new(&Disc { r: 1.0 }).epsilon(0.5).solve().unwrap();
    let clusters = paving.clusters();
    let counts = std::panic::catch_unwind(|| (paving.solutions().len(), clusters.len()));
    assert_eq!(counts.unwrap(), (paving.solutions().len(), 1));
}
