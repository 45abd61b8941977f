//! Statements, and how the parser finds its feet after a broken one.

use super::attributes::Foreign;
use super::choice::starts_choice;
use super::cursor::{Parsed, Parser};
use super::tokens::{KEYWORDS, Token};
use super::{attributes, declaration, expr};
use crate::ast::{Name, Statement, StatementKind};
use crate::diagnostic::Warning;
use crate::ir::Sense;
use crate::suggest;

pub fn statements(parser: &mut Parser) -> Vec<Statement> {
    block(parser, false)
}

fn block(parser: &mut Parser, is_loop: bool) -> Vec<Statement> {
    let (mut statements, tokens) = (Vec::new(), parser.rest);
    while !parser.rest.is_empty() {
        if parser.eat(";") {
            continue;
        }
        let (attributes, foreign) = attributes::attributes(parser);
        let start = parser.rest;
        let earlier = (!is_loop).then(|| &tokens[..tokens.len() - start.len()]);
        let keyword = next_keyword(parser).or_else(|| objective_keyword(parser, earlier));
        check_attributes(parser, keyword, &foreign);
        let kinds = statement(parser, keyword).unwrap_or_else(|_| {
            skip_statement(parser, start, keyword);
            let skipped = &start[..start.len() - parser.rest.len()];
            vec![StatementKind::Broken(declared_names(skipped))]
        });
        statements.extend(kinds.into_iter().map(|kind| Statement {
            attributes: attributes.clone(),
            kind,
        }));
    }
    statements
}

/// The keyword that starts a statement here. Unless a name follows, the word is itself a name.
fn next_keyword<'a>(parser: &Parser<'a>) -> Option<&'a str> {
    let word = parser.peek();
    let is_reserved = matches!(word, "const" | "let" | "fn" | "for");
    (is_reserved || KEYWORDS.contains(&word) && starts_with_two_names(parser.rest)).then_some(word)
}

/// `minimize -x` is an objective, unless the `earlier` tokens declare the word as a name. They
/// are not known in a loop, where no objective can stand.
fn objective_keyword<'a>(parser: &Parser<'a>, earlier: Option<&[Token]>) -> Option<&'a str> {
    let word = Some(parser.peek()).filter(|word| matches!(*word, "minimize" | "maximize"))?;
    let declares = |pair: &[Token]| {
        pair[1].text.trim_start_matches("r#") == word
            && (pair[0].text == "," || KEYWORDS.contains(&&*pair[0].text))
    };
    let is_free = earlier.is_some_and(|tokens| !tokens.windows(2).any(declares));
    (is_free || starts_with_two_names(parser.rest)).then_some(word)
}

fn statement(parser: &mut Parser, keyword: Option<&str>) -> Parsed<Vec<StatementKind>> {
    let start = parser.rest;
    if keyword.is_some() {
        parser.advance();
    }
    let kinds = match keyword {
        Some("for") => return Ok(vec![for_loop(parser)?]),
        Some("param") => declaration::params(parser)?,
        Some("minimize") => vec![StatementKind::Objective(
            Sense::Minimize,
            expr::expr(parser)?,
        )],
        Some("maximize") => vec![StatementKind::Objective(
            Sense::Maximize,
            expr::expr(parser)?,
        )],
        Some("fn") => vec![declaration::function(parser)?],
        Some(keyword @ ("var" | "aux")) => vec![declaration::variables(parser, keyword == "aux")?],
        Some(keyword) => vec![declaration::definition(parser, keyword)?],
        None => vec![constraint(parser)?],
    };
    let ends_with_branch =
        starts_choice(start) && start[start.len() - parser.rest.len() - 1].text == "{";
    if parser.rest.is_empty() || parser.eat(";") || ends_with_branch {
        return Ok(kinds);
    }
    if next_keyword(parser).is_some() || parser.peek() == "#" {
        parser.error(parser.previous, "expected `;` after this");
        return Ok(kinds);
    }
    Err(parser.stray_token("`;`", ""))
}

fn for_loop(parser: &mut Parser) -> Parsed<StatementKind> {
    let help = "a loop reads `for i in 0..N { … }`";
    let range = expr::range(parser, help)?;
    let body = parser.group("{", help, |body| Ok(block(body, true)))?;
    Ok(StatementKind::For(range, body))
}

fn constraint(parser: &mut Parser) -> Parsed<StatementKind> {
    let word = parser.peek();
    let mut statement = parser.rest.iter().take_while(|token| token.text != ";");
    let mut has_block = || statement.any(|token| token.text == "{");
    let help = match word {
        _ if starts_choice(parser.rest) => {
            return Ok(StatementKind::Constraint(expr::expr(parser)?));
        }
        "if" | "while" | "match" if has_block() => {
            "a case reads `if x > 0 { y == x } else { y == 0 }`".to_owned()
        }
        _ if !starts_with_two_names(parser.rest) => {
            return Ok(StatementKind::Constraint(expr::expr(parser)?));
        }
        "minimise" | "min" => "did you mean `minimize`?".to_owned(),
        "maximise" | "max" => "did you mean `maximize`?".to_owned(),
        "pub" => "what a model declares is as visible as the model: remove `pub`".to_owned(),
        _ => match suggest::closest(word, KEYWORDS) {
            Some(keyword) => format!("did you mean `{keyword}`?"),
            None => format!(
                "a statement is a constraint, or starts with one of `{}`",
                KEYWORDS.join("`, `")
            ),
        },
    };
    let reported = parser.expected("a statement", &help);
    parser.eat("pub");
    parser.advance();
    Err(reported)
}

/// Only a statement that becomes a field or a constant has an item to pass attributes on to.
fn check_attributes(parser: &mut Parser, keyword: Option<&str>, attributes: &[Foreign]) {
    let has_item = matches!(keyword, Some("var" | "aux" | "param" | "const"));
    for attribute in attributes {
        let message = match (attribute.name, attribute.lint.as_deref()) {
            ("cfg", _) => "a statement cannot be conditional\nhelp: put `#[cfg(…)]` on the model".to_owned(),
            ("doc", _) | (_, Some("unused" | "warnings")) => continue,
            _ if has_item => continue,
            (_, Some(lint)) => {
                let names = Warning::ALL.map(Warning::name);
                let help = match suggest::closest(lint, names) {
                    Some(name) => format!("did you mean `{name}`?"),
                    None => format!("the warnings are `{}`", names.join("`, `")),
                };
                format!("unknown warning `{lint}`\nhelp: {help}")
            }
            _ => "this attribute means nothing here\nhelp: this statement takes doc comments and `#[allow(…)]`".to_owned(),
        };
        parser.error(attribute.at, message);
    }
}

/// Moves to the next statement, and at least one token past `start`.
fn skip_statement(parser: &mut Parser, start: &[Token], keyword: Option<&str>) {
    if parser.rest.len() == start.len() && parser.peek() != "{" {
        parser.advance();
    }
    let last = start[..start.len() - parser.rest.len()].last();
    let mut last = last.map_or("", |token| &token.text);
    let has_block = keyword == Some("for") || start.first().is_some_and(|first| first.text == "if");
    while !parser.rest.is_empty() && next_keyword(parser).is_none() && last != ";" {
        if last == "{" && parser.peek() != "else" && (has_block || parser.rest[0].is_word()) {
            break;
        }
        last = parser.peek();
        parser.advance();
    }
}

fn starts_with_two_names(tokens: &[Token]) -> bool {
    matches!(tokens, [first, second, ..] if first.is_word() && second.is_word() && second.text != "in")
}

/// The names that a broken statement may have meant to declare.
fn declared_names(statement: &[Token]) -> Vec<Name> {
    if statement
        .first()
        .is_some_and(|first| matches!(&*first.text, "for" | "if" | "minimize" | "maximize"))
    {
        return Vec::new();
    }
    let introduces = |token: &Token| token.text == "," || token.is_word() && token.text != "in";
    statement
        .windows(2)
        .filter(|pair| introduces(&pair[0]) && pair[1].is_word() && pair[1].text != "in")
        .map(|pair| Name {
            text: pair[1].text.trim_start_matches("r#").to_owned(),
            at: pair[1].at,
        })
        .collect()
}
