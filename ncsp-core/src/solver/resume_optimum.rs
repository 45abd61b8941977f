//! Takes up a saved optimisation.

use alloc::vec::Vec;

use super::Optimum;
use super::optimize::{empty, run_on_heap};
use super::request::Request;
use crate::error::{Error, ErrorKind};
use crate::model::Model;
use crate::save::{Checkpoint, Kind, Snapshot, order_parts};
use crate::search::goal::Minimize;
use crate::search::{Stop, Tree};

pub(super) fn resume<M: Model>(
    request: &Request<'_, M>,
    checkpoint: &Checkpoint,
) -> Result<Optimum<'static, M>, Error> {
    let saved = checkpoint.open()?;
    let (mut tree, mut goal) = take_over(request, core::slice::from_ref(&saved))?;
    goal.is_share = !saved.lineage.is_empty();
    let stop = run_on_heap(request, &mut tree, &mut goal)?;
    let mut optimum = Optimum::new(request.model.program(), tree, goal, stop);
    optimum.lineage = saved.lineage;
    Ok(optimum)
}

pub(super) fn merge<M: Model>(
    request: &Request<'_, M>,
    parts: &[Checkpoint],
) -> Result<Optimum<'static, M>, Error> {
    let mut parts = parts
        .iter()
        .map(Checkpoint::open)
        .collect::<Result<Vec<_>, _>>()?;
    let lineage = order_parts(&mut parts)?;
    let (mut tree, mut goal) = take_over(request, &parts)?;
    goal.is_share = !lineage.is_empty();
    goal.begin(&mut tree, request.settings.seeds);
    let limit = parts
        .iter()
        .map(|part| part.stop)
        .find(|stop| !matches!(stop, Stop::Complete | Stop::Precision));
    let has_given_up =
        parts.iter().any(|part| part.stop == Stop::Precision) && !goal.standing().is_by_parts();
    let stop = limit.unwrap_or(if tree.frontier.has_open() && !has_given_up {
        Stop::Splits
    } else {
        Stop::Precision
    });
    let mut optimum = Optimum::new(request.model.program(), tree, goal, stop);
    optimum.lineage = lineage;
    Ok(optimum)
}

fn take_over<M: Model>(
    request: &Request<'_, M>,
    parts: &[Snapshot],
) -> Result<(Tree<'static>, Minimize<'static>), Error> {
    let (mut tree, mut goal) = empty(request)?;
    let mut first = None;
    for part in parts {
        let (Kind::Optimum, Some((standing, best))) = (part.kind, &part.incumbent) else {
            return Err(part.kind.mismatch());
        };
        part.hand_over(&mut tree)?;
        let program = &tree.pruner.evaluator.problem.program;
        if !standing.fits(program)
            || standing.part != *first.get_or_insert(standing.part)
            || standing.tolerance != goal.standing().tolerance
        {
            return Err(Error::new(
                ErrorKind::Corrupt,
                "the checkpoint is corrupt:",
                "its contents contradict each other",
            ));
        }
        let best = standing
            .status
            .is_proved()
            .then_some((&best[..], standing.status));
        goal.join(&mut tree, *standing, best, &part.open)?;
    }
    Ok((tree, goal))
}
