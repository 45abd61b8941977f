//! One file for each command: its own flags, its work and its text.

pub mod check;
#[cfg(feature = "mpi")]
mod cluster;
mod dispatch;
mod job;
pub mod optimize;
pub mod sample;
pub mod solve;
pub mod trace;
