//! The constants of each turn of a loop, and the check of all turns before a solve.

use super::{Cell, DataFacts, Loop, Loops, NONE, Name, RowOperation, Scalar, Span};
use crate::data::Data;
use crate::digest::Digest;
use crate::error::{Error, ErrorKind};
use crate::interval::{Arith, Interval, Portable, interval};
use crate::kernel::BinaryOp;

/// The turns of a loop, times those of the loops around it. One box would take seconds past this.
const MOST_TURNS: f64 = 1e8;
/// Sums of such integers are still exact.
const LARGEST_WHOLE: f64 = 1e15;

/// What is wrong with the params. A slice is named by its index.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fault {
    NotWhole,
    TooManyTurns,
    NoTurns,
    FractionalRow(u32),
    MissingRow(u32, i64),
    Infinite(u32, usize),
}

/// Works out the constants that depend on data or on the index of a loop.
pub(crate) struct Turns<'a> {
    loops: &'a Loops,
    data: &'a Data<'a>,
    constants: &'a mut [Interval],
    /// The turns of the running loops, multiplied.
    repeats: f64,
    is_defined: bool,
    is_thick: bool,
}

fn whole(x: Interval) -> Option<i64> {
    let integer = x.inf() as i64;
    (x.inf() == x.sup() && integer as f64 == x.inf() && x.mag() <= LARGEST_WHOLE).then_some(integer)
}

impl<'a> Turns<'a> {
    #[inline]
    pub fn new(loops: &'a Loops, data: &'a Data<'a>, constants: &'a mut [Interval]) -> Self {
        Self {
            loops,
            data,
            constants,
            repeats: 1.0,
            is_defined: true,
            is_thick: false,
        }
    }

    /// Moves `over` to the turn in which its index is `index`.
    #[inline]
    pub fn take(&mut self, over: &Loop, index: i64) -> Result<(), Fault> {
        self.constants[over.index as usize] = interval(index as f64, index as f64);
        self.run(over.operations)
    }

    fn run(&mut self, operations: Span) -> Result<(), Fault> {
        let (all, order) = (&*self.loops.operations, &*self.loops.order);
        let first = self.constants.len() - all.len();
        for &index in &order[operations.range()] {
            let at = |constant: u32| self.constants[constant as usize];
            self.constants[first + index as usize] = match all[index as usize] {
                RowOperation::Read(cell) => self.read(cell)?,
                RowOperation::Apply(evaluate, a, b) => {
                    let (value, is_defined) =
                        evaluate(Portable::splat(at(a)), Portable::splat(at(b)));
                    self.is_defined &= is_defined;
                    value.lane(0)
                }
                RowOperation::End(part, a) => part.of(at(a), Scalar::Interval).unwrap_or(at(a)),
                RowOperation::Index => continue,
                RowOperation::Whole(a) => whole(at(a)).map(|_| at(a)).ok_or(Fault::NotWhole)?,
                RowOperation::Fold(op, over, body) => self.fold(op, over, body)?,
            };
        }
        Ok(())
    }

    #[inline]
    fn read(&mut self, cell: Cell) -> Result<Interval, Fault> {
        let Cell { slice, part, .. } = cell;
        let field = &self.loops.slices[slice as usize].row;
        let column = self.data.column(slice as usize);
        let row = whole(self.constants[cell.row as usize]).ok_or(Fault::FractionalRow(slice))?;
        let place = usize::try_from(row).ok().and_then(|row| {
            let place = row.checked_mul(field.count())?;
            (place < column.cells()).then(|| place + cell.offset as usize)
        });
        let place = place.ok_or(Fault::MissingRow(slice, row))?;
        let value = part.of(column.cell(place), field.2);
        let value = value.ok_or(Fault::Infinite(slice, place))?;
        self.is_thick |= part.is_thick(value, field.2);
        Ok(value)
    }

    fn each_turn(
        &mut self,
        over: u32,
        visit: &mut dyn FnMut(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let (over, outside) = (&self.loops.loops[over as usize], self.repeats);
        let range = over.range(self.constants);
        self.repeats *= (range.end - range.start) as f64;
        if self.repeats > MOST_TURNS {
            return Err(Fault::TooManyTurns);
        }
        for index in range {
            self.take(over, index)?;
            visit(self)?;
        }
        self.repeats = outside;
        Ok(())
    }

    #[inline(never)]
    fn fold(&mut self, op: BinaryOp, over: u32, body: u32) -> Result<Interval, Fault> {
        let mut total = None;
        self.each_turn(over, &mut |this| {
            let term = Portable::splat(this.constants[body as usize]);
            total = Some(total.map_or(term, |total| op.combine(total, term)));
            Ok(())
        })?;
        let total = total.map(|total| total.lane(0));
        total.or(op.identity()).ok_or(Fault::NoTurns)
    }

    /// Takes every turn of the loops within `parent`, so that none can fail during a search.
    fn check_loops(&mut self, parent: u32) -> Result<(), Fault> {
        let loops = self.loops;
        let searched = (0..).zip(&loops.loops).filter(|it| it.1.is_searched);
        for (over, it) in searched.filter(|it| it.1.parent == parent) {
            let mut folds = loops.folds.iter().filter(|fold| fold.over == over);
            if it.range(self.constants).is_empty() && folds.any(|it| it.op.identity().is_none()) {
                return Err(Fault::NoTurns);
            }
            let has_inner = loops.loops.iter().any(|inner| inner.parent == over);
            self.each_turn(over, &mut |this| match has_inner {
                true => this.check_loops(over),
                false => Ok(()),
            })?;
        }
        Ok(())
    }
}

/// Checks the data, and computes the constants that need no loop's index.
pub(crate) fn set_up(
    loops: &Loops,
    data: &Data<'_>,
    constants: &mut [Interval],
) -> Result<DataFacts, Error> {
    let digest = check_cells(loops, data)?;
    let mut turns = Turns::new(loops, data, constants);
    let checked = turns.run(loops.once).and_then(|()| turns.check_loops(NONE));
    checked.map_err(|fault| explain(loops, data, fault))?;
    check_lengths(loops, data)?;
    Ok(DataFacts {
        digest,
        is_defined: turns.is_defined,
        is_thick: turns.is_thick,
    })
}

fn rows(loops: &Loops, data: &Data<'_>, slice: u32) -> usize {
    data.column(slice as usize).cells() / loops.slices[slice as usize].row.count()
}

fn blame_cell(loops: &Loops, slice: usize, place: usize, complaint: &'static str) -> Error {
    let name = Name::of_cell(&loops.slices[slice].row, place);
    Error::new(ErrorKind::Param, format_args!("param `{name}`"), complaint)
}

/// Gives a digest of the cells.
fn check_cells(loops: &Loops, data: &Data<'_>) -> Result<u64, Error> {
    let mut digest = Digest::EMPTY;
    for slice in 0..loops.slices.len() {
        let column = data.column(slice);
        for place in 0..column.cells() {
            let x = column.cell(place);
            if x.is_empty() {
                return Err(blame_cell(loops, slice, place, super::problem::NO_NUMBER));
            }
            digest = digest.words([x.inf(), x.sup()].map(f64::to_bits));
        }
    }
    Ok(digest.0)
}

fn check_lengths(loops: &Loops, data: &Data<'_>) -> Result<(), Error> {
    for (slice, it) in (0..).zip(&loops.slices).filter(|it| it.1.follows != NONE) {
        let [length, wanted] = [slice, it.follows].map(|it| rows(loops, data, it));
        if length != wanted {
            let (name, other) = (&*it.row.0, &*loops.slices[it.follows as usize].row.0);
            let subject = format_args!(
                "param `{name}` has {length} rows and `{other}` {wanted}, so row {wanted}"
            );
            return Err(Error::new(ErrorKind::Param, subject, "has no partner"));
        }
    }
    Ok(())
}

fn explain(loops: &Loops, data: &Data<'_>, fault: Fault) -> Error {
    let name = |slice: u32| &*loops.slices[slice as usize].row.0;
    let error = |subject: &dyn core::fmt::Display, why| Error::new(ErrorKind::Param, subject, why);
    match fault {
        Fault::NotWhole => error(
            &"with these params, the end of a loop or the count of an `at_least`",
            "is not surely a whole number below 1e15: write it like `floor(9*n/10)`",
        ),
        Fault::TooManyTurns => error(
            &"with these params, a loop and those around it",
            "take more than 100,000,000 turns",
        ),
        Fault::NoTurns => error(
            &"with these params, a `min` or a `max`",
            "runs over an empty range, where it has no value",
        ),
        Fault::FractionalRow(slice) => error(
            &format_args!("param `{}`", name(slice)),
            "is read at an index that is not surely a whole number",
        ),
        Fault::MissingRow(slice, row) => {
            let (name, rows) = (name(slice), rows(loops, data, slice));
            let plural = if rows == 1 { "" } else { "s" };
            error(
                &format_args!(
                    "param `{name}` has {rows} row{plural}, but the model reads `{name}[{row}]`"
                ),
                "",
            )
        }
        Fault::Infinite(slice, place) => {
            blame_cell(loops, slice as usize, place, super::problem::INFINITE)
        }
    }
}
