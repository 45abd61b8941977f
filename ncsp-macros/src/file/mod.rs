//! RealPaver and Minibex files.

use std::path::Path;

use crate::ast::Statement;
use crate::diagnostic::{Diagnostics, Location};

/// The statements of the file at `path`. An error about the file as a whole goes to `at`, the path
/// in the macro call. The caller has named the file with [`Diagnostics::enter_file`].
pub fn read(path: &Path, at: Location, diagnostics: &mut Diagnostics) -> Vec<Statement> {
    diagnostics.error(at, format!("no reader for `{}`", path.display()));
    Vec::new()
}
