//! Checkpoints. `docs/long-runs.md` specifies their format.

mod checkpoint;
mod codec;
mod hex;
mod parts;
mod snapshot;

pub use checkpoint::Checkpoint;
pub(crate) use parts::order_parts;
pub(crate) use snapshot::{Kind, Part, Snapshot};
