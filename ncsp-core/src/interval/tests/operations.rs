//! The functions under test, by name.

use std::vec::Vec;

use super::{Job, in_lanes, run_on, widen};
use crate::interval::{Arith, Backend, Interval};

macro_rules! functions {
    ($($variant:ident $forward:ident $reverse:ident $slack:literal,)*) => {
        /// A function of `x`, or of `x` and `y`.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Function {
            $($variant,)*
            Add, Sub, Mul, Div, Min, Max, Hypot, Atan2, Pow,
            Powi(i32),
        }

        impl Function {
            pub fn all() -> impl Iterator<Item = Self> {
                use Function::*;
                let exponents = [0, 1, 2, 3, 4, 5, 6, 7, 12, 31, -1, -2, -3, -6];
                [$($variant,)* Add, Sub, Mul, Div, Min, Max, Hypot, Atan2, Pow]
                    .into_iter()
                    .chain(exponents.map(Powi))
            }

            pub fn is_binary(self) -> bool {
                !matches!(self, $(Self::$variant)|* | Self::Powi(_))
            }

            /// By how many doubles a bound may exceed the tightest, as `docs/arithmetic.md` states.
            pub fn slack(self, tightest: Interval) -> i64 {
                match self {
                    $(Self::$variant => $slack,)*
                    Self::Add | Self::Sub | Self::Min | Self::Max => 0,
                    Self::Mul | Self::Div => 1,
                    Self::Hypot => 6,
                    Self::Atan2 => 14,
                    Self::Powi(n) => i64::from(if n < 0 { -6 * n } else { 3 * n }),
                    Self::Pow => {
                        let log = |z: f64| if z > 0.0 { z.ln().abs().min(745.0) } else { 745.0 };
                        8 + (16.0 * log(tightest.inf()).max(log(tightest.sup()))) as i64
                    }
                }
            }

            fn forward_in<A: Arith>(self, x: A, y: A) -> A {
                match self {
                    $(Self::$variant => x.$forward(),)*
                    Self::Add => x.add(y),
                    Self::Sub => x.sub(y),
                    Self::Mul => x.mul(y),
                    Self::Div => x.div(y),
                    Self::Min => x.min(y),
                    Self::Max => x.max(y),
                    Self::Hypot => x.hypot(y),
                    Self::Atan2 => x.atan2(y),
                    Self::Pow => x.pow(y),
                    Self::Powi(n) => x.powi(n),
                }
            }

            fn first_reverse_in<A: Arith>(self, x: A, y: A, z: A) -> A {
                match self {
                    $(Self::$variant => x.$reverse(z),)*
                    Self::Add => x.meet(z.sub(y)),
                    Self::Sub => x.meet(z.add(y)),
                    Self::Mul => x.mul_rev(y, z),
                    Self::Div => x.meet(z.mul(y)),
                    Self::Min => x.min_rev(y, z),
                    Self::Max => x.max_rev(y, z),
                    Self::Hypot => x.hypot_rev(y, z),
                    Self::Atan2 => x.atan2_rev_ordinate(y, z),
                    Self::Pow => x.pow_rev_base(y, z),
                    Self::Powi(n) => x.powi_rev(n, z),
                }
            }
        }
    };
}

functions! {
    Sqr sqr sqr_rev 1,
    Sqrt sqrt sqrt_rev 1,
    Cbrt cbrt cbrt_rev 6,
    Abs abs abs_rev 0,
    Sign sign sign_rev 0,
    Floor floor floor_rev 0,
    Ceil ceil ceil_rev 0,
    Exp exp exp_rev 6,
    Ln ln ln_rev 10,
    Log2 log2 log2_rev 10,
    Log10 log10 log10_rev 10,
    Sin sin sin_rev 10,
    Cos cos cos_rev 10,
    Tan tan tan_rev 18,
    Asin asin asin_rev 14,
    Acos acos acos_rev 14,
    Atan atan atan_rev 10,
    Sinh sinh sinh_rev 10,
    Cosh cosh cosh_rev 10,
    Tanh tanh tanh_rev 14,
    Asinh asinh asinh_rev 18,
    Acosh acosh acosh_rev 18,
    Atanh atanh atanh_rev 18,
}

/// Which of `x`, `y` and `z = f(x, y)` to compute from the others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unknown {
    X,
    Y,
    Z,
}

impl Function {
    fn second_reverse_in<A: Arith>(self, x: A, y: A, z: A) -> A {
        match self {
            Self::Sub => y.meet(x.sub(z)),
            Self::Div => y.mul_rev(z, x),
            Self::Atan2 => y.atan2_rev_abscissa(x, z),
            Self::Pow => y.pow_rev_exponent(x, z),
            _ => self.first_reverse_in(y, x, z),
        }
    }

    /// The reverses that it has.
    pub fn operands(self) -> &'static [Unknown] {
        if self.is_binary() {
            &[Unknown::X, Unknown::Y]
        } else {
            &[Unknown::X]
        }
    }

    /// The unknown in each case `[x, y, z]`.
    pub fn solve(
        self,
        unknown: Unknown,
        backend: Backend,
        cases: &[[Interval; 3]],
    ) -> Vec<Interval> {
        let results = run_on(backend, Solve(self, unknown, cases));
        for (case, &x) in cases.iter().zip(&results) {
            assert!(
                is_well_formed(x),
                "{self:?} on {backend}: {unknown:?} = {:?} in {case:?}",
                x.parts()
            );
        }
        results
    }

    /// The most that a result may hold. Where an intermediate result leaves the normal range, the
    /// error is small only in absolute terms.
    pub fn allowance(self, tightest: Interval) -> Interval {
        let widest = widen(tightest, self.slack(tightest));
        if self == Self::Atan2
            && widest.inf() < f64::MIN_POSITIVE
            && widest.sup() > -f64::MIN_POSITIVE
        {
            widest.convex_hull(super::span(-f64::MIN_POSITIVE, f64::MIN_POSITIVE))
        } else {
            widest
        }
    }
}

struct Solve<'a>(Function, Unknown, &'a [[Interval; 3]]);

impl Job for Solve<'_> {
    type Output = Vec<Interval>;

    fn run<A: Arith>(self) -> Vec<Interval> {
        let Self(function, unknown, cases) = self;
        in_lanes(cases, |[x, y, z]: [A; 3]| {
            let result = match unknown {
                Unknown::X => function.first_reverse_in(x, y, z),
                Unknown::Y => function.second_reverse_in(x, y, z),
                Unknown::Z => function.forward_in(x, y),
            };
            (0..A::LANES).map(|lane| result.lane(lane)).collect()
        })
    }
}

/// Whether it keeps the invariant of the representation.
pub fn is_well_formed(x: Interval) -> bool {
    let (n, h) = x.parts();
    n.is_nan() && h.is_nan() || Interval::new(-n, h).is_ok()
}
