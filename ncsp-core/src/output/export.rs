//! Boxes and curves as CSV and JSON.
//!
//! The only text is names, which are identifiers with indices, so nothing needs quoting or escaping.

use std::borrow::Borrow;
use std::fmt::{self, Display};
use std::io::{self, BufWriter, Write};

use super::kind::{program_of, try_each};
use crate::model::{Model, Name, Program};
use crate::solver::Solution;
use crate::trace::Curve;

/// Writes a search's `samples`, then its `pending` boxes, as CSV. Pass `[]` to leave those out.
///
/// The columns are `status`, then `x.inf` and `x.sup` for each variable `x`. A bound reads back
/// as exactly the same double; an infinite one is `Infinity` or `-Infinity`. Writing is buffered.
/// The names of a loaded model come from its boxes, so with no box there are none.
///
/// # Errors
///
/// Those of `out`.
pub fn write_csv<M: Model>(
    out: impl Write,
    samples: impl IntoIterator<Item: Borrow<Solution<M>>>,
    pending: impl IntoIterator<Item = Solution<M>>,
) -> io::Result<()> {
    let (mut samples, mut pending) = (
        samples.into_iter().peekable(),
        pending.into_iter().peekable(),
    );
    let program = program_of(&mut samples, &mut pending);
    csv(out, program.as_deref(), None, samples, pending)
}

pub(super) fn csv<M: Model>(
    out: impl Write,
    program: Option<&Program>,
    curves: Option<&[Curve]>,
    samples: impl IntoIterator<Item: Borrow<Solution<M>>>,
    pending: impl IntoIterator<Item = Solution<M>>,
) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    let (heading, blank) = curves.map_or(("", ""), |_| (",curve", ","));
    write!(out, "status{heading}")?;
    for name in names(program) {
        write!(out, ",{name}.inf,{name}.sup")?;
    }
    writeln!(out)?;
    for (index, curve) in curves.unwrap_or_default().iter().enumerate() {
        let status = if curve.is_closed() { "closed" } else { "open" };
        for point in curve.points() {
            write!(out, "{status},{index}")?;
            point.iter().try_for_each(|x| write!(out, ",{x:?},{x:?}"))?;
            writeln!(out)?;
        }
    }
    try_each(samples, pending, |kind, row| {
        write!(out, "{}{blank}", kind.word())?;
        for x in row {
            write!(out, ",{},{}", Bound(x.inf(), ""), Bound(x.sup(), ""))?;
        }
        writeln!(out)
    })?;
    out.flush()
}

/// Writes a search's `samples`, then its `pending` boxes, as JSON. Pass `[]` to leave those out.
///
/// ```json
/// {"model":"Ray","variables":["x","y"],"boxes":[
/// {"status":"inner","bounds":[[0.5,1.0],[2.0,"Infinity"]]}
/// ]}
/// ```
///
/// Bounds are as in [`write_csv`]. JSON has no infinite numbers, so those are strings.
///
/// # Errors
///
/// Those of `out`.
pub fn write_json<M: Model>(
    out: impl Write,
    samples: impl IntoIterator<Item: Borrow<Solution<M>>>,
    pending: impl IntoIterator<Item = Solution<M>>,
) -> io::Result<()> {
    let (mut samples, mut pending) = (
        samples.into_iter().peekable(),
        pending.into_iter().peekable(),
    );
    let program = program_of(&mut samples, &mut pending);
    json(out, program.as_deref(), None, samples, pending)
}

pub(super) fn json<M: Model>(
    out: impl Write,
    program: Option<&Program>,
    curves: Option<&[Curve]>,
    samples: impl IntoIterator<Item: Borrow<Solution<M>>>,
    pending: impl IntoIterator<Item = Solution<M>>,
) -> io::Result<()> {
    let name = program.map_or("", |program| &program.name);
    let comma = |index: usize| if index == 0 { "" } else { "," };
    let mut out = BufWriter::new(out);
    write!(out, r#"{{"model":"{name}","variables":["#)?;
    for (index, name) in names(program).enumerate() {
        write!(out, "{}\"{name}\"", comma(index))?;
    }
    if let Some(curves) = curves {
        write!(out, r#"],"curves":["#)?;
        for (index, curve) in curves.iter().enumerate() {
            writeln!(out, "{}", comma(index))?;
            write!(out, r#"{{"closed":{},"points":["#, curve.is_closed())?;
            for (index, point) in curve.points().enumerate() {
                write!(out, "{}\n{point:?}", comma(index))?;
            }
            write!(out, "]}}")?;
        }
    }
    write!(out, r#"],"boxes":["#)?;
    let mut count = 0;
    try_each(samples, pending, |kind, row| {
        writeln!(out, "{}", comma(count))?;
        count += 1;
        write!(out, r#"{{"status":"{}","bounds":["#, kind.word())?;
        for (index, x) in row.iter().enumerate() {
            let (inf, sup) = (Bound(x.inf(), "\""), Bound(x.sup(), "\""));
            write!(out, "{}[{inf},{sup}]", comma(index))?;
        }
        write!(out, "]}}")
    })?;
    writeln!(out, "\n]}}")?;
    out.flush()
}

fn names(program: Option<&Program>) -> impl Iterator<Item = Name<'_>> {
    Name::all(program.map_or(&[], |program| &program.variable_fields))
}

/// A double as the shortest decimal that identifies it, and the quote to put around an infinity.
struct Bound(f64, &'static str);

impl Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self(f64::INFINITY, quote) => write!(f, "{quote}Infinity{quote}"),
            Self(f64::NEG_INFINITY, quote) => write!(f, "{quote}-Infinity{quote}"),
            Self(finite, _) => write!(f, "{finite:?}"),
        }
    }
}
