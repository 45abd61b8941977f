//! Where the lanes meet a quantifier, which works on one box at a time.

use super::machine::Machine;
#[cfg(feature = "alloc")]
use super::those;
use crate::interval::{Arith, Mask};

/// Returns the `active` lanes that are left.
#[inline(never)]
#[cfg(feature = "alloc")]
pub(super) fn revise_quantified<A: Arith>(
    machine: &mut Machine<'_, A>,
    index: u32,
    active: Mask,
) -> Mask {
    let Some(quantifiers) = &mut machine.quantifiers else {
        return active;
    };
    let (free, slots) = (
        &machine.program.quantified[index as usize].free,
        &mut *machine.frame.slots,
    );
    A::enter(|| {
        those(active, |lane| {
            let side = |axis: usize| slots[free[axis] as usize].lane(lane);
            if (0..free.len()).any(|axis| side(axis).is_empty()) {
                return false;
            }
            let Some(bounds) = quantifiers.narrow(index as usize, lane, &side) else {
                return false;
            };
            for (&variable, &bound) in free.iter().zip(bounds) {
                let slot = &mut slots[variable as usize];
                slot.set_lane(lane, slot.lane(lane).intersection(bound));
            }
            true
        })
    })
}

/// Those of the `lanes` in which it holds on the whole box.
#[inline(never)]
#[cfg(feature = "alloc")]
pub(super) fn quantified_holds<A: Arith>(
    machine: &mut Machine<'_, A>,
    index: u32,
    lanes: Mask,
) -> Mask {
    let Some(quantifiers) = &mut machine.quantifiers else {
        return 0;
    };
    let (free, slots) = (
        &machine.program.quantified[index as usize].free,
        &*machine.frame.slots,
    );
    those(lanes, |lane| {
        let side = |axis: usize| slots[free[axis] as usize].lane(lane);
        (0..free.len()).all(|axis| !side(axis).is_empty())
            && quantifiers.holds(index as usize, lane, &side)
    })
}

#[cfg(not(feature = "alloc"))]
pub(super) fn revise_quantified<A: Arith>(_: &mut Machine<'_, A>, _: u32, active: Mask) -> Mask {
    active
}

#[cfg(not(feature = "alloc"))]
pub(super) fn quantified_holds<A: Arith>(_: &mut Machine<'_, A>, _: u32, _: Mask) -> Mask {
    0
}
