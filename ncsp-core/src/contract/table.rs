//! The choice of a back end, which is the only way to its lanes.

use super::engine::{AnyEngine, boxed};
#[cfg(has_inari)]
use crate::interval::Inari;
#[cfg(has_neon)]
use crate::interval::Neon;
#[cfg(has_lanes)]
use crate::interval::{Avx2, Avx512};
use crate::interval::{Backend, Portable};
use crate::kernel::Kernels;
#[cfg(has_interpreter)]
use crate::kernel::interpreter;
use crate::model::{Model, Program};

/// A model's kernels for one back end, which this CPU runs.
#[derive(Clone, Copy)]
pub(crate) enum Table {
    #[cfg(has_lanes)]
    Avx512(&'static [Kernels<Avx512>]),
    #[cfg(has_lanes)]
    Avx2(&'static [Kernels<Avx2>]),
    #[cfg(has_neon)]
    Neon(&'static [Kernels<Neon>]),
    Portable(&'static [Kernels<Portable>]),
    #[cfg(has_inari)]
    Inari(&'static [Kernels<Inari>]),
}

/// Tested as a constant, this spares the compiler the kernels of the other branch.
const fn is_interpreted<M: Model>() -> bool {
    M::IS_INTERPRETED || cfg!(interprets_all)
}

impl Table {
    /// Instantiates no kernels for inari and, where there are lanes, no portable ones. A processor
    /// that lacks the lanes of its architecture interprets, so that builds are quicker.
    pub fn native<M: Model>(backend: Backend) -> Self {
        #[cfg(interprets_lanes)]
        if const { is_interpreted::<M>() } {
            return Self::interpreter(backend);
        }
        match backend {
            #[cfg(has_lanes)]
            Backend::Avx512 if backend.is_available() => Self::Avx512(M::kernels()),
            #[cfg(has_lanes)]
            Backend::Avx2 if backend.is_available() => Self::Avx2(M::kernels()),
            #[cfg(has_neon)]
            Backend::Neon if backend.is_available() => Self::Neon(M::kernels()),
            #[cfg(any(has_lanes, has_neon))]
            _ => Self::portable_interpreter(),
            #[cfg(not(any(has_lanes, has_neon)))]
            _ => Self::Portable(M::kernels()),
        }
    }

    /// The kernels for `backend`, or the portable ones if it is not available.
    pub fn of<M: Model>(backend: Backend) -> Self {
        if const { !is_interpreted::<M>() } {
            #[cfg(has_inari)]
            if backend == Backend::Inari {
                return Self::Inari(M::kernels());
            }
            if backend == Backend::Portable {
                return Self::Portable(M::kernels());
            }
        }
        Self::native::<M>(backend)
    }

    /// Not generic, so that the interpreter is compiled once, with this crate.
    #[cfg(has_interpreter)]
    #[inline(never)]
    fn portable_interpreter() -> Self {
        Self::Portable(interpreter())
    }

    #[cfg(interprets_lanes)]
    #[inline(never)]
    fn interpreter(backend: Backend) -> Self {
        match backend {
            #[cfg(has_lanes)]
            Backend::Avx512 if backend.is_available() => Self::Avx512(interpreter()),
            #[cfg(has_lanes)]
            Backend::Avx2 if backend.is_available() => Self::Avx2(interpreter()),
            #[cfg(has_neon)]
            Backend::Neon if backend.is_available() => Self::Neon(interpreter()),
            #[cfg(has_inari)]
            Backend::Inari => Self::Inari(interpreter()),
            _ => Self::portable_interpreter(),
        }
    }

    pub fn backend(self) -> Backend {
        match self {
            #[cfg(has_lanes)]
            Self::Avx512(_) => Backend::Avx512,
            #[cfg(has_lanes)]
            Self::Avx2(_) => Backend::Avx2,
            #[cfg(has_neon)]
            Self::Neon(_) => Backend::Neon,
            Self::Portable(_) => Backend::Portable,
            #[cfg(has_inari)]
            Self::Inari(_) => Backend::Inari,
        }
    }

    pub fn engine(self, program: &Program) -> AnyEngine<'static> {
        AnyEngine::Boxed(match self {
            #[cfg(has_lanes)]
            Self::Avx512(kernels) => boxed(program, kernels),
            #[cfg(has_lanes)]
            Self::Avx2(kernels) => boxed(program, kernels),
            #[cfg(has_neon)]
            Self::Neon(kernels) => boxed(program, kernels),
            Self::Portable(kernels) => boxed(program, kernels),
            #[cfg(has_inari)]
            Self::Inari(kernels) => boxed(program, kernels),
        })
    }
}
