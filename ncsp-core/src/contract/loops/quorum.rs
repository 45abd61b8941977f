//! What a family asks for with these params, and the tests of one member.

use super::members::Members;
use super::tally::{Tally, reaching};
use crate::contract::BATCH;
use crate::contract::disjunction::{formula_holds, revise_formula};
use crate::contract::linearize::{mean_value_range, revise_mean_value};
use crate::contract::machine::Machine;
use crate::contract::workspace::Site;
use crate::interval::{Arith, Mask};
use crate::linking;
use crate::model::{Family, Logic};

/// A family with its counts worked out.
#[derive(Clone, Copy)]
pub(super) struct Quorum<'a> {
    pub index: u32,
    pub family: &'a Family,
    site: Site,
    pub scope: &'a [u32],
    members: usize,
    pub least: usize,
}

impl<'a> Quorum<'a> {
    /// Fails with the lanes in which it holds, if the counts alone settle that.
    #[inline(always)]
    pub fn new<A: Arith>(machine: &Machine<'a, A>, index: u32, site: Site) -> Result<Self, Mask> {
        let (loops, constants) = (machine.loops(), &machine.problem.constants);
        let family = &loops.families[index as usize];
        let turns = loops
            .loops
            .get(family.over as usize)
            .map(|it| it.range(constants));
        let members = turns.map_or(family.members.range().len(), |it| {
            (it.end - it.start) as usize
        });
        match constants[family.least as usize].inf() {
            ..=0.0 => Err(A::ALL),
            least if least > members as f64 => Err(0),
            least => Ok(Self {
                index,
                family,
                site,
                scope: machine.program.scope(site.constraint),
                members,
                least: least as usize,
            }),
        }
    }

    /// How many members may fail.
    pub fn spare(&self) -> usize {
        self.members - self.least
    }

    /// The lanes in which enough members hold, or too many do not.
    #[inline(always)]
    pub fn is_settled(&self, held: &[u32; BATCH], missed: &[u32; BATCH]) -> Mask {
        reaching(held, self.least) | reaching(missed, self.spare() + 1)
    }

    #[inline(always)]
    pub fn formula<A: Arith>(&self, of: &Members<'_, 'a, A>, member: usize) -> &'a [Logic] {
        let formulas = &of.loops.members[self.family.members.range()];
        &of.outer.program.logic[formulas[member.min(formulas.len() - 1)].range()]
    }

    #[inline(always)]
    pub fn tally<A: Arith>(&self, of: &mut Members<'_, 'a, A>, lanes: Mask) -> Tally {
        Tally::new(of, (self.index, self.members), self.scope, lanes)
    }

    /// The `lanes` in which a member holds on the whole box, and some in which it holds nowhere.
    #[inline(always)]
    pub fn test<A: Arith>(
        &self,
        member: &mut Machine<'_, A>,
        formula: &[Logic],
        lanes: Mask,
    ) -> [Mask; 2] {
        let &[Logic::Atom(atom)] = formula else {
            return [
                formula_holds(member, formula, self.site.natural(), lanes),
                0,
            ];
        };
        let range = member.evaluate(atom as usize);
        let holds = member.frame.regular & member.fits(atom as usize, range);
        [
            holds & lanes,
            range.meet(member.target(atom as usize)).is_empty() & lanes,
        ]
    }

    /// Narrows the `lanes` by one member, and returns those that are left.
    #[inline(always)]
    pub fn narrow<A: Arith>(
        &self,
        member: &mut Machine<'_, A>,
        formula: &[Logic],
        lanes: Mask,
    ) -> Mask {
        if lanes == 0 {
            return 0;
        }
        let alive = revise_formula(member, formula, self.site.natural(), lanes);
        self.non_empty(member, alive)
    }

    /// The atoms to which the mean-value form applies: those of a plain conjunction.
    #[inline(always)]
    fn affine_atoms(&self, formula: &[Logic]) -> impl Iterator<Item = usize> {
        let is_plain = || formula.iter().all(|it| matches!(it, Logic::Atom(_)));
        let applies =
            linking::MEAN_VALUE.and(self.site.mean_value && self.family.repeats) && is_plain();
        let formula = if applies { formula } else { &[] };
        formula.iter().filter_map(|it| match *it {
            Logic::Atom(atom) => Some(atom as usize),
            _ => None,
        })
    }

    /// Narrows further, by the mean-value form. What that finds on a box, it may not find on a part
    /// of it, so it is never remembered.
    #[inline(always)]
    pub fn sharpen<A: Arith>(
        &self,
        member: &mut Machine<'_, A>,
        formula: &[Logic],
        mut alive: Mask,
    ) -> Mask {
        for atom in self.affine_atoms(formula) {
            if alive != 0 {
                alive = revise_mean_value(member, self.site.constraint, atom, alive);
                alive = self.non_empty(member, alive);
            }
        }
        alive
    }

    /// The `lanes` in which a member holds on the whole box, by any form.
    #[inline(always)]
    pub fn holds<A: Arith>(
        &self,
        member: &mut Machine<'_, A>,
        formula: &[Logic],
        mut lanes: Mask,
    ) -> Mask {
        let mut atoms = self.affine_atoms(formula).peekable();
        if atoms.peek().is_none() {
            return self.test(member, formula, lanes)[0];
        }
        for atom in atoms {
            let mut holds = member.holds(atom);
            let defined = member.frame.regular;
            if lanes & defined & !holds != 0 {
                let range = mean_value_range(member, self.site.constraint, atom);
                holds |= defined & member.fits(atom, range);
            }
            lanes &= holds;
        }
        lanes
    }

    #[inline(always)]
    fn non_empty<A: Arith>(&self, member: &Machine<'_, A>, mut lanes: Mask) -> Mask {
        for &variable in self.scope {
            lanes &= !member.frame.slots[variable as usize].is_empty();
        }
        lanes
    }
}
