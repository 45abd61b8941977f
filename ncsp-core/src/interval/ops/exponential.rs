//! Exponentials, logarithms, real powers and hyperbolic functions.

use super::monotone::{ENTIRE, UNIT, increasing, positive};
use crate::interval::arith::NON_NEGATIVE;
use crate::interval::bounds::{Bounds, lanewise};
use crate::interval::float::{Float, INF};
use crate::interval::kernels::exp_log::{Base, E, TEN, TWO, exp_at, log_at};
use crate::interval::kernels::hyperbolic::{
    acosh_at, asinh_at, atanh_at, cosh_at, sinh_at, tanh_at,
};
use crate::interval::{Interval, interval};

const FROM_ONE: Interval = interval(1.0, INF);

#[inline(always)]
fn exp_in<A: Bounds>(base: &Base, x: A) -> A {
    lanewise!(increasing(x, ENTIRE, NON_NEGATIVE, |x| exp_at(
        base, x, 0.0
    )))
}

#[inline(always)]
fn log_in<A: Bounds>(base: &Base, x: A) -> A {
    lanewise!(increasing(x, NON_NEGATIVE, ENTIRE, |x| log_at(base, x)))
}

/// Defines each function by an expression of its operands.
macro_rules! define {
    ($($function:ident($($operand:ident),*) = $value:expr;)*) => {$(
        #[inline(always)]
        pub fn $function<A: Bounds>($($operand: A),*) -> A {
            $value
        }
    )*};
}

define! {
    exp(x) = exp_in(&E, x);
    ln(x) = log_in(&E, x);
    log2(x) = log_in(&TWO, x);
    log10(x) = log_in(&TEN, x);
    sinh(x) = increasing(x, ENTIRE, ENTIRE, sinh_at);
    cosh(x) = increasing(x.abs(), NON_NEGATIVE, FROM_ONE, cosh_at).meet(A::splat(FROM_ONE));
    tanh(x) = increasing(x, ENTIRE, UNIT, tanh_at);
    asinh(x) = increasing(x, ENTIRE, ENTIRE, asinh_at);
    acosh(x) = increasing(x, FROM_ONE, NON_NEGATIVE, acosh_at);
    atanh(x) = increasing(x, UNIT, ENTIRE, atanh_at);

    exp_rev(x, z) = x.meet(z.ln());
    ln_rev(x, z) = positive(x).meet(z.exp());
    log2_rev(x, z) = positive(x).meet(exp_in(&TWO, z));
    log10_rev(x, z) = positive(x).meet(exp_in(&TEN, z));
    sinh_rev(x, z) = x.meet(z.asinh());
    cosh_rev(x, z) = x.abs_rev(z.acosh());
    tanh_rev(x, z) = x.meet(z.atanh());
    asinh_rev(x, z) = x.meet(z.sinh());
    acosh_rev(x, z) = x.meet(z.meet(A::splat(NON_NEGATIVE)).cosh());
    atanh_rev(x, z) = x.meet(z.tanh());
}

// A positive base gives exp(y ln x). The base 0 is a case of its own, with the value 0 for y > 0.

#[inline(always)]
pub fn pow<A: Bounds>(x: A, y: A) -> A {
    let at_zero = A::point(0.0).only_if(x.contains(0.0) & y.sup().gt(0.0));
    y.mul(x.ln()).exp().hull(at_zero)
}

#[inline(always)]
pub fn pow_rev_base<A: Bounds>(x: A, y: A, z: A) -> A {
    let at_zero = A::point(0.0).only_if(x.contains(0.0) & y.sup().gt(0.0) & z.contains(0.0));
    x.meet(x.ln().mul_rev(y, z.ln()).exp()).hull(at_zero)
}

#[inline(always)]
pub fn pow_rev_exponent<A: Bounds>(y: A, x: A, z: A) -> A {
    let at_zero = positive(y).only_if(x.contains(0.0) & z.contains(0.0));
    y.mul_rev(x.ln(), z.ln()).hull(at_zero)
}
