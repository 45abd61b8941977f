//! The functions at a point, in high precision.

use astro_float_num::{BigFloat, Consts, RoundingMode};

use super::operations::Function;
use super::{point, span};
use crate::interval::Interval;

/// The working precision, in bits.
pub const BITS: usize = 192;
/// Enough bits for any sum of two doubles, and for the remainder of any double by π.
pub const ALL_BITS: usize = 2176;
/// No rounding: the last few bits are noise.
pub const RAW: RoundingMode = RoundingMode::None;

/// `x` is finite.
pub fn big(x: f64) -> BigFloat {
    let (field, fraction) = (x.abs().to_bits() >> 52, x.to_bits() & ((1 << 52) - 1));
    let mut value = BigFloat::from_u64(fraction | u64::from(field != 0) << 52, 64);
    if x != 0.0 {
        value.set_exponent(value.exponent().unwrap() + field.max(1) as i32 - 1075);
    }
    if x < 0.0 { value.neg() } else { value }
}

/// The tightest interval that holds `x`.
pub fn enclose(x: &BigFloat) -> Interval {
    if x.is_zero() {
        return point(0.0);
    } else if x.is_negative() {
        return -enclose(&x.neg());
    }
    let exponent = x.exponent().unwrap();
    let leading = *x.mantissa_digits().unwrap().last().unwrap();
    let below = match exponent {
        1025.. => f64::MAX,
        -1021.. => f64::from_bits(((exponent + 1021) as u64) * (1 << 52) + (leading >> 11)),
        _ => f64::from_bits(leading.unbounded_shr((11 - 1021 - exponent) as u32)),
    };
    span(
        below,
        if big(below) == *x {
            below
        } else {
            below.next_up()
        },
    )
}

pub struct Reference(pub Consts);

impl Reference {
    pub fn new() -> Self {
        Self(Consts::new().unwrap())
    }

    /// The tightest enclosure of `f(x, y)`, to 128 bits. Empty where `f` is undefined.
    pub fn at(&mut self, f: Function, x: f64, y: f64) -> Interval {
        use Function::*;

        let defined = match f {
            Sqrt => x >= 0.0,
            Ln | Log2 | Log10 => x > 0.0,
            Asin | Acos => x.abs() <= 1.0,
            Acosh => x >= 1.0,
            Atanh => x.abs() < 1.0,
            Div => y != 0.0,
            Atan2 => x != 0.0 || y != 0.0,
            Pow => x > 0.0 || x == 0.0 && y > 0.0,
            Powi(n) => n >= 0 || x != 0.0,
            _ => true,
        };
        match f {
            _ if !defined => Interval::EMPTY,
            Abs => point(x.abs()),
            Sign => point(if x == 0.0 { 0.0 } else { x.signum() }),
            Floor => point(x.floor()),
            Ceil => point(x.ceil()),
            Min => point(x.min(y)),
            Max => point(x.max(y)),
            Powi(0) => point(1.0),
            Pow if x == 0.0 => point(0.0),
            Add => enclose(&big(x).add(&big(y), ALL_BITS, RAW)),
            Sub => enclose(&big(x).sub(&big(y), ALL_BITS, RAW)),
            _ => {
                let mut value = self.rounded(f, x, y);
                value.set_precision(128, RoundingMode::ToEven).unwrap();
                enclose(&value)
            }
        }
    }

    fn rounded(&mut self, f: Function, x: f64, y: f64) -> BigFloat {
        use Function::*;

        // Farther out, an exponential has the same enclosure.
        let near = big(x.clamp(-800.0, 800.0));
        let (a, b, cc) = (big(x), big(y), &mut self.0);
        let square = |x: &BigFloat| x.mul(x, BITS, RAW);
        match f {
            Mul => a.mul(&b, BITS, RAW),
            Div => a.div(&b, BITS, RAW),
            Sqr => square(&a),
            Sqrt => a.sqrt(BITS, RAW),
            Cbrt => a.cbrt(BITS, RAW),
            Hypot => square(&a).add(&square(&b), BITS, RAW).sqrt(BITS, RAW),
            Powi(n @ 0..) => a.powi(n as usize, BITS, RAW),
            Powi(n) => a.powi(-n as usize, BITS, RAW).reciprocal(BITS, RAW),
            Exp => near.exp(BITS, RAW, cc),
            Ln => a.ln(BITS, RAW, cc),
            Log2 => a.log2(BITS, RAW, cc),
            Log10 => a.log10(BITS, RAW, cc),
            Pow => {
                let log = a.ln(BITS, RAW, cc).mul(&b, BITS, RAW);
                log.clamp(&big(-800.0), &big(800.0)).exp(BITS, RAW, cc)
            }
            Sin => a.sin(BITS, RAW, cc),
            Cos => a.cos(BITS, RAW, cc),
            Tan => a.tan(BITS, RAW, cc),
            Asin => a.asin(BITS, RAW, cc),
            Acos => a.acos(BITS, RAW, cc),
            Atan => a.atan(BITS, RAW, cc),
            Atan2 => {
                let half_turn =
                    cc.pi(BITS, RAW)
                        .mul(&big(if x < 0.0 { -1.0 } else { 1.0 }), BITS, RAW);
                if y == 0.0 {
                    return half_turn.mul(&big(0.5), BITS, RAW);
                }
                let angle = a.div(&b, BITS, RAW).atan(BITS, RAW, cc);
                if y < 0.0 {
                    angle.add(&half_turn, BITS, RAW)
                } else {
                    angle
                }
            }
            Sinh => near.sinh(BITS, RAW, cc),
            Cosh => near.cosh(BITS, RAW, cc),
            Tanh => near.tanh(BITS, RAW, cc),
            Asinh => a.asinh(BITS, RAW, cc),
            Acosh => a.acosh(BITS, RAW, cc),
            Atanh => a.atanh(BITS, RAW, cc),
            _ => unreachable!("{f:?} is exact"),
        }
    }

    /// Whether the bounded `x` holds `j·π/2` for some `j` that is `residue` modulo `modulus`.
    pub fn holds_multiple(&mut self, x: Interval, residue: f64, modulus: f64) -> bool {
        const BITS: usize = 1216;
        let quarter = self.0.pi(BITS, RAW).mul(&big(0.5), BITS, RAW);
        let periods = |x: f64| {
            big(x)
                .div(&quarter, BITS, RAW)
                .sub(&big(residue), ALL_BITS, RAW)
                .div(&big(modulus), ALL_BITS, RAW)
        };
        periods(x.inf()).ceil() <= periods(x.sup())
    }
}
