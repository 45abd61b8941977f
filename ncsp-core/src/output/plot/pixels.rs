//! The union of many rectangles, at pixel resolution.

use std::vec::Vec;
use std::{mem, vec};

/// A rectangle in pixels: its range from left to right, then from top to bottom.
pub(super) type Rect = [[f64; 2]; 2];

/// Disjoint rectangles that cover exactly the pixels that `rects` meet, all within `size`.
/// The time is linear in the rectangles plus the pixels, however the rectangles overlap.
pub(super) fn merge(rects: &[Rect], size: [u32; 2]) -> Vec<Rect> {
    if rects.is_empty() {
        return Vec::new();
    }
    // The sum of `corners` above and to the left of a pixel counts the rectangles on it. The extra
    // row and column are never covered, so every run ends.
    let [columns, rows] = size.map(|side| side as usize + 1);
    let mut corners = vec![0_i32; columns * rows];
    for rect in rects {
        let [[left, right], [top, bottom]] = rect.map(|[a, b]| [a as usize, b.ceil() as usize]);
        for (x, y, sign) in [
            (left, top, 1),
            (right, top, -1),
            (left, bottom, -1),
            (right, bottom, 1),
        ] {
            corners[y * columns + x] += sign;
        }
    }

    let mut merged: Vec<Rect> = Vec::new();
    let mut column_sums = vec![0; columns];
    // For each column, the latest rectangle that starts there.
    let mut latest = vec![usize::MAX; columns];
    for (y, row) in corners.chunks(columns).enumerate() {
        let (y, mut count, mut start) = (y as f64, 0, 0);
        for (x, (sum, corner)) in column_sums.iter_mut().zip(row).enumerate() {
            *sum += corner;
            let next = count + *sum;
            match (mem::replace(&mut count, next), next) {
                (0, 1..) => start = x,
                (1.., 0) => match merged.get_mut(latest[start]) {
                    Some([[_, right], [_, bottom]]) if (*right, *bottom) == (x as f64, y) => {
                        *bottom += 1.0
                    }
                    _ => {
                        latest[start] = merged.len();
                        merged.push([[start as f64, x as f64], [y, y + 1.0]]);
                    }
                },
                _ => {}
            }
        }
    }
    merged
}
