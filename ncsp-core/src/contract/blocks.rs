//! The block-triangular form of a square system (Dulmage and Mendelsohn).
//!
//! Each block is a square system of its own once the earlier blocks are solved. Splitting one block
//! at a time adds up their search trees, where splitting all in turn would multiply them.

use alloc::vec;
use alloc::vec::Vec;

use super::precision::{Precision, has_many_digits};
use crate::interval::Interval;
use crate::model::{NONE, Program};

/// Bounds the search for a matching, in visits per entry of the Jacobian.
const MOST_VISITS: usize = 64;

pub(super) struct Blocks {
    /// For each unknown, the position of its block, and `NONE` for other variables.
    positions: Vec<u32>,
}

impl Blocks {
    /// `None` if the system is not square, or has one block only.
    pub fn new(program: &Program) -> Option<Self> {
        let solved_by = program.is_square().then(|| matching(program))??;
        let mut solves = vec![NONE; program.constraints.len()];
        for (variable, &equation) in (0..).zip(&solved_by).filter(|it| *it.1 != NONE) {
            solves[equation as usize] = variable;
        }
        // Kosaraju's algorithm, on the graph in which an unknown leads to those that depend on it.
        let unknowns = (0..solved_by.len()).filter(|&variable| solved_by[variable] != NONE);
        let (mut is_seen, mut finished) = (vec![false; solved_by.len()], Vec::new());
        for start in unknowns {
            let dependants = |variable| {
                program
                    .users(variable)
                    .iter()
                    .map(|&equation| solves[equation as usize])
            };
            finish_from(start, dependants, &mut is_seen, &mut finished);
        }
        is_seen.iter_mut().for_each(|it| *it = !*it);
        let (mut positions, mut block, mut count) = (vec![NONE; solved_by.len()], Vec::new(), 0);
        for &start in finished.iter().rev() {
            let inputs =
                |variable: usize| program.scope(solved_by[variable] as usize).iter().copied();
            finish_from(start, inputs, &mut is_seen, &mut block);
            let position = count;
            count += u32::from(!block.is_empty());
            block
                .drain(..)
                .for_each(|variable| positions[variable] = position);
        }
        (count > 1).then_some(Self { positions })
    }

    /// Whether a variable is in the first block that is wide in `row`. Cutting a block to its last
    /// digits would only multiply the work on the later ones, so that is left to the end.
    pub fn due(&self, precision: &Precision<'_>, row: &[Interval]) -> impl Fn(usize) -> bool {
        let wide = (0..row.len()).filter(|&variable| {
            precision.is_wide(variable, row[variable]) && !has_many_digits(row[variable])
        });
        let first = wide.map(|variable| self.positions[variable]).min();
        move |variable| first.is_none_or(|first| [first, NONE].contains(&self.positions[variable]))
    }
}

/// Appends the vertices that are newly reached from `start`, each after all that it leads to.
fn finish_from<I: Iterator<Item = u32>>(
    start: usize,
    successors: impl Fn(usize) -> I,
    is_seen: &mut [bool],
    finished: &mut Vec<usize>,
) {
    if core::mem::replace(&mut is_seen[start], true) {
        return;
    }
    let mut path = vec![(start, successors(start))];
    while let Some((vertex, rest)) = path.last_mut() {
        match rest
            .map(|next| next as usize)
            .find(|&next| is_seen.get(next) == Some(&false))
        {
            Some(next) => {
                is_seen[next] = true;
                path.push((next, successors(next)));
            }
            None => {
                finished.push(*vertex);
                path.pop();
            }
        }
    }
}

/// For each unknown an equation of its own, by shortest augmenting paths.
fn matching(program: &Program) -> Option<Vec<u32>> {
    let n = program.variables.len();
    let (mut solved_by, mut solves) = (vec![NONE; n], vec![NONE; program.equations]);
    // For each variable, the search that last reached it, and from which equation.
    let (mut reached, mut queue) = (vec![(NONE, NONE); n], Vec::new());
    let mut visits = MOST_VISITS * program.entries();
    for root in 0..program.equations as u32 {
        queue.clear();
        queue.push(root);
        let mut position = 0;
        let mut variable = 'search: loop {
            let equation = *queue.get(position)?;
            position += 1;
            let scope = program.scope(equation as usize);
            visits = visits.checked_sub(scope.len())?;
            for variable in scope.iter().map(|&it| it as usize) {
                if reached[variable].0 != root && program.variables[variable].is_unknown() {
                    reached[variable] = (root, equation);
                    match solved_by[variable] {
                        NONE => break 'search variable as u32,
                        other => queue.push(other),
                    }
                }
            }
        };
        while variable != NONE {
            let equation = reached[variable as usize].1;
            solved_by[variable as usize] = equation;
            variable = core::mem::replace(&mut solves[equation as usize], variable);
        }
    }
    Some(solved_by)
}
