//! Each contractor does something that HC4 alone cannot, and stays within its box.

use ncsp::{Consistency, Interval, Solver, ncsp};

use crate::mix::{Mix, Subject, span};

ncsp! {
    /// HC4 sees each line cross the whole square.
    model Lines {
        var x, y in [-1, 1];
        x + y == 0;
        x - y == 0;
    }

    /// The root is 1, and `x` occurs three times.
    model Cubic {
        var x in [0.9, 1.1];
        x^3 - 3 * x^2 + 3.5 * x == 1.5;
    }
}

fn hc4_alone() -> impl Iterator<Item = Mix> {
    let off = Some(false);
    Mix::plain(1e-6).map(move |mix| Mix {
        max_splits: 0,
        mean_value: off,
        newton: off,
        shaving: off,
        relaxation: off,
        ..mix
    })
}

fn check_narrows(model: &dyn Subject, root: &[f64], switch: impl Fn(&mut Mix)) {
    let width = |mix: &Mix| model.run(mix).covering(root)[0].row[0].wid();
    for mut mix in hc4_alone() {
        let before = width(&mix);
        switch(&mut mix);
        assert!(
            width(&mix) <= 0.51 * before,
            "{} of {before}\n{mix:?}",
            width(&mix)
        );
    }
}

#[test]
fn newton_narrows() {
    check_narrows(&Lines, &[0.0, 0.0], |mix| mix.newton = Some(true));
}

#[test]
fn shaving_narrows() {
    check_narrows(&Lines, &[0.0, 0.0], |mix| mix.shaving = Some(true));
}

#[test]
fn the_relaxation_narrows() {
    check_narrows(&Lines, &[0.0, 0.0], |mix| mix.relaxation = Some(true));
}

#[test]
fn the_mean_value_form_narrows() {
    check_narrows(&Cubic, &[1.0], |mix| mix.mean_value = Some(true));
}

#[test]
fn box_consistency_narrows() {
    for consistency in [Consistency::Bc3, Consistency::Bc4] {
        check_narrows(&Cubic, &[1.0], |mix| mix.consistency = consistency);
    }
}

#[test]
fn the_relaxation_leaves_integers_whole() {
    ncsp! {
        model Wedge {
            var k: int in [0, 1000];
            var x in [-1000, 1000];
            k + x >= 2.5;
            k - x >= 2.5;
        }
    }
    for mix in hc4_alone() {
        let outcome = Wedge.run(&Mix {
            relaxation: Some(true),
            ..mix
        });
        assert_eq!(outcome.pending[0].row[0], span(3.0, 1000.0));
    }
}

/// A proof encloses the root on both sides, wherever the box ends.
#[test]
fn a_contractor_stays_within_a_box_that_ends_at_a_root() {
    for mix in hc4_alone() {
        let given = span(1.0, 1.01);
        let mut boxes: [Interval; 1] = [given];
        Cubic.contract(
            &Mix {
                newton: Some(true),
                ..mix
            },
            &mut boxes,
        );
        assert!(
            boxes[0].contains(1.0) && boxes[0].subset(given),
            "{boxes:?}"
        );
    }
}

#[test]
fn hc4_removes_what_is_undefined_though_the_range_fits() {
    ncsp! {
        model Short {
            var x in [-4, 4];
            sqrt(x) <= 3;
        }

        model Long {
            var x in [-4, 4];
            sqrt(x) + sum(i in 1..=40, (x - i)^2) <= 1e9;
        }
    }
    for mix in hc4_alone() {
        for model in [&Short as &dyn Subject, &Long] {
            let mut boxes = [span(-4.0, 4.0)];
            model.contract(&mix, &mut boxes);
            assert_eq!(boxes, [span(0.0, 4.0)]);
        }
    }
}

#[test]
fn the_relaxation_checks_a_claim_of_infeasibility() {
    ncsp! {
        /// Each `y` is too slight for the simplex to pivot on, but together they close the gap.
        model Sliver {
            var x, z, y[200] in [-1, 1];
            x - z + 1.8e-11 * sum(i in 0..200, y[i]) >= 3e-9;
            z >= x;
        }
    }
    let solver = Solver::new(&Sliver).relaxation(true);
    let mut contractor = solver.contractor().unwrap();
    let mut row = contractor.domain().to_vec();
    assert_eq!(contractor.contract(&mut row), Ok(1));
    assert!(row[..2].iter().all(|x| x.contains(0.0)));
    assert!(row[2..].iter().all(|y| y.contains(1.0)));
}
