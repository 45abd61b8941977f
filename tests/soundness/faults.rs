//! The kinds of model that interval solvers get wrong.

use std::f64::consts::{E, FRAC_PI_2, PI};

use crate::expect::Expect;

/// Each test is a model, and then the fields of an `Expect`.
macro_rules! cases {
    ($($name:ident { $($model:tt)* } => { $($field:ident: $value:expr),* $(,)? })*) => {$(
        #[test]
        #[allow(deprecated, reason = "some models are proved empty as they compile")]
        fn $name() {
            ncsp::ncsp! { model Case { $($model)* } }
            const N: usize = <Case as ncsp::Model>::DIMENSION;
            Expect::<N> { $($field: $value,)* ..Default::default() }.check(&Case);
        }
    )*};
}

// Zero as a factor or a divisor.
cases! {
    a_zero_factor_frees_the_other { var x, y in [0, 4]; (x - 1) * (y - 3) == 0; } => {
        epsilon: 0.3, members: &[[1.0, 0.0], [1.0, 4.0], [0.0, 3.0], [4.0, 3.0], [1.0, 3.0]],
        excluded: &[[2.0, 2.0]], no_inner: true,
    }
    a_zero_numerator_frees_the_divisor { var n in [0, 0]; var d in [-2, 2]; n / d == 0; } => {
        epsilon: 0.3, members: &[[0.0, -2.0], [0.0, 1e-300], [0.0, 2.0]], not_inner: &[[0.0, 0.0]],
    }
    a_pole_splits_the_inside { var x in [-2, 2]; abs(1 / x) >= 1; } => {
        members: &[[-1.0], [-1e-300], [1e-300], [1.0]], excluded: &[[1.1]], not_inner: &[[0.0]],
    }
}

// Powers.
cases! {
    odd_powers_keep_negative_bases { var x in [-9, 9]; x^5 == -32 || x^-3 == -8; } => {
        roots: Some(&[[-2.0], [-0.5]]),
    }
    even_powers_keep_both_signs { var x in [-9, 9]; x^6 + x^18 == 2; } => {
        roots: Some(&[[-1.0], [1.0]]), all_unique: true,
    }
    the_zeroth_power_is_one_where_its_base_exists { var x in [-1, 1]; sqrt(x)^0 >= 1; } => {
        members: &[[0.0], [1.0]], excluded: &[[-0.01]], not_inner: &[[-1e-300]],
    }
    powers_of_powers_do_not_collapse { var x in [-9, 9]; (x^2)^1.5 == 8; } => {
        roots: Some(&[[-2.0], [2.0]]), all_unique: true,
    }
    a_real_power_has_no_negative_base { var x in [-9, 9]; (x^0.5)^2 <= 4; } => {
        members: &[[0.0], [4.0]], excluded: &[[-0.01]], not_inner: &[[-1e-300]],
    }
    a_whole_power_keeps_its_bases_in_a_condition {
        var x in [-2, 2];
        var k: int in [-2, 4];
        (if x^(k / 2) > 9 || x > 1 { 0 } else { 1 }) >= 1;
    } => {
        epsilon: 0.3, members: &[[-2.0, -2.0], [-2.0, 2.0], [-2.0, 4.0], [0.0, 0.0], [0.0, 1.0]],
        not_inner: &[[-2.0, 1.0], [0.0, -2.0], [2.0, 2.0]],
    }
}

// Partial functions.
cases! {
    a_domain_may_be_one_corner { var x, y in [-1, 0.5]; acosh(x + y) <= 1; } => {
        roots: Some(&[[0.5, 0.5]]),
    }
    the_centre_may_be_undefined { var x in [-9, 9]; ln(x^2 - 3) + x^2 == 4; } => {
        roots: Some(&[[-2.0], [2.0]]), all_unique: true,
    }
    a_range_that_fits_is_not_enough { var x in [-3, 3]; asin(x) <= 2; } => {
        members: &[[-1.0], [1.0]], excluded: &[[-1.01], [1.01]], not_inner: &[[1f64.next_up()]],
    }
    a_curve_has_no_inside { var x, y in [-3, 3]; y == sqrt(x); } => {
        epsilon: 0.1, members: &[[0.0, 0.0], [2.25, 1.5]], excluded: &[[-1.0, 0.0]], no_inner: true,
    }
    what_cancels_keeps_its_domain { var x in [-3, 3]; ln(x) - ln(x) + 0 * sqrt(2 - x) <= 1; } => {
        epsilon: 0.01, members: &[[1e-300], [2.0]], excluded: &[[-0.1], [2.1]], not_inner: &[[0.0]],
    }
    an_undefined_branch_is_false { var x in [-3, 3]; ln(x) <= 9 || x <= -2; } => {
        members: &[[-2.0], [1e-300]], excluded: &[[-1.0]], not_inner: &[[0.0]],
    }
    a_strict_bound_is_not_inner { var x in [0, 3]; 1 < x < 2; } => {
        members: &[[1f64.next_up()], [2f64.next_down()]], not_inner: &[[1.0], [2.0]],
    }
    a_strict_bound_has_no_root { var x in [0, 3]; x^2 == 4; x < 2; } => {
        roots: Some(&[]),
    }
    integers_differ_strictly {
        var k[3]: int in [1, 2];
        for i in 0..3 { for j in 0..i { k[i] < k[j] || k[j] < k[i]; } }
    } => { roots: Some(&[]) }
    a_branch_dies_at_equality { var x in [1, 1]; var y in [0, 4]; x < 1 || x > 1 || y == 2; } => {
        roots: Some(&[[1.0, 2.0]]),
    }
}

// Periodic functions and angles.
cases! {
    a_point_is_a_domain { var x in [0, 0]; var y in [-1, 1]; cos(x) + tan(y) == 1; } => {
        roots: Some(&[[0.0, 0.0]]), all_unique: true,
    }
    periods_are_counted_far_out { var t in [0, 2]; sin(t + 1000000000 * pi) == 1; } => {
        epsilon: 1e-3, roots: Some(&[[FRAC_PI_2]]),
    }
    a_pole_of_tan_is_no_root { var x in [1, 5]; tan(x) == 1; } => {
        roots: Some(&[[1.25 * PI]]), all_unique: true, tolerated: &[[FRAC_PI_2], [1.5 * PI]],
    }
    a_pole_of_tan_is_not_inner { var x in [1, 2]; tan(x)^2 >= 0; } => {
        members: &[[1.0], [2.0]], not_inner: &[[FRAC_PI_2]],
    }
    the_negative_axis_has_the_angle_pi { var y in [-1, 1]; atan2(y, -1) >= pi; } => {
        roots: Some(&[[0.0]]),
    }
    the_origin_has_no_angle { var x, y in [-1, 1]; atan2(y, x) <= 4; } => {
        epsilon: 0.01, members: &[[0.0, 1e-300], [-1.0, 0.0]], not_inner: &[[0.0, 0.0]],
    }
}

// Constants that are no doubles.
cases! {
    decimals_add_up { var a in [0.1, 0.1]; var b in [0.2, 0.2]; var c; a + b == c; 10 * c == 3; } => {
        roots: Some(&[[0.1, 0.2, 0.3]]),
    }
    a_decimal_bound_is_not_inner { var x in [0.1, 0.3]; x <= 1; } => {
        members: &[[0.1], [0.3]], not_inner: &[[0.1f64.next_down()], [0.3f64.next_up()]],
    }
    close_constants_stay_apart {
        var x in [1, 2];
        1e50 * (abs(x + pi) - abs(x + 3.14159265358979323846264338327950288419716939)) >= 0.5;
    } => { epsilon: 0.3, members: &[[1.0], [2.0]] }
    close_constants_left_by_cancellation_stay_apart {
        var x in [1, 2];
        fn shifted(v, c) = abs(x + (v - v + c)) + 0 * (v - v + c);
        1e50 * (shifted(x, pi) - shifted(x^2, 3.14159265358979323846264338327950288419716939)) >= 0.5;
    } => { epsilon: 0.3, members: &[[1.0], [2.0]] }
    close_constants_bound_no_fixed_variable {
        var x in [pi, 3.14159265358979323846264338327950288419716939];
        x <= 4;
    } => { roots: Some(&[]), tolerated: &[[PI]] }
}

// Kinks, jumps and multiple roots.
cases! {
    a_kink_near_zero_is_no_root { var x in [-2, 2]; abs(x) + x / 2 + 1e-9 == 0; } => {
        roots: Some(&[]),
    }
    a_kink_between_close_roots { var x in [-2, 2]; max(3 * x, -x) + x / 2 == 3.5e-9; } => {
        roots: Some(&[[-7e-9], [1e-9]]),
    }
    a_jump_over_zero_is_no_root { var x in [-2, 2]; x + 1e-9 * floor(x) + 5e-10 == 0; } => {
        roots: Some(&[]), tolerated: &[[0.0]],
    }
    a_jump_between_close_roots { var x in [-2, 2]; x == 1e-9 * sign(x); } => {
        roots: Some(&[[-1e-9], [0.0], [1e-9]]),
    }
    a_jump_of_the_angle_is_no_root { var y in [-1, 1]; y + 1e-9 * atan2(y, -1) == 0; } => {
        roots: Some(&[]), tolerated: &[[0.0]],
    }
    a_removable_pole_is_no_root { var x in [-1, 2]; x + 0 / x == 0; } => {
        roots: Some(&[]), tolerated: &[[0.0]],
    }
    a_root_past_a_functions_edge_is_none { var x in [-1, 2]; 3 * x + 0 * sqrt(x - 0.10000000000000000001) == 0.3; } => {
        roots: Some(&[]), tolerated: &[[0.1]],
    }
    multiple_roots_are_kept { var x in [-9, 9]; (x - 1)^2 * (x + 3)^3 == 0; } => {
        roots: Some(&[[-3.0], [1.0]]),
    }
    a_near_miss_is_no_root { var x in [-9, 9]; x^2 - 2 * x + 1.00000000000000000001 == 0; } => {
        epsilon: 1e-4, roots: Some(&[]), tolerated: &[[1.0]],
    }
}

// The edge of the domain.
cases! {
    a_root_on_the_edge_is_proved { var x in [-2, 2]; x^3 - 4 * x == 0; } => {
        roots: Some(&[[-2.0], [0.0], [2.0]]), all_unique: true,
    }
    a_root_just_outside_is_not { var x in [0, 0.1]; x + x^3 == 0.10100000000000000001; } => {
        roots: Some(&[]), tolerated: &[[0.1]],
    }
    a_root_just_outside_an_inequality_is_not { var x in [0, 2]; x^2 == 2; x^3 >= 2 * x + 1e-20; } => {
        roots: Some(&[]), tolerated: &[[std::f64::consts::SQRT_2]],
    }
}

// Infinity, overflow and propagation that creeps.
cases! {
    an_asymptote_is_no_root { var x in [0, inf]; x / (1 + x^2) == 0; } => {
        roots: Some(&[[0.0]]), tolerate_huge: true,
    }
    roots_are_found_on_the_whole_line { var x, y; x * y == 6; x - y == 1; } => {
        roots: Some(&[[-2.0, -3.0], [3.0, 2.0]]), all_unique: true, tolerate_huge: true,
    }
    overflow_loses_no_root { var x in [-1e308, 1e308]; exp(x) * x == exp(1); } => {
        roots: Some(&[[1.0]]), all_unique: true, tolerate_huge: true,
    }
    constants_may_overflow { var x in [1, 9]; 1e400 * (ln(x) - 1) == 0; } => {
        roots: Some(&[[E]]),
    }
    creeping_ends { var x, y in [-1e12, 1e12]; x == y + 1; y == x + 1; } => {
        roots: Some(&[]),
    }
    integers_are_not_rounded_away { var k: int in [-30, 30]; k / 10 == floor(k / 10); k^2 >= 1; } => {
        roots: Some(&[[-30.0], [-20.0], [-10.0], [10.0], [20.0], [30.0]]),
    }
}

// First-order forms.
cases! {
    an_integer_moves_the_root {
        var k: int in [1, 3];
        var x, y in [-9, 9];
        x + y == 2 * k;
        x - y == 0;
    } => { roots: Some(&[[1.0; 3], [2.0; 3], [3.0; 3]]) }
    each_integer_has_a_root_of_its_own { var k: int in [0, 1]; var x in [0, 2]; x + 1e-9 * k == 1; } => {
        roots: Some(&[[0.0, 1.0], [1.0, 0.999_999_999]]),
    }
    a_long_sum_keeps_its_constant {
        var x in [-0.1, 0.2];
        (5000 + sum(i in 1..=40, (x - i)^2))^2 <= 27140^2;
    } => { epsilon: 0.01, members: &[[0.0], [0.2]], excluded: &[[-0.05]], not_inner: &[[-1e-9]] }
    a_form_that_fits_does_not_define_a_point { var x in [0, 2]; 0 * ln(x) + x^3 - 2 * x^2 + x <= 0.15; } => {
        epsilon: 0.01, members: &[[1e-300], [1.0]], not_inner: &[[0.0]],
    }
    each_part_of_a_branch_must_hold { var x in [-3, 3]; (x^3 - x >= 0 && (x <= -5 || x <= 2)) || x >= 2.5; } => {
        epsilon: 0.01, members: &[[-1.0], [0.0], [1.0]], excluded: &[[0.5], [2.2]],
    }
}

#[test]
fn an_exponent_that_a_param_fixes_keeps_negative_bases() {
    ncsp::ncsp! {
        model Power {
            param value: f64;
            var x in [-3, 3];
            var exponent in [value, value];
            x^exponent == 4;
        }
    }
    let expect = Expect::<2> {
        roots: Some(&[[-2.0, 2.0], [2.0, 2.0]]),
        all_unique: true,
        ..Default::default()
    };
    expect.check(&Power { value: 2.0 });
}

#[test]
fn a_strict_bound_moves_the_ends_of_an_integer() {
    use crate::mix::{Mix, Subject, span};

    ncsp::ncsp! {
        model Strict {
            var i, j, k: int in [-9, 9];
            var far: int;
            -3 < i < 1;
            j / 2 < i;
            k < -9 || k > 7;
            far < 0;
        }
    }
    for mix in Mix::plain(1e-6) {
        let mut row = [ncsp::Interval::ENTIRE; 4];
        Strict.contract(&mix, &mut row);
        let ends = [
            (-2.0, 0.0),
            (-9.0, -1.0),
            (8.0, 9.0),
            (f64::NEG_INFINITY, -1.0),
        ];
        assert_eq!(row, ends.map(|(inf, sup)| span(inf, sup)), "{mix:?}");
    }
}

#[test]
fn box_consistency_refutes_a_strict_comparison_at_equality() {
    let model = ncsp::Loaded::parse("var x in [1, 2]; x * x < 1;").unwrap();
    let solver = ncsp::Solver::new(&model).consistency(ncsp::Consistency::Bc3);
    let mut row = [ncsp::Interval::new(1.0, 2.0).unwrap()];
    assert_eq!(solver.contractor().unwrap().contract(&mut row), Ok(0));
}
