//! Rust's tokens in the form that the parser reads: operators joined, depth bounded, and the
//! fragments of a `macro_rules!` opened up.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};

use crate::diagnostic::Location;
use crate::limits;

pub const KEYWORDS: [&str; 7] = ["var", "aux", "param", "const", "let", "fn", "for"];

/// Other neighbours, such as those of `x<-1`, stay apart.
const COMPOUND_OPERATORS: [&str; 13] = [
    "==", "<=", ">=", "!=", "=<", "=>", "&&", "||", "**", "::", "..", "..=", "...",
];

pub struct Token {
    pub kind: Kind,
    /// For a group, its opening delimiter. A raw identifier keeps its `r#`.
    pub text: String,
    pub at: Location,
}

pub enum Kind {
    Word(Ident),
    Literal,
    Operator,
    Group(Group),
    /// A group past the nesting limit, unread.
    TooDeep,
}

pub struct Group {
    pub tokens: Vec<Token>,
    pub source: proc_macro2::Group,
}

impl Token {
    pub fn is_word(&self) -> bool {
        matches!(self.kind, Kind::Word(_))
    }
}

pub fn read(stream: TokenStream) -> Vec<Token> {
    read_at_depth(stream, 0)
}

fn read_at_depth(stream: TokenStream, depth: usize) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut joint = false;
    for tree in stream {
        let at = tree.span().into();
        let follows_operator = std::mem::take(&mut joint);
        let (text, kind) = match tree {
            TokenTree::Ident(ident) => (ident.to_string(), Kind::Word(ident)),
            TokenTree::Literal(literal) => (literal.to_string(), Kind::Literal),
            TokenTree::Punct(punct) => {
                joint = punct.spacing() == Spacing::Joint;
                if follows_operator && let Some(last) = tokens.last_mut() {
                    let joined = format!("{}{punct}", last.text);
                    if COMPOUND_OPERATORS.contains(&joined.as_str()) {
                        (last.text, last.at) = (joined, last.at.to(at));
                        continue;
                    }
                }
                (punct.to_string(), Kind::Operator)
            }
            TokenTree::Group(_) if depth > limits::NESTING => (String::new(), Kind::TooDeep),
            TokenTree::Group(source) => {
                let inner = read_at_depth(source.stream(), depth + 1);
                let opening = match source.delimiter() {
                    Delimiter::None if !needs_parentheses(&inner) => {
                        tokens.extend(inner);
                        continue;
                    }
                    Delimiter::None | Delimiter::Parenthesis => "(",
                    Delimiter::Bracket => "[",
                    Delimiter::Brace => "{",
                };
                let group = Group {
                    tokens: inner,
                    source,
                };
                (opening.to_owned(), Kind::Group(group))
            }
        };
        tokens.push(Token { kind, text, at });
    }
    tokens
}

/// Whether a fragment is an expression that its surroundings could tear apart. Names, types,
/// visibilities, ranges and statements read the same without their invisible group.
fn needs_parentheses(fragment: &[Token]) -> bool {
    let is_operator = |token: &Token| matches!(token.kind, Kind::Operator);
    let is_no_operand = |token: &Token| matches!(&*token.text, ".." | "..=" | "=" | "::" | "for");
    fragment.iter().any(is_operator) && !fragment.iter().any(is_no_operand)
}
