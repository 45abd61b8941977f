//! The distance and the seeds decide where samples go.

use ncsp::{Distance, Model, Solver, Strategy, ncsp};

use crate::problems::{Circle, centre, distance};
use crate::sets::ellipse;

ncsp! {
    /// Each point is the farthest from the origin in one distance.
    model Star {
        const P = [[8, 8, 0], [10, 0, 0], [0, 9, 1], [1, 1, 2]];
        var p[2] in [-20, 20];
        var z in [0, 2];
        any(j in 0..4, p[0] == P[j][0] && p[1] == P[j][1] && z == P[j][2]);
    }
}

fn samples<M: Model>(solver: Solver<'_, M>, count: usize) -> Vec<Vec<f64>> {
    let samples: Vec<_> = solver.search().unwrap().take(count).map(centre).collect();
    assert_eq!(samples.len(), count);
    samples
}

#[test]
fn each_distance_has_its_own_farthest_point() {
    let star = || {
        Solver::new(&Star)
            .strategy(Strategy::Mdfs)
            .seeds(&[[0.0; 3]])
    };
    let farthest = |solver| samples(solver, 1).remove(0);
    assert_eq!(farthest(star()), [8.0, 8.0, 0.0]);
    assert_eq!(
        farthest(star().distance(Distance::Maximum)),
        [10.0, 0.0, 0.0]
    );
    assert_eq!(farthest(star().distance_over(&["p[1]"])), [0.0, 9.0, 1.0]);
    assert_eq!(
        farthest(star().distance_over(&["p[0]", "z"])),
        [10.0, 0.0, 0.0]
    );
    assert_eq!(farthest(star().weights(&[("p[0]", 3.0)])), [10.0, 0.0, 0.0]);
    assert_eq!(farthest(star().weights(&[("p", 0.0)])), [1.0, 1.0, 2.0]);
    assert_eq!(farthest(star().scaled(true)), [1.0, 1.0, 2.0]);
    assert_eq!(
        farthest(star().scaled(true).weights(&[("z", 0.01)])),
        [8.0, 8.0, 0.0]
    );
}

#[test]
fn an_auxiliary_variable_does_not_count() {
    ncsp! {
        model Spike {
            var x in [0, 10];
            aux height;
            x == 1 || x == 10;
            height == 1000 / x;
        }
    }
    let solver = Solver::new(&Spike).strategy(Strategy::Mdfs);
    assert_eq!(samples(solver.seeds(&[[0.0, 0.0]]), 1)[0][0], 10.0);
}

#[test]
fn samples_keep_away_from_seeds() {
    let upper_half = &ellipse(1.0, 1.0, 100)[..=50];
    let is_far = |sample: &&Vec<f64>| upper_half.iter().all(|seed| distance(seed, sample) > 0.1);
    let count_far = |solver| samples(solver, 12).iter().filter(is_far).count();
    for strategy in [Strategy::Mdfs, Strategy::Dmdfs] {
        // The default of each back end.
        for pieces in [2, 4, 8] {
            let solver = Solver::new(&Circle).epsilon(1e-3).strategy(strategy);
            let solver = solver.pieces(pieces);
            assert!(count_far(solver.clone()) <= 6, "{strategy:?}, {pieces}");
            let seeded = count_far(solver.seeds(upper_half));
            assert_eq!(seeded, 12, "{strategy:?}, {pieces}");
        }
    }
}

#[test]
fn seeds_hide_no_solution() {
    let (solver, seeds) = (
        Solver::new(&Circle).epsilon(0.1).pieces(2),
        ellipse(1.0, 1.0, 20),
    );
    let plain: Vec<_> = solver.search().unwrap().collect();
    let seeded: Vec<_> = solver.seeds(&seeds).search().unwrap().collect();
    assert_eq!(seeded.len(), plain.len());
    assert!(plain.iter().all(|found| seeded.contains(found)));
}

#[test]
fn samples_of_an_unbounded_set_do_not_all_flee_to_infinity() {
    ncsp! {
        model Hyperbola {
            var x, y;
            x * y == 1;
        }
    }
    for strategy in [Strategy::Mdfs, Strategy::Dmdfs] {
        let solver = Solver::new(&Hyperbola).epsilon(1e-3).strategy(strategy);
        let samples = samples(solver.max_splits(100_000), 30);
        for bend in [[1.0, 1.0], [-1.0, -1.0]] {
            let near = samples
                .iter()
                .filter(|sample| distance(&bend, sample) < 2.0);
            assert!(near.count() >= 4, "{strategy:?}: {samples:?}");
        }
    }
}
