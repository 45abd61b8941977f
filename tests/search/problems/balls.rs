//! Section 4.2: n disjoint unit balls in n dimensions.

use ncsp::{Model, Search};

use super::{centre, distance};

/// Declares a model of `$n` balls, whose centres are the param `c`. The last argument picks the
/// formulation: `var` for equations (14) and (15), `aux` for the same with auxiliary `y`, or `any`.
macro_rules! balls {
    ($name:ident, $n:expr, any) => {
        ncsp::ncsp! {
            model $name {
                const N = $n;
                param c: [[f64; N]; N];
                var x[N] in [-101, 101];
                any(j in 0..N, sum(i in 0..N, (x[i] - c[j][i])^2) <= 1);
            }
        }
    };
    ($name:ident, $n:expr, $role:ident) => {
        ncsp::ncsp! {
            model $name {
                const N = $n;
                param c: [[f64; N]; N];
                var x[N] in [-101, 101];
                $role y[N];
                for j in 0..N {
                    sum(i in 0..N, (x[i] - c[j][i])^2) - 1 == y[j];
                }
                prod(j in 0..N, y[j]) <= 0;
            }
        }
    };
}
pub(crate) use balls;

/// Centres drawn from [−100, 100]ⁿ, more than 2 apart.
pub fn centres<const N: usize>(seed: u64) -> [[f64; N]; N] {
    let mut random = fastrand::Rng::with_seed(seed);
    loop {
        let centres = [[(); N]; N].map(|row| row.map(|()| 200.0 * random.f64() - 100.0));
        if (0..N).all(|j| (0..j).all(|k| distance(&centres[j], &centres[k]) > 2.0)) {
            return centres;
        }
    }
}

/// How many of `points` it takes to reach every ball, or `None` if they run out. A point counts if
/// it is within 1e-4 of a ball, since an ε-box may straddle the surface.
pub fn points_to_reach<const N: usize>(
    centres: &[[f64; N]; N],
    mut points: impl Iterator<Item = Vec<f64>>,
) -> Option<usize> {
    let mut unreached = centres.to_vec();
    let last = points.position(|point| {
        unreached.retain(|centre| distance(centre, &point) > 1.0 + 1e-4);
        unreached.is_empty()
    });
    last.map(|position| position + 1)
}

/// How many ε-boxes it takes to reach every ball, or `None` if the search stops first.
pub fn boxes_to_reach<const N: usize>(
    centres: &[[f64; N]; N],
    search: Search<'_, impl Model>,
) -> Option<usize> {
    points_to_reach(centres, search.map(centre))
}
