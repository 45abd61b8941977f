//! The tables of a model's slices, loops, folds and families.

use std::collections::HashSet;

use ncsp_core::__private::{self as solver, Cell, LOOPS, LOOPS_SET_UP, List, NONE, Span};

use super::layout::{Function, Layout, field, param_name, span, spans};
use crate::ir::{Model, Node};
use crate::lower::{Atom, RowOperation};

/// `None` for a model that has none. Adds what each `Apply` computes to `functions`.
pub fn tables(
    model: &Model,
    layout: &Layout,
    functions: &mut Vec<Function>,
) -> Option<solver::Loops> {
    let lowered = layout.lowered;
    let rows = &lowered.constants.rows;
    let slices = model.params.iter().filter(|param| param.is_slice);
    let slices = slices
        .zip(&model.partners)
        .map(|(param, partner)| solver::Slice {
            row: field(&param_name(param), &param.declaration, param.scalar),
            follows: partner.unwrap_or(NONE),
        });
    let slices: List<_> = slices.collect();
    if slices.is_empty() && rows.operations.is_empty() && lowered.families.is_empty() {
        return None;
    }
    let mut owned = vec![Vec::new(); 1 + rows.loops.len()];
    for (index, operation) in rows.operations.iter().enumerate() {
        if !matches!(operation, RowOperation::Index(_)) {
            owned[rows.owner(index).map_or(0, |over| over as usize + 1)].push(index as u32);
        }
    }
    let owned_spans: Vec<_> = owned.iter().map(Vec::len).map(spans()).collect();
    let first_body = lowered.atoms.len() - rows.folds.len();
    let scopes: Vec<_> = lowered.atoms[first_body..]
        .iter()
        .map(|it| it.scope())
        .collect();
    let mut next_scope = spans();
    let folds = rows.folds.iter().enumerate().map(|(index, id)| {
        let Node::Fold(op, over, _) = model.nodes[id.0 as usize] else {
            unreachable!("only folds are listed");
        };
        let (atom, scope) = ((first_body + index) as u32, next_scope(scopes[index].len()));
        solver::Fold {
            op,
            over,
            atom,
            scope,
        }
    });
    let folds: List<_> = folds.collect();
    let (families, members) = families(layout);
    let searched = folds.iter().map(|it| it.over);
    let searched: HashSet<_> = searched.chain(families.iter().map(|it| it.over)).collect();
    let loops = (0..).zip(&rows.loops).map(|(over, it)| solver::Loop {
        start: layout.index(it.start),
        end: layout.index(it.end),
        index: layout.index(it.index),
        operations: owned_spans[over as usize + 1],
        parent: it.parent.unwrap_or(NONE),
        is_searched: searched.contains(&over),
    });
    let depth = lowered
        .families
        .iter()
        .map(|it| it.height)
        .fold(0, usize::max)
        + fold_height(model, layout);
    Some(solver::Loops {
        code: if depth > 0 { LOOPS } else { LOOPS_SET_UP },
        slices,
        operations: rows
            .operations
            .iter()
            .map(|&it| operation(layout, it, functions))
            .collect(),
        order: List::Owned(owned.concat()),
        once: owned_spans[0],
        loops: loops.collect(),
        folds,
        families,
        members,
        scopes: List::Owned(scopes.concat()),
        depth,
    })
}

fn operation(
    layout: &Layout,
    operation: RowOperation,
    functions: &mut Vec<Function>,
) -> solver::RowOperation {
    use solver::RowOperation::{Apply, End, Fold, Index, Read, Whole};
    match operation {
        RowOperation::Apply(operation) => {
            let (function, solver::Setup(evaluate, a, b)) = layout.operation(operation);
            functions.push(function);
            Apply(evaluate, a, b)
        }
        RowOperation::Index(_) => Index,
        RowOperation::Whole(a) => Whole(layout.index(a)),
        RowOperation::End(part, a) => End(part, layout.index(a)),
        RowOperation::Read {
            slice,
            row,
            offset,
            part,
        } => Read(Cell {
            slice,
            row: layout.index(row),
            offset,
            part,
        }),
        RowOperation::Fold(op, over, [body, ..]) => Fold(op, over, layout.index(body)),
    }
}

/// The formulas of the members follow those of the constraints.
fn families(layout: &Layout) -> (List<solver::Family>, List<Span>) {
    let lowered = layout.lowered;
    let (mut next_logic, mut next_members) = (spans(), spans());
    next_logic(lowered.constraints.iter().map(|it| it.logic.len()).sum());
    let families = lowered.families.iter().map(|it| solver::Family {
        least: layout.index(it.least),
        over: it.over.unwrap_or(NONE),
        members: next_members(it.members.len()),
        atoms: span(it.atoms.clone()),
        repeats: lowered.atoms[it.atoms.clone()].iter().any(Atom::repeats),
    });
    let members = lowered.families.iter().flat_map(|it| &it.members);
    (
        families.collect(),
        members.map(|logic| next_logic(logic.len())).collect(),
    )
}

/// How deep the folds nest that run as steps.
fn fold_height(model: &Model, layout: &Layout) -> usize {
    let mut heights: Vec<usize> = Vec::with_capacity(model.nodes.len());
    for node in &model.nodes {
        let below = node
            .operands()
            .map(|id| heights[id.0 as usize])
            .fold(0, usize::max);
        heights.push(below + usize::from(matches!(node, Node::Fold(..))));
    }
    let folds = layout.lowered.constants.rows.folds.iter();
    folds.map(|id| heights[id.0 as usize]).fold(0, usize::max)
}
