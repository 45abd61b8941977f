//! `Solver`: its settings, and the calls that hand them to `run`, `optimize` and `resume`.
//!
//! Setters are always inlined, so that a firmware's settings are [constants](crate::linking).

use core::fmt;

use super::link::link;
use super::request::Request;
#[cfg(feature = "alloc")]
use super::{Contractor, Paving, Trace};
use super::{Optimum, Search, Storage, optimize, run};
#[cfg(feature = "serde")]
use super::{resume, resume_optimum};
use crate::contract::Consistency;
#[cfg(feature = "alloc")]
use crate::contract::Table;
use crate::error::Error;
use crate::interval::Backend;
use crate::model::{Model, Point};
#[cfg(feature = "alloc")]
use crate::prove::Graphs;
#[cfg(feature = "serde")]
use crate::save::Checkpoint;
use crate::search::goal::Tolerance;
use crate::search::{Distance, Job, Settings, Splitting, Strategy};

/// Chooses how to solve a model, and then starts a search, a solve, a trace or an optimisation.
///
/// Every setting has a default that follows from the model's structure. Settings are checked when
/// the work starts, and a bad one gives an [`Error`] that names it.
///
/// Where a setting takes a variable's name, that is `"x"`, a whole array `"q"`, a row `"m[1]"` or
/// an element `"q[3]"`.
#[must_use = "a solver does nothing until it is asked to search or solve"]
pub struct Solver<'a, M: Model> {
    pub(crate) request: Request<'a, M>,
}

impl<M: Model> Clone for Solver<'_, M> {
    fn clone(&self) -> Self {
        Self {
            request: self.request.clone(),
        }
    }
}

impl<M: Model> fmt::Debug for Solver<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver")
            .field("model", &&*self.request.model.program().name)
            .finish_non_exhaustive()
    }
}

/// Precision, order and limits.
impl<'a, M: Model> Solver<'a, M> {
    /// A solver with default settings.
    #[inline(always)]
    pub fn new(model: &'a M) -> Self {
        let request = Request {
            model,
            settings: Settings::DEFAULT,
            forced: None,
            #[cfg(feature = "alloc")]
            table: None,
        };
        Self { request }
    }

    /// A box is final once every variable is narrower than this. The default is 1e-6.
    #[inline(always)]
    pub fn epsilon(mut self, epsilon: f64) -> Self {
        self.request.settings.epsilon = Some(epsilon);
        self
    }

    /// Gives the named variables an ε of their own.
    #[inline(always)]
    pub fn epsilons(mut self, epsilons: &'a [(&'a str, f64)]) -> Self {
        self.request.settings.epsilons = epsilons;
        self
    }

    /// A variable is also narrow enough once its width is below this share of its least magnitude.
    #[inline(always)]
    pub fn relative_epsilon(mut self, share: f64) -> Self {
        self.request.settings.relative_epsilon = Some(share);
        self
    }

    /// Lets a solve keep a box up to this wide, once it is proved that a manifold crosses it as the
    /// graph of a function, and that it holds a solution. Its status is `Exists`. The width may be
    /// infinite. By default only an inner box or a root is kept wider than ε.
    ///
    /// It applies to a model with some equations, but fewer than real variables. A search and a
    /// trace ignore it.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn proved_width(mut self, width: f64) -> Self {
        self.request.settings.graphs = Some(Graphs::up_to(width));
        self
    }

    /// The order of exploration. The default is `Dmdfs` for a search, and `Dfs` for a solve.
    #[inline(always)]
    pub fn strategy(mut self, strategy: Strategy) -> Self {
        self.request.settings.strategy = Some(strategy);
        self
    }

    /// Runs a solve or an optimisation on this many threads, up to 1024, or with 0 on one per core.
    /// The default is 1, and more need the `threads` feature.
    ///
    /// The solve covers the same set, and its limits apply to all threads together. If it
    /// completes, its boxes come in the same order on every run.
    ///
    /// A search stays on the calling thread, since each of its boxes depends on all before it. So
    /// does a solve under `Mdfs` or `Dmdfs`, or with [`stop_at_gap`](Self::stop_at_gap).
    #[inline(always)]
    pub fn threads(mut self, threads: usize) -> Self {
        self.request.settings.threads = threads;
        self
    }

    /// Stops after this many splits. A cut into k boxes counts as k − 1. In a search, a
    /// cut that the limit interrupts takes effect once the search goes on.
    #[inline(always)]
    pub fn max_splits(mut self, splits: u64) -> Self {
        self.request.settings.limits.splits = splits;
        self
    }

    /// Stops after this much work. Time between two calls of a search does not count.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub fn time_limit(mut self, limit: core::time::Duration) -> Self {
        self.request.settings.limits.time = Some(limit);
        self
    }

    /// Stops once the boxes held take this many bytes. Spare capacity may add a quarter.
    /// The default is 2 GiB, or 512 MiB on a 32-bit target.
    #[inline(always)]
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.request.settings.limits.memory = bytes;
        self
    }

    /// Stops when `flag` is set. A search continues once it is cleared.
    #[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
    #[inline(always)]
    pub fn cancel_flag(mut self, flag: alloc::sync::Arc<core::sync::atomic::AtomicBool>) -> Self {
        self.request.settings.limits.cancel = Some(flag);
        self
    }

    /// Stops once the [gap](Search::gap) is below this: every solution then lies that close
    /// to a box that was yielded.
    #[inline(always)]
    pub fn stop_at_gap(mut self, gap: f64) -> Self {
        self.request.settings.gap = Some(gap);
        self
    }

    /// Makes a search yield only boxes that are proved to hold a solution. The others stay among
    /// its pending boxes. A solve ignores this.
    #[inline(always)]
    pub fn proved_only(mut self, on: bool) -> Self {
        self.request.settings.proved_only = on;
        self
    }

    /// Whether a [search](Self::search) also projects points on the set with a local solver, and
    /// proves boxes around them. Dives alone get lost in sets of more than about five dimensions.
    ///
    /// It is on by default under `Dmdfs` and `Mdfs`, and with `false` they are exactly the paper's.
    /// A guided box may overlap a pending or a later one. A solve ignores this, and so does a
    /// search in a [`Storage`].
    #[inline(always)]
    pub fn guided(mut self, on: bool) -> Self {
        self.request.settings.guided = Some(on);
        self
    }

    /// Calls `callback` about ten times a second, and whenever the work stops.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub fn on_progress(
        mut self,
        callback: impl Fn(&crate::Progress) + Send + Sync + 'static,
    ) -> Self {
        self.request.settings.on_progress = Some(alloc::sync::Arc::new(callback));
        self
    }
}

/// The distance that spreads samples and measures the gap.
///
/// Along a variable that is still unbounded after one propagation, samples are spread in
/// `x / (1 + |x|)`. The gap is always a true distance.
impl<'a, M: Model> Solver<'a, M> {
    /// The norm. The default is Euclidean.
    #[inline(always)]
    pub fn distance(mut self, distance: Distance) -> Self {
        self.request.settings.ruler.norm = distance;
        self
    }

    /// Counts only the named variables. By default all count but the `aux` ones.
    #[inline(always)]
    pub fn distance_over(mut self, variables: &'a [&'a str]) -> Self {
        self.request.settings.ruler.over = Some(variables);
        self
    }

    /// Multiplies differences in the named variables.
    #[inline(always)]
    pub fn weights(mut self, weights: &'a [(&'a str, f64)]) -> Self {
        self.request.settings.ruler.weights = weights;
        self
    }

    /// Divides differences by the width of each variable's domain.
    #[inline(always)]
    pub fn scaled(mut self, on: bool) -> Self {
        self.request.settings.ruler.scaled = on;
        self
    }

    /// Known solutions that new samples keep away from. Each is an `[f64; N]`, in declaration order.
    /// For a loaded model, they lie one after another in a slice of `f64`.
    #[inline(always)]
    pub fn seeds(mut self, points: &'a [M::Point]) -> Self {
        self.request.settings.seeds = M::Point::flatten(points);
        self
    }
}

/// The algorithm. A *determined* model has at least as many equations as real variables.
impl<M: Model> Solver<'_, M> {
    /// Forces an arithmetic, instead of the fastest that the CPU has. Only a program that calls
    /// this compiles its model for inari.
    #[inline(always)]
    pub fn backend(mut self, backend: Backend) -> Self {
        self.request.forced = Some(backend);
        #[cfg(feature = "alloc")]
        {
            self.request.table =
                Some(Table::of::<M>(backend)).filter(|table| table.backend() == backend);
        }
        self
    }

    /// The choice of variable. The default is `Smear` for a determined model, and otherwise
    /// `LargestFirst`.
    #[inline(always)]
    pub fn splitting(mut self, splitting: Splitting) -> Self {
        self.request.settings.splitting = Some(splitting);
        self
    }

    /// Where to cut an interval, as a share of its width. The default is 0.47 for a determined
    /// model, and otherwise 0.5.
    #[inline(always)]
    pub fn cut_point(mut self, share: f64) -> Self {
        self.request.settings.cut_point = Some(share);
        self
    }

    /// Takes one box at a time and cuts it into this many, from 2 to 8. With 2, this is the
    /// paper's plain bisection. By default the search cuts so as to fill the SIMD lanes.
    #[inline(always)]
    pub fn pieces(mut self, pieces: usize) -> Self {
        self.request.settings.pieces = Some(pieces);
        self
    }

    /// How a constraint narrows its variables. The default is HC4.
    #[inline(always)]
    pub fn consistency(mut self, consistency: Consistency) -> Self {
        self.request.settings.contractors.consistency = consistency;
        self
    }

    /// Propagation goes on while a variable loses this share of its width. The default is 0.25.
    #[inline(always)]
    pub fn progress_ratio(mut self, share: f64) -> Self {
        self.request.settings.contractors.progress_ratio = Some(share);
        self
    }

    /// Also contracts a first-order form of each constraint in which a variable occurs several
    /// times. On by default, except for a determined model.
    #[inline(always)]
    pub fn mean_value(mut self, on: bool) -> Self {
        self.request.settings.contractors.mean_value = Some(on);
        self
    }

    /// Interval Newton, and with it the proofs `Exists` and `Unique`. On by default. It applies
    /// while equations times variables is at most 4 million.
    #[inline(always)]
    pub fn newton(mut self, on: bool) -> Self {
        self.request.settings.contractors.newton = Some(on);
        self
    }

    /// Adaptive shaving (3B and CID). On by default for a determined model.
    #[inline(always)]
    pub fn shaving(mut self, on: bool) -> Self {
        self.request.settings.contractors.shaving = Some(on);
        self
    }

    /// The linear relaxation. On by default for a determined model of up to 256 variables.
    /// It needs a heap, and applies while constraints times variables is at most 4 million.
    #[inline(always)]
    pub fn relaxation(mut self, on: bool) -> Self {
        self.request.settings.contractors.relaxation = Some(on);
        self
    }
}

/// Running.
impl<M: Model> Solver<'_, M> {
    /// Starts a lazy search, whose boxes are all narrower than ε or cannot be split.
    ///
    /// # Errors
    ///
    /// A bad setting, a param that is no real number, or an empty domain.
    #[cfg(feature = "alloc")]
    pub fn search(&self) -> Result<Search<'static, M>, Error> {
        run::search(&self.request)
    }

    /// Covers the whole solution set. Inner boxes stay whole, and a proved root appears once.
    ///
    /// # Errors
    ///
    /// As for [`search`](Self::search). A limit is no error: it gives an incomplete paving.
    #[cfg(feature = "alloc")]
    pub fn solve(&self) -> Result<Paving<M>, Error> {
        run::solve(&self.request)
    }

    /// Follows every curve of a model that has one more real variable than equations. Each comes
    /// once, as a polyline within ε of it. It runs on the calling thread.
    ///
    /// # Errors
    ///
    /// As for [`solve`](Self::solve), or the model has another number of variables, or an
    /// `Interval` param that is no single number.
    #[cfg(feature = "alloc")]
    pub fn trace(&self) -> Result<Trace<M>, Error> {
        run::trace(&self.request)
    }

    /// The contractors that a search would run, for use on boxes of your own.
    ///
    /// # Errors
    ///
    /// As for [`search`](Self::search).
    #[cfg(feature = "alloc")]
    pub fn contractor(&self) -> Result<Contractor<M>, Error> {
        let request = &self.request;
        request
            .tree(Job::Pave, request.heap()?)
            .map(Contractor::new)
    }

    /// Starts a lazy search that keeps everything in `storage` and never allocates. It runs on the
    /// portable back end.
    ///
    /// # Errors
    ///
    /// A bad setting, a param that is no real number, an empty domain, or a storage with no room
    /// for the first box and the seeds.
    #[inline(always)]
    pub fn search_in<'s, const CAPACITY: usize>(
        &self,
        storage: &'s mut Storage<M, CAPACITY>,
    ) -> Result<Search<'s, M>, Error> {
        link::<M>(&self.request.settings, Job::Sample, CAPACITY);
        self.request.check_portable()?;
        run::lazy_in(&self.request, Job::Sample, storage)
    }

    /// A complete solve in `storage`. Having nowhere to keep a paving, it yields the boxes one by
    /// one: inner boxes stay whole, and the default strategy is `Dfs`.
    ///
    /// # Errors
    ///
    /// As for [`search_in`](Self::search_in).
    #[inline(always)]
    pub fn solve_in<'s, const CAPACITY: usize>(
        &self,
        storage: &'s mut Storage<M, CAPACITY>,
    ) -> Result<Search<'s, M>, Error> {
        link::<M>(&self.request.settings, Job::Pave, CAPACITY);
        self.request.check_portable()?;
        run::lazy_in(&self.request, Job::Pave, storage)
    }
}

/// Optimising a model that has `minimize` or `maximize`.
impl<M: Model> Solver<'_, M> {
    /// The work ends once the optimum is enclosed to within `absolute`, or to within `relative` times
    /// its magnitude. The defaults are 1e-7 and 1e-3.
    pub fn objective_tolerance(mut self, absolute: f64, relative: f64) -> Self {
        self.request.settings.tolerance = Some(Tolerance { absolute, relative });
        self
    }

    /// Optimises with each equation relaxed to `abs(left - right) <= slack`. That allows an incumbent
    /// where equations are singular or redundant, so that no root can be proved. The default is 0.
    pub fn equation_slack(mut self, slack: f64) -> Self {
        self.request.settings.slack = slack;
        self
    }

    /// Encloses the global optimum, and finds a solution that is within the tolerance of it.
    ///
    /// [`seeds`](Self::seeds) are tried as first incumbents. The [`strategy`](Self::strategy), the
    /// distance and [`stop_at_gap`](Self::stop_at_gap) do not apply.
    ///
    /// # Errors
    ///
    /// As for [`search`](Self::search), or the model has no objective. A limit is no error: it gives
    /// a wider enclosure.
    #[cfg(feature = "alloc")]
    pub fn optimize(&self) -> Result<Optimum<'static, M>, Error> {
        optimize::optimize(&self.request)
    }

    /// Optimises in `storage`, and never allocates. It runs on the portable back end, without the
    /// linear relaxation and the local search, and depth first once the storage is half full.
    ///
    /// # Errors
    ///
    /// As for [`search_in`](Self::search_in), or the model has no objective.
    pub fn optimize_in<'s, const CAPACITY: usize>(
        &self,
        storage: &'s mut Storage<M, CAPACITY>,
    ) -> Result<Optimum<'s, M>, Error> {
        optimize::optimize_in(&self.request, storage)
    }

    /// Optimises, and starts a [`search`](Self::search) among the solutions that are within a margin
    /// of the optimum: `absolute`, or `relative` times its magnitude, whichever is more.
    ///
    /// The margin is measured from the near end of [`Optimum::value`], so every solution in the
    /// search is within it. The tolerance is tightened to a fiftieth of the margin, and only that
    /// much of its edge may be missed. If a limit stops the optimisation early, more is missed, or all.
    /// Limits apply to each of the two, and ε to the search alone.
    ///
    /// # Errors
    ///
    /// As for [`optimize`](Self::optimize), or the margin is negative, NaN or 0 in both parts.
    #[cfg(feature = "alloc")]
    pub fn search_near_optimum(
        &self,
        absolute: f64,
        relative: f64,
    ) -> Result<(Optimum<'static, M>, Search<'static, M>), Error> {
        optimize::search_near_optimum(&self.request, absolute, relative)
    }
}

/// Continuing from a [`Checkpoint`]. The limits on splits and time count from here, while the
/// statistics include the earlier work.
#[cfg(feature = "serde")]
impl<M: Model> Solver<'_, M> {
    /// Continues a saved search. With the same release and back end, it yields just what it would
    /// have yielded unbroken. A search from a [`Storage`] moves to the heap, where
    /// the [relaxation](Self::relaxation) may apply and change its boxes.
    ///
    /// # Errors
    ///
    /// As for [`search`](Self::search), or the checkpoint is corrupt, too new, that of a paving, or
    /// made with another model, other params or other settings. Only the limits, the progress
    /// callback, the threads and the back end may differ.
    pub fn resume_search(&self, checkpoint: &Checkpoint) -> Result<Search<'static, M>, Error> {
        resume::search(&self.request, checkpoint)
    }

    /// Continues a saved paving, or one part of it. The result includes the saved solutions.
    ///
    /// # Errors
    ///
    /// As for [`solve`](Self::solve), or the checkpoint is corrupt, too new, that of a search, or
    /// made with another model, other params or another ε. All other settings may differ.
    pub fn resume(&self, checkpoint: &Checkpoint) -> Result<Paving<M>, Error> {
        resume::paving(&self.request, checkpoint)
    }

    /// Joins the parts of one [split](Checkpoint::split), in any order, with no further solving.
    /// A root that several parts found appears once, and what a part left open is pending.
    ///
    /// # Errors
    ///
    /// As for [`resume`](Self::resume), or a part is missing, repeated or from another split.
    pub fn merge(&self, parts: &[Checkpoint]) -> Result<Paving<M>, Error> {
        resume::merge(&self.request, parts)
    }

    /// Continues a saved optimisation, or one part of it. [`seeds`](Self::seeds) are tried as
    /// incumbents, which is how one part learns of another's best solution.
    ///
    /// A part knows only its own boxes, so its lower bound stays that of the whole until the parts
    /// are merged.
    ///
    /// # Errors
    ///
    /// As for [`optimize`](Self::optimize), or the checkpoint is corrupt, too new, that of no
    /// optimisation, or made with another model, other params, another tolerance or another slack.
    pub fn resume_optimum(&self, checkpoint: &Checkpoint) -> Result<Optimum<'static, M>, Error> {
        resume_optimum::resume(&self.request, checkpoint)
    }

    /// Joins the parts of one [split](Checkpoint::split) of an optimisation, in any order, with no
    /// further solving. The result may be incomplete though every part is complete: a separable
    /// problem then goes on to its next group of variables.
    ///
    /// # Errors
    ///
    /// As for [`resume_optimum`](Self::resume_optimum), or a part is missing, repeated or from
    /// another split.
    pub fn merge_optimum(&self, parts: &[Checkpoint]) -> Result<Optimum<'static, M>, Error> {
        resume_optimum::merge(&self.request, parts)
    }
}
