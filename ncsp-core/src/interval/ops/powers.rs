//! Integer powers, their roots, and the hypotenuse.

use crate::interval::arith::NON_NEGATIVE;
use crate::interval::bounds::{Bounds, lanewise};
use crate::interval::float::{Flags, Float, INF, two_to};
use crate::interval::interval;
use crate::interval::kernels::exp_log::odd_root_up;

/// `sign(x)·|x|^exponent` at both ends of `x`, for an exponent ≥ 1, by repeated squaring.
///
/// Every partial product keeps the sign of its part, so rounding up always errs outward.
#[inline(always)]
fn signed_power<A: Bounds>(x: A, exponent: u32) -> A {
    lanewise!({
        let (xn, xh) = x.parts();
        let (mut n, mut h) = (xn, xh);
        for bit in (0..exponent.ilog2()).rev() {
            (n, h) = (n.mul_up(n.abs()), h.mul_up(h.abs()));
            if exponent >> bit & 1 == 1 {
                (n, h) = (n.mul_up(xn.abs()), h.mul_up(xh.abs()));
            }
        }
        A::new(n, h)
    })
}

/// Needs no enclosing `lanewise!`, so that a constant exponent folds its cases before inlining.
#[inline(always)]
pub fn powi<A: Bounds>(x: A, exponent: i32) -> A {
    if exponent == 0 {
        return lanewise!(A::point(1.0).only_if(!x.sup().is_nan()));
    }
    let base = if exponent % 2 == 0 { x.abs() } else { x };
    let base = if exponent < 0 {
        A::splat(interval(1.0, 1.0)).div(base)
    } else {
        base
    };
    signed_power(base, exponent.unsigned_abs())
}

/// The real roots of the members of `z`; of an even degree, those that are not negative.
#[inline(always)]
fn root<A: Bounds>(z: A, degree: u32) -> A {
    lanewise!({
        let mut z = z;
        for _ in 0..degree.trailing_zeros() {
            z = z.sqrt();
        }
        let (odd, (n, h)) = (degree >> degree.trailing_zeros(), z.parts());
        if odd == 1 {
            z
        } else {
            A::new(odd_root_up::<A>(n, odd), odd_root_up::<A>(h, odd))
        }
    })
}

/// The points of `x` whose odd power lies in `z`.
#[inline(always)]
fn odd_power_rev<A: Bounds>(x: A, degree: u32, z: A) -> A {
    lanewise!({
        if degree == 1 {
            return x.meet(z);
        }
        // A power costs far less than a root, and shows which bounds can move: seldom both.
        let ((mut n, mut h), (zn, zh)) = (x.parts(), z.parts());
        let (power_n, power_h) = signed_power(x, degree).parts();
        let (cut_n, cut_h) = (power_n.gt(zn), power_h.gt(zh));
        if (cut_n | cut_h).mask() != 0 {
            let root = odd_root_up::<A>(cut_n.pick(zn, zh), degree);
            let both = (cut_n & cut_h).mask() != 0;
            n = cut_n.pick(root, n);
            h = cut_h.pick(
                if both {
                    odd_root_up::<A>(zh, degree)
                } else {
                    root
                },
                h,
            );
        }
        x.meet(A::new(n, h).only_if(!zh.is_nan()))
    })
}

#[inline(always)]
pub fn powi_rev<A: Bounds>(x: A, exponent: i32, z: A) -> A {
    let one = A::point(1.0);
    let (even, degree) = (exponent % 2 == 0, exponent.unsigned_abs());
    if exponent == 0 {
        x.only_if(z.contains(1.0))
    } else if exponent < 0 && even {
        x.abs_rev(one.div(root(z, degree)))
    } else if exponent < 0 {
        x.mul_rev(root(z, degree), one)
    } else if even {
        // x^degree is an odd power of |x|, squared one or more times.
        let odd = degree >> degree.trailing_zeros();
        x.abs_rev(odd_power_rev(x.abs(), odd, root(z, degree / odd)))
    } else {
        odd_power_rev(x, degree, z)
    }
}

#[inline(always)]
pub fn cbrt<A: Bounds>(x: A) -> A {
    root(x, 3)
}

#[inline(always)]
pub fn cbrt_rev<A: Bounds>(x: A, z: A) -> A {
    x.meet(z.powi(3))
}

/// `√(a² + b²)`, or else `√(a² − b²)` with negative differences read as 0, for `a, b ≥ 0`.
#[inline(always)]
fn side<A: Bounds>(a: A::F, b: A::F, hypotenuse: bool) -> A {
    lanewise!({
        // Scaled so that the larger square neither overflows nor underflows.
        let larger = a.max(b);
        let (huge, tiny) = (larger.gt(two_to(400)), larger.lt(two_to(-400)));
        let factor = A::F::from(1.0)
            .unless(huge, two_to(-600))
            .unless(tiny, two_to(600));
        let factor = A::point(factor);
        let scaled = |x: A::F| A::pick(huge | tiny, A::point(x).mul(factor), A::point(x));
        let (a, b) = (scaled(a.at_most(f64::MAX)), scaled(b.at_most(f64::MAX)));
        let square = if hypotenuse {
            a.sqr().add(b.sqr())
        } else {
            a.sub(b).mul(a.add(b))
        };
        let root = square.max(A::point(0.0)).sqrt();
        A::pick(huge | tiny, root.div(factor), root)
    })
}

#[inline(always)]
pub fn hypot<A: Bounds>(x: A, y: A) -> A {
    let (x, y) = (x.abs(), y.abs());
    let low = side::<A>(x.inf(), y.inf(), true).inf();
    let high = side::<A>(x.sup(), y.sup(), true).sup();
    A::between(low, high.unless(x.sup().max(y.sup()).eq(INF), INF))
        .only_if(x.sup().ordered(y.sup()))
}

#[inline(always)]
pub fn hypot_rev<A: Bounds>(x: A, y: A, z: A) -> A {
    let (y, z) = (y.abs(), z.meet(A::splat(NON_NEGATIVE)));
    let low = side::<A>(z.inf(), y.sup(), false).inf();
    let high = side::<A>(z.sup(), y.inf(), false).sup();
    x.abs_rev(A::between(low, high.unless(z.sup().eq(INF), INF)).only_if(y.inf().le(z.sup())))
}
