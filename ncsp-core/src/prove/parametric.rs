//! Parametric interval Newton: one root for every value of the variables that are not solved for.
//!
//! Split a box into the solved variables Y and the free ones X. If Krawczyk's operator, with the
//! Jacobian taken over X × Y, maps Y into its interior, then for every x in X the equations have
//! exactly one root y(x) in Y. It lies in the image, and is continuous in x.

use core::ops::Range;

use super::newton::{inflated, is_interior};
use crate::contract::{Evaluator, NEVER};
use crate::interval::Interval;

/// An iteration that has not settled by now is diverging.
const MAX_INFLATIONS: usize = 8;
/// The share of its width that Y gains on each side before a try.
const INFLATION: f64 = 0.1;
/// Narrowing goes on while some variable keeps less than this of its width.
const GOOD_STEP: f64 = 0.8;

/// Some equations of a problem, with as many variables to solve them for.
///
/// The proofs say nothing of domains or of other constraints: the caller checks those on the
/// enclosure. They hold for every value of the `Interval` params.
pub(crate) struct Parametric<'t, 's> {
    pub evaluator: &'t mut Evaluator<'s>,
}

impl<'t, 's> Parametric<'t, 's> {
    /// Picks, among the unknowns that `may_solve` allows, those that move `equations` most over
    /// `row`. `equations` is a part of `0..program.equations`. Gives `None` if Newton's method is
    /// off, or the Jacobian in those unknowns lacks full rank.
    pub fn choose(
        evaluator: &'t mut Evaluator<'s>,
        equations: Range<usize>,
        may_solve: &dyn Fn(usize) -> bool,
        row: &[Interval],
    ) -> Option<Self> {
        if equations.is_empty() || evaluator.krawczyk.is_none() {
            return None;
        }
        evaluator.differentiate(row);
        let chosen = Self { evaluator };
        let Evaluator { krawczyk, form, .. } = &mut *chosen.evaluator;
        let has_rank = krawczyk
            .as_mut()?
            .choose_among(form, row, equations, may_solve, NEVER);
        has_rank.then_some(chosen)
    }

    /// Solves all equations for the unknowns other than `free`, which must be as many.
    #[cfg(feature = "alloc")]
    pub fn along(evaluator: &'t mut Evaluator<'s>, free: usize) -> Self {
        if let Some(krawczyk) = &mut evaluator.krawczyk {
            krawczyk.solve_for_all_but(&evaluator.problem.program, Some(free));
        }
        Self { evaluator }
    }

    pub fn solves_for(&self, variable: usize) -> bool {
        self.evaluator.solves_for(variable)
    }

    /// One step on `row`, the box that `choose` was given. Says whether it proves a root in `image`
    /// for every value of the free variables, or gives `None` if there is no image.
    #[cfg(feature = "alloc")]
    pub fn step(&mut self, row: &[Interval], image: &mut [Interval]) -> Option<bool> {
        self.evaluator.newton(row, image)?;
        Some(maps_inside(self.evaluator, row, image))
    }

    /// Proves that the equations have a root for every value that `region` gives the free
    /// variables. Its solved variables are only a first guess. On success they enclose those roots.
    pub fn encloses_roots(&mut self, region: &mut [Interval], image: &mut [Interval]) -> bool {
        self.inflate_until_proved(region, image, |region, image| region.copy_from_slice(image))
    }

    /// The same, and also that `region` as it was given holds no other root.
    #[cfg(feature = "alloc")]
    pub fn is_graph(&mut self, region: &mut [Interval], image: &mut [Interval]) -> bool {
        self.inflate_until_proved(region, image, crate::rows::enlarge)
    }

    fn inflate_until_proved(
        &mut self,
        region: &mut [Interval],
        image: &mut [Interval],
        advance: fn(&mut [Interval], &[Interval]),
    ) -> bool {
        let mut previous = f64::INFINITY;
        for attempt in 0..MAX_INFLATIONS {
            for (variable, y) in region.iter_mut().enumerate() {
                if self.solves_for(variable) {
                    *y = inflated(*y, INFLATION);
                }
            }
            let Some(ratio) = self.apply(region, image) else {
                return false;
            };
            if maps_inside(self.evaluator, region, image) {
                self.narrow(region, image);
                return true;
            }
            // The first regions may be narrower than the roots move.
            if attempt >= 2 && ratio > previous.max(1.0) {
                return false;
            }
            previous = ratio;
            advance(region, image);
        }
        false
    }

    /// Narrows `region`, and keeps every root in it.
    #[cfg(feature = "alloc")]
    pub fn refine(&mut self, region: &mut [Interval], image: &mut [Interval]) {
        if self.apply(region, image).is_some() {
            self.narrow(region, image);
        }
    }

    /// Replaces `region` by its `image`, which holds the same roots, for as long as that pays.
    fn narrow(&mut self, region: &mut [Interval], image: &mut [Interval]) {
        for _ in 0..MAX_INFLATIONS {
            let mut pays = false;
            for (y, k) in region.iter_mut().zip(&*image) {
                let old = core::mem::replace(y, y.intersection(*k));
                pays |= y.span() < GOOD_STEP * old.span();
            }
            if !pays || self.apply(region, image).is_none() {
                return;
            }
        }
    }

    /// Writes Krawczyk's image of `region`, and gives the largest ratio of their radii.
    pub fn apply(&mut self, region: &[Interval], image: &mut [Interval]) -> Option<f64> {
        self.evaluator.differentiate(region);
        self.evaluator.newton(region, image)
    }
}

impl Drop for Parametric<'_, '_> {
    /// The other users of the operator on a square system take its columns for granted.
    fn drop(&mut self) {
        let program = &self.evaluator.problem.program;
        if let Some(krawczyk) = &mut self.evaluator.krawczyk
            && program.is_square()
        {
            krawczyk.solve_for_all_but(program, None);
        }
    }
}

/// Whether `image` lies in the interior of `region`, in every variable that is solved for.
pub(crate) fn maps_inside(
    evaluator: &Evaluator<'_>,
    region: &[Interval],
    image: &[Interval],
) -> bool {
    let mut sides = region.iter().zip(image).enumerate();
    sides.all(|(variable, (y, k))| !evaluator.solves_for(variable) || is_interior(*k, *y))
}
