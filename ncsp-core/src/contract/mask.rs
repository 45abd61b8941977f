//! Sets of lanes.

use crate::interval::Mask;

/// The most boxes that are contracted at once.
pub(crate) const BATCH: usize = Mask::BITS as usize;

/// The indices of the set bits.
pub(crate) fn lanes_of(mut mask: Mask) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(lane)
    })
}

/// The lanes of `mask` that pass `test`.
#[inline]
pub(crate) fn those(mask: Mask, mut test: impl FnMut(usize) -> bool) -> Mask {
    lanes_of(mask).fold(0, |found, lane| found | Mask::from(test(lane)) << lane)
}
