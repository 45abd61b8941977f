//! Predicates and set operations. None of them rounds.

use crate::interval::bounds::Bounds;
use crate::interval::float::{Flags, Float, INF};
use crate::interval::{Interval, Mask};

#[inline(always)]
pub fn is_empty<A: Bounds>(x: A) -> Mask {
    x.sup().is_nan().mask()
}

#[inline(always)]
pub fn is_bounded<A: Bounds>(x: A) -> Mask {
    let (n, h) = x.parts();
    n.max(h).lt(INF).mask()
}

#[inline(always)]
pub fn holds_zero<A: Bounds>(x: A) -> Mask {
    let (n, h) = x.parts();
    n.min(h).ge(0.0).mask()
}

#[inline(always)]
pub fn within<A: Bounds>(x: A, y: A) -> Mask {
    let ((xn, xh), (yn, yh)) = (x.parts(), y.parts());
    (xn.le(yn) & xh.le(yh)).mask()
}

#[inline(always)]
pub fn at_most<A: Bounds>(x: A, y: A) -> Mask {
    x.sup().le(y.inf()).mask()
}

#[inline(always)]
pub fn below<A: Bounds>(x: A, y: A) -> Mask {
    x.sup().lt(y.inf()).mask()
}

#[inline(always)]
pub fn shrank<A: Bounds>(x: A, old: A, keep: f64, floor: f64) -> Mask {
    let ((n, h), (old_n, old_h)) = (x.parts(), old.parts());
    let old_width = old_n + old_h;
    let closed = old_n.eq(INF) & n.lt(INF) | old_h.eq(INF) & h.lt(INF);
    (old_width.gt(floor) & ((n + h).lt(old_width * keep) | closed)).mask()
}

#[inline(always)]
pub fn is_steady<A: Bounds>(x: A, old: A, keep: f64) -> Mask {
    let ((n, h), (old_n, old_h)) = (x.parts(), old.parts());
    (n + h).gt((old_n + old_h) * keep).mask()
}

#[inline(always)]
pub fn meet<A: Bounds>(x: A, y: A) -> A {
    let ((xn, xh), (yn, yh)) = (x.parts(), y.parts());
    // In opposite orders, so that a NaN on either side reaches the test.
    let (n, h) = (xn.min(yn), yh.min(xh));
    A::new(n, h).only_if((-n).le(h))
}

#[inline(always)]
pub fn hull<A: Bounds>(x: A, y: A) -> A {
    let ((xn, xh), (yn, yh)) = (x.parts(), y.parts());
    // Comparisons with an empty x are false.
    let both = A::new(xn.gt(yn).pick(xn, yn), xh.gt(yh).pick(xh, yh));
    A::pick(yh.is_nan(), x, both)
}

#[inline(always)]
pub fn hull_of_lanes<A: Bounds>(x: A, mask: Mask) -> Interval {
    let (n, h) = x.only_if(Flags::from_mask(mask)).parts();
    let greatest = |part: A::F| part.lanes().iter().copied().fold(f64::NAN, f64::max);
    Interval::from_parts(greatest(n), greatest(h))
}

#[inline(always)]
pub fn centre<A: Bounds>(x: A) -> A {
    let (n, h) = x.parts();
    let middle = (h * 0.5 - n * 0.5).unless(n.max(h).eq(INF), 0.0);
    A::point(middle.max(-n).min(h))
}

#[inline(always)]
pub fn lowest<A: Bounds>(x: A) -> A {
    A::point(x.inf().at_least(f64::MIN))
}

#[inline(always)]
pub fn integers<A: Bounds>(x: A) -> A {
    let (n, h) = x.parts();
    let (n, h) = (n.floor(), h.floor());
    A::new(n, h).only_if((-n).le(h))
}
