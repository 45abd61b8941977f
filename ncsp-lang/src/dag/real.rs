//! A value in the graph.

use super::rational::Rational;
use crate::ir::NodeId;

/// A real value. An exact one becomes a node only when something needs it as one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Real {
    Exact(Rational),
    Node(NodeId),
}

impl Real {
    pub const ZERO: Self = Self::integer(0);
    pub const ONE: Self = Self::integer(1);
    pub const MINUS_ONE: Self = Self::integer(-1);

    pub const fn integer(value: i64) -> Self {
        Self::Exact(Rational::whole(value))
    }
}

/// A condition as a number, which holds where it is positive.
pub const TRUE: Real = Real::ONE;
/// Not 0, which contraction could not tell from the positive numbers beside it.
pub const FALSE: Real = Real::MINUS_ONE;
