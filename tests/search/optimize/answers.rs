//! Known optima, and honest answers where there is none.

use ncsp::{Backend, Interval, Loaded, Solver, Status, Stop};

use super::{Circle, VESSEL, assert_holds, assert_solved, load, optimize};

const TENSION_SPRING: &str = "var d in [0.05, 2]; var c in [0.25, 1.3]; var n in [2, 15];
    c^3 * n >= 71785 * d^4;
    (4 * c^2 - d * c) / (12566 * (c * d^3 - d^4)) + 1 / (5108 * d^2) <= 1;
    140.45 * d >= c^2 * n; c + d <= 1.5;
    minimize (n + 2) * c * d^2;";

#[test]
fn the_pressure_vessel_and_the_tension_spring_have_their_published_minima() {
    for (text, minimum, error) in [
        (VESSEL, 6059.714, 5e-4),
        (TENSION_SPRING, 0.012_665_2, 5e-8),
    ] {
        let optimum = Solver::new(&load(text))
            .objective_tolerance(0.0, 1e-6)
            .optimize()
            .unwrap();
        assert_solved(&optimum, minimum, error);
        assert!(optimum.value().wid() <= 1e-6 * (minimum + error));
    }
    let best = optimize(VESSEL).best().unwrap();
    assert_eq!((best["shell"].mid(), best["head"].mid()), (13.0, 7.0));
}

#[test]
fn an_equation_is_exact_on_every_back_end_unless_it_has_slack() {
    for backend in Backend::available() {
        let optimum = Solver::new(&Circle)
            .backend(backend)
            .objective_tolerance(1e-9, 0.0)
            .optimize()
            .unwrap();
        assert_solved(&optimum, 5.0, 0.0);
        let best = optimum.best().unwrap();
        assert!((best.x.sqr() + best.y.sqr()).contains(1.0) && (best.x.mid() - 0.6).abs() < 1e-4);
    }
    let loose = Solver::new(&Circle)
        .equation_slack(0.21)
        .optimize()
        .unwrap();
    assert_solved(&loose, 5.5, 1e-12);
    assert_eq!(loose.best().unwrap().status(), Status::Inner);
}

#[test]
fn each_kind_of_constraint_counts() {
    for (text, optimum) in [
        (
            "var x in [-5, 5]; x <= -2 || x >= 3; minimize (x - 1)^2;",
            4.0,
        ),
        (
            "var a, b: int in [0, 50]; 7 * a + 5 * b == 101; maximize a * b;",
            72.0,
        ),
        (
            "var x in [-1, 3]; minimize if x > 1 { x - 3 } else { x^2 };",
            -2.0,
        ),
        ("var x in [0.5, 3.5]; minimize x - 2 * floor(x);", -3.0),
        ("var x in [-1, 1]; minimize sqrt(x) + x;", 0.0),
        ("var x in [0, 1]; minimize x * ln(x);", -(-1f64).exp()),
        (
            "var x, y in [-1e3, 1e3]; minimize x^2 - 2 * x * y + 3 * y^2 - 4 * y;",
            -2.0,
        ),
        ("var x in [0.1, 0.3]; var unused; minimize x;", 0.1),
        ("var x, y; minimize (x - 1e3)^2 + (y - x)^2 + 1;", 1.0),
        ("var x in [0, 1]; x^2 == 0.25; minimize 7;", 7.0),
        (
            "var x, y in [-3, 3]; x^2 + y^2 == 4; x * y == 1; minimize x + y;",
            -(6f64.sqrt()),
        ),
        (
            "var x[4] in [-2, 2]; x[0]^2 + x[1]^2 == 1; x[2]^2 + x[3]^2 == 2; minimize x[0] * x[1] + x[2] * x[3];",
            -1.5,
        ),
    ] {
        assert_solved(&optimize(text), optimum, 1e-15);
    }
}

#[test]
fn a_problem_with_no_optimum_gets_an_honest_answer() {
    let infeasible = optimize("var x, y in [-2, 2]; x^2 + y^2 <= 1; x + y >= 1.5; minimize x;");
    assert!(infeasible.is_infeasible() && infeasible.is_complete() && infeasible.best().is_none());
    assert_solved(&optimize("var x; x > 0; minimize x;"), 0.0, 0.0);
    assert_solved(&optimize("var x; minimize exp(x);"), 0.0, 0.0);
    for text in [
        "var x; minimize x;",
        "var x in [0, 1]; minimize ln(x);",
        "var x, y in [0, 1]; minimize 1 / (x - y);",
        "var x, y; x * y >= 1; minimize x + y;",
    ] {
        let unbounded = optimize(text);
        assert_eq!(
            (unbounded.stop(), unbounded.value().inf()),
            (Stop::Precision, f64::NEG_INFINITY),
            "{text}"
        );
        assert!(
            unbounded.value().sup() < -20.0 && unbounded.pending().next().is_some(),
            "{text}"
        );
    }
}

#[test]
fn a_singular_equation_bounds_one_side_until_it_has_slack() {
    let model = load("var x, y in [-2, 2]; (x - 0.1)^2 + (y - 0.2)^2 == 0; minimize x + y;");
    let exact = Solver::new(&model).optimize().unwrap();
    assert_eq!(
        (exact.stop(), exact.value().sup()),
        (Stop::Precision, f64::INFINITY)
    );
    assert!((0.299..=0.3).contains(&exact.value().inf()) && exact.to_string().contains("slack"));
    assert_solved(
        &Solver::new(&model).equation_slack(2e-8).optimize().unwrap(),
        0.2998,
        1e-12,
    );
}

#[test]
fn an_uncertain_param_leaves_every_optimum_enclosed() {
    let mut model = load("param p: Interval; var x in [-2, 2]; minimize (x - 1)^2 + p;");
    model.set("p", "[1, 2]").unwrap();
    let optimum = Solver::new(&model).optimize().unwrap();
    assert!(
        Interval::new(1.0, 2.0).unwrap().subset(optimum.value()) && optimum.value().wid() < 1.01
    );
    assert_eq!(optimum.stop(), Stop::Precision);
}

#[test]
fn a_variable_that_equals_its_floor_is_an_integer_that_no_slack_loosens() {
    let model = load("var k in [0, 9]; k == floor(k); minimize (k - 2.4)^2;");
    let optimum = Solver::new(&model).equation_slack(0.25).optimize().unwrap();
    assert_solved(&optimum, 0.16, 1e-15);
}

#[test]
fn a_bound_that_overflows_ends_the_work() {
    let optimum = optimize("var x, y; minimize x^4 - 3 * x^2 + y^2 * x^2 + y^2 + x * y;");
    assert_holds(&optimum, -2.4004, 1e-4);
    assert!(optimum.value().sup() < -2.4);
}

#[test]
fn a_quantified_constraint_counts_and_joins_its_variables() {
    for (text, minimum) in [
        (
            "var a, b in [0, 3]; forall(t in [0, 1], a * t + b * (1 - t) >= 4 * t * (1 - t)); minimize a + b;",
            2.0,
        ),
        (
            "var x in [-3, 3]; exists(u in [1, 2], x >= u^2); minimize x;",
            1.0,
        ),
    ] {
        let optimum = Solver::new(&load(text))
            .objective_tolerance(0.0, 0.02)
            .max_splits(2000)
            .optimize()
            .unwrap();
        assert_holds(&optimum, minimum, 0.0);
        assert!(optimum.is_complete(), "{optimum}");
    }
}

#[test]
fn data_may_be_in_the_objective_and_in_the_constraints() {
    let declarations = "param t, y: [f64]; var a, b, worst in [-10, 10];";
    for (rest, minimum) in [
        (
            "minimize sum(i in 0..t.len(), (a * t[i] + b - y[i])^2);",
            2.0 / 3.0,
        ),
        (
            "for i in 0..t.len() { abs(a * t[i] + b - y[i]) <= worst; } minimize worst;",
            0.5,
        ),
    ] {
        let mut model = load(&format!("{declarations} {rest}"));
        model.set("t", vec![0.0, 1.0, 2.0]).unwrap();
        model.set("y", vec![0.0, 1.0, 0.0]).unwrap();
        assert_solved(&Solver::new(&model).optimize().unwrap(), minimum, 1e-15);
    }
}

#[test]
#[ignore = "reads the folder that NCSP_SHARED names"]
fn enclosures_meet_those_of_ibex() {
    const FILES: &str = "ackley5 alkyl bohachevsky10 chance dixon-price10 ex14_1_2 ex2_1_6 ex5_3_2 \
        ex5_4_3 ex7_2_1 ex7_2_7 ex8_1_7 ex8_5_5-1 ex9_1_1 gear keane-3 linear m4wd meanvar michalewicz-10 \
        prob10 process ramsey schafferf7-5 st_e38 st_e40 wall windfac";
    let folder = std::env::var_os("NCSP_SHARED").expect("set NCSP_SHARED to the shared folder");
    let folder = std::path::Path::new(&folder).join("optimisation");
    let table = std::fs::read_to_string(folder.join("reference.tsv")).unwrap();
    for file in FILES.split_whitespace().map(|name| format!("{name}.bch")) {
        let row = table.lines().find(|row| row.starts_with(&file)).unwrap();
        let bound = |column| row.split('\t').nth(column).unwrap().parse::<f64>().unwrap();
        let model = Loaded::from_file(folder.join(&file)).unwrap();
        let optimum = Solver::new(&model)
            .equation_slack(1e-8)
            .max_splits(5000)
            .optimize()
            .unwrap();
        // The table has twelve digits.
        let (value, error) = (optimum.value(), 1e-11 * bound(2).abs());
        let meets = value.inf() <= bound(2) + error && bound(1) - error <= value.sup();
        assert!(optimum.is_complete() && meets, "{row}: {optimum}");
    }
}

#[test]
fn the_lowest_powers_are_relaxed_on_the_right_side() {
    // With k = 2³¹ and d = −1 − x, the power is about ±exp(−k·d). The optimum has k·exp(−k·d) = 8e8.
    for (rest, expected) in [
        ("y <= x^-2147483647; maximize y + 8e8 * (x + 1);", -0.740_38),
        ("y >= x^-2147483648; minimize y - 8e8 * (x + 1);", 0.740_38),
    ] {
        let text = format!("var x in [-1.000000001, -1]; var y in [-2, 2]; {rest}");
        let model = load(&text);
        let optimum = Solver::new(&model).max_splits(1000).optimize().unwrap();
        assert_holds(&optimum, expected, 1e-5);
    }
}
