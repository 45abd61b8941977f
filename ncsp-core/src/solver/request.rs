//! A model with its settings, and the trees and memory that any work on them starts from.

#[cfg(feature = "alloc")]
use crate::contract::Table;
use crate::error::{Error, ErrorKind};
use crate::interval::{Backend, Interval};
use crate::model::Model;
use crate::search::Settings;
#[cfg(feature = "alloc")]
use crate::search::{Cover, Job, Memory, Runs, Tree};

/// What a [`Solver`](crate::Solver) has been told.
pub(crate) struct Request<'a, M: Model> {
    pub model: &'a M,
    pub settings: Settings<'a>,
    pub forced: Option<Backend>,
    /// The kernels for the forced back end, if it is available.
    #[cfg(feature = "alloc")]
    pub table: Option<Table>,
}

impl<M: Model> Clone for Request<'_, M> {
    fn clone(&self) -> Self {
        Self {
            settings: self.settings.clone(),
            ..*self
        }
    }
}

impl<M: Model> Request<'_, M> {
    pub fn write_params(&self) -> impl Fn(&mut [Interval]) {
        |mut out| self.model.write_params(&mut out)
    }

    /// Runs `tree`, which has found `solutions` before, on the threads that were asked for.
    #[cfg(feature = "alloc")]
    pub fn fill(&self, tree: Tree<'_>, solutions: Runs) -> Result<Cover, Error> {
        #[cfg(feature = "threads")]
        {
            let threads = self.thread_count();
            if threads > 1 && !tree.samples.tracks_gap() {
                let (program, settings, table) =
                    (&self.model.program(), &self.settings, self.table()?);
                let mut params = alloc::vec![Interval::EMPTY; program.params];
                self.write_params()(&mut params);
                let data = self.model.data();
                let write_params = |out: &mut [Interval]| out.copy_from_slice(&params);
                return crate::search::threads::fill(tree, solutions, threads, &|| {
                    let memory = Memory::heap(program, table, data.clone());
                    Tree::new(program, &write_params, settings, Job::Pave, memory)
                });
            }
        }
        Ok(Cover::fill(tree, solutions))
    }

    #[cfg(feature = "threads")]
    pub fn thread_count(&self) -> usize {
        match self.settings.threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads,
        }
    }

    /// A tree with the whole domain pending.
    #[cfg(feature = "alloc")]
    pub fn tree<'s>(&self, job: Job, memory: Memory<'s>) -> Result<Tree<'s>, Error> {
        let mut tree = Tree::new(
            &self.model.program(),
            &self.write_params(),
            &self.settings,
            job,
            memory,
        )?;
        tree.start(self.settings.seeds)?;
        Ok(tree)
    }

    #[cfg(feature = "alloc")]
    fn table(&self) -> Result<Table, Error> {
        match self.forced {
            None => Ok(Table::native::<M>(Backend::detect())),
            Some(backend) => self
                .table
                .ok_or_else(|| refuse(backend, "is not available on this CPU or in this build")),
        }
    }

    #[cfg(feature = "alloc")]
    pub fn heap(&self) -> Result<Memory<'static>, Error> {
        self.heap_for(&self.model.program())
    }

    /// `program` is one of the model's.
    #[cfg(feature = "alloc")]
    pub fn heap_for(&self, program: &crate::model::Program) -> Result<Memory<'static>, Error> {
        self.model.check()?;
        if !self
            .settings
            .seeds
            .len()
            .is_multiple_of(program.variables.len())
        {
            let complaint = "must hold one number per variable for each point";
            return Err(Error::new(ErrorKind::Setting, "`seeds`", complaint));
        }
        Ok(Memory::heap(program, self.table()?, self.model.data()))
    }

    #[inline(always)]
    pub fn check_portable(&self) -> Result<(), Error> {
        if const { !M::PROGRAM.quantified.is_empty() } {
            let complaint = "need an allocator, and cannot run in a fixed storage";
            return Err(Error::new(
                ErrorKind::Backend,
                "`forall` and `exists`",
                complaint,
            ));
        }
        match self.forced {
            Some(backend) if backend != Backend::Portable => Err(refuse(
                backend,
                "cannot run in a fixed storage, which is portable",
            )),
            _ => Ok(()),
        }
    }
}

fn refuse(backend: Backend, complaint: &'static str) -> Error {
    Error::new(
        ErrorKind::Backend,
        format_args!("the back end {backend}"),
        complaint,
    )
}
