//! The model compiler behind the `ncsp` crate. Depend on `ncsp` instead.

mod ast;
mod diagnostic;
mod emit;
mod file;
mod ir;
mod limits;
