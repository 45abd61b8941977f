//! Systems that a paving solves by their structure: separable sums, and blocks.

use fastrand::Rng;
use ncsp::{Loaded, Solver, Status};

use crate::mix::{effort, holds};

/// The number of roots, all of which must be proved within `splits`.
fn roots(text: &str, splits: u64) -> usize {
    let model = Loaded::parse(text).unwrap();
    let paving = Solver::new(&model).max_splits(splits).solve().unwrap();
    assert!(paving.is_complete(), "{text}");
    assert!(
        paving.solutions().all(|it| it.status() == Status::Unique),
        "{paving}"
    );
    paving.solutions().len()
}

/// Yamamura's circuit, with its sum written out and with a variable for it.
#[test]
fn a_sum_that_all_equations_share_costs_few_splits() {
    let circuit = |sum| {
        format!("for i in 0..16 {{ 2.5*x[i]^3 - 10.5*x[i]^2 + 11.8*x[i] + {sum} == i + 1; }}")
    };
    let (x, sum) = ("var x[16] in [-1e8, 1e8];", "sum(j in 0..16, x[j])");
    assert_eq!(roots(&format!("{x} {}", circuit(sum)), 200), 9);
    let named = format!("{x} var v in [-1e10, 1e10]; v == {sum}; {}", circuit("v"));
    assert_eq!(roots(&named, 200), 9);
}

#[test]
fn independent_blocks_are_split_one_after_another() {
    let text = "var x[3], y[3] in [-9, 9];
        for i in 0..3 { x[i]*y[i] == 1; x[i]^2 + y[i]^2 + x[i]*y[i] == 4 + i; }";
    assert_eq!(roots(text, 600), 64);
}

/// Written out, the last sum has 10¹² terms.
#[test]
fn sums_that_share_their_parts_stay_short() {
    let mut text = "var x, y in [-9, 9]; let a0 = x; let a1 = y;".to_owned();
    for i in 2..=60 {
        text += &format!("let a{i} = a{} + a{};", i - 1, i - 2);
    }
    assert_eq!(roots(&format!("{text} a60 == 0; x^2 + y^2 == 4;"), 100), 2);
}

#[test]
fn dependent_equations_do_not_hide_a_contradiction() {
    // The first three add up to h == 0, and the last follows from the first two.
    let text = "var a, b, c, d, e, f in [0, 1e8]; var h in [1, 1e8];
        a + b == c + d; c + e == a + f; d + f == b + e + h; a*b == h*e; b + e == d + f;";
    assert_eq!(roots(text, 1), 0);
}

/// Sums of polynomials with decimal coefficients, around a root at integers.
#[test]
fn separable_systems_keep_a_planted_root() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..effort(25) {
        let root: Vec<_> = (0..rng.usize(1..=6))
            .map(|_| f64::from(rng.i32(-3..=3)))
            .collect();
        let polynomial = |rng: &mut Rng, variable: usize| {
            let terms = (1..=rng.u8(1..=4)).map(|power| {
                let tenths = rng.i32(-30..=30);
                format!(
                    "({tenths}/10)*(x[{variable}]^{power} - ({})^{power})",
                    root[variable]
                )
            });
            Vec::from_iter(terms).join(" + ")
        };
        let shared = Vec::from_iter((0..root.len()).map(|it| polynomial(&mut rng, it))).join(" + ");
        let mut text = format!("var x[{}] in [-1e{1}, 1e{1}];", root.len(), rng.u8(1..=8));
        for variable in 0..root.len() {
            let own = polynomial(&mut rng, variable);
            text += &format!("{own} + ({}/7)*({shared}) == 0;", rng.i32(1..=9));
        }
        let model = Loaded::parse(&text).unwrap();
        let paving = Solver::new(&model).max_splits(30).solve().unwrap();
        let mut boxes = paving.solutions().chain(paving.pending());
        assert!(boxes.any(|it| holds(it.intervals(), &root)), "{text}");
    }
}

/// The sums are taken for the same one, and differ by 10⁻⁶ at the root.
#[test]
fn sums_that_nearly_cancel_keep_their_difference() {
    let text = "var x[5] in [0, 2e6];
        for i in 0..5 {
            let weight = 1 + i * 1e-12;
            x[i] + weight * x[0]^2 / 1e6 + sum(j in 1..5, x[j]^2) / 1e6 == 6e6 + i * 1e-6;
        }";
    let model = Loaded::parse(text).unwrap();
    let solver = Solver::new(&model).epsilon(1e-8).newton(false);
    let paving = solver.relaxation(false).solve().unwrap();
    assert!(
        paving
            .solutions()
            .any(|it| holds(it.intervals(), &[1e6; 5]))
    );
}
