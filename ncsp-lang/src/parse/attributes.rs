//! Attributes, of which the macro keeps the `allow`s that name its warnings.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{LitStr, MetaList};

use super::cursor::Parser;
use super::tokens::{Kind, Token};
use crate::ast::Attributes;
use crate::diagnostic::{Location, Warning};
use crate::limits::NESTING;

/// An attribute that is not the macro's own.
pub struct Foreign<'a> {
    pub name: &'a str,
    /// The first lint of an `allow`.
    pub lint: Option<String>,
    pub at: Location,
}

pub fn attributes<'a>(parser: &mut Parser<'a>) -> (Attributes, Vec<Foreign<'a>>) {
    let mut attributes = Attributes::default();
    let mut foreign = Vec::new();
    while parser.eat("#") {
        let start = parser.previous;
        let is_inner = parser.eat("!");
        let Some(group) = parser.peek_group("[") else {
            parser.expected("`[`", "a comment starts with `//`");
            continue;
        };
        parser.advance();
        let at = start.to(parser.previous);
        if is_inner {
            let message = "a model takes no inner attributes\n\
                           help: write `#[…]` or `///` before the model or the statement";
            parser.error(at, message);
            continue;
        }
        // `syn` has no limit on nesting.
        if is_too_deep(&group.tokens) {
            parser.error(
                at,
                format!("this is nested more than {NESTING} levels deep"),
            );
            continue;
        }
        let name = group.tokens.first().map_or("", |first| &first.text);
        let (mut source, mut lint) = (group.source.clone(), None);
        if name == "allow" {
            let kept = match take_warnings(source.stream(), &mut attributes.allowed) {
                Ok(Some(kept)) => kept,
                Ok(None) => continue,
                Err(error) => {
                    parser.error(at, format!("{error}\nhelp: write `#[allow(name, …)]`"));
                    continue;
                }
            };
            source = proc_macro2::Group::new(source.delimiter(), kept.0);
            source.set_span(group.source.span());
            lint = Some(kept.1);
        }
        let pound = quote_spanned!(start.first_span()=> #);
        attributes.passed_on.push(quote!(#pound #source));
        foreign.push(Foreign { name, lint, at });
    }
    (attributes, foreign)
}

fn is_too_deep(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| match &token.kind {
        Kind::Group(group) => is_too_deep(&group.tokens),
        kind => matches!(kind, Kind::TooDeep),
    })
}

/// Adds the warnings that an `allow(…)` covers to `allowed`. Returns what is left of it for rustc,
/// with the first lint in that.
fn take_warnings(
    allow: TokenStream,
    allowed: &mut Vec<Warning>,
) -> syn::Result<Option<(TokenStream, String)>> {
    let list: MetaList = syn::parse2(allow)?;
    let (mut kept, mut first) = (Vec::new(), None);
    list.parse_nested_meta(|entry| {
        let path = &entry.path;
        if path.is_ident("reason") {
            let reason: LitStr = entry.value()?.parse()?;
            kept.push(quote!(#path = #reason));
        } else if let Some(&warning) = Warning::ALL.iter().find(|it| path.is_ident(it.name())) {
            allowed.push(warning);
        } else {
            first.get_or_insert_with(|| path.segments[0].ident.to_string());
            kept.push(quote!(#path));
        }
        if path.is_ident("warnings") {
            allowed.extend(Warning::ALL);
        } else if path.is_ident("unused") {
            allowed.push(Warning::UnusedVariable);
        }
        Ok(())
    })?;
    let allow = &list.path;
    Ok(first.map(|first| (quote!(#allow(#(#kept),*)), first)))
}
