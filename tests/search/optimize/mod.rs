//! Optimisation. The models and checks that its tests share are here.

mod answers;
mod effort;
mod running;
mod saving;

use ncsp::{Loaded, Model, Optimum, Solver, ncsp};

const VESSEL: &str = "var shell, head: int in [1, 99]; var r, l in [10, 200];
    let s = 0.0625 * shell; let h = 0.0625 * head;
    s >= 0.0193 * r; h >= 0.00954 * r;
    pi * r^2 * l + 4 / 3 * pi * r^3 >= 1296000;
    minimize 0.6224 * s * r * l + 1.7781 * h * r^2 + 3.1661 * s^2 * l + 19.84 * s^2 * r;";

/// Schwefel's function, whose terms are each least at 420.9687.
const SEPARABLE: &str =
    "var x[6] in [-500, 500]; minimize 2500 - sum(i in 0..6, x[i] * sin(sqrt(abs(x[i]))));";
const SEPARABLE_MINIMUM: f64 = 2500.0 - 6.0 * 418.982_887_272_433_8;

/// The egg holder: many local minima, and no structure.
const RUGGED: &str = "var x, y in [-512, 512];
    minimize -(y + 47) * sin(sqrt(abs(y + 47 + x / 2))) - x * sin(sqrt(abs(x - y - 47)));";
const RUGGED_MINIMUM: f64 = -959.640_662_720_850_9;

ncsp! {
    model Circle {
        var x, y in [-2, 2];
        x^2 + y^2 == 1;
        maximize 3 * x + 4 * y;
    }
}

fn load(text: &str) -> Loaded {
    Loaded::parse(text).unwrap()
}

fn optimize(text: &str) -> Optimum<'static, Loaded> {
    Solver::new(&load(text)).optimize().unwrap()
}

/// `expected` may be off by `error`.
#[track_caller]
fn assert_holds<M: Model>(optimum: &Optimum<'_, M>, expected: f64, error: f64) {
    let value = optimum.value();
    assert!(
        value.inf() <= expected + error && expected - error <= value.sup(),
        "{optimum}"
    );
}

#[track_caller]
fn assert_solved<M: Model>(optimum: &Optimum<'_, M>, expected: f64, error: f64) {
    assert_holds(optimum, expected, error);
    let value = optimum.value();
    assert!(
        optimum.is_complete() && optimum.pending().next().is_none(),
        "{optimum}"
    );
    assert!(value.wid() <= 1e-7_f64.max(1e-3 * value.mag()), "{optimum}");
    assert!(optimum.best().unwrap().status().is_proved());
}
