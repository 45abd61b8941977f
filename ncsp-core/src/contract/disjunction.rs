//! Disjunctions: the hull of what each branch leaves, without recursion.

use super::machine::Machine;
use super::quantified::{quantified_holds, revise_quantified};
use super::strict::trim_integers;
use super::workspace::Site;
use crate::interval::{Arith, Interval, Mask};
use crate::model::Logic;

fn logic<'a, A: Arith>(machine: &Machine<'a, A>, constraint: usize) -> &'a [Logic] {
    &machine.program.logic[machine.program.constraints[constraint].logic.range()]
}

pub(super) fn revise_disjunction<A: Arith>(
    machine: &mut Machine<'_, A>,
    constraint: usize,
    active: Mask,
    mean_value: bool,
) -> Mask {
    let site = Site {
        constraint,
        depth: 0,
        mean_value,
    };
    revise_formula(machine, logic(machine, constraint), site, active)
}

pub(super) fn revise_formula<A: Arith>(
    machine: &mut Machine<'_, A>,
    formula: &[Logic],
    site: Site,
    active: Mask,
) -> Mask {
    let constraint = site.constraint;
    A::enter(
        #[inline(always)]
        || {
            let scope = machine.program.scope(constraint);
            let (mut alive, mut depth) = (active, site.depth);
            for &instruction in formula {
                alive = match instruction {
                    Logic::Atom(_) | Logic::Family(_) if alive == 0 => 0,
                    Logic::Quantified(index) => revise_quantified(machine, index, alive),
                    Logic::Family(family) => (machine.loop_code().revise_family)(
                        machine,
                        family,
                        Site { depth, ..site },
                        alive,
                    ),
                    Logic::Atom(atom) => {
                        let alive = machine.revise(atom as usize, alive);
                        trim_integers(machine, constraint, atom as usize, alive);
                        alive
                    }
                    Logic::Open => {
                        depth += 1;
                        open(machine, scope, depth - 1, alive)
                    }
                    Logic::Branch => end_branch(machine, scope, depth - 1, alive),
                    Logic::Close => {
                        depth -= 1;
                        close(machine, scope, depth)
                    }
                };
            }
            alive
        },
    )
}

#[inline(always)]
fn open<A: Arith>(machine: &mut Machine<'_, A>, scope: &[u32], level: usize, alive: Mask) -> Mask {
    let saved = &mut machine.saved.as_chunks_mut().0[level * scope.len()..];
    for (&variable, pair) in scope.iter().zip(saved) {
        *pair = [
            machine.frame.slots[variable as usize],
            A::splat(Interval::EMPTY),
        ];
    }
    machine.levels.as_chunks_mut().0[level] = [alive, 0];
    alive
}

/// Adds a branch to the hull where it is not refuted, and restores the box for the next one.
#[inline(always)]
fn end_branch<A: Arith>(
    machine: &mut Machine<'_, A>,
    scope: &[u32],
    level: usize,
    mut alive: Mask,
) -> Mask {
    for &variable in scope {
        alive &= !machine.frame.slots[variable as usize].is_empty();
    }
    let saved = &mut machine.saved.as_chunks_mut().0[level * scope.len()..];
    for (&variable, [entry, hull]) in scope.iter().zip(saved) {
        let slot = &mut machine.frame.slots[variable as usize];
        *hull = A::select(alive, hull.hull(*slot), *hull);
        *slot = *entry;
    }
    let [entered, survivors] = &mut machine.levels.as_chunks_mut().0[level];
    *survivors |= alive;
    *entered
}

#[inline(always)]
fn close<A: Arith>(machine: &mut Machine<'_, A>, scope: &[u32], level: usize) -> Mask {
    let [_, survivors] = machine.levels.as_chunks().0[level];
    let saved = &machine.saved.as_chunks().0[level * scope.len()..];
    for (&variable, &[entry, hull]) in scope.iter().zip(saved) {
        machine.frame.slots[variable as usize] = A::select(survivors, hull, entry);
    }
    survivors
}

/// Those of the `lanes` in which one branch holds on the whole box.
pub(super) fn disjunction_holds<A: Arith>(
    machine: &mut Machine<'_, A>,
    constraint: usize,
    lanes: Mask,
    mean_value: bool,
) -> Mask {
    let site = Site {
        constraint,
        depth: 0,
        mean_value,
    };
    formula_holds(machine, logic(machine, constraint), site, lanes)
}

/// Those of the `lanes` in which `formula` holds on the whole box.
pub(super) fn formula_holds<A: Arith>(
    machine: &mut Machine<'_, A>,
    formula: &[Logic],
    site: Site,
    lanes: Mask,
) -> Mask {
    A::enter(
        #[inline(always)]
        || {
            let (mut holds, mut depth) = (lanes, site.depth);
            for &instruction in formula {
                let levels: &mut [[Mask; 2]] = machine.levels.as_chunks_mut().0;
                match instruction {
                    Logic::Atom(_) | Logic::Family(_) if holds == 0 => {}
                    Logic::Quantified(index) => holds = quantified_holds(machine, index, holds),
                    Logic::Family(family) => {
                        holds = (machine.loop_code().family_holds)(
                            machine,
                            family,
                            Site { depth, ..site },
                            holds,
                        )
                    }
                    Logic::Atom(atom) => holds &= machine.holds(atom as usize),
                    Logic::Open => {
                        levels[depth] = [holds, 0];
                        depth += 1;
                    }
                    Logic::Branch => {
                        let [entered, some_branch] = &mut levels[depth - 1];
                        *some_branch |= holds;
                        holds = *entered;
                    }
                    Logic::Close => {
                        depth -= 1;
                        holds = levels[depth][1];
                    }
                }
            }
            holds
        },
    )
}
