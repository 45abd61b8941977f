//! `ncsp optimize`.

use std::io::{self, Write};

use clap::Args;
use ncsp::{Interval, Loaded, Optimum, Plot, Progress, Solution, Solver, Stop};
#[cfg(feature = "mpi")]
use ncsp_mpi::Ranks;
use serde_json::Value;

#[cfg(feature = "mpi")]
use super::cluster;
use super::dispatch::{self, Work};
use super::job::Job;
use crate::checkpoint::Checkpoints;
use crate::exit::{self, Exit, Result};
use crate::mpi::Mpi;
use crate::output::{self, Format};
use crate::settings::Given;
use crate::units::{self, Tolerance};

#[derive(Args)]
pub struct Optimize {
    /// End once the optimum is known this well: 1e-6, 0.01% or both [default: 1e-7,0.1%]
    #[arg(long, value_name = "ABSOLUTE,RELATIVE", value_parser = units::tolerance, allow_hyphen_values = true)]
    objective_tolerance: Option<Tolerance>,

    /// Let each equation be off by this much, where they are singular or redundant [default: 0]
    #[arg(long, value_name = "SLACK", allow_hyphen_values = true)]
    equation_slack: Option<f64>,

    /// Also find different solutions that are this close to the optimum: 0.5, 5% or both
    #[arg(long, value_name = "MARGIN", value_parser = units::tolerance, allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["save", "resume", "mpi"])]
    margin: Option<Tolerance>,

    /// How many of those to find
    #[arg(short = 'n', long, value_name = "N", value_parser = units::count, requires = "margin", default_value_t = 20)]
    count: u64,

    #[command(flatten)]
    job: Job,
    #[command(flatten)]
    checkpoints: Checkpoints,
    #[command(flatten)]
    mpi: Mpi,
}

/// The optimum, the solutions near it, and why the work ended.
struct Found {
    optimum: Optimum<'static, Loaded>,
    near: Vec<Solution<Loaded>>,
    stop: Stop,
}

impl From<Optimum<'static, Loaded>> for Found {
    fn from(optimum: Optimum<'static, Loaded>) -> Self {
        Self {
            stop: optimum.stop(),
            optimum,
            near: Vec::new(),
        }
    }
}

impl Work for Optimize {
    fn alone(&self) -> Result<Exit> {
        let model = self.job.prepare(Some(&self.checkpoints))?;
        let share = |progress: &Progress| progress.settled;
        let found = self
            .job
            .run(&model, share, |solver| self.find(&self.apply(solver)))?;
        let saved = self.checkpoints.save(|| found.optimum.checkpoint());
        Ok(self.deliver(&model, &found, saved))
    }

    #[cfg(feature = "mpi")]
    fn on_ranks(&self, ranks: &Ranks, model: &Loaded, solver: Solver<'_, Loaded>) -> Result<Exit> {
        let Some(optimized) = ranks.optimize(&self.apply(solver))? else {
            return Ok(Exit::Complete);
        };
        let saved = cluster::saved(optimized.save_error());
        Ok(self.deliver(model, &Found::from(optimized.into_optimum()), saved))
    }
}

impl Optimize {
    pub fn run(&self) -> Result<Exit> {
        dispatch::run(self, &self.job, &self.checkpoints, &self.mpi)
    }

    fn apply<'a>(&self, solver: Solver<'a, Loaded>) -> Solver<'a, Loaded> {
        solver
            .given(self.equation_slack, Solver::equation_slack)
            .given(self.objective_tolerance, |solver, it| {
                solver.objective_tolerance(it.absolute, it.relative)
            })
    }

    fn find(&self, solver: &Solver<'_, Loaded>) -> Result<Found> {
        if let Some(margin) = self.margin {
            let (optimum, mut search) =
                solver.search_near_optimum(margin.absolute, margin.relative)?;
            let near = (0..self.count).zip(&mut search).map(|(_, it)| it).collect();
            let stop = search.stop().filter(|&it| it != Stop::Complete);
            let stop = stop.unwrap_or(optimum.stop());
            return Ok(Found {
                optimum,
                near,
                stop,
            });
        }
        let resumed = self.checkpoints.resume(|parts| match parts {
            [whole] => solver.resume_optimum(whole),
            _ => solver.resume_optimum(&solver.merge_optimum(parts)?.checkpoint()),
        });
        Ok(resumed?.map_or_else(|| solver.optimize(), Ok)?.into())
    }

    fn deliver(&self, model: &Loaded, found: &Found, saved: Result<()>) -> Exit {
        let (output, optimum) = (&self.job.output, &found.optimum);
        let boxes: Vec<_> = optimum.best().iter().chain(&found.near).cloned().collect();
        let writes = [
            saved,
            output.plot(model, |axes| Plot::new(axes, &boxes, optimum.pending())),
            output::print(|out| match output.format {
                Format::Text => self.text(out, found),
                Format::Csv => output.boxes(out, model, &boxes, Vec::new()),
                Format::Json => {
                    let mut object = Vec::new();
                    output.boxes(&mut object, model, &boxes, Vec::new())?;
                    write!(out, r#"{{"optimum":{},"#, json(optimum.value()))?;
                    out.write_all(&object[1..])
                }
            }),
        ];
        output.remark(format_args!("{}: {}", found.stop, optimum.statistics()));
        if output.format != Format::Text {
            output.remark(optimum.to_string().lines().next().unwrap_or_default());
        }
        if found.stop == Stop::Precision {
            output.remark(
                "help: bound the variables if the objective may be unbounded, try \
                 `--equation-slack 1e-8`, or raise `--objective-tolerance`",
            );
        }
        exit::conclude(found.stop, writes)
    }

    fn text(&self, out: &mut dyn Write, found: &Found) -> io::Result<()> {
        let output = &self.job.output;
        output.text(out, &found.optimum, true)?;
        found.near.iter().try_for_each(|near| {
            write!(out, "  near: ")?;
            output.text(out, near, true)
        })
    }
}

/// As the library writes bounds, and `null` for the empty set.
fn json(value: Interval) -> Value {
    let bounds = [value.inf(), value.sup()].map(|bound| match bound {
        f64::INFINITY => Value::from("Infinity"),
        f64::NEG_INFINITY => Value::from("-Infinity"),
        finite => Value::from(finite),
    });
    (!value.is_empty()).then_some(bounds).into()
}
