//! Answers that a person can use: one box per root, proved where it can be.

use ncsp::{Loaded, Solver, Status, Strategy};

use crate::case::Case;
use crate::mix::{Mix, Mode, OnHeap, Piece, Subject};

fn load(text: &str, params: &[(&str, &str)]) -> Loaded {
    let mut model = Loaded::parse(text).unwrap();
    for &(name, value) in params {
        model.set(name, value).unwrap();
    }
    model
}

fn solve(text: &str, params: &[(&str, &str)], epsilon: f64) -> Vec<Piece> {
    let mix = Mix::plain(epsilon).next().unwrap();
    let outcome = OnHeap(&load(text, params)).run(&mix);
    assert!(outcome.is_complete, "{text}");
    outcome.yielded
}

fn statuses(pieces: &[Piece]) -> Vec<Status> {
    pieces.iter().map(|piece| piece.status).collect()
}

#[test]
fn each_kind_of_root_has_its_answer() {
    for case in Case::all(include_str!("answers.toml")) {
        println!("case {}", case.name());
        case.check();
    }
}

#[test]
fn a_root_that_moves_far_is_proved_whole() {
    let text = "param g: Interval; var x in [-9, 9]; x^2 == g;";
    let pieces = solve(text, &[("g", "[0.01, 25]")], 1e-6);
    assert_eq!(statuses(&pieces), [Status::Unique; 2]);
}

#[test]
fn a_root_is_unproved_if_some_value_of_a_param_has_none_or_two() {
    for (constraints, range) in [
        ("var x in [0, 10]; x == g;", "[4, 12]"),
        ("var x in [0, 10]; x == g;", "[4, 10.01]"),
        ("var x in [0, 10]; x == g; x <= 4.5;", "[4, 5]"),
        ("var x in [-9, 9]; x^2 == g;", "[0, 4]"),
        ("var x in [-9, 9]; x^3 - 3*x == g;", "[-3, 3]"),
        ("var x in [-9, 9]; x + floor(x) == g;", "[0.2, 4.5]"),
        ("var x in [-9, 9]; x == sqrt(g);", "[-1, 4]"),
        // Regular, and with nothing on the faces, but with no root.
        ("var x in [0, 9]; x == 1 + 0*sqrt(g - g - 0.5);", "[0, 1]"),
    ] {
        let pieces = solve(
            &format!("param g: Interval; {constraints}"),
            &[("g", range)],
            1e-6,
        );
        assert!(!pieces.is_empty(), "{constraints}");
        assert!(
            pieces.iter().all(|it| it.status != Status::Unique),
            "{constraints} {pieces:?}"
        );
    }
}

/// Terms that nearly cancel leave a box beside the root, with clear faces and a regular Jacobian.
#[test]
fn a_box_that_no_root_crosses_may_also_hold_none() {
    for (equations, root_at_zero) in [
        (
            "30*(x + g) - 28*x + 3*tanh(5*y) == -2;
             300*(y + g) - 299*y + tanh(5*y) - 3*atan(5*x) == 4;",
            [-0.9158136800885933, -0.01123665079259727],
        ),
        (
            "100*(x + g) - 98*x + 3*tanh(10*y) == 2;
             1000*(y + g) - 999*y + tanh(10*y) - 3*atan(10*x) == -3;",
            [0.24677352694616644, 0.05521782468284351],
        ),
    ] {
        let text = format!("param g: Interval; var x, y in [-10, 10]; {equations}");
        let pieces = solve(&text, &[("g", "[0, 0.0001]")], 1e-3);
        assert_eq!(statuses(&pieces), [Status::Unique], "{pieces:?}");
        assert!(pieces[0].holds(&root_at_zero), "{pieces:?}");
    }
}

#[test]
fn a_moving_root_is_not_unique_if_it_passes_another_branch() {
    let unique_roots = |other: &str, strategy| {
        let text = format!("param g: Interval; var x in [0, 9]; x == g || x == {other};");
        let mix = Mix {
            strategy: Some(strategy),
            ..Mix::plain(1e-6).next().unwrap()
        };
        let pieces = OnHeap(&load(&text, &[("g", "[4, 5]")])).run(&mix).yielded;
        pieces
            .iter()
            .filter(|it| it.status == Status::Unique)
            .count()
    };
    for strategy in [Strategy::Dfs, Strategy::Bfs] {
        assert_eq!(unique_roots("7", strategy), 2);
        assert_eq!(unique_roots("4.5", strategy), 0);
    }
}

#[test]
fn a_branch_is_not_unique_where_another_has_solutions_too() {
    let pieces = solve(
        "var x in [0, 1]; x == 0.3 || (0.2999999 <= x && x <= 0.3000001);",
        &[],
        1e-6,
    );
    assert!(
        pieces.iter().all(|it| it.status != Status::Unique),
        "{pieces:?}"
    );
    assert!(pieces.iter().any(|it| it.holds(&[0.3000001])));
}

#[test]
fn a_branch_is_not_unique_if_doubles_cannot_tell() {
    for formula in [
        "x == 0.3 || x == 0.30000000000000001",
        "(x == 0.3 && x < 0.3) || x == 2",
    ] {
        let pieces = solve(&format!("var x in [0, 1]; {formula};"), &[], 1e-6);
        assert!(
            !statuses(&pieces).contains(&Status::Unique),
            "{formula} {pieces:?}"
        );
    }
}

#[test]
fn short_curves_and_small_regions_are_not_merged() {
    for (text, epsilon) in [
        ("var x, y in [-1, 1]; x^2 + y^2 == 1e-6;", 2e-4),
        ("var x, y in [-1, 1]; x == y; abs(x) <= 1e-3;", 1e-4),
        ("var x in [0, 1]; floor(1000*x) == 3;", 1e-4),
    ] {
        let pieces = solve(text, &[], epsilon);
        assert!(pieces.len() >= 8, "{text} {pieces:?}");
    }
}

#[test]
fn an_unused_variable_stays_whole_in_a_paving_and_is_sampled_in_a_search() {
    let text = "var x in [0, 2]; var idle in [0, 1]; x^2 == 2;";
    assert_eq!(statuses(&solve(text, &[], 0.1)), [Status::Exists]);

    let mix = Mix {
        mode: Mode::Search,
        ..Mix::plain(0.1).next().unwrap()
    };
    let outcome = OnHeap(&load(text, &[])).run(&mix);
    for piece in &outcome.yielded {
        assert!(
            piece.row[1].wid() < 0.1 && piece.status == Status::Exists,
            "{piece:?}"
        );
    }
    for step in 0..=20 {
        assert!(
            !outcome
                .covering(&[2f64.sqrt(), f64::from(step) / 20.0])
                .is_empty()
        );
    }
}

#[test]
fn without_newton_a_cluster_keeps_its_boxes() {
    let model = load(
        "param g: Interval; var x in [0, 10]; x == g;",
        &[("g", "[4, 5]")],
    );
    let paving = Solver::new(&model)
        .epsilon(0.1)
        .newton(false)
        .solve()
        .unwrap();
    assert!(paving.solutions().len() >= 10);
}
