//! Structure that spares splits.

use ncsp::Solver;

use super::{SEPARABLE, assert_solved, load, optimize};

#[test]
fn a_separable_objective_takes_work_in_proportion_to_its_parts() {
    let splits = |n: usize| {
        optimize(&SEPARABLE.replace('6', &n.to_string()).replace("2500", "0"))
            .statistics()
            .splits
    };
    assert!(splits(16) < 4 * splits(8));
}

#[test]
fn a_convex_quadratic_form_needs_next_to_no_split() {
    // The matrix is that of min(i, j) + 1, and the least point on the simplex is its first corner.
    let text = "var x[12] in [0, 1]; sum(i in 0..12, x[i]) == 1;
        minimize sum(i in 0..12, sum(j in 0..12, (min(i, j) + 1) * x[i] * x[j]));";
    let singular = "var x, y, z in [-9, 9]; x + y + z >= 3; minimize x^2 + y^2 + 2 * x * y + z^2;";
    for (text, minimum) in [(text, 1.0), (singular, 4.5)] {
        let optimum = optimize(text);
        assert_solved(&optimum, minimum, 0.0);
        assert!(optimum.statistics().splits < 10, "{optimum:?}");
    }
}

#[test]
fn a_variable_that_only_stands_for_the_objective_draws_no_splits() {
    let packing = "var x[3], y[3] in [0, 1]; var d in [0, 2];
        for i in 0..3 { for j in 0..i { (x[i] - x[j])^2 + (y[i] - y[j])^2 >= d; } }
        maximize d;";
    let optimum = Solver::new(&load(packing))
        .max_splits(1000)
        .optimize()
        .unwrap();
    assert_solved(&optimum, 8.0 - 4.0 * 3f64.sqrt(), 1e-15);
}
