//! What the lanes ask of a quantifier.

use crate::interval::Interval;

/// The quantifiers of a program, by index. `side` gives each free variable of the box in a `lane`.
pub(crate) trait Quantifiers: Send + Sync {
    /// The lanes are about to hold other boxes.
    fn forget(&mut self);

    /// Bounds on the free variables, unless the box is refuted.
    fn narrow(
        &mut self,
        index: usize,
        lane: usize,
        side: &dyn Fn(usize) -> Interval,
    ) -> Option<&[Interval]>;

    fn holds(&mut self, index: usize, lane: usize, side: &dyn Fn(usize) -> Interval) -> bool;
}
