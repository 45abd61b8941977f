//! Functions of two operands: domain, inverse images and partial derivatives.
//!
//! Throughout, `a` and `b` are the operands' ranges and `z` the function's.

use super::{no_wider, point};
use crate::interval::{Arith, Mask, Portable};

pub trait Binary: Copy {
    /// For a fixed `b`, the function is a multiple of `a`.
    const LINEAR_IN_LEFT: bool = false;
    /// Projecting costs less than a branch that may skip it.
    const IS_CHEAP: bool = false;

    fn value<A: Arith>(self, a: A, b: A) -> A;
    fn project_left<A: Arith>(self, a: A, b: A, z: A) -> A;
    fn project_right<A: Arith>(self, a: A, b: A, z: A) -> A;
    /// `adjoint` times each partial derivative.
    fn chain<A: Arith>(self, adjoint: A, a: A, b: A, z: A) -> (A, A);

    /// The lanes in which the function is defined on all of `a × b`.
    #[inline(always)]
    fn defined<A: Arith>(self, _a: A, _b: A) -> Mask {
        A::ALL
    }

    /// The lanes in which it is differentiable on all of `a × b`.
    #[inline(always)]
    fn smooth<A: Arith>(self, a: A, b: A) -> Mask {
        self.defined(a, b)
    }

    /// The mean value theorem at the centre, with the slopes' spread moved into the remainder.
    #[inline(always)]
    fn relax<A: Arith>(self, adjoint: A, a: A, b: A, z: A, remainder: &mut A) -> (A, A) {
        let (ca, cb) = (a.centre(), b.centre());
        let (da, db) = self.chain(point(1.0), a, b, z);
        let (alpha, beta) = (da.centre(), db.centre());
        let spread = da
            .sub(alpha)
            .mul(a.sub(ca))
            .add(db.sub(beta).mul(b.sub(cb)));
        let error = self
            .value(ca, cb)
            .sub(alpha.mul(ca))
            .sub(beta.mul(cb))
            .add(spread);
        plane(
            self.smooth(a, b),
            adjoint,
            (alpha, beta, error),
            z,
            remainder,
        )
    }
}

/// Accounts for `z ∈ α·a + β·b + error` in the `valid` lanes, and for `z` alone in the others.
#[inline(always)]
fn plane<A: Arith>(valid: Mask, adjoint: A, form: (A, A, A), z: A, remainder: &mut A) -> (A, A) {
    let (alpha, beta, error) = form;
    let useful = valid & error.is_bounded() & no_wider(error, z);
    *remainder = remainder.add(adjoint.mul(A::select(useful, error, z)));
    let zero = point(0.0);
    (
        A::select(useful, adjoint.mul(alpha), zero),
        A::select(useful, adjoint.mul(beta), zero),
    )
}

/// `a·b ∈ cb·a + ca·b + error`, as `(ca, cb, error)`.
#[inline(always)]
fn product_plane<A: Arith>(a: A, b: A) -> (A, A, A) {
    let (ca, cb) = (a.centre(), b.centre());
    (ca, cb, a.sub(ca).mul(b.sub(cb)).sub(ca.mul(cb)))
}

/// The slopes of whichever operand is surely chosen, or of both where neither is.
#[inline(always)]
fn either<A: Arith>(adjoint: A, left: Mask, right: Mask) -> (A, A) {
    let zero = point(0.0);
    let unsure = adjoint.hull(zero);
    (
        A::select(left, adjoint, A::select(right, zero, unsure)),
        A::select(right, adjoint, A::select(left, zero, unsure)),
    )
}

pub fn binary_value<O: Binary + Default>(a: Portable, b: Portable) -> (Portable, bool) {
    let op = O::default();
    (op.value(a, b), op.defined(a, b) & Portable::ALL != 0)
}

/// One row per function, then the methods that it overrides.
macro_rules! functions {
    (|$adjoint:ident, $a:ident, $b:ident, $z:ident| $(
        $name:ident: $value:ident, $left:expr, $right:expr, $chain:expr, { $($extra:tt)* }
    )*) => {$(
        #[derive(Clone, Copy, Default)]
        pub struct $name;

        #[allow(unused_variables)]
        impl Binary for $name {
            #[inline(always)]
            fn value<A: Arith>(self, a: A, b: A) -> A { a.$value(b) }
            #[inline(always)]
            fn project_left<A: Arith>(self, $a: A, $b: A, $z: A) -> A { $left }
            #[inline(always)]
            fn project_right<A: Arith>(self, $a: A, $b: A, $z: A) -> A { $right }
            #[inline(always)]
            fn chain<A: Arith>(self, $adjoint: A, $a: A, $b: A, $z: A) -> (A, A) { $chain }
            $($extra)*
        }
    )*};
}

pub mod ops {
    use super::*;

    // Name: value, inverse on a, inverse on b, the adjoint g times each partial derivative.
    functions! { |g, a, b, z|
        Add: add, a.meet(z.sub(b)), b.meet(z.sub(a)), (g, g), {
            const IS_CHEAP: bool = true;

            #[inline(always)]
            fn relax<A: Arith>(self, g: A, a: A, b: A, z: A, _: &mut A) -> (A, A) {
                self.chain(g, a, b, z)
            }
        }
        Sub: sub, a.meet(z.add(b)), b.meet(a.sub(z)), (g, g.neg()), {
            const IS_CHEAP: bool = true;

            #[inline(always)]
            fn relax<A: Arith>(self, g: A, a: A, b: A, z: A, _: &mut A) -> (A, A) {
                self.chain(g, a, b, z)
            }
        }
        Mul: mul, a.mul_rev(b, z), b.mul_rev(a, z), (g.mul(b), g.mul(a)), {
            const LINEAR_IN_LEFT: bool = true;

            #[inline(always)]
            fn relax<A: Arith>(self, g: A, a: A, b: A, _: A, remainder: &mut A) -> (A, A) {
                let (ca, cb, error) = product_plane(a, b);
                *remainder = remainder.add(g.mul(error));
                (g.mul(cb), g.mul(ca))
            }
        }
        Div: div, a.meet(z.mul(b)), b.mul_rev(z, a), { let q = g.div(b); (q, q.mul(z).neg()) }, {
            #[inline(always)]
            fn defined<A: Arith>(self, _: A, b: A) -> Mask {
                !b.holds_zero()
            }

            // The plane of a = z·b, solved for z.
            #[inline(always)]
            fn relax<A: Arith>(self, g: A, a: A, b: A, z: A, remainder: &mut A) -> (A, A) {
                let (cz, cb, error) = product_plane(z, b);
                let alpha = point::<A>(1.0).div(cb);
                let form = (alpha, cz.mul(alpha).neg(), error.mul(alpha).neg());
                plane(self.defined(a, b), g, form, z, remainder)
            }
        }
        Min: min, a.min_rev(b, z), b.min_rev(a, z), either(g, a.below(b), b.below(a)), {
            #[inline(always)]
            fn smooth<A: Arith>(self, a: A, b: A) -> Mask {
                a.below(b) | b.below(a)
            }
        }
        Max: max, a.max_rev(b, z), b.max_rev(a, z), either(g, b.below(a), a.below(b)), {
            #[inline(always)]
            fn smooth<A: Arith>(self, a: A, b: A) -> Mask {
                Min.smooth(a, b)
            }
        }
        Hypot: hypot, a.hypot_rev(b, z), b.hypot_rev(a, z), (g.mul(a.div(z)), g.mul(b.div(z))), {
            #[inline(always)]
            fn smooth<A: Arith>(self, a: A, b: A) -> Mask {
                Atan2.defined(a, b)
            }
        }
        Atan2: atan2, a.atan2_rev_ordinate(b, z), b.atan2_rev_abscissa(a, z),
            { let q = g.div(a.sqr().add(b.sqr())); (q.mul(b), q.mul(a).neg()) }, {
            #[inline(always)]
            fn defined<A: Arith>(self, a: A, b: A) -> Mask {
                !(a.holds_zero() & b.holds_zero())
            }

            // It jumps across the negative abscissa.
            #[inline(always)]
            fn smooth<A: Arith>(self, a: A, b: A) -> Mask {
                !a.holds_zero() | point::<A>(0.0).below(b)
            }
        }
        Pow: pow, a.pow_rev_base(b, z), b.pow_rev_exponent(a, z),
            (g.mul(b).mul(a.pow(b.sub(point(1.0)))), g.mul(z).mul(a.ln())), {
            #[inline(always)]
            fn defined<A: Arith>(self, a: A, b: A) -> Mask {
                let zero = point::<A>(0.0);
                zero.below(a) | (zero.at_most(a) & zero.below(b))
            }

            #[inline(always)]
            fn smooth<A: Arith>(self, a: A, _: A) -> Mask {
                point::<A>(0.0).below(a)
            }
        }
    }
}
