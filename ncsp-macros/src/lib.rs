//! The model compiler behind the `ncsp` crate. Depend on `ncsp` instead.

mod emit;
mod ir;
