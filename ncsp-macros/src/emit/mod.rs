//! Rust items for a model.

use proc_macro2::TokenStream;

use crate::ir::Model;

pub fn model(_model: &Model) -> TokenStream {
    TokenStream::new()
}
