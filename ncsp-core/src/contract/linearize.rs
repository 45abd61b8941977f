//! First-order enclosures of constraints, and the mean-value contractor that rests on them.

use super::LinearForm;
use super::machine::Machine;
use crate::interval::{Arith, Interval, Mask};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Linearization {
    /// Coefficients enclose the derivatives over the box. Proofs need this.
    Jacobian,
    /// Thin coefficients, with all that is not linear in the residual. It is tighter, and holds
    /// across kinks and jumps too.
    Affine,
}

/// Linearizes the first `rows` constraints about the centre of each lane's box. If it is
/// interrupted, they say nothing.
#[inline(always)]
pub(super) fn linearize<A: Arith>(machine: &mut Machine<'_, A>, kind: Linearization, rows: usize) {
    let (program, n) = (machine.program, machine.seen.len());
    // Only contractors that need a heap ask for an affine form.
    let is_affine = cfg!(feature = "alloc") && kind == Linearization::Affine;
    let coefficients = n + program.single_atoms;
    for variable in 0..n {
        machine.form[variable] = machine.frame.slots[variable].centre();
    }
    for row in 0..rows {
        let entries = program.constraints[row].scope.range();
        if machine.poll.stops(entries.len()) {
            return machine.form[n..n + rows].fill(A::splat(Interval::ENTIRE));
        }
        let mut residual = match is_affine {
            true => {
                machine.reverse::<true>(row);
                machine.frame.remainder.sub(machine.target(row))
            }
            false => {
                machine.reverse::<false>(row);
                // Where the row is not smooth it must say nothing.
                let nothing = A::splat(Interval::ENTIRE);
                A::select(machine.frame.regular, machine.target(row).neg(), nothing)
            }
        };
        for (entry, &variable) in entries.zip(program.scope(row)) {
            let coefficient = machine.frame.adjoints[variable as usize];
            machine.form[coefficients + entry] = coefficient;
            if is_affine {
                residual = residual.add(coefficient.mul(machine.form[variable as usize]));
            }
        }
        machine.form[n + row] = residual;
    }
    if !is_affine {
        machine.frame.slots[..n].copy_from_slice(&machine.form[..n]);
        for row in 0..rows {
            if machine.poll.stops(program.scope(row).len()) {
                return machine.form[n..n + rows].fill(A::splat(Interval::ENTIRE));
            }
            machine.form[n + row] = machine.form[n + row].add(machine.evaluate(row));
        }
    }
}

/// Copies one lane of the latest linearization.
#[inline(always)]
pub(super) fn read_form<A: Arith>(machine: &Machine<'_, A>, lane: usize, out: &mut LinearForm<'_>) {
    for (x, lanes) in out.items.iter_mut().zip(&*machine.form) {
        *x = lanes.lane(lane);
    }
}

/// The range of the affine form of an `atom` of `constraint`. Leaves the sum before each term in
/// the partials.
#[inline(always)]
pub(super) fn mean_value_range<A: Arith>(
    machine: &mut Machine<'_, A>,
    constraint: usize,
    atom: usize,
) -> A {
    machine.prepare(atom);
    machine.accumulate::<true>(atom, machine.program.scope(constraint));
    let frame = &mut machine.frame;
    let mut sum = frame.remainder;
    for (&variable, before) in machine
        .program
        .scope(constraint)
        .iter()
        .zip(&mut *frame.partials)
    {
        *before = sum;
        sum = sum.add(frame.adjoints[variable as usize].mul(frame.slots[variable as usize]));
    }
    sum
}

/// Revises that affine form, in which each variable occurs once.
pub(super) fn revise_mean_value<A: Arith>(
    machine: &mut Machine<'_, A>,
    constraint: usize,
    atom: usize,
    active: Mask,
) -> Mask {
    A::enter(
        #[inline(always)]
        || {
            let mut rest = mean_value_range(machine, constraint, atom).meet(machine.target(atom));
            let alive = active & !rest.is_empty();
            let frame = &mut machine.frame;
            let scope = machine.program.scope(constraint);
            for (&variable, &before) in scope.iter().zip(&*frame.partials).rev() {
                let slope = frame.adjoints[variable as usize];
                let slot = &mut frame.slots[variable as usize];
                let narrowed = slot.mul_rev(slope, rest.sub(before));
                rest = rest.sub(slope.mul(*slot));
                *slot = A::select(alive, narrowed, *slot);
            }
            alive
        },
    )
}
