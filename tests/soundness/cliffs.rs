//! Models that are easy in one form must stay easy in another. Work is counted in splits.

use std::fmt::Write;

use ncsp::{Loaded, Paving, Solver, Status};

fn solve(text: &str, most_splits: u64) -> Paving<Loaded> {
    let model = Loaded::parse(text).unwrap();
    let solver = Solver::new(&model).epsilon(1e-8).max_splits(most_splits);
    let paving = solver.solve().unwrap();
    assert!(paving.is_complete(), "{text}");
    paving
}

#[test]
fn a_wide_multiplier_does_not_draw_the_splits_from_a_pole() {
    let text = "var x, y in [0, 1]; var z in [-1e8, 1e8];
        1 / (x - y) + z * (2 - 1 / (x - y)) == 0;
        x / (x - y) + z * (y - x / (x - y)) == 1;
        1 / (x - y) + 1 / (y - 0.7) == 1 / (x - y) - 0.5;";
    assert!(solve(text, 500).is_infeasible());
}

#[test]
fn the_unit_of_a_variable_does_not_steer_the_splits() {
    let model = |unit: f64| {
        format!(
            "var u in [-9 * {unit}, 9 * {unit}]; var y, z in [-9, 9]; let x = u / {unit};
            x * y + sin(3 * z) == 1; y * z + sin(3 * x) == 0.5; z * x + sin(3 * y) == 2;"
        )
    };
    let plain = solve(&model(1.0), 10_000);
    let scaled = solve(&model(1e6), plain.statistics().splits * 5 / 4);
    assert!(plain.solutions().len() > 0);
    assert_eq!(scaled.solutions().len(), plain.solutions().len());
}

#[test]
fn a_boundary_value_problem_needs_no_split_in_any_order_or_domain() {
    const N: usize = 120;
    let planted = |i: usize| (i % 7) as f64 / 4.0;
    let mut random = fastrand::Rng::with_seed(3);
    for domain in ["[-100, 100]", "[-3, 900]"] {
        // Node i is the variable `places[i]`, and 0 past the ends.
        let mut places: Vec<usize> = (0..N).collect();
        random.shuffle(&mut places);
        let node = |i: usize| {
            places
                .get(i)
                .map_or("0".into(), |place| format!("x[{place}]"))
        };
        let value = |i: usize| if i < N { planted(i) } else { 0.0 };
        let mut equations: Vec<usize> = (0..N).collect();
        random.shuffle(&mut equations);
        let mut text = format!("var x[{N}] in {domain};");
        for i in equations {
            let [a, b, c] = [i.wrapping_sub(1), i, i + 1].map(node);
            let [p, q, r] = [i.wrapping_sub(1), i, i + 1].map(value);
            let (linear, cube) = (2.0 * q - p - r, q.powi(3));
            write!(
                text,
                "2 * {b} - {a} - {c} + {b}^3 / 3e4 == {linear} + {cube} / 3e4;"
            )
            .unwrap();
        }
        let roots: Vec<_> = solve(&text, 0).solutions().collect();
        let [root] = &roots[..] else {
            panic!("one root")
        };
        assert_eq!(root.status(), Status::Unique);
        assert!((0..N).all(|i| root.intervals()[places[i]].contains(planted(i))));
    }
}

/// Solves `model` with each of its `variables` in turn given a unit a million times smaller.
fn rescales_cheaply(variables: &[&str], bound: f64, equations: &str) {
    let model = |scaled: &str| {
        let declare = |&name: &&str| {
            let unit = if name == scaled { 1e6 } else { 1.0 };
            let end = bound * unit;
            format!("var {name}_ in [-{end}, {end}]; let {name} = {name}_ / {unit};")
        };
        variables.iter().map(declare).collect::<String>() + equations
    };
    let plain = solve(&model(""), 10_000);
    for name in variables {
        let scaled = solve(&model(name), 4 * plain.statistics().splits + 20);
        assert_eq!(scaled.solutions().len(), plain.solutions().len(), "{name}");
    }
}

#[test]
fn a_small_unit_in_one_block_does_not_multiply_the_work_on_another() {
    let block = |x: &str, y: &str| {
        format!("{x} - 200 * {x} * ({y} - {x}^2) == 1.1; 0.4 * {y} + 200 * ({y} - {x}^2) == 0.3;")
    };
    let equations = block("a", "b") + &block("c", "d");
    rescales_cheaply(&["a", "b", "c", "d"], 9.0, &equations);
}

#[test]
fn a_small_unit_does_not_crumble_a_double_root() {
    // The line touches the circle at (0.6, 0.8).
    rescales_cheaply(&["x", "y"], 2.0, "x^2 + y^2 == 1; 0.6 * x + 0.8 * y == 1;");
}

#[test]
fn a_line_in_a_vast_domain_is_still_paved() {
    let text = "var x, y in [-1e8, 1e8]; 0.1 * x + 0.3 * y == 0.7; 0.3 * x + 0.9 * y == 2.1;
        1 <= x <= 1.000001;";
    assert!(solve(text, 1000).solutions().len() >= 100);
}
