//! A search on the heap allocates only as its buffers grow, and one in a storage never does.

use allocation_counter::measure;
use ncsp::{Model, Solver, Stop, Storage, ncsp};

use crate::problems::Circle;
use crate::sets::{Disc, Roots, STRATEGIES};

/// Doubles the work of a search that is under way. A buffer grows by a quarter at a time, so each
/// of the nine may move four times.
#[track_caller]
fn assert_steady<M: Model>(solver: Solver<'_, M>, splits: u64) {
    for strategy in STRATEGIES {
        let mut search = solver
            .clone()
            .strategy(strategy)
            .max_splits(splits)
            .search()
            .unwrap();
        search.by_ref().for_each(drop);
        search.allow_splits(splits);
        let allocations = measure(|| search.by_ref().for_each(drop)).count_total;
        assert_eq!(search.statistics().splits, 2 * splits);
        assert!(allocations <= 36, "{allocations} under {strategy:?}");
    }
}

#[test]
fn none_per_node_on_a_curve() {
    assert_steady(Solver::new(&Circle), 2000);
}

#[test]
fn none_per_node_in_a_region() {
    assert_steady(Solver::new(&Disc), 2000);
}

#[test]
fn none_per_node_with_newton_shaving_and_the_relaxation() {
    ncsp! {
        model Lattice {
            var x, y in [-100, 100];
            sin(x + y / 3) == 0.25;
            cos(x / 5 - y) == 0.5;
        }
    }
    assert_steady(Solver::new(&Lattice), 50);
}

fn assert_none_in_storage<M: Model>(solver: Solver<'_, M>) {
    let mut storage = Box::new(Storage::<M, 600>::new());
    for strategy in STRATEGIES {
        let solver = solver.clone().strategy(strategy);
        let allocations = measure(|| {
            for start in [Solver::search_in, Solver::solve_in] {
                let mut search = start(&solver, &mut *storage).unwrap();
                assert!(search.by_ref().count() >= 8);
                assert_eq!((search.stop(), search.gap()), (Some(Stop::Complete), 0.0));
            }
        });
        assert_eq!(allocations.count_total, 0, "{strategy:?}");
    }
    assert!(
        measure(|| drop(solver.search())).count_total > 0,
        "the counter is off"
    );
}

#[test]
fn none_at_all_in_a_storage() {
    assert_none_in_storage(Solver::new(&Circle).epsilon(0.1).seeds(&[[1.0, 0.0]]));
    assert_none_in_storage(Solver::new(&Roots));
}
