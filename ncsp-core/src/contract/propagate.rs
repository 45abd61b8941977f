//! Propagation to a fixed point.
//!
//! The agenda holds a lane mask per constraint, and is swept up and down in turn. A lane is
//! revised only when its own box called for it, so its result does not depend on its neighbours.

use super::agenda::stretch;
use super::box_consistency::revise_bounds;
use super::disjunction::{disjunction_holds, revise_disjunction};
use super::linearize::{mean_value_range, revise_mean_value};
use super::machine::Machine;
use super::strict::trim_integers;
use super::{Consistency, Propagation};
use crate::interval::{Arith, Mask};
use crate::linking;

/// The progress ratio ends nearly every propagation long before this.
const MAX_SWEEPS: usize = 1000;

/// Works off the agenda in the `alive` lanes, and returns those that are not refuted.
#[cfg_attr(not(is_small), inline(always))]
pub(super) fn propagate<A: Arith>(
    machine: &mut Machine<'_, A>,
    mut alive: Mask,
    how: &Propagation,
) -> Mask {
    'sweeps: for sweep in 0..MAX_SWEEPS {
        if alive == 0 || !machine.agenda.trim() {
            break;
        }
        let upward = sweep % 2 == 0;
        let span = &machine.agenda.span;
        let mut cursor = if upward { span.start } else { span.end };
        while let Some((constraint, due)) = machine.agenda.next(&mut cursor, upward) {
            if machine.poll.stops(0) {
                break 'sweeps;
            }
            let active = due & alive;
            if active != 0 {
                let kept = narrow(machine, constraint, active, how);
                alive &= announce(machine, constraint, kept, how) | !active;
            }
        }
    }
    machine.agenda.clear();
    alive
}

#[inline(always)]
fn narrow<A: Arith>(
    machine: &mut Machine<'_, A>,
    constraint: usize,
    active: Mask,
    how: &Propagation,
) -> Mask {
    if linking::DISJUNCTIONS.and(constraint >= machine.program.single_atoms) {
        return revise_disjunction(machine, constraint, active, how.mean_value);
    }
    let repeats = machine.program.constraints[constraint].repeats;
    let mut alive = match how.consistency {
        Consistency::Bc3 => active,
        _ => machine.revise(constraint, active),
    };
    let pushes_bounds =
        how.consistency == Consistency::Bc3 || how.consistency == Consistency::Bc4 && repeats;
    if linking::BOX_CONSISTENCY.and(pushes_bounds) {
        alive = revise_bounds(machine, constraint, alive, how);
    }
    if linking::MEAN_VALUE.and(how.mean_value && repeats) && alive != 0 {
        alive = revise_mean_value(machine, constraint, constraint, alive);
    }
    trim_integers(machine, constraint, constraint, alive);
    alive
}

/// Rounds a revised constraint's integers and wakes the users of what shrank. Returns the
/// lanes of `alive` in which no variable is empty.
#[inline(always)]
fn announce<A: Arith>(
    machine: &mut Machine<'_, A>,
    index: usize,
    mut alive: Mask,
    how: &Propagation,
) -> Mask {
    let program = machine.program;
    let constraint = &program.constraints[index];
    let scope = program.scope(index);
    machine.poll.count(scope.len());
    stretch(&mut machine.agenda.touched, scope);
    // Then one revision reaches a fixed point.
    let is_idempotent = !constraint.repeats && !constraint.has_integers;
    for &variable in scope {
        let variable = variable as usize;
        let mut x = machine.frame.slots[variable];
        if linking::INTEGERS.and(constraint.has_integers) && program.variables[variable].is_integer
        {
            x = x.integers();
            machine.frame.slots[variable] = x;
        }
        // One test mostly spares two longer ones.
        if !cfg!(is_small) && alive & !x.is_steady(machine.seen[variable], how.keep) == 0 {
            continue;
        }
        alive &= !x.is_empty();
        let users = program.users(variable);
        if is_idempotent && users.len() == 1 {
            continue;
        }
        let seen = &mut machine.seen[variable];
        let shrunk = alive & x.shrank(*seen, how.keep, how.floor);
        if shrunk != 0 {
            *seen = A::select(shrunk, x, *seen);
            machine.agenda.wake(users, shrunk);
        }
    }
    if is_idempotent {
        machine.agenda.due[index] = 0;
    }
    alive
}

/// The lanes of `candidates` in which the constraints from `first` on hold on the whole box.
#[cfg_attr(not(is_small), inline(always))]
pub(super) fn entailed<A: Arith>(
    machine: &mut Machine<'_, A>,
    first: usize,
    mut candidates: Mask,
    mean_value: bool,
) -> Mask {
    for (index, constraint) in machine.program.constraints.iter().enumerate().skip(first) {
        if candidates == 0 || machine.poll.stops(0) {
            return 0;
        }
        if linking::DISJUNCTIONS.and(index >= machine.program.single_atoms) {
            candidates &= disjunction_holds(machine, index, candidates, mean_value);
            continue;
        }
        let mut holds = machine.holds(index);
        let defined = machine.frame.regular;
        if linking::MEAN_VALUE.and(mean_value && constraint.repeats)
            && candidates & defined & !holds != 0
        {
            let range = mean_value_range(machine, index, index);
            holds |= defined & machine.fits(index, range);
        }
        candidates &= holds;
    }
    candidates
}
