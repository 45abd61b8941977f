//! The parts of a model that are Rust, which `syn` reads: visibility, generics and types.

use proc_macro2::{Punct, Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::Parse;
use syn::{Generics, Type, Visibility};

use super::cursor::Parser;
use super::tokens::{KEYWORDS, Kind, Token};

/// `syn` has no limit on nesting, so it is given no more tokens than this.
const LONGEST: usize = 64;

/// The next `length` tokens as a `T`. They are not taken.
fn rust<T: Parse>(parser: &Parser, length: usize) -> Option<T> {
    let tokens = &parser.rest[..length];
    (count(tokens) <= LONGEST).then(|| syn::parse2(tokens.iter().map(spell).collect()).ok())?
}

fn length_until(parser: &Parser, is_end: impl Fn(&str) -> bool) -> usize {
    let next = parser.rest.iter().take(LONGEST + 1);
    next.take_while(|token| !is_end(&token.text)).count()
}

fn skip(parser: &mut Parser, length: usize) {
    (0..length).for_each(|_| parser.advance());
}

pub fn visibility(parser: &mut Parser) -> TokenStream {
    let length = match parser.rest {
        [word, scope, ..] if word.text == "pub" && scope.text == "(" => 2,
        _ => usize::from(parser.peek() == "pub"),
    };
    let visibility = rust::<Visibility>(parser, length);
    skip(parser, length);
    if visibility.is_none() {
        let message =
            "this is no visibility\nhelp: write `pub(crate)`, `pub(super)` or `pub(in path)`";
        parser.error(parser.previous, message);
    }
    visibility.to_token_stream()
}

/// Reports the generics after a model's name, and moves past them to its body.
pub fn refuse_generics(parser: &mut Parser) {
    let (start, length) = (
        parser.here(),
        length_until(parser, |text| matches!(text, "{" | "include")),
    );
    let length = length - usize::from(length > 0 && parser.rest[length - 1].text == "=");
    if parser.peek() == "<" && rust::<Generics>(parser, length).is_some() {
        skip(parser, length);
        let message = "a model takes no generics\nhelp: a size is a `const`, and data is a `param`";
        parser.error(start.to(parser.previous), message);
    }
}

/// Takes a type if it is a path that ends in one of `names`, and returns that name.
pub fn named_type<'n>(parser: &mut Parser, names: &[&'n str]) -> Option<&'n str> {
    // A keyword ends it too, if the `;` was forgotten.
    let is_end = |text: &str| matches!(text, ";" | "=" | "," | "#") || KEYWORDS.contains(&text);
    let length = length_until(parser, is_end);
    let Type::Path(ty) = rust(parser, length)? else {
        return None;
    };
    let last = ty
        .path
        .segments
        .last()
        .filter(|last| last.arguments.is_none())?;
    let name = names.iter().find(|name| last.ident == name)?;
    skip(parser, length);
    Some(name)
}

fn count(tokens: &[Token]) -> usize {
    let inside = |token: &Token| match &token.kind {
        Kind::Group(group) => count(&group.tokens),
        _ => 0,
    };
    tokens.len() + tokens.iter().map(inside).sum::<usize>()
}

fn spell(token: &Token) -> TokenStream {
    match &token.kind {
        Kind::Word(ident) => ident.to_token_stream(),
        Kind::Group(group) => group.source.to_token_stream(),
        Kind::Operator if token.text == "'" => {
            TokenTree::from(Punct::new('\'', Spacing::Joint)).into()
        }
        _ => token.text.parse().unwrap_or_default(),
    }
}
