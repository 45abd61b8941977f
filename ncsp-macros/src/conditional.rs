//! Models under `#[cfg(…)]`. Only rustc can decide the condition, so each becomes a macro call of
//! its own that carries the attribute.

use std::mem::take;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;

/// The models that have no condition, and the calls for the others.
pub fn split(input: TokenStream) -> (TokenStream, TokenStream) {
    let (mut plain, mut calls) = (Vec::new(), TokenStream::new());
    let (mut model, mut conditions) = (Vec::new(), Vec::new());
    let mut trees = input.into_iter().peekable();
    while let Some(tree) = trees.next() {
        if is_punct(&tree, '#')
            && let Some(condition) = trees.next_if(is_cfg)
        {
            conditions.extend([tree, condition]);
            continue;
        }
        let is_body = matches!(leading(&tree), TokenTree::Group(body) if body.delimiter() == Delimiter::Brace);
        let is_last = is_body || is_punct(&tree, ';') || trees.peek().is_none();
        model.push(tree);
        if is_last && conditions.is_empty() {
            plain.append(&mut model);
        } else if is_last {
            let (conditions, model) = (take(&mut conditions), take(&mut model));
            calls.extend(quote!(#(#conditions)* ::ncsp::ncsp! { #(#model)* }));
        }
    }
    // An attribute with no model after it is the parser's to report.
    (
        plain.into_iter().chain(model).chain(conditions).collect(),
        calls,
    )
}

fn is_punct(tree: &TokenTree, sign: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == sign)
}

fn is_cfg(attribute: &TokenTree) -> bool {
    let TokenTree::Group(brackets) = attribute else {
        return false;
    };
    let name = brackets.stream().into_iter().next();
    name.is_some_and(|name| matches!(leading(&name), TokenTree::Ident(name) if name == "cfg"))
}

/// The first token of a `macro_rules!` fragment. Any other token is its own first.
fn leading(tree: &TokenTree) -> TokenTree {
    let mut tree = tree.clone();
    while let TokenTree::Group(fragment) = &tree
        && fragment.delimiter() == Delimiter::None
        && let Some(first) = fragment.stream().into_iter().next()
    {
        tree = first;
    }
    tree
}
