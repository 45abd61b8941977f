//! Domains of functions, and the image of an interval under a monotone one.

use crate::interval::arith::NON_NEGATIVE;
use crate::interval::bounds::Bounds;
use crate::interval::float::{Float, INF};
use crate::interval::{Interval, interval};

pub const ENTIRE: Interval = Interval::ENTIRE;
pub const UNIT: Interval = interval(-1.0, 1.0);

/// The closure of the positive part.
#[inline(always)]
pub fn positive<A: Bounds>(x: A) -> A {
    x.meet(A::splat(NON_NEGATIVE)).only_if(x.sup().gt(0.0))
}

/// The image of `x` under an increasing function from `domain` onto `range`. `at` encloses its
/// value at a point of the domain; elsewhere it may return anything. An end of the domain at which
/// the function is infinite is open.
#[inline(always)]
pub fn increasing<A: Bounds>(x: A, domain: Interval, range: Interval, at: impl Fn(A::F) -> A) -> A {
    let x = x.meet(A::splat(domain));
    let (low, high) = (x.inf(), x.sup());
    let (range_n, range_h) = range.parts();
    let n = at(low)
        .parts()
        .0
        .at_most(range_n)
        .unless(low.eq(domain.inf()), range_n);
    let h = at(high)
        .sup()
        .at_most(range_h)
        .unless(high.eq(domain.sup()), range_h);
    let mut defined = low.ordered(high);
    if range_n == INF {
        defined = defined & high.gt(domain.inf());
    }
    if range_h == INF {
        defined = defined & low.lt(domain.sup());
    }
    A::new(n, h).only_if(defined)
}
