//! The ranks of a job, and the course of a run on them.

use std::fmt::{self, Display};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use ncsp_core::ranks::{Report, Rounds, Share};
use ncsp_core::{Model, Solver};

use crate::exchange::Exchange;
use crate::link::{BYTES, Link};
use crate::rounds::{Lead, round};
use crate::{Distributed, Error, Optimized, file};

/// About a million boxes of four variables.
const GATHER_LIMIT: usize = 64 << 20;

/// All the processes that `mpirun` or `srun` started.
///
/// Each must make the same calls in the same order, on the thread that made this value. Of the
/// settings here, those of rank 0 count, and only it touches a file.
pub struct Ranks {
    link: Link,
    save: Option<(PathBuf, Duration)>,
    resume: Option<PathBuf>,
    gather_limit: usize,
}

impl Ranks {
    /// Starts MPI unless the program has, and then ends it when dropped. MPI starts only once in a
    /// process.
    pub fn world() -> Self {
        Self {
            link: Link::open(),
            save: None,
            resume: None,
            gather_limit: GATHER_LIMIT,
        }
    }

    /// The number of this process, from 0.
    pub fn rank(&self) -> usize {
        self.link.rank() as usize
    }

    /// Saves a run to `path` at its start, then at this `interval`, and when it stops for any
    /// reason. The file is replaced atomically.
    pub fn save(mut self, path: impl Into<PathBuf>, interval: Duration) -> Self {
        self.save = Some((path.into(), interval));
        self
    }

    /// Goes on from what any number of ranks saved, or from one checkpoint in JSON.
    pub fn resume(mut self, path: impl Into<PathBuf>) -> Self {
        self.resume = Some(path.into());
        self
    }

    /// Boxes that take more than this in all stay on their ranks. The default is 64 MiB.
    pub fn gather_limit(mut self, bytes: usize) -> Self {
        self.gather_limit = bytes;
        self
    }

    /// Makes a failure on one rank, in reading its input say, a failure on all. A rank that simply
    /// returned would leave the others waiting.
    ///
    /// # Errors
    ///
    /// The message of the first rank whose `result` is an error.
    pub fn agree<T>(&self, result: Result<T, impl Display>) -> Result<T, Error> {
        self.link.agree(result)
    }

    /// As [`Solver::solve`], with the solver's threads in each rank. A limit or a cancel flag that
    /// strikes on one rank stops all. The memory limit is each rank's own, the limit on splits is
    /// shared out evenly, and only rank 0 reports progress.
    ///
    /// # Errors
    ///
    /// As for [`Solver::solve`] and [`Solver::resume`]; or the ranks differ in their release, model,
    /// params or settings; or a file cannot be read, or written at the start.
    pub fn solve<M: Model>(&self, solver: &Solver<'_, M>) -> Result<Distributed<'_, M>, Error> {
        let (link, plan) = (&self.link, self.plan());
        let place = (link.rank(), link.ranks());
        let mut share = link.agree(Share::new(solver, place, plan.resumes))?;
        let (whole, saved) = self.run(&mut share, &plan)?;
        let is_gathered = whole.bytes() <= plan.gather_limit;
        self.gather(&share, is_gathered);
        let part = link.agree(share.finish(solver, &whole, is_gathered))?;
        Ok(Distributed::new(
            link,
            part,
            &whole,
            is_gathered,
            saved.err(),
        ))
    }

    /// As [`Solver::optimize`], in rounds. Each begins with an even deal of the open boxes and the
    /// best solution so far, from rank 0, which holds them all. The other ranks get `None`.
    ///
    /// # Errors
    ///
    /// As for [`solve`](Self::solve), or the model has no objective.
    pub fn optimize<M: Model>(
        &self,
        solver: &Solver<'_, M>,
    ) -> Result<Option<Optimized<M>>, Error> {
        let link = &self.link;
        let (mut rounds, identity) = link.agree(Rounds::new(solver))?;
        self.compare(&identity)?;
        let interval = self.save.as_ref().map_or(Duration::MAX, |save| save.1);
        let save = |lead: &Lead<M>| match &self.save {
            Some((path, _)) => file::save_whole(&lead.whole.checkpoint(), path),
            None => Ok(()),
        };
        let lead = (link.rank() == 0).then(|| {
            let whole = match &self.resume {
                Some(path) => file::read_whole(path, |parts| rounds.start(Some(parts)))?,
                None => rounds
                    .start(None)
                    .map_err(|error| Error(error.to_string()))?,
            };
            let lead = Lead::new(whole, interval);
            save(&lead).map(|()| lead)
        });
        let (mut lead, mut saved_at) = (link.agree(lead.transpose())?, Instant::now());
        while link.broadcast(0, vec![lead.as_ref().is_some_and(|it| it.has_ended).into()]) == [0] {
            if let Some(lead) = lead.as_ref().filter(|_| saved_at.elapsed() >= interval) {
                // A failure is reported if it lasts to the end.
                (_, saved_at) = (save(lead), Instant::now());
            }
            round(link, &mut rounds, lead.as_mut())?;
        }
        Ok(lead.map(|lead| Optimized {
            save_error: save(&lead).err(),
            optimum: lead.whole,
        }))
    }

    fn plan(&self) -> Plan {
        let limit = (self.gather_limit as u64).to_le_bytes();
        let own = [
            &[self.save.is_some().into(), self.resume.is_some().into()],
            &limit[..],
        ]
        .concat();
        let first = self.link.broadcast(0, own);
        Plan {
            saves: first[0] > 0,
            resumes: first[1] > 0,
            gather_limit: first[2..]
                .iter()
                .rfold(0, |limit, &byte| limit << 8 | u64::from(byte)),
        }
    }

    /// Works to the end. Returns the last report, and how the last save went: a disk that fills up
    /// is no reason to give up the work.
    fn run(&self, share: &mut Share, plan: &Plan) -> Result<(Report, Result<(), Error>), Error> {
        let link = &self.link;
        self.compare(&share.identity())?;
        if plan.resumes {
            file::load(link, share, &self.resume.clone().unwrap_or_default())?;
        }
        let (path, interval) = self.save.clone().unwrap_or((PathBuf::new(), Duration::MAX));
        let save = |whole: &Report| match plan.saves {
            true => file::save(link, share, whole, &path),
            false => Ok(()),
        };
        let mut exchange = Exchange::new(link, share);
        save(&exchange.exact_report())?;
        loop {
            let whole = exchange.work(Instant::now().checked_add(interval));
            let saved = save(&whole);
            if whole.stop().is_some() {
                share.hear(&whole, true);
                return Ok((whole, saved));
            }
        }
    }

    /// Refuses a rank that was not given the problem of rank 0.
    fn compare(&self, identity: &[(&str, u64)]) -> Result<(), Error> {
        let own = identity.iter().flat_map(|(_, digest)| digest.to_le_bytes());
        let first = self.link.broadcast(0, own.collect());
        let mut first = first.chunks(size_of::<u64>());
        let differs = |(_, digest): &&(_, u64)| first.next() != Some(&digest.to_le_bytes());
        self.link.agree(match identity.iter().find(differs) {
            None => Ok(()),
            Some((name, _)) => Err(format!("it differs from rank 0 in its {name}")),
        })
    }

    /// Moves the roots to rank 0, or else `everything`.
    fn gather(&self, share: &Share, everything: bool) {
        let link = &self.link;
        match link.rank() {
            0 => (1..link.ranks()).for_each(|rank| share.take(&link.receive(rank, BYTES))),
            _ => link.send(0, BYTES, &share.give_results(everything)),
        }
    }
}

impl fmt::Debug for Ranks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ranks")
            .field("save", &self.save)
            .field("resume", &self.resume)
            .field("gather_limit", &self.gather_limit)
            .finish_non_exhaustive()
    }
}

/// What rank 0 was asked to do.
struct Plan {
    saves: bool,
    resumes: bool,
    gather_limit: u64,
}
