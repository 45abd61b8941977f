//! What a strict comparison adds to the closed one, by which boxes are contracted.

use super::machine::Machine;
use crate::interval::{Arith, Mask, interval};
use crate::kernel::point;
use crate::linking;

/// Trying the ends of the integers takes two evaluations for each, so a constraint on more
/// variables than this waits for the search to split them.
const MOST_TRIMMED_VARIABLES: usize = 32;

/// [`Machine::fails_strictly`], for a contractor that has no range at hand.
#[inline(always)]
pub(super) fn refute_strictly<A: Arith>(machine: &mut Machine<'_, A>, atom: usize) -> Mask {
    if !machine.program.atoms[atom].is_strict() {
        return 0;
    }
    let range = machine.evaluate(atom);
    machine.fails_strictly(atom, range)
}

/// After a revision of `atom`, which is part of `constraint`: steps each integer off an end at
/// which the two sides can at best be equal. It may leave a variable empty.
#[inline(always)]
pub(super) fn trim_integers<A: Arith>(
    machine: &mut Machine<'_, A>,
    constraint: usize,
    atom: usize,
    alive: Mask,
) {
    let program = machine.program;
    if linking::INTEGERS.and(program.constraints[constraint].has_integers)
        && program.atoms[atom].is_strict()
    {
        step_off_equality(machine, program.scope(constraint), atom, alive);
    }
}

#[inline(never)]
fn step_off_equality<A: Arith>(
    machine: &mut Machine<'_, A>,
    scope: &[u32],
    atom: usize,
    alive: Mask,
) {
    if alive == 0 || scope.len() > MOST_TRIMMED_VARIABLES {
        return;
    }
    A::enter(
        #[inline(always)]
        || {
            for &variable in scope {
                let variable = variable as usize;
                if !machine.program.variables[variable].is_integer {
                    continue;
                }
                let old = machine.frame.slots[variable];
                let mut x = old.integers();
                for from_below in [true, false] {
                    // Seen in a mirror, the upper end is a lower one.
                    let mirror = |x: A| if from_below { x } else { x.neg() };
                    let end = mirror(x).lowest();
                    machine.frame.slots[variable] = mirror(end);
                    let range = machine.evaluate(atom);
                    let is_finite = A::splat(interval(f64::MIN, f64::MIN)).below(end);
                    let rest = end
                        .add(point(1.0))
                        .add(A::splat(interval(0.0, f64::INFINITY)));
                    let fails = alive & is_finite & machine.fails_strictly(atom, range);
                    x = A::select(fails, x.meet(mirror(rest)), x);
                }
                machine.frame.slots[variable] = A::select(alive, x, old);
            }
        },
    );
}
