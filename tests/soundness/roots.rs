//! Square systems whose roots are known: products of linear factors, under a change of variables.

use fastrand::Rng;
use ncsp::ncsp;

use crate::expect::Expect;
use crate::mix::{Mix, Mode, Subject, effort, pick};

macro_rules! factors {
    ($name:ident, $variables:expr, $factors:expr) => {
        ncsp! {
            model $name {
                const N = $variables;
                const K = $factors;
                param change: [[f64; N]; N];
                param zeros: [[f64; K]; N];
                param reach, cap: f64;
                var x[N] in [-reach, reach];
                for i in 0..N {
                    prod(k in 0..K, sum(j in 0..N, change[i][j] * x[j]) - zeros[i][k]) == 0;
                }
                x[0] <= cap;
            }
        }

        impl From<&System<$variables, $factors>> for $name {
            fn from(system: &System<$variables, $factors>) -> Self {
                let &System {
                    change,
                    zeros,
                    reach,
                    cap,
                    ..
                } = system;
                Self {
                    change,
                    zeros,
                    reach,
                    cap,
                }
            }
        }
    };
}

factors!(Plane, 2, 3);
factors!(Space, 3, 2);
factors!(Linear, 4, 1);

#[derive(Debug)]
struct System<const N: usize, const K: usize> {
    change: [[f64; N]; N],
    zeros: [[f64; K]; N],
    reach: f64,
    cap: f64,
    roots: Vec<[f64; N]>,
    /// No root lies on the edge of the domain, or on the cap.
    is_clear: bool,
}

impl<const N: usize, const K: usize> System<N, K> {
    /// `shears` row operations make the change of variables, so that its inverse has integer entries
    /// too. Each root is then an exact integer over `divisor`, rounded once.
    fn new(rng: &mut Rng, shears: usize, reach: f64) -> Self {
        let identity = std::array::from_fn(|i| std::array::from_fn(|j| f64::from(i == j)));
        let (mut change, mut inverse): ([[f64; N]; N], [[f64; N]; N]) = (identity, identity);
        for _ in 0..shears {
            let from = rng.usize(..N);
            let (into, factor) = ((from + rng.usize(1..N)) % N, pick(rng, &[-1.0, 1.0]));
            for k in 0..N {
                change[into][k] += factor * change[from][k];
                inverse[k][from] -= factor * inverse[k][into];
            }
        }
        // Dyadic roots lie on even cuts, and the others are no doubles.
        let divisor = pick(rng, &[1.0, 2.0, 4.0, 3.0, 7.0]);
        let zeros: [[f64; K]; N] = std::array::from_fn(|_| {
            let mut choices = Vec::from_iter((-4..=4).map(f64::from));
            rng.shuffle(&mut choices);
            std::array::from_fn(|k| choices[k])
        });
        let root = |choice: usize| {
            let zero = |i: usize| zeros[i][choice / K.pow(i as u32) % K];
            inverse.map(|row| (0..N).map(|i| row[i] * zero(i)).sum::<f64>() / divisor)
        };
        let cap = pick(rng, &[0.0, 0.3, 1.1, 1e300]);
        let is_solution = |x: &[f64; N]| x[0] <= cap && x.iter().all(|x| x.abs() <= reach);
        let roots: Vec<_> = (0..K.pow(N as u32)).map(root).filter(is_solution).collect();
        Self {
            change: change.map(|row| row.map(|entry| entry * divisor)),
            zeros,
            reach,
            cap,
            is_clear: roots
                .iter()
                .all(|x| x[0] < cap && x.iter().all(|x| x.abs() < reach)),
            roots,
        }
    }

    fn check(&self, model: &dyn Subject, mix: &Mix) -> usize {
        println!("{self:?}");
        let expect = Expect {
            roots: Some(&self.roots),
            all_unique: self.is_clear && mix.newton != Some(false),
            ..Expect::default()
        };
        let outcome = model.run(mix);
        expect.check_sound(mix, &outcome);
        if !outcome.is_complete {
            return 0;
        }
        expect.check_sharp(mix, &outcome);
        if matches!(mix.mode, Mode::Search | Mode::SearchIn) {
            let mut sides = outcome.yielded.iter().flat_map(|piece| &piece.row);
            assert!(sides.all(|x| x.wid() < mix.epsilon), "too wide\n{mix:?}");
        }
        self.roots.len()
    }
}

fn check_many<M, const N: usize, const K: usize>(runs: usize, shears: usize)
where
    M: Subject + for<'a> From<&'a System<N, K>>,
{
    let (mut rng, mut found) = (Rng::with_seed(N as u64), 0);
    for _ in 0..effort(runs) {
        let reach = pick(&mut rng, &[2.0, 4.0, 8.0]);
        let system = System::new(&mut rng, shears, reach);
        let max_splits = pick(&mut rng, &[7, 500, 500, 500]);
        found += system.check(&M::from(&system), &Mix::random(&mut rng, 1e-7, max_splits));
    }
    assert!(found > runs, "only {found} roots were in runs that ended");
}

#[test]
fn roots_in_the_plane_are_found_once() {
    check_many::<Plane, 2, 3>(24, 2);
}

#[test]
fn roots_in_space_are_found_once() {
    check_many::<Space, 3, 2>(12, 3);
}

/// One step takes a vast box down to its rounding errors, so any that are left out lose the root.
#[test]
fn rounding_in_linear_algebra_loses_no_root() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..effort(200) {
        let reach = 10f64.powi(rng.i32(3..20)) * (1.0 + rng.f64());
        let shears = rng.usize(4..60);
        let system = System::new(&mut rng, shears, reach);
        let mut mix = Mix::random(&mut rng, 1e-7, 0);
        let newton = rng.bool();
        (mix.newton, mix.relaxation) = (Some(newton), Some(!newton));
        (mix.consistency, mix.shaving) = (ncsp::Consistency::Hc4, Some(false));
        let expect = Expect {
            roots: Some(&system.roots),
            ..Expect::default()
        };
        expect.check_sound(&mix, &Linear::from(&system).run(&mix));
    }
}

#[test]
fn roots_on_even_cuts_are_found_once() {
    let mut rng = Rng::with_seed(5);
    for mix in Mix::plain(1e-7) {
        for mode in [Mode::Solve, Mode::Search] {
            let system = System::new(&mut rng, 1, 16.0);
            let off = Some(false);
            let mix = Mix {
                mode,
                cut_point: Some(0.5),
                shaving: off,
                relaxation: off,
                ..mix
            };
            assert_eq!(
                system.check(&Plane::from(&system), &mix),
                system.roots.len()
            );
        }
    }
}

#[test]
fn a_banded_system_of_a_thousand_variables_is_proved() {
    ncsp! {
        model Banded {
            const N = 1000;
            var x[N] in [0, 2];
            x[0]^3 + 4 * x[0] - x[1] == 4;
            for i in 1..N - 1 {
                x[i]^3 + 4 * x[i] - x[i - 1] - x[i + 1] == 3;
            }
            x[N - 1]^3 + 4 * x[N - 1] - x[N - 2] == 4;
        }
    }
    let paving = ncsp::Solver::new(&Banded).solve().unwrap();
    let [root] = &Vec::from_iter(paving.solutions())[..] else {
        panic!("{paving:?}");
    };
    assert_eq!(root.status(), ncsp::Status::Unique);
    assert!(root.x.iter().all(|x| x.contains(1.0) && x.wid() < 1e-6));
}
