//! Contractors for what a model repeats at run time: families of constraints, and folds.

mod axes;
mod ends;
mod family;
mod fold;
mod members;
mod quorum;
mod tally;
#[cfg(feature = "alloc")]
mod unroll;

use core::any::{Any, TypeId};

use super::machine::LoopContractors;
use crate::interval::{self, Arith};
use crate::model::{LoopCode, set_up};

/// Only a model that has loops names this.
pub const LOOPS: LoopCode = LoopCode {
    set_up,
    contractors,
};

/// For a model with no family or fold.
pub const LOOPS_SET_UP: LoopCode = LoopCode {
    set_up,
    contractors: |_| None,
};

fn contractors(arithmetic: TypeId) -> Option<&'static (dyn Any + Sync)> {
    fn of<A: Arith>() -> (TypeId, &'static (dyn Any + Sync)) {
        let contractors = const {
            &LoopContractors::<A> {
                revise_family: family::revise,
                family_holds: family::holds,
                fold: fold::run,
                #[cfg(feature = "alloc")]
                unroll: unroll::family,
            }
        };
        (TypeId::of::<A>(), contractors)
    }
    let all = [
        of::<interval::Portable>(),
        #[cfg(has_lanes)]
        of::<interval::Avx512>(),
        #[cfg(has_lanes)]
        of::<interval::Avx2>(),
        #[cfg(has_neon)]
        of::<interval::Neon>(),
        #[cfg(has_inari)]
        of::<interval::Inari>(),
    ];
    Some(all.into_iter().find(|it| it.0 == arithmetic)?.1)
}
