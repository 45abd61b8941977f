//! The sizes past which a model is refused. `docs/language.md` states them.

/// Scalar variables in a model.
pub const VARIABLES: usize = 10_000;

/// Scalar params in a model.
pub const PARAMS: usize = 1_000_000;

/// Levels of brackets, signs, powers, calls and loops around any one token.
pub const NESTING: usize = 128;

/// Expressions evaluated and loop iterations run while one model is expanded.
pub const STEPS: usize = 5_000_000;

/// The size of a model file, in MiB.
pub const FILE_MEGABYTES: u64 = 16;
