//! Boxes and curves projected on one or two variables, to be drawn as SVG.

mod axis;
mod lines;
mod pixels;
mod shapes;
mod svg;

use std::borrow::Borrow;
use std::path::Path;
use std::string::{String, ToString};
use std::vec::Vec;
use std::{fmt, format, fs, io};

use self::lines::Line;
use super::kind::{Kind, program_of, try_each};
use crate::error::{Error, ErrorKind};
use crate::interval::Interval;
use crate::model::{Model, Name, Program, lookup};
use crate::solver::Solution;
use crate::trace::Curve;

/// A picture of boxes, coloured by status, and of curves. `Display` writes it as an SVG document.
///
/// A box too small to see is drawn as a dot, and an unbounded one runs to the frame. Past a few
/// thousand, boxes are merged at pixel resolution, so the picture's size bounds the file's.
#[derive(Clone)]
#[must_use = "a plot does nothing until it is saved or displayed"]
pub struct Plot {
    /// One name for a strip, two for a plane.
    names: Vec<String>,
    /// The projected boxes, indexed by [`Kind`]. A strip repeats its variable.
    layers: [Vec<[Interval; 2]>; Kind::ALL.len()],
    lines: Vec<Line>,
    /// The variables on the two axes.
    columns: [usize; 2],
    title: String,
    size: [u32; 2],
    window: [Interval; 2],
}

impl Plot {
    /// Projects a search's `samples` and `pending` boxes on one or two `variables`, such as
    /// `&["x", "q[3]"]`. An array's name stands for its elements. Pass `[]` to leave out the
    /// pending boxes.
    ///
    /// # Errors
    ///
    /// If a name is no variable's, or the names do not come to one or two scalars.
    pub fn new<M: Model>(
        variables: &[&str],
        samples: impl IntoIterator<Item: Borrow<Solution<M>>>,
        pending: impl IntoIterator<Item = Solution<M>>,
    ) -> Result<Self, Error> {
        let (mut samples, mut pending) = (
            samples.into_iter().peekable(),
            pending.into_iter().peekable(),
        );
        let program = program_of(&mut samples, &mut pending);
        Self::of(program.as_deref(), variables, samples, pending)
    }

    pub(super) fn of<M: Model>(
        program: Option<&Program>,
        variables: &[&str],
        samples: impl IntoIterator<Item: Borrow<Solution<M>>>,
        pending: impl IntoIterator<Item = Solution<M>>,
    ) -> Result<Self, Error> {
        let (mut columns, mut names) = (Vec::new(), Vec::new());
        for &name in variables {
            let Some(program) = program else {
                // With no box of a loaded model, the names only label the axes.
                columns.push(0);
                names.push(name.to_string());
                continue;
            };
            let unknown = || refuse(format_args!("`{name}` in a plot"), "names no variable");
            let found = lookup(&program.variable_fields, name).ok_or_else(unknown)?;
            let scalars = Name::all(&program.variable_fields).skip(found.start);
            names.extend(scalars.take(found.len()).map(|name| name.to_string()));
            columns.extend(found);
        }
        let ([x @ y] | [x, y]) = columns[..] else {
            let subject = format_args!("a plot of {} scalar variables", columns.len());
            return Err(refuse(subject, "cannot be drawn: name one or two"));
        };
        let mut plot = Self {
            names,
            layers: Default::default(),
            lines: Vec::new(),
            columns: [x, y],
            title: program.map_or("", |program| &program.name).to_string(),
            size: [600, if columns.len() == 1 { 60 } else { 600 }],
            window: [Interval::ENTIRE; 2],
        };
        try_each(samples, pending, |kind, row| {
            plot.layers[kind as usize].push([row[x], row[y]]);
            Ok::<(), Error>(())
        })?;
        Ok(plot)
    }

    pub(super) fn with_curves(mut self, curves: &[Curve]) -> Self {
        let project = |point: &[f64]| self.columns.map(|column| point[column]);
        let lines = curves.iter().map(|curve| Line {
            points: curve.points().map(project).collect(),
            is_closed: curve.is_closed(),
        });
        self.lines = lines.collect();
        self
    }

    /// Replaces the title, which by default is the model's name.
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.title = title.into();
        self
    }

    /// The size in pixels of the area inside the axes, each side brought within 20 to 4,000. The
    /// default is 600 × 600, or 600 × 60 for one variable.
    pub fn size(mut self, width: u32, height: u32) -> Self {
        self.size = [width, height].map(|side| side.clamp(20, 4000));
        self
    }

    /// Shows this part of the plane. An infinite bound, as in the default [`Interval::ENTIRE`], is
    /// fitted to the boxes. A plot of one variable ignores `y`.
    pub fn window(mut self, x: Interval, y: Interval) -> Self {
        self.window = [x, y];
        self
    }

    /// Writes the SVG document to a file.
    ///
    /// # Errors
    ///
    /// If the file cannot be written. The message names it.
    pub fn save(&self, path: impl AsRef<Path>) -> io::Result<()> {
        let path = path.as_ref();
        fs::write(path, self.to_string()).map_err(|error| {
            let message = format!("cannot write {}: {error}", path.display());
            io::Error::new(error.kind(), message)
        })
    }
}

fn refuse(subject: fmt::Arguments<'_>, complaint: &'static str) -> Error {
    Error::new(ErrorKind::Setting, subject, complaint)
}

impl fmt::Debug for Plot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plot")
            .field("title", &self.title)
            .field("variables", &self.names)
            .finish_non_exhaustive()
    }
}
