//! Chooses how each box is drawn, so that all are visible and the file stays small.

use std::vec::Vec;

use super::pixels::{Rect, merge};

/// No box is drawn thinner than this many pixels.
const THINNEST: f64 = 1.5;
/// Of each kind, this many of the largest boxes get an outline. The others are merged.
const MOST_OUTLINES: usize = 4000;

/// The boxes of one kind.
pub(super) struct Shapes {
    pub outlined: Vec<Rect>,
    /// Covers the other boxes of a visible size.
    pub merged: Vec<Rect>,
    /// The centres of the boxes that are too small to see, if they are drawn as dots.
    pub dots: Vec<[f64; 2]>,
    /// Otherwise, covers those boxes.
    pub specks: Vec<Rect>,
}

impl Shapes {
    pub fn new(rects: impl Iterator<Item = Rect>, size: [u32; 2], has_dots: bool) -> Self {
        let (mut areas, mut specks, mut dots) = (Vec::new(), Vec::new(), Vec::new());
        for rect in rects {
            if rect.iter().any(|[from, to]| to - from >= THINNEST) {
                areas.push(thicken(rect, size));
            } else if has_dots {
                dots.push(rect.map(|[from, to]| from.midpoint(to)));
            } else {
                specks.push(thicken(rect, size));
            }
        }
        let mut merged = Vec::new();
        if areas.len() > MOST_OUTLINES {
            let thickness = |[x, y]: &Rect| (x[1] - x[0]).min(y[1] - y[0]);
            areas.select_nth_unstable_by(MOST_OUTLINES, |a, b| {
                thickness(b).total_cmp(&thickness(a))
            });
            merged = merge(&areas[MOST_OUTLINES..], size);
            areas.truncate(MOST_OUTLINES);
        }
        Self {
            outlined: areas,
            merged,
            dots,
            specks: merge(&specks, size),
        }
    }
}

/// The diameter of a dot among this many final boxes, or `None` if dots would crowd the picture.
pub(super) fn dot_diameter(boxes: usize) -> Option<u32> {
    match boxes {
        ..=1000 => Some(6),
        1001..=5000 => Some(3),
        _ => None,
    }
}

fn thicken(rect: Rect, size: [u32; 2]) -> Rect {
    [0, 1].map(|axis| {
        let [from, to] = rect[axis];
        if to - from >= THINNEST {
            return [from, to];
        }
        let last = f64::from(size[axis]) - THINNEST;
        let from = (from.midpoint(to) - THINNEST / 2.0).clamp(0.0, last);
        [from, from + THINNEST]
    })
}
