//! Starts a search, a solve or a trace.

use super::request::Request;
#[cfg(feature = "alloc")]
use super::{Paving, Trace};
use super::{Search, Storage};
use crate::error::Error;
use crate::model::Model;
use crate::search::goal::Lazy;
#[cfg(feature = "alloc")]
use crate::search::{Cover, Runs, Splitting};
use crate::search::{Job, Tree};
#[cfg(feature = "alloc")]
use crate::trace::Tracer;

#[cfg(feature = "alloc")]
pub(super) fn search<M: Model>(request: &Request<'_, M>) -> Result<Search<'static, M>, Error> {
    let mut tree = request.tree(Job::Sample, request.heap()?)?;
    let goal = Lazy::on_heap(Job::Sample, &request.settings, &mut tree);
    Ok(Search::new(tree, goal))
}

#[cfg(feature = "alloc")]
pub(super) fn solve<M: Model>(request: &Request<'_, M>) -> Result<Paving<M>, Error> {
    let tree = request.tree(Job::Pave, request.heap()?)?;
    Ok(Paving::new(
        request.model.program(),
        request.fill(tree, Runs::default())?,
    ))
}

#[cfg(feature = "alloc")]
pub(super) fn trace<M: Model>(request: &Request<'_, M>) -> Result<Trace<M>, Error> {
    let mut request = request.clone();
    (request.settings.graphs, request.settings.gap) = (None, None);
    // Charts are long in some variables and thin in others, and a box must fit in all.
    request.settings.splitting.get_or_insert(Splitting::Smear);
    let tree = request.tree(Job::Pave, request.heap()?)?;
    let resolution = tree.pruner.splitter.precision.finest_epsilon();
    let mut tracer = Tracer::new(&tree.pruner.evaluator, resolution)?;
    Ok(Trace {
        rest: Paving::new(request.model.program(), Cover::trace(tree, &mut tracer)),
        curves: tracer.into_curves(),
    })
}

pub(super) fn lazy_in<'s, M: Model, const CAPACITY: usize>(
    request: &Request<'_, M>,
    job: Job,
    storage: &'s mut Storage<M, CAPACITY>,
) -> Result<Search<'s, M>, Error> {
    let (program, settings) = (&request.model.program(), &request.settings);
    let memory = storage.memory(request.model, M::PROGRAM);
    // It is started where it is returned: each move would take a kilobyte of a firmware's stack.
    let mut search = Tree::new(program, &request.write_params(), settings, job, memory)
        .map(|tree| Search::new(tree, Lazy::new(job, settings)));
    if let Ok(it) = &mut search {
        it.tree.start(settings.seeds)?;
    }
    search
}
