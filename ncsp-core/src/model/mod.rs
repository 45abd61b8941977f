//! What `ncsp!` generates for a model, as the solver sees it.

mod list;
mod loops;
mod named;
mod names;
mod packed;
mod problem;
mod program;
mod turns;

use core::fmt::{Debug, Display};

pub use list::{List, Span, Text};
pub use loops::*;
pub(crate) use named::variables_named;
pub use names::{Field, Name, Scalar, lookup};
pub use packed::unpack;
pub(crate) use problem::Problem;
pub use program::*;
pub(crate) use turns::{Turns, set_up};

#[cfg(feature = "alloc")]
use crate::data::Data;
use crate::data::{Slices, enclose};
use crate::error::Error;
use crate::interval::{Arith, Interval, interval};
use crate::kernel::Kernels;
use crate::memory::AnyScratch;

/// A model written in `ncsp!`, or loaded at run time. No other type implements this trait.
///
/// The size of a loaded model is no property of its type, so a use of these items with it does not
/// compile. It has methods of its own for them.
pub trait Model: Generated {
    /// The number of scalar variables, which is the length of a box.
    const DIMENSION: usize = Self::PROGRAM.variables.len();

    /// The names of the scalar variables in the order of a box, such as `x` and `q[3]`.
    fn variable_names() -> impl Iterator<Item = impl Display> {
        Name::all(&Self::PROGRAM.variable_fields)
    }
}

impl<M: Generated> Model for M {}

/// The items that the macro writes. The loader overrides those that have a body.
#[allow(missing_docs, reason = "hidden glue")]
pub trait Generated {
    /// A struct with a field per variable.
    type Vars: Clone + Debug + Send + Sync;
    /// `[Interval; N]`.
    type Row: Row;
    /// `[f64; N]`.
    type Point: Point;
    /// The part of a fixed storage whose size depends on the model alone.
    type Scratch: AnyScratch;
    /// `[Column; N]`, with one for each slice.
    type Slices: Slices;
    const PROGRAM: &'static Program =
        panic!("the size of a loaded model is not known at compile time");
    const IS_INTERPRETED: bool = false;

    fn kernels<A: Arith>() -> &'static [Kernels<A>];
    fn write_params(&self, out: &mut &mut [Interval]);
    fn slices(&self) -> Self::Slices;
    fn vars(program: &Shared, row: &[Interval]) -> Self::Vars;

    /// Whether every param has been given.
    fn check(&self) -> Result<(), Error> {
        Ok(())
    }

    /// The slices, for work that may outlive the model.
    #[cfg(feature = "alloc")]
    #[inline]
    fn data(&self) -> Data<'static> {
        Data::copy(self.slices().columns())
    }

    fn program(&self) -> Shared {
        Shared::Static(Self::PROGRAM)
    }

    /// The program of a solution. With none, only a compiled model knows it.
    fn program_of(_: Option<&Self::Vars>) -> Option<Shared> {
        Some(Shared::Static(Self::PROGRAM))
    }

    #[inline]
    fn row(intervals: &[Interval]) -> Self::Row {
        let mut row = Self::Row::BLANK;
        row.as_mut().copy_from_slice(intervals);
        row
    }

    #[inline]
    fn intervals<'a>(_: &'a Self::Vars, row: &'a Self::Row) -> &'a [Interval] {
        row.as_ref()
    }
}

/// A box as an array.
#[allow(missing_docs, reason = "hidden glue")]
pub trait Row: Copy + Send + Sync + AsRef<[Interval]> + AsMut<[Interval]> {
    const BLANK: Self;

    fn flatten(rows: &mut [Self]) -> &mut [Interval];
}

impl<const N: usize> Row for [Interval; N] {
    const BLANK: Self = [interval(0.0, 0.0); N];

    fn flatten(rows: &mut [Self]) -> &mut [Interval] {
        rows.as_flattened_mut()
    }
}

/// A point as an array.
#[allow(missing_docs, reason = "hidden glue")]
pub trait Point: Sized {
    fn flatten(points: &[Self]) -> &[f64];
}

impl<const N: usize> Point for [f64; N] {
    fn flatten(points: &[Self]) -> &[f64] {
        points.as_flattened()
    }
}

/// The points of a loaded model lie one after another.
impl Point for f64 {
    fn flatten(points: &[Self]) -> &[f64] {
        points
    }
}

/// The type of a param.
pub trait Param {
    /// Writes the scalars to the front of `out`, and moves `out` past them. NaN becomes the empty
    /// interval.
    fn write(&self, out: &mut &mut [Interval]);
}

impl Param for Interval {
    fn write(&self, out: &mut &mut [Interval]) {
        if let Some(slot) = out.split_off_first_mut() {
            *slot = *self;
        }
    }
}

impl Param for f64 {
    fn write(&self, out: &mut &mut [Interval]) {
        enclose(*self).write(out);
    }
}

impl Param for usize {
    fn write(&self, out: &mut &mut [Interval]) {
        // Past 2⁵³ the conversion may round.
        let (x, is_exact) = (*self as f64, *self as u64 >> 53 == 0);
        let rounded = || interval(x.next_down(), x.next_up());
        if is_exact { enclose(x) } else { rounded() }.write(out);
    }
}

/// Among the params, a slice has only its length.
impl<T> Param for &[T] {
    fn write(&self, out: &mut &mut [Interval]) {
        self.len().write(out);
    }
}

impl<T: Param, const N: usize> Param for [T; N] {
    fn write(&self, out: &mut &mut [Interval]) {
        self.iter().for_each(|element| element.write(out));
    }
}

/// The type of a variable.
pub trait Var {
    /// Reads the scalars at the front of `row`, and moves `row` past them.
    fn read(row: &mut &[Interval]) -> Self;
}

impl Var for Interval {
    #[inline]
    fn read(row: &mut &[Interval]) -> Self {
        *row.split_off_first().unwrap_or(&Self::EMPTY)
    }
}

impl<T: Var, const N: usize> Var for [T; N] {
    fn read(row: &mut &[Interval]) -> Self {
        core::array::from_fn(|_| T::read(row))
    }
}
