//! What each status claims: on manifolds, and with `Interval` params.

use ncsp::{Solver, Status, ncsp};

use crate::mix::{Mix, Mode, Subject, span};

ncsp! {
    model Arc {
        var x, y in [-2, 2];
        x^2 + y^2 == 1;
        x + y >= 0.2;
    }

    model Cross {
        var x, y in [-1, 1];
        (x - 0.1)^2 - (y - 0.1)^2 == 0;
    }

    model SquareRoot {
        param square, end: Interval;
        var x in [0, end];
        x^2 + x == square;
    }

    model Below {
        param cap, divisor: Interval;
        var x in [0, 8 / divisor];
        x <= cap;
    }

    model BelowPower {
        param base: Interval;
        var x in [0, base^-1];
        x <= 9;
    }
}

fn searches(epsilon: f64, max_splits: u64) -> impl Iterator<Item = Mix> {
    Mix::plain(epsilon).map(move |mix| Mix {
        mode: Mode::Search,
        max_splits,
        ..mix
    })
}

/// Each variable occurs once in each constraint, so the ranges below are exact but for rounding.
#[test]
fn samples_of_a_manifold_are_proved() {
    for mix in searches(1e-4, 300) {
        let samples = Arc.run(&mix).yielded;
        let proved: Vec<_> = samples
            .iter()
            .filter(|it| it.status == Status::Exists)
            .collect();
        assert!(
            proved.len() >= 5 && 2 * proved.len() > samples.len(),
            "{samples:?}"
        );
        for piece in proved {
            let [x, y] = piece.row[..] else { panic!() };
            assert!(x.wid() < 1e-4 && y.wid() < 1e-4);
            assert!(
                (x * x + y * y).contains(1.0) && (x + y).sup() >= 0.2,
                "{piece:?}"
            );
        }
    }
}

#[test]
fn a_box_that_a_manifold_misses_is_not_proved() {
    ncsp! {
        model Parabola {
            var x, y in [0, 1];
            (x + 3) * (x - 3) + 9.001 + 9 * (sin(x)^2 + cos(x)^2 - 1) == y;
        }
    }
    for mix in Mix::plain(0.05) {
        let outcome = Parabola.run(&Mix {
            mean_value: Some(false),
            ..mix
        });
        let mut missed = 0;
        for piece in &outcome.yielded {
            let [x, y] = piece.row[..] else { panic!() };
            if (x * x + span(0.000_999, 0.001_001))
                .intersection(y)
                .is_empty()
            {
                assert_eq!(piece.status, Status::Unknown, "{piece:?}");
                missed += 1;
            }
        }
        assert!(missed > 0, "{outcome:?}");
    }
}

#[test]
fn proved_only_keeps_the_rest_pending() {
    for mix in searches(0.2, 10_000) {
        let all = Cross.run(&mix);
        let outcome = Cross.run(&Mix {
            proved_only: true,
            ..mix
        });
        assert!(all.yielded.iter().any(|piece| !piece.status.is_proved()));
        assert!(outcome.is_complete && !outcome.yielded.is_empty() && !outcome.pending.is_empty());
        assert!(outcome.yielded.iter().all(|piece| piece.status.is_proved()));
        for t in (-100..=100).map(|t| f64::from(t) / 100.0) {
            assert!(!outcome.covering(&[t, t]).is_empty(), "lost {t}");
        }
    }
}

#[test]
fn a_unique_box_holds_the_root_for_every_value_of_a_param() {
    let model = SquareRoot {
        square: span(6.0, 6.0625 + 0.578_125),
        end: span(9.0, 9.0),
    };
    for mix in Mix::plain(0.01) {
        let outcome = model.run(&mix);
        let [root] = &outcome.yielded[..] else {
            panic!("{outcome:?}")
        };
        assert_eq!(root.status, Status::Unique);
        assert!(root.holds(&[2.0]) && root.holds(&[2.125]));
    }
    // No narrow box holds them all.
    for mix in searches(0.01, 1000) {
        let outcome = model.run(&mix);
        assert!(
            outcome
                .pieces()
                .all(|it| it.status == Status::Unknown && it.row[0].wid() < 0.01)
        );
        for x in (0..=125).map(|step| 2.0 + f64::from(step) / 1000.0) {
            assert!(!outcome.covering(&[x]).is_empty(), "lost {x}");
        }
    }
}

#[test]
fn a_root_that_a_param_may_put_outside_is_not_proved() {
    let model = SquareRoot {
        square: span(6.0, 6.0),
        end: span(1.9, 2.1),
    };
    for mix in Mix::plain(0.01) {
        let outcome = model.run(&mix);
        assert!(!outcome.covering(&[2.0]).is_empty());
        assert!(
            outcome
                .pieces()
                .all(|piece| piece.status == Status::Unknown)
        );
    }
}

/// How far the inner boxes reach, and how far all boxes do.
fn extents(model: &dyn Subject, mix: &Mix) -> (f64, f64) {
    let outcome = model.run(mix);
    let extent = |is_any: bool| {
        let pieces = outcome
            .pieces()
            .filter(|it| is_any || it.status.is_proved());
        pieces.map(|it| it.row[0].sup()).fold(f64::MIN, f64::max)
    };
    (extent(false), extent(true))
}

#[test]
fn an_inner_box_holds_for_every_value_of_a_param() {
    let narrow_cap = Below {
        cap: span(2.0, 4.0),
        divisor: span(1.0, 1.0),
    };
    let narrow_domain = Below {
        cap: span(9.0, 9.0),
        divisor: span(2.0, 4.0),
    };
    for mix in Mix::plain(0.1) {
        for model in [narrow_cap, narrow_domain] {
            let (inner, outer) = extents(&model, &mix);
            assert!(
                (1.8..2.000_001).contains(&inner) && outer >= 4.0,
                "{inner} {outer}"
            );
        }
    }
}

#[test]
fn a_domain_that_may_be_undefined_allows_no_proof() {
    let quotient = Below {
        cap: span(9.0, 9.0),
        divisor: span(0.0, 2.0),
    };
    for mix in Mix::plain(1.0) {
        for model in [
            &quotient as &dyn Subject,
            &BelowPower {
                base: span(0.0, 0.25),
            },
        ] {
            let (proved, outer) = extents(model, &mix);
            assert!(proved < 0.0 && outer >= 9.0, "{proved} {outer}");
        }
    }
}

#[test]
fn no_box_is_a_proof_of_infeasibility() {
    let model = |square| SquareRoot {
        square: span(square, square),
        end: span(9.0, 9.0),
    };
    let is_infeasible = |square| Solver::new(&model(square)).solve().unwrap().is_infeasible();
    assert!(is_infeasible(91.0) && !is_infeasible(90.0));
}

#[test]
fn every_value_of_a_param_keeps_its_root() {
    ncsp! {
        model Slope {
            param slope: Interval;
            var x, y in [-9, 9];
            slope * x + y == 4;
            x - y == 0;
        }

        model Shift {
            param shift: Interval;
            var x in [0.5, 2.5];
            abs(x + shift) + x == 5;
        }
    }
    let (slope, shift) = (span(1.0, 3.0), span(1.0, 3.0));
    for mix in Mix::plain(0.3) {
        let mix = Mix {
            mean_value: Some(true),
            // A proof would enclose the roots anew, and so hide their loss.
            newton: Some(false),
            ..mix
        };
        for outcome in [Slope { slope }.run(&mix), Shift { shift }.run(&mix)] {
            for x in [1.0, 2.0] {
                assert!(!outcome.covering(&[x, x]).is_empty(), "lost {x}");
            }
        }
    }
}

/// A param fixes `a`, and for some of its values there is no solution.
#[test]
fn a_fixed_variable_is_not_chosen_by_the_solver() {
    ncsp! {
        model Equation {
            param value: Interval;
            var a in [value, value];
            var x in [-9, 9];
            x == a;
            a <= 0.5;
        }

        model Inequality {
            param value: Interval;
            var a in [sqrt(value), sqrt(value)];
            a <= 0.5;
        }
    }
    let models: [&dyn Subject; 3] = [
        &Equation {
            value: span(0.0, 1.0),
        },
        &Inequality {
            value: span(0.0, 1.0),
        },
        &Inequality {
            value: span(-1.0, 0.01),
        },
    ];
    for mix in Mix::plain(0.3) {
        for outcome in models.map(|model| model.run(&mix)) {
            assert!(!outcome.covering(&[0.05, 0.05]).is_empty());
            assert!(
                outcome.pieces().all(|piece| !piece.status.is_proved()),
                "{outcome:?}"
            );
        }
    }
}

/// 0.5 is in the enclosure of each domain, but not in the domain.
#[test]
#[allow(deprecated, reason = "the models may be proved empty as they compile")]
fn a_point_beside_the_domain_is_not_proved() {
    ncsp! {
        model Above {
            var x in [0.50000000000000000001, 1];
            x <= 0.5;
        }

        model Under {
            var x in [0, 0.49999999999999999999];
            x >= 0.5;
        }
    }
    for mix in Mix::plain(0.1) {
        for outcome in [Above.run(&mix), Under.run(&mix)] {
            assert!(
                outcome.pieces().all(|piece| !piece.status.is_proved()),
                "{outcome:?}"
            );
        }
    }
}

/// A gap between two doubles would hold reals that no test of points can see.
#[test]
fn cuts_leave_no_gap() {
    let model = Below {
        cap: span(9.0, 9.0),
        divisor: span(1.0, 1.0),
    };
    for mix in searches(0.1, 1000) {
        let mut sides: Vec<_> = model.run(&mix).pieces().map(|piece| piece.row[0]).collect();
        sides.sort_by(|a, b| a.inf().total_cmp(&b.inf()));
        assert!(sides.len() > 80);
        assert!(
            sides.windows(2).all(|pair| pair[1].inf() <= pair[0].sup()),
            "{sides:?}"
        );
    }
}
