//! Propagation on separable equations: sums of polynomials in one variable each.
//!
//! HC4 sees neither that `x³ − 4x² + 5x` has one variable, nor that two equations hold the same
//! sum or the same polynomial. Here shared sums are eliminated, and each polynomial is a node of
//! its own, tied to its variable by its exact range and inverse. The equations are then linear.

mod eliminate;
mod expand;
mod system;
mod univariate;

use alloc::vec;
use alloc::vec::Vec;

use self::system::{Row, System};
use self::univariate::Ends;
use super::form::{TINY, gamma};
use super::interrupt::{Interrupt, Poll};
use crate::interval::{Interval, interval};
use crate::model::Problem;

/// A node wakes its rows when its width falls below this share of what it was.
const KEEP: f64 = 0.9;
/// Convergence that needs more sweeps is left to Newton's method or to a split.
const MOST_SWEEPS: usize = 24;
/// A box that reaches further is left alone, so that no power overflows.
const LARGEST_BOUND: f64 = 1e20;

pub(crate) struct Separable {
    system: System,
    nodes: Nodes,
}

struct Nodes {
    ends: Vec<Ends>,
    /// Each node's width when its rows were last woken.
    seen: Vec<f64>,
    /// For each row.
    is_due: Vec<bool>,
    slacks: Vec<f64>,
    /// A variable narrower than this wakes nothing.
    floor: f64,
}

impl Separable {
    /// `None` if it would add nothing to HC4.
    pub fn new(problem: &Problem<'_>, floor: f64, is_interrupted: Interrupt<'_>) -> Option<Self> {
        let system = System::new(problem, &mut Poll::new(is_interrupted))?;
        let nodes = Nodes {
            ends: vec![[0.0; 2]; system.users.len()],
            seen: vec![0.0; system.users.len()],
            is_due: vec![false; system.rows.len()],
            slacks: vec![0.0; system.rows.len()],
            floor,
        };
        Some(Self { system, nodes })
    }

    /// Whether it covers every equation.
    pub fn is_complete(&self) -> bool {
        self.system.is_complete
    }

    /// Contracts `row`, or gives `None` if nothing is left. Otherwise it names the variables whose
    /// values fall into parts far apart. No bound can follow such a gap, but a split can.
    pub fn contract(
        &mut self,
        row: &mut [Interval],
        is_interrupted: Interrupt<'_>,
    ) -> Option<impl Iterator<Item = usize> + use<'_>> {
        let Self { system, nodes } = self;
        let mut sides = row.iter().zip(&system.degrees);
        let is_tame = !sides.any(|(x, &degree)| degree > 0 && x.mag() > LARGEST_BOUND);
        if is_tame {
            nodes.start(system, row);
            nodes.propagate(system, &mut Poll::new(is_interrupted))?;
            for (x, &[inf, sup]) in row.iter_mut().zip(&nodes.ends) {
                *x = interval(inf, sup);
            }
        }
        let ends = &nodes.ends;
        let links = system.links.iter().zip(&ends[row.len()..]);
        let with_gaps = links.filter(move |&(link, &allowed)| {
            is_tame && link.polynomial.leaves_a_gap(ends[link.variable], allowed)
        });
        Some(with_gaps.map(|(link, _)| link.variable))
    }
}

/// A method gives `None` if it refutes the box.
impl Nodes {
    fn start(&mut self, system: &System, row: &[Interval]) {
        for (ends, x) in self.ends.iter_mut().zip(row) {
            *ends = [x.inf(), x.sup()];
        }
        for (slack, equation) in self.slacks.iter_mut().zip(&system.rows) {
            *slack = equation.slack(row);
        }
        for (index, link) in system.links.iter().enumerate() {
            self.ends[row.len() + index] = link.polynomial.range(self.ends[link.variable]);
        }
        for (seen, [inf, sup]) in self.seen.iter_mut().zip(&self.ends) {
            *seen = sup - inf;
        }
        self.is_due.fill(true);
    }

    /// Sweeps the rows up and down in turn.
    fn propagate(&mut self, system: &System, poll: &mut Poll<'_>) -> Option<()> {
        let count = system.rows.len();
        for sweep in 0..MOST_SWEEPS {
            if !self.is_due.contains(&true) || poll.stops(0) {
                break;
            }
            for step in 0..count {
                let index = if sweep % 2 == 0 {
                    step
                } else {
                    count - 1 - step
                };
                if self.is_due[index] {
                    let row = &system.rows[index];
                    poll.count(row.terms.len());
                    self.is_due[index] = false;
                    self.revise(system, row, self.slacks[index])?;
                }
            }
        }
        Some(())
    }

    fn revise(&mut self, system: &System, row: &Row, slack: f64) -> Option<()> {
        let (mut least, mut most, mut size, mut widest) =
            (0.0, 0.0, row.target[0].abs() + row.target[1].abs(), 0.0);
        for &(node, weight) in &row.terms {
            let [a, b] = self.ends[node].map(|end| weight * end);
            let (low, high) = if a < b { (a, b) } else { (b, a) };
            (least, most, size) = (least + low, most + high, size + low.abs() + high.abs());
            widest = if high - low > widest {
                high - low
            } else {
                widest
            };
        }
        // It also covers the rounding of the new bounds below.
        let error = (size + slack) * gamma(row.terms.len() + 8) + slack + TINY;
        // How far a term may lie above its least value, and below its greatest.
        let (rise, fall) = (row.target[1] - least + error, most - row.target[0] + error);
        if rise < 0.0 || fall < 0.0 {
            return None;
        }
        let room = rise.min(fall);
        for &(node, weight) in row.terms.iter().take_while(|_| room < widest) {
            let [inf, sup] = self.ends[node];
            if (sup - inf) * weight.abs() > room {
                let (up, down) = if weight > 0.0 {
                    (rise, fall)
                } else {
                    (fall, rise)
                };
                let ends = [sup - down / weight.abs(), inf + up / weight.abs()];
                if self.narrow(system, node, ends)? {
                    self.follow(system, node)?;
                }
            }
        }
        Some(())
    }

    /// Meets a node with `ends`, and says whether it shrank enough to wake its rows.
    #[inline]
    fn narrow(&mut self, system: &System, node: usize, ends: Ends) -> Option<bool> {
        let [inf, sup] = &mut self.ends[node];
        (*inf, *sup) = (inf.max(ends[0]), sup.min(ends[1]));
        let width = Some(*sup - *inf).filter(|&width| width >= 0.0)?;
        let wakes = width < KEEP * self.seen[node] && self.seen[node] > self.floor;
        if wakes {
            self.seen[node] = width;
            system.users[node]
                .iter()
                .for_each(|&row| self.is_due[row] = true);
        }
        Some(wakes)
    }

    /// Passes a node's new bounds on to its variable, and from there to the variable's links.
    fn follow(&mut self, system: &System, node: usize) -> Option<()> {
        let first_link = system.links_of.len();
        let mut variable = node;
        if let Some(link) = node.checked_sub(first_link).map(|link| &system.links[link]) {
            variable = link.variable;
            let (allowed, [inf, sup]) = (self.ends[node], self.ends[variable]);
            let inf = link.polynomial.first_within([inf, sup], allowed)?;
            let sup = -link.mirrored.first_within([-sup, -inf], allowed)?;
            if !self.narrow(system, variable, [inf, sup])? {
                return Some(());
            }
        }
        for &link in system.links_of[variable]
            .iter()
            .filter(|&link| first_link + link != node)
        {
            let range = system.links[link].polynomial.range(self.ends[variable]);
            self.narrow(system, first_link + link, range)?;
        }
        Some(())
    }
}
