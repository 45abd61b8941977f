//! The inline language: from tokens to syntax trees. After an error the parser goes on, so that
//! one compile shows every mistake.

mod attributes;
mod choice;
mod cursor;
mod declaration;
mod expr;
mod fingerprint;
mod literal;
mod quantifier;
mod rust;
mod statement;
mod tokens;

use ncsp_core::__private::Digest;
use proc_macro2::TokenStream;

use self::cursor::{Parsed, Parser};
use self::tokens::{Kind, Token};
use crate::ast::{Body, Model};
use crate::diagnostic::Diagnostics;
use crate::ir::Fingerprint;

const MODEL_FORM: &str =
    "a model reads `pub model Name { … }` or `pub model Name = include(\"file\");`";

/// Hands each model to `visit` as soon as it is read, with the number of errors before it.
pub fn models(
    input: TokenStream,
    diagnostics: &mut Diagnostics,
    mut visit: impl FnMut(Model, usize, &mut Diagnostics),
) {
    let tokens = tokens::read(input);
    let mut parser = Parser::new(&tokens, diagnostics);
    while !parser.rest.is_empty() {
        let earlier_errors = parser.diagnostics.errors.len();
        parser.reported_depth = false;
        match model(&mut parser) {
            Ok(model) => visit(model, earlier_errors, parser.diagnostics),
            Err(_) => skip_to_model(&mut parser),
        }
        while parser.eat(";") {}
    }
}

fn model(parser: &mut Parser) -> Parsed<Model> {
    let (attributes, _) = attributes::attributes(parser);
    let visibility = rust::visibility(parser);
    if !parser.eat("model") {
        let reported = parser.expected("`model`", MODEL_FORM);
        parser.advance();
        // Go on with `struct Name { … }` and the like.
        if parser.rest.get(1).is_none_or(|body| body.text != "{") {
            return Err(reported);
        }
    }
    let name = match parser.rest.first() {
        Some(Token {
            kind: Kind::Word(name),
            text,
            ..
        }) if crate::identifier::is_usable(text) => name.clone(),
        _ => return Err(parser.expected("the model's name", MODEL_FORM)),
    };
    parser.advance();
    rust::refuse_generics(parser);
    let fingerprint = Fingerprint {
        tokens: fingerprint::append(Digest::EMPTY, parser.rest.get(..1).unwrap_or_default()).0,
        spelling: 0,
    };
    let body = body(parser).unwrap_or_else(|_| {
        skip_to_model(parser);
        Body::Broken
    });
    Ok(Model {
        attributes,
        visibility,
        name,
        body,
        fingerprint,
    })
}

fn body(parser: &mut Parser) -> Parsed<Body> {
    if !parser.eat("=") {
        return parser.group("{", MODEL_FORM, |body| {
            Ok(Body::Inline(statement::statements(body)))
        });
    }
    parser.expect("include", MODEL_FORM)?;
    parser.group("(", MODEL_FORM, |argument| {
        let Some(path) = literal::string(argument.peek()) else {
            let help = "write the path out, absolute or relative to the crate's `Cargo.toml`";
            return Err(argument.expected("a string literal", help));
        };
        argument.advance();
        Ok(Body::File {
            path,
            at: argument.previous,
        })
    })
}

fn skip_to_model(parser: &mut Parser) {
    while !parser.rest.is_empty() && !matches!(parser.peek(), "#" | "pub" | "model") {
        parser.advance();
    }
}
