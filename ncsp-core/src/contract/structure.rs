//! What a paving of a determined system can make of the way in which its equations are built.

use super::blocks::Blocks;
use super::separable::Separable;
use super::smear::{Smear, share_left};
use super::{Interrupt, Precision};
use crate::interval::Interval;
use crate::model::{NONE, Problem};

/// With more entries per variable than this, shaving a variable costs as much as several boxes.
const DENSE: usize = 16;

#[derive(Default)]
pub(super) struct Structure {
    /// The equations are read when a box first needs it, so a model that propagation solves is spared.
    is_due: bool,
    separable: Option<Separable>,
    blocks: Option<Blocks>,
}

impl Structure {
    pub fn turn_on(&mut self) {
        self.is_due = true;
    }

    /// Reads the equations, if that is due. `floor` is that of the propagation.
    #[inline]
    pub fn prepare(&mut self, problem: &Problem<'_>, floor: f64, is_interrupted: Interrupt<'_>) {
        if self.is_due {
            // Its rows would take a wide param for an error in every term.
            let separable =
                (!problem.is_thick).then(|| Separable::new(problem, floor, is_interrupted));
            (self.separable, self.blocks) = (separable.flatten(), Blocks::new(&problem.program));
            self.is_due = is_interrupted();
        }
    }

    pub fn is_separable(&self) -> bool {
        self.separable.is_some()
    }

    /// Propagates the separable equations, and gives `None` if they refute `row`. Otherwise it names a
    /// variable of the first wide block whose values have a gap, or `NONE`.
    pub fn separate(
        &mut self,
        precision: &Precision<'_>,
        row: &mut [Interval],
        domain: &[Interval],
        is_interrupted: Interrupt<'_>,
    ) -> Option<u32> {
        let Some(separable) = &mut self.separable else {
            return Some(NONE);
        };
        let gaps = separable.contract(row, is_interrupted)?;
        let is_due = self.blocks.as_ref().map(|it| it.due(precision, row));
        let share = |variable: usize| share_left(row[variable], domain[variable]);
        let widest = gaps
            .filter(|&variable| is_due.as_ref().is_none_or(|is_due| is_due(variable)))
            .max_by(|&a, &b| share(a).total_cmp(&share(b)));
        Some(widest.map_or(NONE, |variable| variable as u32))
    }

    /// The variable to split: one with a `gap`, or the best by `smear` in the first wide block.
    pub fn advise(
        &self,
        smear: &mut Smear<'_>,
        precision: &Precision<'_>,
        row: &[Interval],
        domain: &[Interval],
        gap: u32,
    ) -> u32 {
        if gap != NONE && precision.is_wide(gap as usize, row[gap as usize]) {
            return gap;
        }
        if let Some(blocks) = &self.blocks {
            smear.keep_only(blocks.due(precision, row));
        }
        smear.best(precision, row, domain)
    }

    /// How many variables in a row may be shaved in vain, where that would be `usual`. Shaving makes
    /// up for variables that occur several times, and so adds little to a separable system's own
    /// propagation.
    pub fn patience(&self, problem: &Problem<'_>, usual: usize) -> usize {
        match self.separable.as_ref().is_some_and(Separable::is_complete) {
            true => usize::from(problem.program.entries() <= DENSE * problem.domain.len()),
            false => usual,
        }
    }
}
