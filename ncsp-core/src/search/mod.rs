//! Branch and prune: Algorithm 1 of Chenouard, Goldsztejn and Jermann (IJCAI 2009).
//!
//! Nothing here is generic over the model or the back end.

mod arena;
#[cfg(feature = "alloc")]
mod boxes;
#[cfg(feature = "alloc")]
mod cover;
mod defined;
mod frontier;
mod heap;
mod index;
mod limits;
mod metric;
#[cfg(feature = "alloc")]
mod open;
#[cfg(feature = "serde")]
mod origin;
#[cfg(feature = "std")]
mod progress;
mod prune;
mod samples;
mod settings;
mod smear;
mod split;
mod statistics;
mod walker;

pub(crate) use arena::Leaf;
#[cfg(feature = "serde")]
pub(crate) use arena::State;
#[cfg(feature = "alloc")]
pub(crate) use boxes::{Boxes, Runs};
#[cfg(feature = "alloc")]
pub(crate) use cover::Cover;
pub(crate) use heap::Entry;
pub(crate) use index::{Node, Tag};
pub use limits::Stop;
pub use metric::Distance;
#[cfg(feature = "alloc")]
pub(crate) use open::{Open, Place};
#[cfg(feature = "serde")]
pub(crate) use origin::{Origin, SETTINGS, TOLERANCES};
#[cfg(feature = "std")]
pub use progress::Progress;
pub(crate) use prune::Pruner;
pub use settings::Strategy;
pub(crate) use settings::{Goal, Settings};
pub use split::Splitting;
pub use statistics::Statistics;
#[cfg(feature = "serde")]
pub(crate) use walker::Tally;
pub(crate) use walker::{Memory, Step, Walker};
