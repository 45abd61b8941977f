//! `forall` and `exists` against sets that are known in closed form, and planted counterexamples.

use fastrand::Rng;
use ncsp::{Interval, Loaded, Solver, Status, Storage, ncsp};

use crate::mix::{Mix, OnHeap, Subject, effort};

/// Checks the set of `x, y in [-2, 2]` on which `condition` holds. `depth` is positive in it and
/// negative outside, and says roughly how far.
#[track_caller]
fn check(condition: &str, depth: fn(f64, f64) -> f64) {
    let model = Loaded::parse(&format!("var x, y in [-2, 2]; {condition};")).unwrap();
    let mut rng = Rng::with_seed(14);
    let mut mixes = vec![Mix::plain(0.15).last().unwrap()];
    mixes.extend((0..effort(2)).map(|_| Mix::random(&mut rng, 0.15, 20)));
    for (run, mix) in mixes.iter().enumerate() {
        let outcome = OnHeap(&model).run(mix);
        for piece in outcome.pieces().filter(|it| it.status == Status::Inner) {
            let [xs, ys] = [0, 1]
                .map(|axis| piece.row[axis])
                .map(|it| [it.inf(), it.mid(), it.sup()]);
            let is_inside = xs
                .iter()
                .all(|&x| ys.iter().all(|&y| depth(x, y) >= -1e-12));
            assert!(is_inside, "{condition}: {piece:?} is not inner\n{mix:?}");
        }
        for _ in 0..400 {
            let point @ [x, y] = [(); 2].map(|()| 4.0 * rng.f64() - 2.0);
            let (covering, depth) = (outcome.covering(&point), depth(x, y));
            assert!(
                depth <= 0.0 || !covering.is_empty(),
                "{condition}: lost {point:?}\n{mix:?}"
            );
            let is_decided = covering.iter().all(|it| it.status == Status::Inner);
            assert!(
                run > 0 || depth.abs() < 0.5 || is_decided,
                "{condition}: {point:?} is undecided"
            );
        }
    }
}

#[test]
fn forall_finds_the_worst_value() {
    check(
        "forall(t in [0, 2*pi], x*cos(t) + y*sin(t) <= 1.5)",
        |x, y| 1.5 - x.hypot(y),
    );
    check("forall(w[2] in [-1, 1], dot(w, [x, y]) < 2)", |x, y| {
        (2.0 - x.abs() - y.abs()) / 1.5
    });
    check("forall(t in [0, inf], x * exp(-t) <= y)", |x, y| {
        y - x.max(0.0)
    });
    check("forall(t in [-1, 1], t < x || t > y)", |x, y| {
        (x - y).max(x - 1.0).max(-1.0 - y)
    });
}

#[test]
fn forall_sees_a_narrow_spike_and_a_gap() {
    check(
        "forall(t in [0, 1], y + exp(-1e8*(t - 0.3)^2) <= x)",
        |x, y| (x - y - 1.0).max(-0.4),
    );
    check("forall(t in [0, 1], t != 1/3 || x > y)", |x, y| {
        (x - y).clamp(-0.4, 0.4)
    });
    check(
        "x > 1 || forall(t in [0, 1], sqrt(abs(t - 0.7) - 1e-9) >= y)",
        |x, _| (x - 1.0).max(-0.4),
    );
}

#[test]
fn exists_proves_inner_boxes() {
    check("exists(z in [-2, 2], x^2 + y^2 + z^2 == 2.25)", |x, y| {
        1.5 - x.hypot(y)
    });
    check("exists(t in [-1, 1], (x - t)^2 + y^2 <= 1)", |x, y| {
        1.0 - (x.abs() - 1.0).max(0.0).hypot(y)
    });
    check(
        "exists(u[3] in [0, 1], u[0] + u[1] == x && u[2]^3 + u[2] == y + 1)",
        |x, y| x.min(2.0 - x).min(1.0 - y.abs()),
    );
    check(
        "exists(u in [0.1, 1], (u == x || u == -x + 1e-30) && y < u)",
        |x, y| (x.abs() - 0.1).min(1.0 - x.abs()).min(x.abs() - y),
    );
}

#[test]
fn exists_is_not_fooled_by_a_gap_a_jump_or_a_bound() {
    // Each has a strip 1e-4 wide that no witness reaches.
    let strip = |condition: &str, x: f64| {
        let model = Loaded::parse(&format!("var x in [0, 1]; {condition};")).unwrap();
        let paving = Solver::new(&model).epsilon(1e-3).solve().unwrap();
        let mut inner = paving.solutions().filter(|it| it.status() == Status::Inner);
        assert!(inner.all(|it| !it["x"].contains(x)), "{condition}");
        assert!(
            paving.volume().inf() > 0.95,
            "{condition}: {}",
            paving.volume()
        );
    };
    strip(
        "exists(u in [-1, 2], u + 5e-5 * sign(u - 0.3) == x)",
        0.30002,
    );
    strip("exists(u in [-1, 2], u == x && abs(u - 0.3) >= 5e-5)", 0.3);
    strip(
        "exists(u in [-1, 2], u + 0 * ln(abs(u - 0.3) - 5e-5) == x)",
        0.3,
    );
    strip("exists(u in [1e-4, 2], v in [0, 1], u + v^2 == x)", 5e-5);
    strip("exists(u in [-1, 1], u^2 == abs(x - 0.3) - 5e-5)", 0.3);
}

#[test]
fn quantifiers_combine_and_their_bounds_may_vary() {
    check(
        "!forall(t in [0, 1], t < x) && (y > 1 || exists(u in [-2, -1], u == y))",
        |x, y| (1.0 - x).min(y.abs() - 1.0).min(y + 2.0),
    );
    check(
        "forall(t in [x, 1], forall(s in [0, 1], s + t > y))",
        |x, y| (x - 1.0).max(x - y),
    );
    check("exists(t in [x, y], t > 1)", |x, y| (y - x).min(y - 1.0));
    check(
        "at_least(2, i in 0..3, forall(t in [0, 1], x + t * y > i - 1))",
        |x, y| (x + y.min(0.0)) / 1.5,
    );
}

#[test]
fn nothing_holds_where_a_bound_is_undefined() {
    for condition in [
        "forall(t in [sqrt(x), 2], y < 1)",
        "forall(t in [sqrt(x), 2], y < 1 || t < y - 3)",
        "!exists(t in [sqrt(x), 2], y >= 1)",
        "exists(t in [sqrt(x), 2], y < 1)",
    ] {
        check(condition, |x, y| x.min(1.0 - y));
    }
}

#[test]
fn a_proof_holds_for_every_value_of_a_param() {
    ncsp! {
        model Shadow {
            param r: Interval;
            param weights: [f64];
            var x in [0, 4];
            exists(u in [0, r], sum(i in 0..weights.len(), weights[i] * u) == x);
        }
    }
    let model = Shadow {
        r: Interval::new(1.0, 1.5).unwrap(),
        weights: &[0.5, 1.5],
    };
    let length = Solver::new(&model).epsilon(0.02).solve().unwrap().volume();
    assert!(
        (1.5..=2.0).contains(&length.inf()) && (3.0..3.1).contains(&length.sup()),
        "{length}"
    );
    let error = Solver::new(&model)
        .solve_in(&mut Storage::<_, 8>::new())
        .err()
        .unwrap();
    assert!(error.to_string().contains("need an allocator"), "{error}");
}

const RING: &str =
    "var x, y in [-2, 2]; exists(a in [-4, 4], r in [1, 1.5], r*cos(a) == x && r*sin(a) == y);";

#[test]
fn search_samples_a_projection() {
    let model = Loaded::parse(RING).unwrap();
    let search = Solver::new(&model).epsilon(1e-3).proved_only(true).search();
    let mut quadrants = [0; 4];
    for sample in search.unwrap().take(12) {
        let (x, y) = (sample["x"].mid(), sample["y"].mid());
        assert!((0.999..1.501).contains(&x.hypot(y)));
        quadrants[usize::from(x > 0.0) + 2 * usize::from(y > 0.0)] += 1;
    }
    assert!(!quadrants.contains(&0), "{quadrants:?}");
}

#[test]
fn threads_give_the_same_boxes() {
    let model = Loaded::parse(RING).unwrap();
    let [one, two] = [1, 2].map(|threads| {
        let paving = Solver::new(&model)
            .epsilon(0.1)
            .threads(threads)
            .solve()
            .unwrap();
        paving
            .solutions()
            .map(|it| it.intervals().to_vec())
            .collect::<Vec<_>>()
    });
    assert!(one.len() > 100 && one.len() == two.len() && one.iter().all(|it| two.contains(it)));
}

#[test]
fn an_optimum_respects_a_quantifier() {
    for (text, value) in [
        // The line through 0 that is nearest to t² on [0, 1] is off by 3 − 2√2.
        (
            "var a, e in [-2, 2]; forall(t in [0, 1], abs(t^2 - a*t) <= e); minimize e;",
            3.0 - 2.0 * std::f64::consts::SQRT_2,
        ),
        (
            "var x in [0, 2]; forall(t in [0, 1], exp(-1e8*(t - 0.3)^2) <= x); minimize x;",
            1.0,
        ),
        (
            "var x, y in [-2, 2]; exists(z in [0.6, 2], x^2 + y^2 + z^2 == 1); maximize 3*x + 4*y;",
            4.0,
        ),
    ] {
        let model = Loaded::parse(text).unwrap();
        let optimum = Solver::new(&model).max_splits(3000).optimize().unwrap();
        assert!(
            optimum.is_complete() && optimum.value().contains(value),
            "{text}: {}",
            optimum.value()
        );
    }
}
