//! Shaving: cuts one variable into slices, propagates each in its own lane, and takes the hull.
//!
//! Refuted slices at the ends are 3B consistency; the hull over the other variables is
//! constructive interval disjunction (CID).

use super::Propagation;
use super::machine::Machine;
use super::propagate::propagate;
use crate::interval::{Arith, Interval, interval};

/// Narrow back ends take several rounds to reach this.
const MIN_SLICES: usize = 4;

/// Puts `row` in every lane, as `shave` expects.
#[inline(always)]
pub(super) fn broadcast<A: Arith>(
    machine: &mut Machine<'_, A>,
    row: &[Interval],
    range: core::ops::Range<usize>,
) {
    for variable in range {
        machine.frame.slots[variable] = A::splat(row[variable]);
        machine.seen[variable] = machine.frame.slots[variable];
    }
}

/// Shaves the bounded `variable` of `row`. Returns the sum over the variables of the share of
/// width removed, or `None` if the box is refuted. `hull` is scratch for one box.
#[inline(always)]
pub(super) fn shave<A: Arith>(
    machine: &mut Machine<'_, A>,
    row: &mut [Interval],
    hull: &mut [Interval],
    variable: usize,
    how: &Propagation,
) -> Option<f64> {
    let whole = row[variable];
    let slices = A::LANES.max(MIN_SLICES);
    let step = whole.sup() / slices as f64 - whole.inf() / slices as f64;
    // Monotone in the index, and exact at both ends: the slices cover the whole.
    let cut = |index: usize| match index {
        _ if index == slices => whole.sup(),
        _ => (whole.inf() + step * index as f64).min(whole.sup()),
    };
    // The variables that every surviving round has changed; the others keep their domains.
    let mut changed: Option<core::ops::Range<usize>> = None;
    for first in (0..slices).step_by(A::LANES) {
        let sliced = A::from_fn(|lane| interval(cut(first + lane), cut(first + lane + 1)));
        (machine.frame.slots[variable], machine.seen[variable]) = (sliced, sliced);
        machine.agenda.touched = variable..variable + 1;
        machine.agenda.wake(machine.program.users(variable), A::ALL);
        let alive = propagate(machine, A::ALL, how);
        let touched = machine.agenda.touched.clone();
        if alive != 0 {
            let common = match &changed {
                Some(range) => range.start.max(touched.start)..range.end.min(touched.end),
                None => touched.clone(),
            };
            for index in common.clone() {
                let part = machine.frame.slots[index].hull_of_lanes(alive);
                hull[index] = match changed {
                    Some(_) => hull[index].convex_hull(part),
                    None => part,
                };
            }
            changed = Some(common);
        }
        broadcast(machine, row, touched);
    }
    let changed = changed?;
    let mut gain = 0.0;
    for index in changed.clone() {
        let (old, new) = (row[index].wid(), hull[index].wid());
        if new < old && old > how.floor {
            gain += 1.0 - new / old;
        }
        row[index] = hull[index];
    }
    broadcast(machine, row, changed);
    Some(gain)
}
