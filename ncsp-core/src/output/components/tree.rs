//! A balanced tree of the hulls of boxes. It only compares bounds, so units and infinities do not
//! matter to it.

use alloc::vec::Vec;
use core::ops::Range;

use crate::interval::Interval;
use crate::output::extent::widen;

/// The most boxes in a leaf.
const LEAF: usize = 8;

/// A box, after its index in the input.
type Item<'r> = (usize, &'r [Interval]);

pub(super) struct Tree<'r> {
    /// In the order of the leaves.
    pub boxes: Vec<Item<'r>>,
    pub nodes: Vec<Node>,
    /// One row for each node.
    hulls: Vec<Interval>,
    dimension: usize,
}

pub(super) struct Node {
    /// Its part of the boxes, which is never empty.
    pub span: Range<usize>,
    pub children: Option<[usize; 2]>,
}

impl<'r> Tree<'r> {
    pub const ROOT: usize = 0;

    /// There must be a row.
    pub fn new(rows: &[&'r [Interval]]) -> Self {
        let mut tree = Self {
            boxes: rows.iter().copied().enumerate().collect(),
            nodes: Vec::new(),
            hulls: Vec::new(),
            dimension: rows[0].len(),
        };
        tree.grow(0..rows.len(), &mut Vec::new());
        tree
    }

    pub fn hull(&self, node: usize) -> &[Interval] {
        &self.hulls[node * self.dimension..][..self.dimension]
    }

    fn grow(&mut self, span: Range<usize>, keys: &mut Vec<f64>) -> usize {
        let (node, n) = (self.nodes.len(), self.dimension);
        self.hulls.resize((node + 1) * n, Interval::EMPTY);
        self.nodes.push(Node {
            span: span.clone(),
            children: None,
        });
        let items = &mut self.boxes[span.clone()];
        if items.len() <= LEAF {
            for (_, row) in items {
                widen(&mut self.hulls[node * n..], row);
            }
            return node;
        }
        let cut = span.start + partition(items, best_axis(items), keys);
        let children = [span.start..cut, cut..span.end].map(|half| self.grow(half, keys));
        self.nodes[node].children = Some(children);
        for child in children {
            let (before, after) = self.hulls.split_at_mut(child * n);
            widen(&mut before[node * n..][..n], after);
        }
        node
    }
}

#[inline]
pub(super) fn touch(a: &[Interval], b: &[Interval]) -> bool {
    a.iter().zip(b).all(|(&x, &y)| meet(x, y))
}

#[inline]
fn meet(x: Interval, y: Interval) -> bool {
    x.inf() <= y.sup() && y.inf() <= x.sup()
}

/// The axis along which a sample of pairs is most often apart, or at least different.
fn best_axis(items: &[Item<'_>]) -> usize {
    let len = items.len();
    // Multiples of the golden ratio spread the sample, without echoing a regular grid.
    let pick = |turn: usize| {
        let share = (turn as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        items[((u128::from(share) * len as u128) >> 64) as usize].1
    };
    let score = |axis: usize| -> usize {
        let pairs =
            (0..(2 * len.isqrt()).max(LEAF)).map(|i| (pick(i)[axis], pick(i * i + i + 1)[axis]));
        pairs
            .map(|(x, y)| 4 * usize::from(!meet(x, y)) + usize::from(x.inf() != y.inf()))
            .sum()
    };
    (0..items[0].1.len())
        .max_by_key(|&axis| score(axis))
        .unwrap_or(0)
}

/// Orders `items` around their median lower bound along `axis`, and says where to cut them. Equal
/// bounds stay together, unless that would leave less than an eighth on one side.
fn partition(items: &mut [Item<'_>], axis: usize, keys: &mut Vec<f64>) -> usize {
    let (len, middle) = (items.len(), items.len() / 2);
    keys.clear();
    keys.extend(items.iter().map(|(_, row)| row[axis].inf()));
    let median = *keys.select_nth_unstable_by(middle, f64::total_cmp).1;
    let (mut below, mut next, mut above) = (0, 0, len);
    while next < above {
        let key = items[next].1[axis].inf();
        if key > median {
            above -= 1;
            items.swap(next, above);
        } else {
            if key < median {
                items.swap(next, below);
                below += 1;
            }
            next += 1;
        }
    }
    let cut = if below >= len - above { below } else { above };
    if cut.min(len - cut) >= len / 8 {
        cut
    } else {
        middle
    }
}
