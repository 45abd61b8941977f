//! Interval Newton with ε-inflation, and points that can be checked exactly.
//!
//! The Jacobian's form says nothing for a box on which an equation may be undefined or not smooth,
//! so no Newton proof spans a pole, a jump, a kink or the edge of a function's domain.

use crate::contract::{Evaluator, Interrupt};
use crate::interval::{Arith, Interval, Portable, interval};
use crate::linking;
use crate::model::Problem;
use crate::rows::{enlarge, intersect, touch};

const MAX_INFLATIONS: usize = 6;
const MAX_REFINEMENTS: usize = 64;

pub(crate) enum Verdict {
    Refuted,
    Open,
    Proved,
}

/// Some equations of a problem, with as many unknowns to solve them for.
pub(super) trait System {
    fn problem(&self) -> &Problem<'_>;
    fn solves_for(&self, variable: usize) -> bool;
    /// Writes Krawczyk's image of `region`, and gives the largest ratio of their radii.
    fn step(&mut self, region: &[Interval], image: &mut [Interval]) -> Option<f64>;
    /// Whether the constraints hold at every point of `row` that is a root of the equations.
    fn rest_holds(&mut self, row: &[Interval]) -> bool;
    /// Whether they hold at every point of `row`.
    fn all_hold(&mut self, row: &[Interval]) -> bool;
}

/// The equations outside disjunctions.
pub(super) struct Equations<'a, 's> {
    pub evaluator: &'a mut Evaluator<'s>,
    pub is_interrupted: Interrupt<'a>,
}

impl Equations<'_, '_> {
    /// Picks the unknowns to solve for, if some are to spare. Says whether it found enough.
    pub fn choose_columns(&mut self, row: &[Interval]) -> bool {
        let evaluator = &mut *self.evaluator;
        let is_manifold =
            !evaluator.problem.program.is_determined() && evaluator.krawczyk.is_some();
        if !linking::MANIFOLDS.and(is_manifold) {
            return false;
        }
        evaluator.differentiate_until(row, self.is_interrupted);
        let krawczyk = evaluator.krawczyk.as_mut();
        krawczyk.is_some_and(|it| it.choose_columns(&evaluator.form, row, self.is_interrupted))
    }
}

impl System for Equations<'_, '_> {
    fn problem(&self) -> &Problem<'_> {
        &self.evaluator.problem
    }

    fn solves_for(&self, variable: usize) -> bool {
        self.evaluator.solves_for(variable)
    }

    fn step(&mut self, region: &[Interval], image: &mut [Interval]) -> Option<f64> {
        self.evaluator
            .differentiate_until(region, self.is_interrupted);
        self.evaluator
            .newton_until(region, image, self.is_interrupted)
    }

    fn rest_holds(&mut self, row: &[Interval]) -> bool {
        self.evaluator
            .entailed(row, self.evaluator.problem.program.equations)
    }

    fn all_hold(&mut self, row: &[Interval]) -> bool {
        self.evaluator.entailed(row, 0)
    }
}

/// A system, and two boxes to work in.
pub(super) struct Newton<'a> {
    system: &'a mut dyn System,
    region: &'a mut [Interval],
    image: &'a mut [Interval],
}

impl<'a> Newton<'a> {
    pub fn new(
        system: &'a mut dyn System,
        region: &'a mut [Interval],
        image: &'a mut [Interval],
    ) -> Self {
        Self {
            system,
            region,
            image,
        }
    }

    /// For a square system. If proved, `row` becomes a box with exactly one root, which is a
    /// solution, and `row` held no other. It is as narrow as `is_narrow` asks, or as Newton can make
    /// it. Otherwise `row` may have shrunk.
    pub fn isolate(
        &mut self,
        row: &mut [Interval],
        is_narrow: &dyn Fn(&[Interval]) -> bool,
    ) -> Verdict {
        match self.surround(row) {
            Verdict::Proved => {}
            verdict => return verdict,
        }
        let is_solution = self.refine(is_narrow);
        if !touch(self.region, row) {
            return Verdict::Refuted;
        }
        // A root on the edge of the domain counts if it can be checked exactly.
        if is_solution || has_exact_solution(self.system, self.region, self.image) {
            row.copy_from_slice(self.region);
            intersect(row, &self.system.problem().domain);
            return Verdict::Proved;
        }
        intersect(row, self.region);
        Verdict::Open
    }

    /// Looks for a region around `row` with exactly one root of a square system, and leaves an
    /// enclosure of that root in `region`. It may shrink `row`.
    pub fn surround(&mut self, row: &mut [Interval]) -> Verdict {
        let mut variables = self.system.problem().program.variables.iter().zip(&*row);
        if variables.any(|(v, x)| v.is_integer && !v.is_unused() && x.inf() < x.sup()) {
            return Verdict::Open;
        }
        self.start_from(row);
        for attempt in 0..MAX_INFLATIONS {
            let Some(is_proved) = self.try_region(attempt) else {
                break;
            };
            if is_proved {
                return Verdict::Proved;
            }
            if !intersect(row, self.region) {
                return Verdict::Refuted;
            }
            enlarge(self.region, row);
        }
        Verdict::Open
    }

    /// Fixes the spare variables at the centre of `row`, and solves for the others. If that gives
    /// a solution, `row` grows to hold it, as long as it stays narrow.
    pub fn cross(&mut self, row: &mut [Interval], is_narrow: &dyn Fn(&[Interval]) -> bool) -> bool {
        self.start_from(row);
        for (index, variable) in self.system.problem().program.variables.iter().enumerate() {
            if variable.is_integer {
                self.region[index] = round_point(row[index], true);
            } else if !variable.is_fixed() && !self.system.solves_for(index) {
                self.region[index] = interval(row[index].mid(), row[index].mid());
            }
        }
        let mut tries = (0..MAX_INFLATIONS).map_while(|attempt| self.try_region(attempt));
        if !(tries.any(|is_proved| is_proved) && self.refine(&|_| true)) {
            return false;
        }
        enlarge(self.region, row);
        let fits = is_narrow(self.region);
        if fits {
            row.copy_from_slice(self.region);
        }
        fits
    }

    fn start_from(&mut self, row: &[Interval]) {
        self.region.copy_from_slice(row);
        restore_fixed(self.system.problem(), self.region);
    }

    /// Inflates `region` and replaces it by its image. Says whether that lies strictly inside, or
    /// gives `None` if the iteration is hopeless.
    fn try_region(&mut self, attempt: usize) -> Option<bool> {
        for (variable, x) in self.region.iter_mut().enumerate() {
            if self.system.solves_for(variable) {
                *x = inflated(*x, if attempt == 0 { 0.05 } else { 0.25 });
            }
        }
        let ratio = self.system.step(self.region, self.image)?;
        let mut sides = self.region.iter().zip(&*self.image).enumerate();
        let is_inside = sides
            .all(|(variable, (x, k))| !self.system.solves_for(variable) || is_interior(*k, *x));
        self.region.copy_from_slice(self.image);
        // The first region may be narrower than the rounding errors.
        (attempt < 2 || ratio < 4.0).then_some(is_inside)
    }

    /// Narrows `region`, which holds a root of the equations, and says whether that root is a
    /// solution: in the domain, and satisfying the other constraints.
    fn refine(&mut self, is_narrow: &dyn Fn(&[Interval]) -> bool) -> bool {
        for _ in 0..MAX_REFINEMENTS {
            if is_narrow(self.region) && self.is_feasible() {
                return true;
            }
            if self.system.step(self.region, self.image).is_none() {
                break;
            }
            let mut shrank = false;
            for (x, k) in self.region.iter_mut().zip(&*self.image) {
                let old = core::mem::replace(x, x.intersection(*k));
                shrank |= x.wid() < 0.99 * old.wid();
            }
            if !shrank {
                break;
            }
        }
        self.is_feasible()
    }

    fn is_feasible(&mut self) -> bool {
        is_in_domain(self.system.problem(), self.region) && self.system.rest_holds(self.region)
    }
}

/// Krawczyk's theorem needs the image off both ends of the region.
#[inline]
pub(super) fn is_interior(image: Interval, region: Interval) -> bool {
    region.inf() < image.inf() && image.sup() < region.sup()
}

/// `x` with `share` of its width added on each side, and enough to outgrow rounding errors.
pub(crate) fn inflated(x: Interval, share: f64) -> Interval {
    let margin = share * x.span() + 16.0 * f64::EPSILON * x.mag() + 1e-150;
    Interval::new(x.inf() - margin, x.sup() + margin).unwrap_or(Interval::ENTIRE)
}

/// Gives each fixed variable its whole enclosure, since a proof must cover its true value.
pub(crate) fn restore_fixed(problem: &Problem<'_>, row: &mut [Interval]) {
    for (index, variable) in problem.program.variables.iter().enumerate() {
        if variable.is_fixed() {
            row[index] = problem.domain[index];
        }
    }
}

/// A fixed variable is taken to have its whole enclosure, and so its true value. An unused one needs
/// only some value.
pub(crate) fn is_in_domain(problem: &Problem<'_>, row: &[Interval]) -> bool {
    let mut sides = problem
        .program
        .variables
        .iter()
        .zip(row)
        .zip(&*problem.inner_domain);
    problem.has_sure_domain
        && sides.all(|((variable, x), &domain)| match variable.is_integer {
            false if variable.is_fixed() => true,
            false if variable.is_unused() => !x.intersection(domain).is_empty(),
            _ => x.subset(domain),
        })
}

/// Whether a round point of `row`, which it writes to `point`, is exactly a solution.
pub(super) fn has_exact_solution(
    system: &mut dyn System,
    row: &[Interval],
    point: &mut [Interval],
) -> bool {
    let problem = system.problem();
    for (index, variable) in problem.program.variables.iter().enumerate() {
        point[index] = match row[index] {
            x if !variable.is_fixed() => round_point(x, variable.is_integer),
            x if x == problem.domain[index] => x,
            _ => return false,
        };
    }
    is_in_domain(problem, point) && system.all_hold(point)
}

/// A point near the middle of `x`, with few binary digits if it has such a point.
fn round_point(x: Interval, is_integer: bool) -> Interval {
    let mid = x.mid();
    if linking::INTEGERS.and(is_integer) {
        return Portable::splat(interval(mid, mid)).floor().lane(0);
    }
    // Adding and removing this rounds to a multiple of 2⁻²⁰.
    const SHIFT: f64 = 1.5 * (1u64 << 32) as f64;
    let round = mid + SHIFT - SHIFT;
    let point = if x.contains(round) { round } else { mid };
    interval(point, point)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_image_that_reaches_an_end_is_not_interior() {
        let region = interval(0.0, 3.0);
        assert!(is_interior(interval(1.0, 2.0), region));
        for [inf, sup] in [[0.0, 2.0], [1.0, 3.0], [-1.0, 2.0], [1.0, 4.0]] {
            assert!(!is_interior(interval(inf, sup), region), "{inf}, {sup}");
        }
    }

    #[test]
    fn a_round_point_is_preferred_to_the_middle() {
        let point = |inf, sup| round_point(interval(inf, sup), false).sup();
        assert_eq!(point(0.75 - 1e-9, 0.75 + 3e-9), 0.75);
        assert_eq!(point(0.1, 0.1), 0.1);
    }
}
