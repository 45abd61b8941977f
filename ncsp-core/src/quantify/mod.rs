//! `forall` and `exists`: a contractor and an inner test for each, by branching on its bound
//! variables.
//!
//! A quantifier's `body` is a program of its own, on the free variables and then the bound ones.
//! Its `pieces` are the parts of the bound variables' domain that are undecided on a box. The
//! `grid` hands them down from larger boxes, and `forall` or `exists` refines them.

mod body;
mod exists;
mod forall;
mod grid;
mod pieces;
mod witness;

use alloc::boxed::Box;
use alloc::vec::Vec;

use self::body::Body;
use self::grid::Grid;
use self::pieces::{Pieces, Truth};
use crate::contract::{BATCH, NewEngine, Quantifiers, StartQuantifiers};
use crate::error::Error;
use crate::interval::Interval;
use crate::model::{Problem, Start};

/// The one way into this module, so that only a model with a quantifier links it.
pub const QUANTIFIERS: Start = Start(&(start as StartQuantifiers));

fn start(problem: &Problem<'_>, new_engine: NewEngine<'_>) -> Result<Box<dyn Quantifiers>, Error> {
    let each = problem.program.quantified.iter().map(|quantified| {
        let domain = quantified
            .free
            .iter()
            .map(|&it| problem.domain[it as usize]);
        let body = Body::new(quantified, domain.collect(), problem, new_engine)?;
        Ok(Quantifier {
            grid: Grid::new(&body),
            body,
            refine: match quantified.is_universal {
                true => forall::refine,
                false => exists::refine,
            },
            latest: Default::default(),
        })
    });
    Ok(Box::new(each.collect::<Result<Vec<_>, Error>>()?))
}

struct Quantifier {
    body: Body,
    grid: Grid,
    refine: fn(&mut Body, &mut Pieces),
    /// What was last found in each lane, while it has held its present box.
    latest: [Option<Pieces>; BATCH],
}

impl Quantifier {
    fn decide(&mut self, lane: usize, side: &dyn Fn(usize) -> Interval) -> &Pieces {
        let row: Vec<_> = (0..self.body.free).map(side).collect();
        let pieces = self.grid.decide(&mut self.body, self.refine, &row);
        self.latest[lane].insert(pieces)
    }
}

impl Quantifiers for Vec<Quantifier> {
    fn forget(&mut self) {
        self.iter_mut().for_each(|it| it.latest.fill(None));
    }

    fn narrow(
        &mut self,
        index: usize,
        lane: usize,
        side: &dyn Fn(usize) -> Interval,
    ) -> Option<&[Interval]> {
        let it = &mut self[index];
        let is_within = |pieces: &Pieces| pieces.holds_on(side);
        if !it.latest[lane].as_ref().is_some_and(is_within) {
            it.decide(lane, side);
        }
        let pieces = it.latest[lane].as_ref()?;
        (pieces.truth != Truth::Fails).then_some(&pieces.row)
    }

    fn holds(&mut self, index: usize, lane: usize, side: &dyn Fn(usize) -> Interval) -> bool {
        let it = &mut self[index];
        match &it.latest[lane] {
            Some(pieces) => pieces.holds_on(side),
            None => it.decide(lane, side).holds_on(side),
        }
    }
}
