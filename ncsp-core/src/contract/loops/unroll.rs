//! The atoms of a family, member by member, for methods that move from point to point.

use super::members::within;
use crate::contract::machine::Machine;
use crate::contract::tangent::tangent;
use crate::contract::unrolling::{Item, Unrolling};
use crate::interval::Arith;
use crate::model::Logic;

pub(super) fn family<A: Arith>(
    machine: &mut Machine<'_, A>,
    index: u32,
    constraint: usize,
    job: &mut Unrolling<'_>,
) {
    let (loops, program) = (machine.loops(), machine.program);
    let family = &loops.families[index as usize];
    let least = machine.problem.constants[family.least as usize].inf() as usize;
    let formulas = &loops.members[family.members.range()];
    within(machine, (family.over, family.atoms), |of, _| {
        let members = of.turns().unwrap_or(formulas.len());
        let is_choice = least < members;
        job.note(is_choice.then_some(Item::Open(least)));
        for member in 0..members {
            if job.is_full() {
                return;
            }
            let logic = &program.logic[formulas[member.min(formulas.len() - 1)].range()];
            formula(&mut of.at(member), logic, constraint, job);
            job.note(is_choice.then_some(Item::Branch));
        }
        job.note(is_choice.then_some(Item::Close));
    });
}

fn formula<A: Arith>(
    machine: &mut Machine<'_, A>,
    logic: &[Logic],
    constraint: usize,
    job: &mut Unrolling<'_>,
) {
    let scope = machine.program.scope(constraint);
    for &instruction in logic {
        match (instruction, &mut *job) {
            (
                Logic::Atom(atom),
                Unrolling::Tangents {
                    active,
                    stride,
                    out,
                    at,
                },
            ) => {
                A::enter(
                    #[inline(always)]
                    || {
                        tangent(
                            machine,
                            atom as usize,
                            scope,
                            *active,
                            *stride,
                            &mut out[*at..],
                        )
                    },
                );
                *at += 1 + scope.len();
            }
            (Logic::Atom(atom), _) => job.note(Some(Item::Atom(
                atom,
                machine.problem.targets[atom as usize],
            ))),
            (Logic::Family(index), _) => family(machine, index, constraint, job),
            (other, _) => job.note(Some(Item::of(other))),
        }
    }
}
