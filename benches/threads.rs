//! How much faster a solve is on several threads: `cargo bench --bench threads [-- THREADS]`.
//!
//! Beside each speed-up stands the machine's ceiling: what as many independent solves reach.

use std::time::{Duration, Instant};
use std::{env, thread};

use ncsp::{Backend, Model, Solver, ncsp};

const ROUNDS: usize = 5;

ncsp! {
    model Torus {
        var x, y, z in [-4, 4];
        (sqrt(x^2 + y^2) - 2)^2 + z^2 <= 1;
    }

    /// Katsura's magnetism equations, which have 2ᴺ complex roots.
    model Katsura {
        const N = 6;
        var u[N + 1] in [-1, 1];
        u[0] + 2 * sum(i in 1..=N, u[i]) == 1;
        for m in 0..N {
            sum(i in 0..=m, u[i] * u[m - i]) + 2 * sum(i in 1..=N - m, u[i] * u[i + m]) == u[m];
        }
    }
}

fn time<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let start = Instant::now();
    let result = work();
    (start.elapsed(), result)
}

fn compare<M: Model + Sync>(name: &str, one: &Solver<M>, threads: usize) {
    let many = one.clone().threads(threads);
    let solve = |solver: &Solver<M>| {
        let paving = solver.solve().expect("the settings are valid");
        assert!(paving.is_complete());
        paving
    };
    let (mut best, mut boxes) = ([Duration::MAX; 3], 0);
    for _ in 0..ROUNDS {
        let (alone, expected) = time(|| solve(one));
        let (together, paving) = time(|| solve(&many));
        boxes = paving.solutions().len();
        assert_eq!(boxes, expected.solutions().len());
        drop((expected, paving));
        let (apart, _) = time(|| {
            thread::scope(|scope| {
                let running: Vec<_> = (0..threads).map(|_| scope.spawn(|| solve(one))).collect();
                Vec::from_iter(running.into_iter().map(|it| it.join()))
            })
        });
        best = [
            best[0].min(alone),
            best[1].min(together),
            best[2].min(apart),
        ];
    }
    let [alone, together, apart] = best;
    let speed_up = alone.div_duration_f64(together);
    let ceiling = threads as f64 * alone.div_duration_f64(apart);
    println!("| {name} | {boxes} | {alone:.2?} | {together:.2?} | {speed_up:.2} | {ceiling:.2} |");
}

fn main() {
    let threads = env::args().find_map(|it| it.parse().ok()).unwrap_or(2);
    println!("{}, best of {ROUNDS}\n", Backend::detect());
    println!("| model | boxes | 1 thread | {threads} threads | speed-up | ceiling |");
    println!("|---|---|---|---|---|---|");
    compare(
        "solid torus, ε = 0.01",
        &Solver::new(&Torus).epsilon(0.01),
        threads,
    );
    compare("Katsura, 7 unknowns", &Solver::new(&Katsura), threads);
    compare(
        "solid torus, ε = 2",
        &Solver::new(&Torus).epsilon(2.0),
        threads,
    );
}
