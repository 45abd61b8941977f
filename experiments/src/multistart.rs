//! The paper's competitor: a local solver, started again and again from random points.
//!
//! The solver is Levenberg–Marquardt with exact derivatives and its default tolerances. The `y` of
//! equation (14) are substituted, which leaves one residual: the violation of the constraint.

use std::time::{Duration, Instant};

use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt};
use nalgebra::{DMatrix, DVector, Dyn, Owned};

#[derive(Clone, Copy)]
pub enum Residual {
    /// The product of equation (15).
    Product,
    /// The least of its factors, which is the disjunction's violation.
    Least,
}

struct Violation<'a> {
    centres: &'a [DVector<f64>],
    residual: Residual,
    x: DVector<f64>,
}

impl Violation<'_> {
    /// The residual and its gradient.
    fn evaluate(&self) -> (f64, DVector<f64>) {
        let factors = self.centres.iter().map(|centre| {
            let offset = &self.x - centre;
            (offset.norm_squared() - 1.0, 2.0 * offset)
        });
        let combined = factors.reduce(|a, b| match self.residual {
            Residual::Product => (a.0 * b.0, a.1 * b.0 + b.1 * a.0),
            Residual::Least => std::cmp::min_by(a, b, |a, b| a.0.total_cmp(&b.0)),
        });
        combined
            .filter(|(value, _)| *value > 0.0)
            .unwrap_or_else(|| (0.0, DVector::zeros(self.x.len())))
    }
}

impl LeastSquaresProblem<f64, Dyn, Dyn> for Violation<'_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, Dyn>;
    type ParameterStorage = Owned<f64, Dyn>;

    fn set_params(&mut self, x: &DVector<f64>) {
        self.x.copy_from(x);
    }

    fn params(&self) -> DVector<f64> {
        self.x.clone()
    }

    fn residuals(&self) -> Option<DVector<f64>> {
        Some(DVector::zeros(self.x.len()).insert_row(0, self.evaluate().0))
    }

    /// Given one row, the solver would step along a single axis. A faint diagonal below it makes
    /// it take the shortest step instead, which follows the gradient.
    fn jacobian(&self) -> Option<DMatrix<f64>> {
        let (n, gradient) = (self.x.len(), self.evaluate().1);
        let diagonal = DMatrix::from_diagonal_element(n, n, 1e-6 * gradient.amax());
        let mut jacobian = diagonal.insert_row(0, 0.0);
        jacobian.row_mut(0).tr_copy_from(&gradient);
        Some(jacobian)
    }
}

/// The points at which the local solver ends, from uniform starts in the domain, until the time is up.
pub fn points(
    centres: &[impl AsRef<[f64]>],
    residual: Residual,
    seed: u64,
    limit: Duration,
) -> impl Iterator<Item = Vec<f64>> {
    let centres: Vec<_> = centres
        .iter()
        .map(|centre| DVector::from_row_slice(centre.as_ref()))
        .collect();
    // The same seed would draw the centres again.
    let (mut random, start) = (fastrand::Rng::with_seed(!seed), Instant::now());
    let solve = move || {
        let x = DVector::from_fn(centres.len(), |_, _| 202.0 * random.f64() - 101.0);
        let (ended, _) = LevenbergMarquardt::new()
            .with_scale_diag(false)
            .minimize(Violation {
                centres: &centres,
                residual,
                x,
            });
        ended.x.as_slice().to_vec()
    };
    std::iter::repeat_with(solve).take_while(move |_| start.elapsed() < limit)
}
