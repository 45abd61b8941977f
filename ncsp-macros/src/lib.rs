//! The model compiler behind the `ncsp` crate. Depend on `ncsp` instead.

mod ast;
mod conditional;
mod dag;
mod diagnostic;
mod driver;
mod emit;
mod expand;
mod file;
mod hash;
mod identifier;
mod ir;
mod limits;
mod lower;
mod parse;
mod suggest;
#[cfg(test)]
mod tests;

/// Compiles constraint models into types that a `Solver` takes.
#[proc_macro]
pub fn ncsp(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    driver::expand(input.into()).into()
}
