//! Models that are read at run time.

mod diagnostic;
mod params;
mod variables;

use std::fmt;
use std::path::Path;
use std::string::{String, ToString};
use std::sync::Arc;
use std::vec::Vec;

pub use diagnostic::{Diagnostic, LoadError};
use ncsp_core::__private::{
    Arith, Column, Data, Generated, Kernels, List, Name, Program, QUANTIFIERS, Quantified, Scratch,
    Shared, Text,
};
use ncsp_core::{Error, Interval};
use ncsp_lang::load::{self, Outcome};
pub use params::{Param, ParamValue};
pub use variables::Variables;

/// A model that is read at run time. A [`Solver`](crate::Solver) takes it like any other, and
/// gives the boxes that it gives for the same model in [`ncsp!`](crate::ncsp).
///
/// ```
/// use ncsp::{Loaded, Solver};
///
/// let mut model = Loaded::parse("param r: f64; var x in [0, 9]; x^2 == r;")?;
/// model.set("r", 6.25)?;
/// let paving = Solver::new(&model).solve()?;
/// assert!(paving.solutions().all(|root| root["x"].contains(2.5)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Clones share the model and have params of their own. It does not fit a
/// [`Storage`](crate::Storage), whose size must be known at compile time.
#[derive(Clone)]
pub struct Loaded {
    program: Arc<Program>,
    values: params::Values,
    warnings: Arc<[Diagnostic]>,
}

impl Loaded {
    /// Reads a file in the language that its extension names: `.ncsp` for the body of a `model`,
    /// `.rp` for RealPaver, and `.bch` or `.mbx` for Minibex.
    ///
    /// # Errors
    ///
    /// The file cannot be read, or the model has mistakes.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, LoadError> {
        Self::new(load::file(path.as_ref()), Some(path.as_ref()))
    }

    /// Reads the body of a `model`: what stands between its braces in [`ncsp!`](crate::ncsp).
    ///
    /// # Errors
    ///
    /// The model has mistakes.
    pub fn parse(text: &str) -> Result<Self, LoadError> {
        Self::new(load::text(text), None)
    }

    fn new(outcome: Outcome, path: Option<&Path>) -> Result<Self, LoadError> {
        let place = Diagnostic::placer(outcome.text, path);
        let (program, warnings) = match outcome.result {
            Ok(loaded) => loaded,
            Err(errors) => return Err(LoadError::new(errors.into_iter().map(place).collect())),
        };
        let quantified = program.quantified.into_iter().map(|it| Quantified {
            is_universal: it.is_universal,
            free: List::Owned(it.free),
            body: Shared::Counted(Arc::new(it.body.tables)),
            start: QUANTIFIERS,
        });
        let quantified: List<_> = quantified.collect();
        let second = program.with_objective.map(|it| {
            Arc::new(Program {
                quantified: quantified.clone(),
                ..it.tables
            })
        });
        let mut program = Program {
            quantified,
            ..program.tables
        };
        program.with_objective = second.map(Shared::Counted);
        if let Some(stem) = path.and_then(Path::file_stem) {
            // Exports rely on names that need no escaping.
            let is_odd = |c: char| !c.is_alphanumeric() && !"-. ".contains(c);
            program.name = Text::Owned(stem.to_string_lossy().replace(is_odd, "_"));
        }
        Ok(Self {
            values: params::Values::new(&program),
            program: Arc::new(program),
            warnings: warnings.into_iter().map(place).collect(),
        })
    }

    /// The name in plots and JSON: that of the file without its extension, or `Model`.
    pub fn name(&self) -> &str {
        &self.program.name
    }

    /// What the macro would have warned of.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The number of scalar variables, which is the length of a box.
    pub fn dimension(&self) -> usize {
        self.program.variables.len()
    }

    /// The names of the scalar variables in the order of a box, such as `x` and `q[3]`.
    pub fn variable_names(&self) -> impl Iterator<Item = String> {
        Name::all(&self.program.variable_fields).map(|name| name.to_string())
    }

    /// The params in declaration order. Each must be [`set`](Self::set) before a solver starts.
    pub fn params(&self) -> impl Iterator<Item = Param<'_>> {
        Param::all(&self.program)
    }

    /// Gives a value to a param: `"r"`, a whole array `"m"`, a row `"m[1]"` or an element. A
    /// slice is set as a whole, to any number of rows. Work that has started keeps the values that it
    /// started with.
    ///
    /// # Errors
    ///
    /// There is no such param, or `value` does not fit it. The param then stays as it was.
    pub fn set(&mut self, name: &str, value: impl ParamValue) -> Result<&mut Self, Error> {
        let mut items = Vec::new();
        value.flatten(&mut items);
        self.values.set(&self.program, name, &items)?;
        Ok(self)
    }
}

impl fmt::Debug for Loaded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Loaded")
            .field("name", &self.name())
            .field("dimension", &self.dimension())
            .finish_non_exhaustive()
    }
}

#[doc(hidden)]
impl Generated for Loaded {
    type Vars = Variables;
    type Row = [Interval; 0];
    type Point = f64;
    type Scratch = Scratch<0, 0, 0, 0, 0>;
    type Slices = [Column<'static>; 0];
    const IS_INTERPRETED: bool = true;

    fn kernels<A: Arith>() -> &'static [Kernels<A>] {
        &[]
    }

    fn write_params(&self, out: &mut &mut [Interval]) {
        self.values.write(out);
    }

    fn slices(&self) -> Self::Slices {
        []
    }

    fn data(&self) -> Data<'static> {
        self.values.data()
    }

    fn vars(program: &Shared, row: &[Interval]) -> Variables {
        Variables {
            program: program.clone(),
            row: row.into(),
        }
    }

    fn check(&self) -> Result<(), Error> {
        self.values.check(&self.program)
    }

    fn program(&self) -> Shared {
        Shared::Counted(Arc::clone(&self.program))
    }

    fn program_of(variables: Option<&Variables>) -> Option<Shared> {
        Some(variables?.program.clone())
    }

    fn row(_: &[Interval]) -> Self::Row {
        []
    }

    fn intervals<'a>(variables: &'a Variables, _: &'a Self::Row) -> &'a [Interval] {
        &variables.row
    }
}
