//! The facts that the error bounds rest on.

use astro_float_num::BigFloat;

use super::operations::{Function, Unknown};
use super::point;
use super::random::{Random, cases};
use super::reference::{ALL_BITS, RAW, Reference, big, enclose};
use crate::interval::Backend;
use crate::interval::float::two_to;
use crate::interval::portable::soft_sqrt;

#[test]
fn the_software_square_root_is_correctly_rounded() {
    let mut random = Random::new(10);
    let numbers = (0..cases(5000)).map(|_| random.number());
    for x in numbers.chain([f64::INFINITY, f64::NAN]) {
        assert!(
            soft_sqrt(x) == x.sqrt() || soft_sqrt(x).is_nan() && x.sqrt().is_nan(),
            "{x:e}"
        );
    }
}

/// The `m < 2⁵³` that brings `m·x` nearest an integer, and that distance: the last convergent of
/// the continued fraction of `x` whose denominator fits.
fn nearest_to_an_integer(x: &BigFloat) -> (u64, f64) {
    const BITS: usize = 256;
    let (mut before, mut last) = ((0u128, big(1.0)), (1u128, x.fract()));
    loop {
        let quotient = before.1.div(&last.1, BITS, RAW).floor();
        let m = before.0 + enclose(&quotient).inf().min(1e18) as u128 * last.0;
        if m >= 1 << 53 {
            return (last.0 as u64, enclose(&last.1).inf());
        }
        let distance = before.1.sub(&quotient.mul(&last.1, BITS, RAW), BITS, RAW);
        (before, last) = (last, (m, distance));
    }
}

/// The relative error of argument reduction rests on this distance. The doubles that come nearest
/// are also its hardest cases, and between them they use every bit of its tables.
#[test]
fn no_double_is_within_2_to_the_minus_62_quarter_turns_of_a_multiple() {
    let mut reference = Reference::new();
    let quarters = big(2.0).div(&reference.0.pi(ALL_BITS, RAW), 1280, RAW);
    for exponent in -53..=971 {
        let (m, distance) = nearest_to_an_integer(&quarters.mul(&big(two_to(exponent)), 1280, RAW));
        assert!(distance > two_to(-62), "{m}·2^{exponent}");
        if exponent < -30 || exponent % 16 == 11 {
            let x = m as f64 * two_to(exponent);
            let tan = reference.at(Function::Tan, x, 0.0);
            for backend in Backend::available() {
                let ours = Function::Tan.solve(Unknown::Z, backend, &[[point(x); 3]])[0];
                assert!(
                    tan.subset(ours) && ours.subset(Function::Tan.allowance(tan)),
                    "{x:e}"
                );
            }
        }
    }
}
