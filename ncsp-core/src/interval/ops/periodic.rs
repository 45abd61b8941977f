//! Sine, cosine and tangent, and their reverses.

use core::f64::consts::FRAC_1_PI;

use crate::interval::bounds::{Bounds, FlagsOf, lanewise};
use crate::interval::float::{Flags, Float, INF, two_to};
use crate::interval::kernels::circular::{PI, Reduced, reduce, sin_at, tan_at};

/// The ends of an interval of angles, and the multiples of π/2 between them.
struct Arc<A: Bounds> {
    start: Reduced<A::F>,
    end: Reduced<A::F>,
    /// The quadrant of the start.
    first: A::F,
    /// How many multiples of π/2 follow the start, up to the end. ∞ if over a full turn.
    crossings: A::F,
}

/// The remainder of a small integer by a power of 2.
#[inline(always)]
fn modulo<F: Float>(x: F, modulus: f64) -> F {
    x - (x * (1.0 / modulus) - (0.5 - 0.5 / modulus)).round() * modulus
}

impl<A: Bounds> Arc<A> {
    /// The arc of `x + quarters·π/2`.
    #[inline(always)]
    fn new(x: A, quarters: f64) -> Self {
        // A width below 7 holds at most 5 multiples of π/2, so counting modulo 8 is enough.
        let wide = !(x.sup() - x.inf()).lt(7.0);
        let start = reduce::<A>(x.inf().unless(wide, 0.0), quarters);
        let end = reduce::<A>(x.sup().unless(wide, 0.0), quarters);
        let first = start.quadrant();
        let crossings = modulo(end.quadrant() - first, 8.0).unless(wide, INF);
        Self {
            start,
            end,
            first,
            crossings,
        }
    }

    /// Whether it passes `j·π/2` for some `j` that is `residue` modulo `modulus`.
    #[inline(always)]
    fn passes(&self, residue: f64, modulus: f64) -> FlagsOf<A> {
        modulo(-self.first + (residue - 1.0), modulus).lt(self.crossings)
    }
}

/// `sin(x + quarters·π/2)`.
#[inline(always)]
fn shifted_sin<A: Bounds>(x: A, quarters: f64) -> A {
    let arc = Arc::new(x, quarters);
    let ((an, ah), (bn, bh)) = (sin_at::<A>(arc.start).parts(), sin_at::<A>(arc.end).parts());
    let n = an.max(bn).at_most(1.0).unless(arc.passes(3.0, 4.0), 1.0);
    let h = ah.max(bh).at_most(1.0).unless(arc.passes(1.0, 4.0), 1.0);
    A::new(n, h).only_if(!x.sup().is_nan())
}

#[inline(always)]
pub fn sin<A: Bounds>(x: A) -> A {
    shifted_sin(x, 0.0)
}

#[inline(always)]
pub fn cos<A: Bounds>(x: A) -> A {
    shifted_sin(x, 1.0)
}

#[inline(always)]
pub fn tan<A: Bounds>(x: A) -> A {
    let arc = Arc::new(x, 0.0);
    let branch = A::between(tan_at::<A>(arc.start).inf(), tan_at::<A>(arc.end).sup());
    A::pick(arc.passes(1.0, 2.0), A::between(-INF, INF), branch).only_if(!x.sup().is_nan())
}

/// How the solutions repeat. Branch `j` of the function holds one piece of them, which is made from
/// the `principal` piece, that of branch 0.
#[derive(Clone, Copy, PartialEq)]
enum Branches {
    /// `jπ ± principal`, within π/2 of `jπ`.
    Sin,
    /// `jπ + principal` for even `j` and `(j + 1)π − principal` for odd, from `jπ` to `(j + 1)π`.
    Cos,
    /// `jπ + principal`, within π/2 of `jπ`.
    Tan,
}

impl Branches {
    #[inline(always)]
    fn piece<A: Bounds>(self, j: A::F, odd: FlagsOf<A>, principal: A) -> A {
        let multiple = if self == Self::Cos {
            odd.pick(j + 1.0, j)
        } else {
            j
        };
        let offset = if self == Self::Tan {
            principal
        } else {
            principal.neg_if(odd)
        };
        A::point(multiple).scale(PI).add(offset)
    }

    /// A lower bound on the solutions from `start` on.
    #[inline(always)]
    fn first_from<A: Bounds>(self, start: A::F, principal: A) -> A::F {
        lanewise!({
            // The branch of `start`, or the one before: the margin outweighs the rounding errors.
            let turns = start * FRAC_1_PI + if self == Self::Cos { 0.0 } else { 0.5 };
            let j = (turns - (turns.abs() + 1.0) * two_to(-50)).floor();
            let odd = j.is_odd();
            let (this, next) = (
                self.piece(j, odd, principal),
                self.piece(j + 1.0, !odd, principal),
            );
            let first = this.sup().lt(start).pick(next.inf(), this.inf());
            // Farther out, a period is only a few doubles long.
            start.abs().lt(two_to(51)).pick(first, start)
        })
    }

    #[inline(always)]
    fn narrow<A: Bounds>(self, x: A, principal: A) -> A {
        let (n, _) = x.parts();
        let mirrored = if self == Self::Cos {
            principal
        } else {
            principal.neg()
        };
        let solutions = A::new(
            -self.first_from(-n, principal),
            -self.first_from(-x.sup(), mirrored),
        );
        x.meet(solutions).only_if(!principal.sup().is_nan())
    }
}

#[inline(always)]
pub fn sin_rev<A: Bounds>(x: A, z: A) -> A {
    Branches::Sin.narrow(x, z.asin())
}

#[inline(always)]
pub fn cos_rev<A: Bounds>(x: A, z: A) -> A {
    Branches::Cos.narrow(x, z.acos())
}

#[inline(always)]
pub fn tan_rev<A: Bounds>(x: A, z: A) -> A {
    Branches::Tan.narrow(x, z.atan())
}
