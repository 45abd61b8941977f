//! The value and the gradient of every atom, for methods that move from point to point.

use super::lanes_of;
use super::machine::Machine;
use crate::interval::{Arith, Interval, Mask};
use crate::model::{Logic, Program};

/// The atoms of a constraint, in the order in which they are written. Those of its families have
/// a meaning only within a turn, and are left out.
pub(crate) fn atoms_of(program: &Program, constraint: usize) -> impl Iterator<Item = usize> {
    let logic = &program.logic[program.constraints[constraint].logic.range()];
    let nested = logic.iter().filter_map(|instruction| match instruction {
        Logic::Atom(atom) => Some(*atom as usize),
        _ => None,
    });
    let single = (constraint < program.single_atoms).then_some(constraint);
    single.into_iter().chain(nested)
}

/// The length of one point's tangents. For each atom of each constraint in turn, they hold its
/// value, and then its slope along each variable of the constraint. The value is empty where the
/// atom may be undefined. Across a kink or a jump the slopes are no enclosure.
pub(crate) fn tangents_len(program: &Program) -> usize {
    let lengths = (0..program.constraints.len())
        .map(|index| atoms_of(program, index).count() * (1 + program.scope(index).len()));
    lengths.sum()
}

/// Writes the tangents of each `active` lane, `stride` apart.
#[inline(always)]
pub(super) fn tangents<A: Arith>(
    machine: &mut Machine<'_, A>,
    active: Mask,
    stride: usize,
    out: &mut [Interval],
) {
    let (program, mut at) = (machine.program, 0);
    for constraint in 0..program.constraints.len() {
        let scope = program.scope(constraint);
        for atom in atoms_of(program, constraint) {
            tangent(machine, atom, scope, active, stride, &mut out[at..]);
            at += 1 + scope.len();
        }
    }
}

/// The same for one atom.
#[inline(always)]
pub(super) fn tangent<A: Arith>(
    machine: &mut Machine<'_, A>,
    atom: usize,
    scope: &[u32],
    active: Mask,
    stride: usize,
    out: &mut [Interval],
) {
    let value = machine.evaluate(atom);
    let value = A::select(machine.frame.regular, value, A::splat(Interval::EMPTY));
    machine.accumulate::<false>(atom, scope);
    for lane in lanes_of(active) {
        let out = &mut out[lane * stride..][..=scope.len()];
        out[0] = value.lane(lane);
        for (slope, &variable) in out[1..].iter_mut().zip(scope) {
            *slope = machine.frame.adjoints[variable as usize].lane(lane);
        }
    }
}
