//! Starts an optimisation.

#[cfg(feature = "alloc")]
use super::Search;
use super::request::Request;
use super::{Optimum, Storage};
use crate::error::{Error, ErrorKind};
use crate::interval::Interval;
use crate::model::{Model, Shared};
#[cfg(feature = "alloc")]
use crate::search::goal::Lazy;
use crate::search::goal::{Minimize, Tolerance};
use crate::search::{Job, Memory, Settings, Splitting, Step, Stop, Tree, algorithm};

/// The tolerance ends an optimisation long before its boxes are this narrow. If it does not, they are
/// within some hundred roundings of a point.
const EPSILON: f64 = 1e-15;
const RELATIVE_EPSILON: f64 = 1e-13;
/// Near-optimal designs are judged against an optimum that is known to this share of their margin.
#[cfg(feature = "alloc")]
const SHARE_OF_MARGIN: f64 = 0.02;

#[cfg(feature = "alloc")]
pub(super) fn optimize<M: Model>(request: &Request<'_, M>) -> Result<Optimum<'static, M>, Error> {
    let (mut tree, mut goal) = empty(request)?;
    tree.start(&[])?;
    let stop = run_on_heap(request, &mut tree, &mut goal)?;
    Ok(Optimum::new(request.model.program(), tree, goal, stop))
}

pub(super) fn optimize_in<'s, M: Model, const CAPACITY: usize>(
    request: &Request<'_, M>,
    storage: &'s mut Storage<M, CAPACITY>,
) -> Result<Optimum<'s, M>, Error> {
    crate::linking::turn_all_on();
    request.check_portable()?;
    let program = objective_program(request)?;
    let memory = storage.memory(request.model, &program);
    let (mut tree, mut goal) = build(&program, &request.write_params(), &request.settings, memory)?;
    tree.start(&[])?;
    tree.budget.clock.start();
    goal.begin(&mut tree, request.settings.seeds);
    let stop = run(&mut tree, &mut goal);
    Ok(Optimum::new(request.model.program(), tree, goal, stop))
}

#[cfg(feature = "alloc")]
pub(super) fn search_near_optimum<M: Model>(
    request: &Request<'_, M>,
    absolute: f64,
    relative: f64,
) -> Result<(Optimum<'static, M>, Search<'static, M>), Error> {
    let margin = Tolerance { absolute, relative };
    if !margin.is_valid() || absolute + relative == 0.0 {
        let complaint = "must be finite, not negative, and not 0 in both parts";
        return Err(Error::new(ErrorKind::Setting, "the margin", complaint));
    }
    request.settings.check()?;
    let (mut tighter, usual) = (
        request.clone(),
        request.settings.tolerance.unwrap_or(Tolerance::DEFAULT),
    );
    let settings = &mut tighter.settings;
    (
        settings.epsilon,
        settings.epsilons,
        settings.relative_epsilon,
    ) = (None, &[], None);
    settings.tolerance = Some(Tolerance {
        // With no absolute margin, an optimum of 0 would never be enclosed well enough.
        absolute: usual.absolute.min(if absolute > 0.0 {
            SHARE_OF_MARGIN * absolute
        } else {
            f64::MAX
        }),
        relative: usual.relative.min(SHARE_OF_MARGIN * relative),
    });
    let optimum = optimize(&tighter)?;
    let cut = margin.above(optimum.goal.standing().floor);
    let mut tree = tree_under(request, cut)?;
    tree.start(request.settings.seeds)?;
    if !cut.is_finite() {
        tree.frontier.clear();
    }
    let mut goal = Lazy::on_heap(Job::Sample, &request.settings, &mut tree);
    // The set may be too small for any other start to find.
    if let (Lazy::Guided(guided), Some((best, _))) = (&mut goal, optimum.goal.best()) {
        guided
            .guide
            .walk_from(&alloc::vec::Vec::from_iter(best.iter().map(|x| x.mid())));
    }
    Ok((optimum, Search::new(tree, goal)))
}

/// An empty tree for a search among the solutions that cost at most `cut`.
#[cfg(feature = "alloc")]
pub(super) fn tree_under<M: Model>(
    request: &Request<'_, M>,
    cut: f64,
) -> Result<Tree<'static>, Error> {
    let (program, mut settings) = (objective_program(request)?, request.settings.clone());
    settings.cut = Some(cut);
    Tree::new(
        &program,
        &request.write_params(),
        &settings,
        Job::Sample,
        request.heap_for(&program)?,
    )
}

fn objective_program<M: Model>(request: &Request<'_, M>) -> Result<Shared, Error> {
    let complaint = "has no objective: give it a `minimize` or a `maximize`";
    let program = request.model.program().with_objective.clone();
    program.ok_or_else(|| Error::new(ErrorKind::Objective, "the model", complaint))
}

/// An empty tree on the heap, and its goal.
#[cfg(feature = "alloc")]
pub(crate) fn empty<M: Model>(
    request: &Request<'_, M>,
) -> Result<(Tree<'static>, Minimize<'static>), Error> {
    let program = objective_program(request)?;
    build_on_heap(
        &program,
        &request.write_params(),
        &request.settings,
        request.heap_for(&program)?,
    )
}

/// Works on the boxes of `tree`, on the threads that were asked for.
#[cfg(feature = "alloc")]
pub(super) fn run_on_heap<M: Model>(
    request: &Request<'_, M>,
    tree: &mut Tree<'_>,
    goal: &mut Minimize<'_>,
) -> Result<Stop, Error> {
    tree.budget.clock.start();
    goal.begin(tree, request.settings.seeds);
    #[cfg(feature = "threads")]
    if let threads @ 2.. = request.thread_count() {
        let (program, settings) = (&objective_program(request)?, &request.settings);
        let memories = (0..threads).map(|_| request.heap_for(program));
        let memories = std::sync::Mutex::new(memories.collect::<Result<alloc::vec::Vec<_>, _>>()?);
        let mut params = alloc::vec![Interval::EMPTY; program.params];
        request.write_params()(&mut params);
        let stop = crate::search::threads::minimize(tree, goal, threads, &|| {
            let memory = memories
                .lock()
                .ok()
                .and_then(|mut it| it.pop())
                .expect("there is one for each thread");
            build_on_heap(
                program,
                &|out| out.copy_from_slice(&params),
                settings,
                memory,
            )
        });
        tree.budget.clock.pause();
        return stop;
    }
    Ok(run(tree, goal))
}

/// With no constraint, lanes of cheap boxes outrun the stronger contractors.
fn is_constrained(program: &Shared) -> bool {
    program.constraints.len() > 1
}

/// An empty tree and its goal.
fn build<'s>(
    program: &Shared,
    write_params: &dyn Fn(&mut [Interval]),
    given: &Settings<'_>,
    mut memory: Memory<'s>,
) -> Result<(Tree<'s>, Minimize<'s>), Error> {
    given.check()?;
    let mut settings = given.clone();
    if settings.epsilon.is_none() {
        settings.epsilon = Some(EPSILON);
        settings.relative_epsilon.get_or_insert(RELATIVE_EPSILON);
    }
    settings.splitting.get_or_insert(Splitting::Smear);
    let contractors = &mut settings.contractors;
    contractors.relaxation = Some(false);
    contractors.shaving.get_or_insert(is_constrained(program));
    contractors
        .mean_value
        .get_or_insert(is_constrained(program));
    (settings.cut, settings.gap) = (Some(f64::INFINITY), None);
    let (lanes, tolerance) = (
        memory.engine.get().lanes(),
        given.tolerance.unwrap_or(Tolerance::DEFAULT),
    );
    let goal = Minimize::new(program, lanes, tolerance, &mut memory.pool);
    let mut tree = Tree::new(program, write_params, &settings, Job::Minimize, memory)?;
    tree.pruner.schedule.how.finds_inner = false;
    Ok((tree, goal))
}

#[cfg(feature = "alloc")]
fn build_on_heap(
    program: &Shared,
    write_params: &dyn Fn(&mut [Interval]),
    settings: &Settings<'_>,
    memory: Memory<'static>,
) -> Result<(Tree<'static>, Minimize<'static>), Error> {
    let (tree, mut goal) = build(program, write_params, settings, memory)?;
    goal.equip(
        &tree,
        settings
            .contractors
            .relaxation
            .or(is_constrained(program).then_some(true)),
    );
    Ok((tree, goal))
}

/// The clock must be running, and is paused at the end.
fn run(tree: &mut Tree<'_>, goal: &mut Minimize<'_>) -> Stop {
    loop {
        if let Step::Stopped(stop) = algorithm::step(tree, goal) {
            tree.budget.clock.pause();
            return stop;
        }
    }
}
