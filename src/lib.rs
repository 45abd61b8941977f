//! A rigorous solver for nonlinear equations and inequalities over the reals.
//!
//! [`ncsp!`] checks a model at compile time and turns it into SIMD interval code. A [`Solver`] runs
//! a branch-and-prune search on that code. At every moment, each real solution lies in a box that
//! was yielded or is still pending.
//!
//! # All solutions
//!
//! [`Solver::solve`] gives a [`Paving`]. Each [`Solution`] in it has the variables as fields, and a
//! [`Status`] that says what is proved.
//!
//! ```
//! use ncsp::{Solver, Status, ncsp};
//!
//! ncsp! {
//!     /// Where a circle meets a parabola.
//!     model Crossing {
//!         param radius: f64;
//!         var x, y;
//!         x^2 + y^2 == radius^2;
//!         y == x^2 - 1;
//!     }
//! }
//!
//! let paving = Solver::new(&Crossing { radius: 2.0 }).epsilon(1e-9).solve()?;
//! assert_eq!(paving.solutions().len(), 2);
//! for root in paving.solutions() {
//!     assert_eq!(root.status(), Status::Unique);
//!     println!("x = {}, y = {}", root.x, root.y);
//! }
//! # Ok::<(), ncsp::Error>(())
//! ```
//!
//! # A few solutions that stand for all
//!
//! A set of high dimension is too large to pave. [`Solver::search`] gives a lazy [`Search`], whose
//! first boxes are already spread over the whole set. Its [gap](Search::gap) bounds how far any
//! solution can be from them.
//!
//! ```
//! use ncsp::{Solver, ncsp};
//!
//! ncsp! {
//!     model Sphere {
//!         var x[3] in [-1, 1];
//!         sum(i in 0..3, x[i]^2) == 1;
//!     }
//! }
//!
//! let mut search = Solver::new(&Sphere).search()?;
//! let samples: Vec<_> = search.by_ref().take(100).collect();
//! assert!(samples.iter().all(|sample| sample.x[0].wid() < 1e-6));
//! assert!(search.gap() < 0.6);
//! # Ok::<(), ncsp::Error>(())
//! ```
//!
//! # Where next
//!
//! | To | See |
//! |---|---|
//! | write models, or load RealPaver and Minibex files | [`ncsp!`] |
//! | read a model at run time | `Loaded`, with the feature `load` |
//! | set precision, strategy, limits and threads | [`Solver`] |
//! | follow the curves of a model with one degree of freedom | [`Solver::trace`] |
//! | find the global optimum of an objective | [`Solver::optimize`] |
//! | run with no heap | [`Storage`] |
//! | draw, export and group boxes | [`Plot`], [`Paving`] |
//! | contract boxes of your own | [`Contractor`] |
//!
//! # Features
//!
//! | Feature | Default | Gives |
//! |---|---|---|
//! | `alloc` | yes | `search`, `solve`, `trace`, `optimize` and quantifiers, on the heap |
//! | `std` | yes | the SIMD back ends, time limits, progress, files |
//! | `threads` | yes | `solve` and `optimize` on several cores |
//! | `inari` | yes | the inari back end and conversions, on AArch64 and on x86-64 built with `avx` and `fma` |
//! | `load` | no | `Loaded`, a model that is read at run time |
//! | `serde` | no | checkpoints, to save and resume |
#![no_std]

#[cfg(feature = "load")]
extern crate std;

#[cfg(feature = "load")]
mod load;

#[cfg(feature = "load")]
pub use load::{Diagnostic, LoadError, Loaded, Param, ParamValue, Variables};
pub use ncsp_core::*;

/// Compiles constraint models into types that a [`Solver`] takes.
///
#[doc = include_str!("../docs/language.md")]
#[macro_export]
macro_rules! ncsp {
    // `$crate` finds this crate even where the dependency is renamed.
    ($($models:tt)*) => {
        $crate::__compile! { $crate $($models)* }
    };
}

#[doc(hidden)]
pub use ncsp_macros::compile as __compile;

/// Compiles and runs the snippets of the manual.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident = $path:literal,)*) => {$(
            #[doc = include_str!($path)]
            mod $name {}
        )*};
    }

    pages! {
        data = "../docs/data.md",
        loading = "../docs/loading.md",
        readme = "../README.md",
        curves = "../docs/curves.md",
        embedded = "../docs/embedded.md",
        guarantees = "../docs/guarantees.md",
        long_runs = "../docs/long-runs.md",
        model_files = "../docs/model-files.md",
        optimisation = "../docs/optimisation.md",
        output = "../docs/output.md",
        quantifiers = "../docs/quantifiers.md",
        regions = "../docs/regions.md",
        sampling = "../docs/sampling.md",
        solving = "../docs/solving.md",
    }
}
