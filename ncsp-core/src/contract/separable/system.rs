//! Separable equations as linear rows over the variables and their polynomials.

use alloc::vec;
use alloc::vec::Vec;

use super::eliminate::{Equation, SAME, eliminate};
use super::expand::Power;
use super::univariate::{Coefficients, Ends, HIGHEST_DEGREE, Univariate};
use crate::contract::form::{gamma, mid_rad};
use crate::contract::interrupt::Poll;
use crate::contract::symbolic::expand;
use crate::interval::Interval;
use crate::model::Problem;

/// Keeps every sum of products with powers of the variables finite.
const LARGEST_COEFFICIENT: f64 = 1e40;

/// `Σ weight·node` lies within `Σ error·|power|` of `target`.
pub(super) struct Row {
    pub terms: Vec<(usize, f64)>,
    pub target: Ends,
    errors: Vec<(Power, f64)>,
}

impl Row {
    /// A bound on `Σ error·|power|` over `row`, but for underflow.
    pub fn slack(&self, row: &[Interval]) -> f64 {
        let bounds = self.errors.iter().map(|&((variable, exponent), error)| {
            let size = row[variable as usize].mag();
            // From a normal number, a product underflows only by factors below 1.
            (0..exponent).fold(error.max(f64::MIN_POSITIVE), |bound, _| bound * size)
        });
        bounds.sum::<f64>() * (1.0 + gamma(self.errors.len() + HIGHEST_DEGREE + 2))
    }
}

/// A polynomial in one variable. All rows that hold a multiple of it share its node.
pub(super) struct Link {
    pub variable: usize,
    pub polynomial: Univariate,
    pub mirrored: Univariate,
}

/// The *nodes* are the variables, and then the links.
pub(super) struct System {
    pub rows: Vec<Row>,
    pub links: Vec<Link>,
    /// For each variable, its links and its highest power.
    pub links_of: Vec<Vec<usize>>,
    pub degrees: Vec<u8>,
    /// For each node, its rows.
    pub users: Vec<Vec<usize>>,
    /// Whether every equation of the model is among the rows.
    pub is_complete: bool,
}

impl System {
    /// `None` unless it can do more than HC4: a sum is shared, or a variable has several powers in one
    /// equation.
    pub fn new(problem: &Problem<'_>, poll: &mut Poll<'_>) -> Option<Self> {
        let (program, n) = (&problem.program, problem.domain.len());
        let mut equations = Vec::new();
        for (index, constraint) in program.constraints[..program.equations].iter().enumerate() {
            // Rows for half of the equations or fewer seldom repay their cost on every box.
            let is_hopeless = 2 * (index - equations.len()) >= program.equations;
            if is_hopeless || poll.stops(program.scope(index).len()) {
                return None;
            }
            let sum = (!constraint.has_integers)
                .then(|| expand(problem, index))
                .flatten();
            equations.extend(sum.map(|sum| Equation::new(sum, problem.targets[index])));
        }
        let mut degrees = vec![0; n];
        for &((variable, exponent), _) in equations.iter().flat_map(|it| &it.terms) {
            degrees[variable as usize] = exponent.max(degrees[variable as usize]);
        }
        let has_several_powers =
            |it: &Equation| it.terms.windows(2).any(|pair| pair[0].0.0 == pair[1].0.0);
        let repeats = (0..program.equations).any(|index| program.constraints[index].repeats);
        if !(eliminate(&mut equations, poll) || repeats && equations.iter().any(has_several_powers))
        {
            return None;
        }
        let mut this = Self {
            rows: Vec::new(),
            links: Vec::new(),
            links_of: vec![Vec::new(); n],
            degrees,
            users: vec![Vec::new(); n],
            is_complete: false,
        };
        for equation in equations
            .iter()
            .take_while(|it| !poll.stops(it.terms.len()))
        {
            if let Some(row) = this.row(equation) {
                row.terms
                    .iter()
                    .for_each(|&(node, _)| this.users[node].push(this.rows.len()));
                this.rows.push(row);
            }
        }
        this.is_complete = this.rows.len() == program.equations;
        Some(this)
    }

    fn row(&mut self, equation: &Equation) -> Option<Row> {
        let (mut terms, mut errors) = (Vec::new(), equation.dropped.clone());
        for powers in equation.terms.chunk_by(|a, b| a.0.0 == b.0.0) {
            terms.push(self.term(powers, &mut errors)?);
        }
        errors.retain(|&(_, error)| error != 0.0);
        let mut sizes = errors.iter().map(|it| it.1).chain([equation.target.mag()]);
        sizes.all(|size| size < LARGEST_COEFFICIENT).then_some(Row {
            terms,
            target: [equation.target.inf(), equation.target.sup()],
            errors,
        })
    }

    /// The powers of one variable as a node times a weight. What is left over joins the `errors`.
    fn term(
        &mut self,
        powers: &[(Power, Interval)],
        errors: &mut Vec<(Power, f64)>,
    ) -> Option<(usize, f64)> {
        let &((variable, degree), leading) = powers.last()?;
        let (variable, (weight, radius)) = (variable as usize, mid_rad(leading));
        if !(1.0 / LARGEST_COEFFICIENT..LARGEST_COEFFICIENT).contains(&weight.abs()) {
            return None;
        }
        if degree == 1 {
            errors.push((powers[0].0, radius));
            return Some((variable, weight));
        }
        let mut monic = [0.0; HIGHEST_DEGREE + 1];
        for &((_, exponent), coefficient) in powers {
            monic[usize::from(exponent)] = mid_rad(coefficient).0 / weight;
        }
        let link = self.link(variable, monic)?;
        let (shared, weight_range) = (
            self.links[link].polynomial.coefficients,
            Interval::point(weight).ok()?,
        );
        for &(power @ (_, exponent), coefficient) in powers {
            let taken = weight_range * Interval::point(shared[usize::from(exponent)]).ok()?;
            errors.push((power, (coefficient - taken).mag()));
        }
        Some((self.links_of.len() + link, weight))
    }

    /// The link with about these coefficients, and with the same zeros.
    fn link(&mut self, variable: usize, monic: Coefficients) -> Option<usize> {
        let is_same = |&link: &usize| {
            let mut pairs = self.links[link].polynomial.coefficients.iter().zip(monic);
            pairs.all(|(a, b)| (a - b).abs() <= SAME * b.abs())
        };
        if let Some(link) = self.links_of[variable].iter().copied().find(is_same) {
            return Some(link);
        }
        let polynomial = Univariate::new(monic)?;
        self.links_of[variable].push(self.links.len());
        self.links.push(Link {
            variable,
            mirrored: polynomial.mirrored(),
            polynomial,
        });
        self.users.push(Vec::new());
        Some(self.links.len() - 1)
    }
}
