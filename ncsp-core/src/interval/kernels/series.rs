//! Taylor coefficients, in the pairs that `Float::polynomial` takes. Each is rounded once.

/// `sign^(i+1) / (first + step·i)!` for `i` from 0. Factorials up to 22! are exact doubles.
pub const fn inverse_factorials<const N: usize>(
    first: usize,
    step: usize,
    sign: f64,
) -> [[f64; 2]; N] {
    let mut pairs = [[0.0; 2]; N];
    let (mut factorial, mut n, mut i) = (1.0, 1, 0);
    while i < 2 * N {
        while n < first + step * i {
            n += 1;
            factorial *= n as f64;
        }
        pairs[i / 2][i % 2] = if i % 2 == 0 { sign } else { 1.0 } / factorial;
        i += 1;
    }
    pairs
}

/// `numerator · sign^(i+1) / (2i + 3)` for `i` from 0.
pub const fn inverse_odds<const N: usize>(numerator: f64, sign: f64) -> [[f64; 2]; N] {
    let mut pairs = [[0.0; 2]; N];
    let mut i = 0;
    while i < N {
        pairs[i] = [
            sign * numerator / (4 * i + 3) as f64,
            numerator / (4 * i + 5) as f64,
        ];
        i += 1;
    }
    pairs
}
