//! Results that must be exact on every back end.

use super::operations::Function::{self, *};
use super::operations::Unknown;
use super::{point, span};
use crate::interval::{Backend, Interval};

#[track_caller]
fn assert_solves(f: Function, unknown: Unknown, case: [Interval; 3], expected: Interval) {
    for backend in Backend::available() {
        assert_eq!(
            f.solve(unknown, backend, &[case]),
            [expected],
            "{f:?} of {case:?} on {backend}"
        );
    }
}

#[track_caller]
fn assert_value(f: Function, x: f64, y: f64, z: f64) {
    assert_solves(
        f,
        Unknown::Z,
        [point(x), point(y), Interval::ENTIRE],
        point(z),
    );
}

#[test]
fn zeros_and_ones_stay_exact() {
    let odd = [
        Sqr,
        Sqrt,
        Cbrt,
        Sin,
        Tan,
        Asin,
        Atan,
        Sinh,
        Tanh,
        Asinh,
        Atanh,
        Powi(5),
    ];
    for f in odd.into_iter().chain([Add, Sub, Hypot]) {
        assert_value(f, 0.0, 0.0, 0.0);
    }
    for f in [Exp, Cos, Cosh, Powi(0)] {
        assert_value(f, 0.0, 0.0, 1.0);
    }
    for f in [Ln, Log2, Log10, Acos, Acosh] {
        assert_value(f, 1.0, 0.0, 0.0);
    }
    for f in [Mul, Div, Pow, Atan2] {
        assert_value(f, 0.0, 0.1, 0.0);
    }
    assert_value(Sub, 0.1, 0.1, 0.0);
    assert_value(Pow, 1.0, 0.1, 1.0);
    assert_value(Pow, 0.1, 0.0, 1.0);
}

#[test]
fn small_integers_stay_exact() {
    for (k, m) in [(3.0, 4.0), (-7.0, 5.0), (67_108_863.0, -67_108_861.0)] {
        assert_value(Add, k, m, k + m);
        assert_value(Mul, k, m, k * m);
        assert_value(Div, k * m, m, k);
        assert_value(Sqr, k, 0.0, k * k);
        assert_value(Sqrt, k * k, 0.0, f64::abs(k));
        assert_solves(
            Mul,
            Unknown::X,
            [Interval::ENTIRE, point(m), point(k * m)],
            point(k),
        );
    }
    assert_value(Powi(5), -3.0, 0.0, -243.0);
    assert_value(Hypot, 3.0, -4.0, 5.0);
    assert_value(Log2, 1024.0, 0.0, 10.0);
    assert_value(Cbrt, -8.0, 0.0, -2.0);
}

#[test]
fn an_underflow_keeps_its_sign() {
    let tiny = point(1e-200);
    let cases = [
        (Sqr, tiny),
        (Mul, tiny),
        (Powi(3), tiny),
        (Exp, point(-1e4)),
    ];
    for (f, x) in cases {
        assert_solves(f, Unknown::Z, [x, x, x], span(0.0, 5e-324));
    }
}

#[test]
fn a_half_line_meets_the_operand_before_the_hull() {
    let (y, z) = (span(-1.0, 2.0), span(4.0, 6.0));
    assert_solves(Mul, Unknown::X, [span(-3.0, 9.0), y, z], span(2.0, 9.0));
    assert_solves(Mul, Unknown::X, [span(-9.0, 1.0), y, z], span(-9.0, -4.0));
    assert_solves(Mul, Unknown::X, [span(-3.0, 1.0), y, z], Interval::EMPTY);
}

#[test]
fn extreme_exponents_are_sound() {
    let x = span(-2.0, 0.5);
    assert_solves(
        Powi(i32::MAX),
        Unknown::Z,
        [x; 3],
        span(f64::NEG_INFINITY, 5e-324),
    );
    assert_solves(Powi(i32::MIN), Unknown::Z, [x; 3], span(0.0, f64::INFINITY));
    for n in [i32::MAX, i32::MIN] {
        assert_solves(
            Powi(n),
            Unknown::X,
            [span(0.0, 2.0), x, point(1.0)],
            point(1.0),
        );
    }
}
