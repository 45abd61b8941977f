//! The boxes of a paving, grouped where they touch.

use alloc::vec::Vec;
use core::fmt;

use super::extent::{boxes, hull};
use crate::components::components;
use crate::interval::{Interval, interval};
use crate::model::{Model, Shared};
use crate::prove::Status;
use crate::solver::{Paving, Solution};

/// Boxes of a [`Paving`] that are linked by touching. See [`Paving::clusters`].
pub struct Cluster<'p, M: Model> {
    /// The final boxes, then the pending ones.
    boxes: Vec<(&'p [Interval], Status)>,
    finals: usize,
    program: &'p Shared,
    hull: Solution<M>,
}

/// Links the boxes that are at most `distance` apart.
pub(super) fn group<M: Model>(paving: &Paving<M>, distance: f64) -> Vec<Cluster<'_, M>> {
    let (boxes, finals): (Vec<_>, _) = (boxes(paving).collect(), paving.solutions().len());
    let mut stretched = Vec::with_capacity(boxes.len() * paving.program.variables.len());
    for (index, &(row, status)) in boxes.iter().enumerate() {
        let is_crumb = index < finals && !status.is_proved();
        stretched.extend(
            row.iter()
                .zip(&paving.cover.resolution)
                .map(|(&side, &epsilon)| {
                    let reach = if is_crumb { epsilon } else { 0.0 };
                    side + interval(-reach, reach + distance)
                }),
        );
    }
    let rows: Vec<_> = stretched.chunks(paving.program.variables.len()).collect();
    let cluster = |members: Vec<usize>| {
        let boxes: Vec<_> = members.iter().map(|&index| boxes[index]).collect();
        Some(Cluster {
            program: &paving.program,
            hull: hull(&paving.program, boxes.iter().copied())?,
            finals: members.partition_point(|&index| index < finals),
            boxes,
        })
    };
    components(&rows).into_iter().filter_map(cluster).collect()
}

impl<M: Model> Cluster<'_, M> {
    /// The smallest box that holds the cluster. Its status is as for [`Paving::hull`].
    pub fn hull(&self) -> &Solution<M> {
        &self.hull
    }

    /// The final boxes.
    pub fn solutions(&self) -> impl ExactSizeIterator<Item = Solution<M>> + Clone {
        typed(self.program, &self.boxes[..self.finals])
    }

    /// The boxes that a limit left open.
    pub fn pending(&self) -> impl ExactSizeIterator<Item = Solution<M>> + Clone {
        typed(self.program, &self.boxes[self.finals..])
    }
}

fn typed<M: Model>(
    program: &Shared,
    boxes: &[(&[Interval], Status)],
) -> impl ExactSizeIterator<Item = Solution<M>> + Clone {
    boxes
        .iter()
        .map(|&(row, status)| Solution::new(program, row, status))
}

impl<M: Model> Clone for Cluster<'_, M> {
    fn clone(&self) -> Self {
        Self {
            program: self.program,
            boxes: self.boxes.clone(),
            hull: self.hull.clone(),
            finals: self.finals,
        }
    }
}

impl<M: Model> fmt::Debug for Cluster<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cluster")
            .field("hull", &self.hull)
            .field("boxes", &self.boxes.len())
            .finish()
    }
}
