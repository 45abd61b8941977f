//! When a variable is narrow enough.

use crate::interval::Interval;
use crate::linking;
use crate::memory::{Buffer, Needs, Pool};
use crate::model::{Program, Shared};
use crate::rows::nearest_zero;

const DEFAULT_EPSILON: f64 = 1e-6;
/// A relative width of about half the digits of a double.
const MANY_DIGITS: f64 = 1e-7;
/// Up to this many slices of ε, cutting is cheap enough.
const FAR_WIDER: f64 = 8.0;

/// Up to this magnitude every integer is a double.
pub(crate) const EXACT_INTEGERS: f64 = (1u64 << 53) as f64;

pub(crate) struct Precision<'s> {
    program: Shared,
    /// An absolute and a relative ε per variable.
    epsilons: Buffer<'s, f64>,
    /// Whether a variable that is in no constraint counts as narrow at any width.
    pub leaves_unused_whole: bool,
}

impl<'s> Precision<'s> {
    pub const fn needs(program: &Program) -> Needs {
        Needs {
            floats: 2 * program.variables.len(),
            ..Needs::NONE
        }
    }

    pub fn new(program: &Shared, epsilon: Option<f64>, pool: &mut Pool<'s>) -> Self {
        let mut epsilons = pool.floats.take(Self::needs(program).floats, 0.0);
        let pairs = epsilons.as_chunks_mut().0;
        pairs.fill([epsilon.unwrap_or(DEFAULT_EPSILON), 0.0]);
        // As in the file's own solver, a tolerance on one variable overrides the general one.
        for &(variable, absolute, relative) in &program.tolerances {
            pairs[variable as usize] = [absolute, relative];
        }
        Self {
            program: program.clone(),
            leaves_unused_whole: false,
            epsilons,
        }
    }

    /// The absolute and the relative ε of each variable.
    pub fn pairs_mut(&mut self) -> &mut [[f64; 2]] {
        self.epsilons.as_chunks_mut().0
    }

    /// The absolute ε, if all variables have the same one and no relative one.
    pub fn common_epsilon(&self) -> Option<f64> {
        let pairs = self.epsilons.as_chunks().0;
        let epsilon = pairs.first().map_or(DEFAULT_EPSILON, |pair| pair[0]);
        pairs
            .iter()
            .all(|&pair| pair == [epsilon, 0.0])
            .then_some(epsilon)
    }

    /// The absolute ε of each variable, and 0 for an integer.
    #[cfg(feature = "alloc")]
    pub fn resolution(&self) -> impl Iterator<Item = f64> {
        let pairs = self
            .program
            .variables
            .iter()
            .zip(self.epsilons.iter().step_by(2));
        pairs.map(|(variable, &epsilon)| if variable.is_integer { 0.0 } else { epsilon })
    }

    pub fn finest_epsilon(&self) -> f64 {
        self.epsilons
            .iter()
            .step_by(2)
            .fold(DEFAULT_EPSILON, |least, &x| least.min(x))
    }

    #[inline]
    pub fn epsilon(&self, variable: usize, x: Interval) -> f64 {
        let [absolute, relative] = self.epsilons.as_chunks().0[variable];
        if relative == 0.0 {
            absolute
        } else {
            absolute.max(relative * nearest_zero(x).abs())
        }
    }

    /// Whether `x` is too wide for `variable`, and can be cut.
    #[inline]
    pub fn is_wide(&self, variable: usize, x: Interval) -> bool {
        let kind = &self.program.variables[variable];
        let width = x.span();
        let is_wide = if linking::INTEGERS.and(kind.is_integer) {
            // Past 2⁵³, neighbouring doubles have integers between them that no cut can reach.
            width > 0.0 && (x.mag() < EXACT_INTEGERS || has_interior(x))
        } else {
            reaches(width, self.epsilon(variable, x)) && has_interior(x)
        };
        is_wide
            && !kind.is_aux
            && (kind.is_integer || !kind.is_fixed())
            && !(self.leaves_unused_whole && kind.is_unused())
    }

    /// Whether `x` is known to many digits, and is still far wider than its ε, as happens to a
    /// variable with a small unit.
    pub fn asks_many_digits(&self, variable: usize, x: Interval) -> bool {
        has_many_digits(x) && x.span() > FAR_WIDER * self.epsilon(variable, x)
    }

    pub fn is_narrow(&self, row: &[Interval]) -> bool {
        !row.iter()
            .enumerate()
            .any(|(variable, &x)| self.is_wide(variable, x))
    }
}

#[inline]
pub(super) fn has_many_digits(x: Interval) -> bool {
    x.span() < MANY_DIGITS * x.mag()
}

/// Whether a width may be `epsilon` or more. The factor makes up for its rounding.
#[inline]
pub(crate) fn reaches(width: f64, epsilon: f64) -> bool {
    width * (1.0 + f64::EPSILON) >= epsilon
}

/// Whether a double lies strictly inside.
#[inline]
pub(crate) fn has_interior(x: Interval) -> bool {
    x.span() > 1e-15 * x.mag() + f64::MIN_POSITIVE || x.inf().next_up() < x.sup()
}
