//! RealPaver and Minibex files: bytes → text → tokens → the statements of an inline model.

mod cursor;
mod fingerprint;
mod lexer;
mod minibex;
mod realpaver;
#[cfg(test)]
mod tests;
mod text;
mod tree;

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use crate::ast::Statement;
use crate::diagnostic::{Diagnostics, Location};
use crate::ir::Fingerprint;
use crate::limits;
use cursor::Cursor;
pub use lexer::Dialect;
pub use text::decode;

/// The statements of the file at `path`, and a digest of its tokens. An error about the file as a
/// whole goes to `at`, the path in the macro call. The caller has named the file with
/// [`Diagnostics::enter_file`].
pub fn read(
    path: &Path,
    at: Location,
    diagnostics: &mut Diagnostics,
) -> (Vec<Statement>, Fingerprint) {
    match load(path) {
        Ok((dialect, bytes)) => parse(dialect, &decode(&bytes), diagnostics),
        Err(cause) => {
            diagnostics.error(at, format!("cannot read `{}`: {cause}", path.display()));
            Default::default()
        }
    }
}

fn load(path: &Path) -> Result<(Dialect, Vec<u8>), String> {
    let dialect = Dialect::of(path).ok_or(
        "its extension names no known language\n\
         help: use `.rp` for RealPaver, and `.bch` or `.mbx` for Minibex",
    )?;
    let help = match path.exists() {
        true => "",
        false => "\nhelp: a relative path starts at the folder of the crate's Cargo.toml",
    };
    Ok((dialect, bytes(path).map_err(|cause| cause + help)?))
}

pub fn bytes(path: &Path) -> Result<Vec<u8>, String> {
    let metadata = fs::metadata(path).map_err(|error| error.to_string())?;
    if !metadata.is_file() {
        return Err("it is not a regular file".into());
    }
    if metadata.len() > limits::FILE_MEGABYTES << 20 {
        return Err(format!("it is larger than {} MiB", limits::FILE_MEGABYTES));
    }
    fs::read(path).map_err(|error| error.to_string())
}

pub fn parse(
    dialect: Dialect,
    text: &str,
    diagnostics: &mut Diagnostics,
) -> (Vec<Statement>, Fingerprint) {
    let tokens = lexer::tokens(text, dialect);
    let mut names = HashSet::new();
    let cursor = Cursor::new(&tokens, &mut names, diagnostics);
    let statements = match dialect {
        Dialect::RealPaver => realpaver::parse(cursor),
        Dialect::Minibex => minibex::parse(cursor),
    };
    (statements, fingerprint::of(&tokens, &names))
}
