//! The tokens of both languages. Macros run unoptimised, hence plain loops over bytes.

use std::path::Path;

use crate::diagnostic::Location;

#[derive(Clone, Copy, Debug)]
pub enum Dialect {
    RealPaver,
    Minibex,
}

impl Dialect {
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "rp" => Some(Self::RealPaver),
            "bch" | "mbx" => Some(Self::Minibex),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Keywords too: their place tells them from names.
    Name,
    Number,
    /// Minibex's `#3fb999999999999a`, the bits of a double.
    Bits,
    /// RealPaver 0.4's `@pi`.
    Predefined,
    Symbol(u8),
    Dots,
    AtMost,
    AtLeast,
    DoubleEqual,
    Implies,
    /// A run of characters that belong to no token.
    Stray,
    UnclosedComment,
    End,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub at: Location,
}

impl Token<'_> {
    /// Whether this is the keyword, in any letter case.
    pub fn is(&self, keyword: &str) -> bool {
        self.text.eq_ignore_ascii_case(keyword)
    }
}

/// Always ends with [`Kind::End`].
pub fn tokens(text: &str, dialect: Dialect) -> Vec<Token<'_>> {
    let bytes = text.as_bytes();
    let mut tokens = Vec::new();
    let (mut start, mut line, mut column) = (0, 1, 1);
    while start < bytes.len() {
        let (kind, length) = scan(&bytes[start..], dialect);
        let end = start + length;
        if let Some(kind) = kind {
            let (text, at) = (&text[start..end], Location::File { line, column });
            tokens.push(Token { kind, text, at });
        }
        while start < end {
            match bytes[start] {
                b'\n' => (line, column) = (line + 1, 1),
                // The later bytes of a character.
                0x80..=0xBF => {}
                _ => column += 1,
            }
            start += 1;
        }
    }
    let (kind, at) = (Kind::End, Location::File { line, column });
    tokens.push(Token { kind, text: "", at });
    tokens
}

/// The first token of `rest` and its length. A space or a comment has no kind.
fn scan(rest: &[u8], dialect: Dialect) -> (Option<Kind>, usize) {
    use Dialect::{Minibex, RealPaver};
    let (kind, length) = match (rest, dialect) {
        ([b' ' | b'\t' | b'\n', ..], _) => return (None, 1),
        ([b'#' | b'%', ..], RealPaver) | ([b'/', b'/', ..], Minibex) => {
            return (None, skip(rest, 1, |&byte| byte != b'\n'));
        }
        ([b'/', b'*', inside @ ..], _) => match inside.windows(2).position(|pair| pair == b"*/") {
            Some(length) => return (None, length + 4),
            None => (Kind::UnclosedComment, rest.len()),
        },
        ([b'a'..=b'z' | b'A'..=b'Z' | b'_', ..], _) => (Kind::Name, skip(rest, 1, is_in_name)),
        ([b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..], _) => (Kind::Number, number_length(rest)),
        ([b'#', digit, ..], Minibex) if digit.is_ascii_hexdigit() => {
            (Kind::Bits, skip(rest, 1, u8::is_ascii_hexdigit))
        }
        ([b'<', b'=', ..], _) => (Kind::AtMost, 2),
        ([b'>', b'=', ..], _) => (Kind::AtLeast, 2),
        ([b'=', b'=', ..], _) => (Kind::DoubleEqual, 2),
        ([b'-', b'>', ..], RealPaver) => (Kind::Implies, 2),
        ([b'*', b'*', ..], RealPaver) => (Kind::Symbol(b'^'), 2),
        ([b'.', b'.', ..], RealPaver) => (Kind::Dots, 2),
        ([b'@', next, ..], RealPaver) if is_in_name(next) => {
            (Kind::Predefined, skip(rest, 1, is_in_name))
        }
        (
            [
                b'(' | b')' | b'*' | b'+' | b',' | b'-' | b'/' | b':'..=b'>' | b'[' | b']' | b'^',
                ..,
            ],
            _,
        )
        | ([b'{' | b'|' | b'}' | b'$', ..], RealPaver)
        | ([b'\'', ..], Minibex) => (Kind::Symbol(rest[0]), 1),
        _ => (Kind::Stray, skip(rest, 1, |byte| !byte.is_ascii())),
    };
    (Some(kind), length)
}

fn is_in_name(byte: &u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_')
}

fn number_length(rest: &[u8]) -> usize {
    let mut end = skip(rest, 0, u8::is_ascii_digit);
    if rest[end..].starts_with(b".") && !rest[end..].starts_with(b"..") {
        end = skip(rest, end + 1, u8::is_ascii_digit);
    }
    match rest[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            skip(rest, end + 2, u8::is_ascii_digit)
        }
        _ => end,
    }
}

/// The first position from `end` on whose byte does not belong.
fn skip(bytes: &[u8], mut end: usize, belongs: fn(&u8) -> bool) -> usize {
    while end < bytes.len() && belongs(&bytes[end]) {
        end += 1;
    }
    end
}
