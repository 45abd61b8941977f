//! Identifies a model file by its tokens. Checkpoints hold the result, so the rule never changes.

use std::collections::HashSet;

use ncsp_core::__private::Digest;

use super::lexer::Token;

/// These count the same in any letter case. Other names do not: `x` and `X` may be two variables.
const WORDS: &str = "constants variables aliases functions constraints function return end for sum \
                     in real integer binary tol table piecewise pi inf oo sup mid chi sgn sign abs \
                     min max floor ceil sqr sqrt pow exp log ln sin cos tan asin acos atan atan2 \
                     sinh cosh tanh asinh acosh atanh";

pub fn of(tokens: &[Token<'_>]) -> u64 {
    let words: HashSet<_> = WORDS.split(' ').collect();
    let append = |digest: Digest, token: &Token<'_>| {
        let has_capital = token.text.bytes().any(|byte| byte.is_ascii_uppercase());
        let folded = has_capital.then(|| token.text.to_ascii_lowercase());
        let word = folded.as_deref().filter(|word| words.contains(word));
        digest.token(word.unwrap_or(token.text))
    };
    tokens.iter().fold(Digest::EMPTY, append).0
}
