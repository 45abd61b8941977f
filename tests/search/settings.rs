//! Precision, ways to cut, consistencies and the baseline strategies.

use ncsp::{Backend, Consistency, Interval, Model, Solver, Splitting, Status, Strategy, ncsp};

use crate::problems::{Circle, centre, distance};
use crate::sets::{Roots, STRATEGIES, assert_covers, ellipse};

ncsp! {
    /// Nothing contracts it, so its boxes show the cuts alone.
    model Slab {
        var x in [0, 64];
        var y in [0, 1];
        #[allow(always_holds)]
        x + y >= 0;
    }
}

/// The first box that a depth-first bisection finds.
fn corner(solver: Solver<'_, Slab>) -> [f64; 2] {
    let found = solver
        .strategy(Strategy::Dfs)
        .pieces(2)
        .search()
        .unwrap()
        .next()
        .unwrap();
    [found.x.wid(), found.y.wid()]
}

/// The widths of the pending boxes after `splits` depth-first splits, in ascending order.
fn widths_after(solver: Solver<'_, Slab>, splits: u64) -> Vec<[f64; 2]> {
    let mut search = solver
        .strategy(Strategy::Dfs)
        .max_splits(splits)
        .search()
        .unwrap();
    assert_eq!(search.next(), None);
    let mut widths: Vec<_> = search
        .pending()
        .map(|open| [open.x.wid(), open.y.wid()])
        .collect();
    widths.sort_by(|a, b| a.partial_cmp(b).unwrap());
    widths
}

#[test]
fn each_variable_may_have_its_own_epsilon() {
    let solver = Solver::new(&Slab).epsilon(0.3);
    assert_eq!(corner(solver.clone()), [0.25, 0.25]);
    assert_eq!(corner(solver.clone().epsilons(&[("x", 10.0)])), [8.0, 0.25]);
    assert_eq!(
        corner(solver.epsilons(&[("y", 0.1), ("x", f64::INFINITY)])),
        [64.0, 0.0625]
    );
}

#[test]
fn a_box_as_wide_as_epsilon_is_cut() {
    assert_eq!(corner(Solver::new(&Slab).epsilon(0.5)), [0.25, 0.25]);
}

#[test]
fn a_relative_epsilon_grows_with_the_magnitude() {
    let solver = Solver::new(&Slab).epsilon(0.01).relative_epsilon(0.25);
    let search = solver.epsilons(&[("y", 2.0)]).pieces(2).search().unwrap();
    let xs: Vec<Interval> = search.map(|found| found.x).collect();
    assert_eq!(xs.iter().map(|x| x.wid()).sum::<f64>(), 64.0);
    for x in xs {
        let epsilon = f64::max(0.01, 0.25 * x.inf());
        assert!(epsilon / 3.0 < x.wid() && x.wid() < epsilon, "{x}");
    }
}

#[test]
fn largest_first_and_round_robin() {
    let cut_by = |rule| widths_after(Solver::new(&Slab).pieces(2).splitting(rule), 3);
    let largest_first = [[8.0, 1.0], [8.0, 1.0], [16.0, 1.0], [32.0, 1.0]];
    assert_eq!(cut_by(Splitting::LargestFirst), largest_first);
    let round_robin = [[16.0, 0.5], [16.0, 0.5], [32.0, 0.5], [32.0, 1.0]];
    assert_eq!(cut_by(Splitting::RoundRobin), round_robin);
}

#[test]
fn the_cut_point_and_the_number_of_pieces() {
    let uneven = Solver::new(&Slab).pieces(2).cut_point(0.25);
    assert_eq!(
        widths_after(uneven, 2),
        [[4.0, 1.0], [12.0, 1.0], [48.0, 1.0]]
    );
    assert_eq!(
        widths_after(Solver::new(&Slab).pieces(8), 7),
        [[8.0, 1.0]; 8]
    );
}

#[test]
fn every_way_to_cut_gives_narrow_boxes_that_cover_the_circle() {
    let known = ellipse(1.0, 1.0, 50);
    for strategy in STRATEGIES {
        for rule in [
            Splitting::LargestFirst,
            Splitting::RoundRobin,
            Splitting::Smear,
        ] {
            for (pieces, cut_point) in [(2, 0.1), (3, 0.5), (8, 0.75)] {
                let solver = Solver::new(&Circle)
                    .epsilon(0.2)
                    .strategy(strategy)
                    .splitting(rule);
                let mut search = solver.pieces(pieces).cut_point(cut_point).search().unwrap();
                let found: Vec<_> = search.by_ref().collect();
                assert!(
                    found
                        .iter()
                        .all(|found| found.x.wid() < 0.2 && found.y.wid() < 0.2)
                );
                assert_eq!(search.pending().count(), 0);
                assert_covers(&found, &search, &known);
            }
        }
    }
}

#[test]
fn inputs_are_cut_below_epsilon_only_where_that_narrows_what_they_define() {
    ncsp! {
        model Levers {
            param play: Interval;
            var x in [0, 0.25];
            var y, z;
            y == 4 * x + play;
            z == 4 * x - play;
        }

        model Stairs {
            var x in [0.9, 1.1];
            var y, z;
            y == floor(x);
            z == x - floor(x);
        }
    }
    fn count(model: &impl Model) -> usize {
        let mut search = Solver::new(model)
            .epsilon(0.3)
            .max_splits(1000)
            .search()
            .unwrap();
        let found: Vec<_> = search.by_ref().collect();
        assert_eq!(search.pending().count(), 0);
        assert!(
            found
                .iter()
                .flat_map(|found| found.intervals())
                .all(|x| x.wid() < 0.3)
        );
        found.len()
    }
    let levers = |play| Levers {
        play: Interval::new(0.0, play).unwrap(),
    };
    assert_eq!(count(&levers(0.0)), 4);
    // No cut of x narrows the play, so y and z must be cut for the search to end.
    assert!(count(&levers(2.0)) >= 7);
    assert!(count(&Stairs) <= 6);
}

fn contracted<M: Model>(solver: Solver<'_, M>) -> Vec<Interval> {
    let mut contractor = solver.mean_value(false).contractor().unwrap();
    let mut intervals = contractor.domain().to_vec();
    assert_eq!(contractor.contract(&mut intervals), Ok(1));
    intervals
}

#[test]
fn box_consistency_sees_through_a_repeated_variable() {
    ncsp! {
        /// Holds from 2 on.
        model Cubic {
            var x in [-3, 3];
            x^3 - 2*x^2 + x >= 2;
        }
    }
    for backend in Backend::available() {
        let under =
            |choice| contracted(Solver::new(&Cubic).backend(backend).consistency(choice))[0];
        assert!(under(Consistency::Hc4).inf() < 1.0);
        for x in [Consistency::Bc3, Consistency::Bc4].map(under) {
            assert!(
                (1.99..=2.0).contains(&x.inf()) && x.sup() == 3.0,
                "{x} on {backend}"
            );
        }
    }
}

#[test]
fn bc4_is_hc4_where_no_variable_repeats() {
    let under = |choice| contracted(Solver::new(&Circle).consistency(choice));
    assert_eq!(under(Consistency::Bc4), under(Consistency::Hc4));
}

#[test]
fn box_consistency_keeps_every_solution() {
    let root = [2.75f64.sqrt(), 1.75f64.sqrt(), 2f64.sqrt()];
    for backend in Backend::available() {
        for choice in [Consistency::Bc3, Consistency::Bc4] {
            let solver = Solver::new(&Circle).epsilon(0.2).backend(backend);
            let mut search = solver.consistency(choice).search().unwrap();
            let found: Vec<_> = search.by_ref().collect();
            assert_covers(&found, &search, &ellipse(1.0, 1.0, 200));

            let paving = Solver::new(&Roots)
                .backend(backend)
                .consistency(choice)
                .solve()
                .unwrap();
            assert_eq!(paving.solutions().len(), 8, "{choice:?} on {backend}");
            for found in paving.solutions() {
                let mirrored: Vec<_> = centre(&found).into_iter().map(f64::abs).collect();
                assert!(distance(&mirrored, &root) < 1e-6 && found.status() == Status::Unique);
            }
        }
    }
}

/// The lower bounds of the first boxes on a line of 64 cells.
fn cells(strategy: Strategy) -> Vec<f64> {
    let solver = Solver::new(&Slab).epsilon(1.5).strategy(strategy).pieces(2);
    solver
        .search()
        .unwrap()
        .take(6)
        .map(|found| found.x.inf())
        .collect()
}

#[test]
fn interleaved_dfs_takes_one_box_from_each_subtree_in_turn() {
    assert_eq!(cells(Strategy::Dfs), [0.0, 1.0, 2.0, 3.0, 4.0, 5.0]);
    assert_eq!(cells(Strategy::Idfs { depth: 0 }), cells(Strategy::Dfs));
    assert_eq!(
        cells(Strategy::Idfs { depth: 1 }),
        [0.0, 32.0, 1.0, 33.0, 2.0, 34.0]
    );
    assert_eq!(
        cells(Strategy::Idfs { depth: 2 }),
        [0.0, 16.0, 32.0, 48.0, 1.0, 17.0]
    );
}

#[test]
fn bfs_refines_evenly() {
    let solver = Solver::new(&Slab).strategy(Strategy::Bfs).max_splits(31);
    let mut search = solver.search().unwrap();
    assert_eq!(search.next(), None);
    let widths: Vec<_> = search.pending().map(|open| open.x.wid()).collect();
    assert_eq!(widths, [2.0; 32]);
}
