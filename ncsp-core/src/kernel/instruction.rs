//! Shapes as data.

#[cfg(feature = "owned-tables")]
use super::{binary_value, op, unary_value};
use crate::interval::{Arith, Interval, Portable, interval};

/// Encloses a function of two constants, and says whether it is surely defined.
pub type Evaluate = fn(Portable, Portable) -> (Portable, bool);

/// Instructions name earlier ones by position, and the last is the root. `Input`, `Constant`,
/// `Scale` and `Powi` each take the next operand of the step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Instruction {
    Input,
    Constant,
    Unary(UnaryOp, u16),
    Sqr(u16),
    Scale(u16),
    Powi(u16),
    /// The two operands are different instructions.
    Binary(BinaryOp, u16, u16),
    /// The second where the first is positive, and the third elsewhere. All three are different.
    Select(u16, u16, u16),
}

/// An enum with a variant for each of the named types in [`op`](super::op), and a macro
/// `$with!(variant, |op| body)` that compiles `body` for each type.
macro_rules! operations {
    ($kind:ident, $value:ident, $with:ident: $($(#[$doc:meta])* $name:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $kind {
            $($(#[$doc])* $name,)*
        }

        #[cfg(feature = "owned-tables")]
        impl $kind {
            pub fn evaluator(self) -> Evaluate {
                match self {
                    $(Self::$name => $value::<op::$name>,)*
                }
            }
        }

        #[cfg(feature = "alloc")]
        macro_rules! $with {
            ($variant:expr, |$op:ident| $body:expr) => {
                match $variant {
                    $($crate::kernel::$kind::$name => {
                        let $op = $crate::kernel::op::$name;
                        $body
                    })*
                }
            };
        }
        #[cfg(feature = "alloc")]
        pub(crate) use $with;
    };
}

operations! { UnaryOp, unary_value, with_unary:
    Neg,
    Sqrt,
    Cbrt,
    Abs,
    Sign,
    Floor,
    Ceil,
    Exp,
    Ln,
    Log2,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Erf,
    Erfc,
    LnGamma,
    Sinc,
    /// This and the next five are derivatives, of the order that ends their name.
    LnGamma1,
    LnGamma2,
    LnGamma3,
    Sinc1,
    Sinc2,
    Sinc3,
    Quiet,
}

operations! { BinaryOp, binary_value, with_binary:
    Add,
    Sub,
    Mul,
    Div,
    Min,
    Max,
    Hypot,
    Atan2,
    /// A real power: the base is ≥ 0.
    Pow,
    /// The same, but with any base where the exponent is an integer.
    PowWhole,
}

/// The operations of a fold.
impl BinaryOp {
    #[inline(always)]
    pub(crate) fn combine<A: Arith>(self, a: A, b: A) -> A {
        match self {
            Self::Add => a.add(b),
            Self::Mul => a.mul(b),
            Self::Min => a.min(b),
            _ => a.max(b),
        }
    }

    pub(crate) fn identity(self) -> Option<Interval> {
        match self {
            Self::Add => Some(interval(0.0, 0.0)),
            Self::Mul => Some(interval(1.0, 1.0)),
            _ => None,
        }
    }
}
