//! Takes up a saved search or paving.

use alloc::vec::Vec;

use super::optimize::tree_under;
use super::request::Request;
use super::{Paving, Search};
use crate::error::Error;
use crate::model::Model;
use crate::save::{Checkpoint, Kind, Snapshot, order_parts};
use crate::search::goal::Lazy;
use crate::search::{Cover, Job, Runs, Stop, Tree, adopt};

pub(super) fn search<M: Model>(
    request: &Request<'_, M>,
    checkpoint: &Checkpoint,
) -> Result<Search<'static, M>, Error> {
    let saved = checkpoint.open()?;
    let job = match saved.kind {
        Kind::Search(job) => job,
        Kind::NearOptimum => Job::Sample,
        kind => return Err(kind.mismatch()),
    };
    // The seeds are among the saved samples.
    let (params, memory) = (request.write_params(), request.heap()?);
    let mut tree = match saved.cut {
        Some(cut) => tree_under(request, cut)?,
        None => Tree::new(
            &request.model.program(),
            &params,
            &request.settings,
            job,
            memory,
        )?,
    };
    saved.hand_over(&mut tree)?;
    adopt::open(&mut tree, &saved.open)?;
    let mut goal = Lazy::on_heap(job, &request.settings, &mut tree);
    goal.restore(&saved.guide, &tree);
    Ok(Search::new(tree, goal))
}

pub(super) fn paving<M: Model>(
    request: &Request<'_, M>,
    checkpoint: &Checkpoint,
) -> Result<Paving<M>, Error> {
    let saved = checkpoint.open()?.into_paving()?;
    let lineage = saved.lineage.clone();
    let (tree, solutions) = take_over(request, &[saved])?;
    let mut paving = Paving::new(request.model.program(), request.fill(tree, solutions)?);
    paving.lineage = lineage;
    Ok(paving)
}

pub(super) fn merge<M: Model>(
    request: &Request<'_, M>,
    parts: &[Checkpoint],
) -> Result<Paving<M>, Error> {
    let parts = parts.iter().map(|part| part.open()?.into_paving());
    let mut parts = parts.collect::<Result<Vec<_>, _>>()?;
    let lineage = order_parts(&mut parts)?;
    let (tree, solutions) = take_over(request, &parts)?;
    let mut stops = parts.iter().map(|part| part.stop);
    let stop = stops.find(|&stop| stop != Stop::Complete);
    let mut paving = Paving::new(
        request.model.program(),
        Cover::new(&tree, solutions, stop.unwrap_or(Stop::Complete)),
    );
    paving.lineage = lineage;
    Ok(paving)
}

/// A tree with the pending boxes of `pavings`, and their solutions.
fn take_over<M: Model>(
    request: &Request<'_, M>,
    pavings: &[Snapshot],
) -> Result<(Tree<'static>, Runs), Error> {
    let (mut tree, mut solutions) = (request.tree(Job::Pave, request.heap()?)?, Runs::default());
    tree.frontier.clear();
    for paving in pavings {
        solutions.push(paving.hand_over(&mut tree)?);
        adopt::open(&mut tree, &paving.open)?;
    }
    Ok((tree, solutions))
}
