//! Seeded operands, drawn to meet the special cases.

use core::f64::consts::FRAC_PI_2;

use super::{span, step};
use crate::interval::Interval;

/// How many cases a property gets: `usual`, times the environment's `NCSP_EFFORT`.
pub fn cases(usual: usize) -> usize {
    usual * std::env::var("NCSP_EFFORT").map_or(1, |effort| effort.parse().unwrap())
}

pub struct Random(pub fastrand::Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    /// A finite double.
    pub fn number(&mut self) -> f64 {
        // Ends of domains and of ranges, and the points at which a kernel changes its method.
        const EDGES: [f64; 14] = [
            0.0,
            0.0,
            1.0,
            1.0,
            0.5,
            2.0,
            0.346_573_590_279_972_6,
            709.782_712_893_384,
            710.475_860_073_943_9,
            745.133_219_101_941_1,
            1_048_576.0,
            5e-324,
            f64::MIN_POSITIVE,
            f64::MAX,
        ];
        let rng = &mut self.0;
        let magnitude = match rng.u8(..12) {
            0 => EDGES[rng.usize(..EDGES.len())],
            1 => step(EDGES[rng.usize(..EDGES.len())], rng.i64(-3..=3)).min(f64::MAX),
            2 => f64::from(rng.u8(..10)),
            3 => f64::from_bits(rng.u64(..f64::INFINITY.to_bits())),
            4 => f64::from_bits(rng.u64(..1 << 54) >> rng.u8(..54)),
            5 => step(
                (rng.u64(..) >> rng.u8(10..64)) as f64 * FRAC_PI_2,
                rng.i64(-2..=2),
            ),
            6 | 7 => (1.0 + rng.f64()) * 2f64.powi(rng.i32(-60..60)),
            8 => 1.0 + (rng.f64() - 0.5) * 2f64.powi(rng.i32(-52..0)),
            9 => rng.f64(),
            _ => rng.f64() * 8.0,
        };
        if rng.bool() { magnitude } else { -magnitude }
    }

    /// A bound on the side of `x` that `sign` gives.
    fn bound_beyond(&mut self, x: f64, sign: f64) -> f64 {
        let other = match self.0.u8(..8) {
            0 | 1 => x,
            2 => sign * f64::INFINITY,
            3 => step(x, sign as i64 * (1 << self.0.u8(..54))),
            4 => x + sign * 4.0 * self.0.f64(),
            _ => self.number(),
        };
        if sign > 0.0 {
            x.max(other)
        } else {
            x.min(other)
        }
    }

    /// A superset of `x`, which often shares a bound with it.
    pub fn around(&mut self, x: Interval) -> Interval {
        span(
            self.bound_beyond(x.inf(), -1.0),
            self.bound_beyond(x.sup(), 1.0),
        )
    }

    /// Any interval; now and then the empty one.
    pub fn interval(&mut self) -> Interval {
        let x = self.number();
        if self.0.u8(..16) == 0 {
            Interval::EMPTY
        } else {
            self.around(span(x, x))
        }
    }

    pub fn intervals<const N: usize>(&mut self, count: usize) -> std::vec::Vec<[Interval; N]> {
        (0..count)
            .map(|_| core::array::from_fn(|_| self.interval()))
            .collect()
    }
}
