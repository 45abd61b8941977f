//! `ncsp solve`.

use std::io::{self, Write};

use clap::Args;
use ncsp::{Loaded, Paving, Solver, Status, Stop};
#[cfg(feature = "mpi")]
use ncsp_mpi::Ranks;

#[cfg(feature = "mpi")]
use super::cluster;
use super::dispatch::{self, Work};
use super::job::Job;
use crate::checkpoint::Checkpoints;
use crate::exit::{self, Exit, Result};
use crate::model::has_objective;
use crate::mpi::Mpi;
use crate::output::{self, Format};

/// Text lists any number of proved roots and single points. More than this many other boxes are a
/// region or a curve, of which the hull tells a reader more.
const MOST_LISTED: usize = 20;

#[derive(Args)]
pub struct Solve {
    /// List every final box in text, however many there are
    #[arg(long)]
    all: bool,

    #[command(flatten)]
    job: Job,
    #[command(flatten)]
    checkpoints: Checkpoints,
    #[command(flatten)]
    mpi: Mpi,
}

impl Work for Solve {
    fn alone(&self) -> Result<Exit> {
        let model = self.job.prepare(Some(&self.checkpoints))?;
        if has_objective(&model) {
            self.job
                .output
                .remark("note: this ignores the objective, which `ncsp optimize` takes");
        }
        let paving = self.job.run(
            &model,
            |progress| progress.settled,
            |solver| self.pave(&solver),
        )?;
        let saved = self.checkpoints.save(|| paving.checkpoint());
        Ok(self.deliver(&model, &paving, saved))
    }

    #[cfg(feature = "mpi")]
    fn on_ranks(&self, ranks: &Ranks, model: &Loaded, solver: Solver<'_, Loaded>) -> Result<Exit> {
        let solved = ranks.solve(&solver)?;
        Ok(match solved.whole() {
            Some(paving) => self.deliver(model, paving, cluster::saved(solved.save_error())),
            None if solved.is_gathered() => Exit::Complete,
            None => cluster::stream(&solved, &self.job.output, self.all),
        })
    }
}

impl Solve {
    pub fn run(&self) -> Result<Exit> {
        dispatch::run(self, &self.job, &self.checkpoints, &self.mpi)
    }

    fn pave(&self, solver: &Solver<'_, Loaded>) -> Result<Paving<Loaded>> {
        let resumed = self.checkpoints.resume(|parts| match parts {
            [whole] => solver.resume(whole),
            _ => solver.resume(&solver.merge(parts)?.checkpoint()),
        });
        match resumed? {
            Some(paving) => Ok(paving),
            None => Ok(solver.solve()?),
        }
    }

    /// The files come first, since the reader of a pipe may take any time.
    fn deliver(&self, model: &Loaded, paving: &Paving<Loaded>, saved: Result<()>) -> Exit {
        let output = &self.job.output;
        let writes = [
            saved,
            output.plot(model, |axes| paving.plot(axes)),
            output::print(|out| match output.format {
                Format::Text => self.text(out, paving),
                Format::Csv => paving.write_csv(out),
                Format::Json => paving.write_json(out),
            }),
        ];
        output.remark(format_args!("{}: {}", paving.stop(), paving.statistics()));
        if output.format == Format::Text && !self.is_listed(paving) {
            output
                .remark("help: `--all` or `--format csv` lists the boxes, and `--plot` draws them");
        }
        if !paving.is_complete() {
            output.remark(self.advice(paving));
        }
        exit::conclude(paving.stop(), writes)
    }

    fn is_listed(&self, paving: &Paving<Loaded>) -> bool {
        let mut others = paving.solutions().filter(|it| {
            it.status() != Status::Unique && it.intervals().iter().any(|side| side.wid() > 0.0)
        });
        self.all || others.nth(MOST_LISTED).is_none()
    }

    fn text(&self, out: &mut dyn Write, paving: &Paving<Loaded>) -> io::Result<()> {
        let (output, is_listed) = (&self.job.output, self.is_listed(paving));
        output.text(out, paving, is_listed)?;
        if !is_listed && paving.solutions().any(|it| it.status() == Status::Inner) {
            write!(out, "  volume: ")?;
            output.text(out, paving.volume(), false)?;
        }
        Ok(())
    }

    fn advice(&self, paving: &Paving<Loaded>) -> &'static str {
        if paving.stop() == Stop::Memory && paving.solutions().len() > paving.pending().len() {
            "help: the solutions need too many boxes: raise `--epsilon`, or use `ncsp sample`"
        } else if self.checkpoints.is_saving() {
            "help: to go on, repeat the command with `--resume` and the saved file"
        } else {
            "help: the pending boxes may hold more solutions; `--save` lets a later run go on"
        }
    }
}
