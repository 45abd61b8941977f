//! Atoms one by one, on a single box: for proofs that look into disjunctions.

use alloc::vec::Vec;

use super::machine::Machine;
use crate::interval::{Arith, Interval};

/// What intervals show of a condition on a box. A conjunction has the least of its parts' truths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Truth {
    /// At every point.
    Fails,
    Open,
    /// At every point.
    Holds,
}

/// An equation, by its atom and the constraint that it is part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Equation {
    pub constraint: usize,
    pub atom: usize,
}

/// Writes the truth of each atom in the first lane.
#[inline(always)]
pub(super) fn survey<A: Arith>(machine: &mut Machine<'_, A>, truths: &mut [Truth]) {
    let program = machine.program;
    for atom in (0..program.constraints.len()).flat_map(|it| super::atoms_of(program, it)) {
        let range = machine.evaluate(atom);
        let fails =
            range.meet(machine.target(atom)).is_empty() | machine.fails_strictly(atom, range);
        let holds = machine.frame.regular & machine.fits(atom, range);
        truths[atom] = match (fails & 1, holds & 1) {
            (1, _) => Truth::Fails,
            (_, 1) => Truth::Holds,
            _ => Truth::Open,
        };
    }
}

/// Writes the first lane's centres, a residual for each of the `equations`, and then for each
/// its slopes along the variables of its constraint. They are those of a Jacobian's form.
#[inline(always)]
pub(super) fn differentiate<A: Arith>(
    machine: &mut Machine<'_, A>,
    equations: &[Equation],
    out: &mut Vec<Interval>,
) {
    let (program, n) = (machine.program, machine.seen.len());
    out.clear();
    out.resize(n + equations.len(), Interval::ENTIRE);
    for (row, &Equation { constraint, atom }) in equations.iter().enumerate() {
        machine.evaluate(atom);
        machine.accumulate::<false>(atom, program.scope(constraint));
        if machine.frame.regular & 1 != 0 {
            out[n + row] = -machine.problem.targets[atom];
        }
        for &variable in program.scope(constraint) {
            out.push(machine.frame.adjoints[variable as usize].lane(0));
        }
    }
    for (slot, centre) in machine.frame.slots[..n].iter_mut().zip(&mut *out) {
        *slot = slot.centre();
        *centre = slot.lane(0);
    }
    for (residual, equation) in out[n..].iter_mut().zip(equations) {
        *residual = *residual + machine.evaluate(equation.atom).lane(0);
    }
}
