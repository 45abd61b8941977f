//! Dense floating-point rows, padded to whole blocks so that their loops vectorise without tails.

use super::interrupt::Poll;

const BLOCK: usize = 4;

/// Bounds a matrix to 32 MB, and an inversion to a few seconds.
pub(super) const MAX_ENTRIES: usize = 2000 * 2000;

/// The length of a padded row of `len` entries.
pub(crate) const fn padded(len: usize) -> usize {
    len.next_multiple_of(BLOCK)
}

/// Runs `work` with the wider vectors of this CPU. The results are the same either way.
#[inline(always)]
pub(crate) fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(has_lanes)]
    if crate::interval::Backend::Avx2.is_available() {
        return <crate::interval::Avx2 as crate::interval::Arith>::enter(work);
    }
    work()
}

/// `into[i] = combine(into[i], from[i])`.
#[inline(always)]
pub(super) fn update(into: &mut [f64], from: &[f64], combine: impl Fn(f64, f64) -> f64) {
    let blocks = into.as_chunks_mut::<BLOCK>().0.iter_mut();
    for (into, from) in blocks.zip(from.as_chunks::<BLOCK>().0) {
        *into = core::array::from_fn(|index| combine(into[index], from[index]));
    }
}

/// `into[i] = of([from[0][i], from[1][i], …])`.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(super) fn combine<const N: usize>(
    into: &mut [f64],
    from: [&[f64]; N],
    of: impl Fn([f64; N]) -> f64,
) {
    let into = into.as_chunks_mut::<BLOCK>().0;
    for (block, into) in into.iter_mut().enumerate() {
        // Plain loops, since the compiler leaves `array::map` as a call.
        let mut operands = [[0.0; N]; BLOCK];
        for (position, row) in from.iter().enumerate() {
            for (operands, &x) in operands.iter_mut().zip(&row.as_chunks::<BLOCK>().0[block]) {
                operands[position] = x;
            }
        }
        for (into, operands) in into.iter_mut().zip(operands) {
            *into = of(operands);
        }
    }
}

/// The position of the least of the `keys`, to seven digits, if it is `below` that. NaN is passed over.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(super) fn least(keys: &[f64], below: f64) -> Option<usize> {
    // Each key carries its position in its low bits.
    const POSITION: u64 = (MAX_ENTRIES as u64).next_power_of_two() - 1;
    let lesser = |a: f64, b: f64| if a < b { a } else { b };
    let mut best = [below; BLOCK];
    let mut positions: [u64; BLOCK] = core::array::from_fn(|index| index as u64);
    for keys in keys.as_chunks::<BLOCK>().0 {
        best = core::array::from_fn(|index| {
            let key = f64::from_bits(keys[index].to_bits() & !POSITION | positions[index]);
            lesser(key, best[index])
        });
        positions = positions.map(|position| position + BLOCK as u64);
    }
    let best = lesser(lesser(best[0], best[2]), lesser(best[1], best[3]));
    (best < below).then_some((best.to_bits() & POSITION) as usize)
}

/// `into += factor · from`.
#[cfg_attr(not(is_small), inline(always))]
#[cfg_attr(is_small, inline(never))]
pub(crate) fn add_multiple(into: &mut [f64], factor: f64, from: &[f64]) {
    update(into, from, |sum, x| sum + factor * x);
}

/// Two different rows of a matrix, the first of them mutable.
#[cfg_attr(not(is_small), inline(always))]
#[cfg_attr(is_small, inline(never))]
pub(super) fn two_rows(
    matrix: &mut [f64],
    stride: usize,
    into: usize,
    from: usize,
) -> (&mut [f64], &mut [f64]) {
    let (low, high) = matrix.split_at_mut(into.max(from) * stride);
    let (low, high) = (
        &mut low[into.min(from) * stride..][..stride],
        &mut high[..stride],
    );
    if into < from {
        (low, high)
    } else {
        (high, low)
    }
}

/// Writes an approximate inverse of the `n × n` `matrix`, which it destroys, and says whether it
/// found one. Zeros are skipped, so a matrix of bandwidth b takes O(n²b) operations.
#[inline(always)]
pub(super) fn invert(
    matrix: &mut [f64],
    inverse: &mut [f64],
    n: usize,
    poll: &mut Poll<'_>,
) -> bool {
    let stride = padded(n);
    inverse.fill(0.0);
    for index in 0..n {
        inverse[index * stride + index] = 1.0;
    }
    for column in 0..n {
        let (mut best, mut pivot) = (column, 0.0f64);
        for row in column..n {
            if matrix[row * stride + column].abs() > pivot.abs() {
                (best, pivot) = (row, matrix[row * stride + column]);
            }
        }
        if !pivot.is_normal() || poll.stops_before_products(n * stride) {
            return false;
        }
        if best != column {
            for rows in [&mut *matrix, &mut *inverse] {
                let (upper, lower) = two_rows(rows, stride, column, best);
                upper.swap_with_slice(lower);
            }
        }
        let (start, reciprocal) = (column / BLOCK * BLOCK, 1.0 / pivot);
        for row in column + 1..n {
            let factor = -matrix[row * stride + column] * reciprocal;
            if factor != 0.0 {
                let (into, from) = two_rows(matrix, stride, row, column);
                add_multiple(&mut into[start..], factor, &from[start..]);
                let (into, from) = two_rows(inverse, stride, row, column);
                add_multiple(into, factor, from);
            }
        }
    }
    for row in (0..n).rev() {
        if poll.stops_before_products(n * stride) {
            return false;
        }
        let upper = &matrix[row * stride..][..n];
        for (column, &entry) in upper.iter().enumerate().skip(row + 1) {
            if entry != 0.0 {
                let (into, from) = two_rows(inverse, stride, row, column);
                add_multiple(into, -entry, from);
            }
        }
        let reciprocal = 1.0 / upper[row];
        for entry in &mut inverse[row * stride..][..stride] {
            *entry *= reciprocal;
        }
    }
    true
}
