//! Plants a solution in a model, and holds the solver to it.

use fastrand::Rng;
use ncsp::{Consistency, Interval, Status};

use super::expression::Formula;
use super::generator::{Kind, MAX_ATOMS, MAX_VARIABLES, Tree, coordinate, trees};
use crate::mix::{Mix, Piece, Subject, effort, holds, pick, span};

/// The params of every generated model: one in its expressions, its domains, and a level per atom.
#[derive(Clone, Copy, Debug)]
pub struct Params {
    pub p: f64,
    pub lo: [Interval; MAX_VARIABLES],
    pub hi: [Interval; MAX_VARIABLES],
    pub c: [Interval; MAX_ATOMS],
}

type Build = fn(usize, Params) -> Box<dyn Subject>;

struct Plant<'a> {
    tree: &'a Tree,
    solution: Vec<f64>,
    params: Params,
}

/// How far a box reaches from the solution, which may thus lie on its edge.
fn reach(rng: &mut Rng) -> f64 {
    let reaches = [
        0.0,
        1e-13,
        1e-6,
        0.01,
        0.1,
        0.1,
        1.0,
        1.0,
        1.0,
        4.0,
        4.0,
        1e9,
        f64::INFINITY,
    ];
    pick(rng, &reaches) * pick(rng, &[1.0, 0.7])
}

fn points(values: &[f64]) -> Vec<Interval> {
    values.iter().map(|&x| span(x, x)).collect()
}

impl<'a> Plant<'a> {
    fn new(tree: &'a Tree, rng: &mut Rng) -> Option<Self> {
        (0..200).find_map(|_| {
            let zero = span(0.0, 0.0);
            let (lo, hi, c) = (
                [zero; MAX_VARIABLES],
                [zero; MAX_VARIABLES],
                [zero; MAX_ATOMS],
            );
            let params = Params {
                p: coordinate(rng),
                lo,
                hi,
                c,
            };
            let mut plant = Self {
                tree,
                solution: Vec::new(),
                params,
            };
            tree.kinds
                .iter()
                .for_each(|&kind| plant.add_variable(kind, rng));
            tree.constraints
                .iter()
                .all(|formula| plant.satisfy(formula, rng))
                .then_some(plant)
        })
    }

    fn add_variable(&mut self, kind: Kind, rng: &mut Rng) {
        let x = if kind == Kind::Integer {
            coordinate(rng).round()
        } else {
            coordinate(rng)
        };
        let [lo, hi] = [-1.0, 1.0].map(|side| match x + side * reach(rng) {
            _ if kind == Kind::Fixed => span(x, x),
            end if end.is_finite() => span(end, end),
            end => span(end.min(x + side), end.max(x + side)),
        });
        let index = self.solution.len();
        (self.params.lo[index], self.params.hi[index]) = (lo, hi);
        self.solution.push(x);
    }

    /// Sets levels under which `formula` holds at the solution, and says whether there are any.
    fn satisfy(&mut self, formula: &Formula, rng: &mut Rng) -> bool {
        match formula {
            Formula::All(parts) => parts.iter().all(|part| self.satisfy(part, rng)),
            Formula::Any(parts) => {
                let chosen = rng.usize(..parts.len());
                self.satisfy(&parts[chosen], rng)
            }
            Formula::Atom {
                left,
                relation,
                right,
                level,
            } => {
                let at = points(&self.solution);
                let [left, right] = [left, right].map(|side| side.range(&at, self.params.p));
                let (value, slack) = (left.0 - right.0, pick(rng, &[0.0, 0.0, 0.1, 2.0]));
                if !(left.1 && right.1 && value.mag() < 1e300) {
                    return false;
                }
                let bound = match *relation {
                    "<" => value.sup().next_up() + slack,
                    "<=" => value.sup() + slack,
                    ">=" => value.inf() - slack,
                    _ => value.inf().next_down() - slack,
                };
                self.params.c[*level] = if *relation == "==" {
                    value
                } else {
                    span(bound, bound)
                };
                true
            }
        }
    }

    fn may_hold(&self, row: &[Interval]) -> bool {
        let Params { p, lo, hi, c } = &self.params;
        let mut sides = row.iter().zip(lo.iter().zip(hi));
        sides.all(|(x, (lo, hi))| lo.inf() <= x.sup() && x.inf() <= hi.sup())
            && self
                .tree
                .constraints
                .iter()
                .all(|formula| formula.may_hold(row, *p, c))
    }

    /// A corner of `row`, a round point of it, or any other.
    fn sample(&self, row: &[Interval], rng: &mut Rng) -> Vec<f64> {
        let value = |(x, &kind): (&Interval, &Kind)| {
            let (inf, sup, share) = (x.inf().max(f64::MIN), x.sup().min(f64::MAX), rng.f64());
            let value = pick(
                rng,
                &[
                    inf,
                    sup,
                    0.0,
                    x.mid().round(),
                    inf * share + sup * (1.0 - share),
                ],
            );
            if kind == Kind::Integer {
                value.round()
            } else {
                value
            }
            .clamp(inf, sup)
        };
        row.iter().zip(self.tree.kinds).map(value).collect()
    }

    fn check_claim(&self, piece: &Piece, rng: &mut Rng) -> Result<(), String> {
        let is_whole = |x: &Interval| x.inf().floor() == x.inf() && x.sup().floor() == x.sup();
        let mut sides = piece.row.iter().zip(self.tree.kinds);
        if !sides.all(|(x, &kind)| x.inf() <= x.sup() && (kind != Kind::Integer || is_whole(x))) {
            return Err(format!("malformed {piece:?}"));
        }
        if piece.status.is_proved() && !self.may_hold(&piece.row) {
            return Err(format!("no solution in {piece:?}"));
        }
        for _ in 0..if piece.status == Status::Inner { 8 } else { 0 } {
            let point = self.sample(&piece.row, rng);
            if !self.may_hold(&points(&point)) {
                return Err(format!("{point:?} is no solution in {piece:?}"));
            }
        }
        Ok(())
    }
}

/// Calls `check` on `runs` plants in each model, and fails with the first complaint.
fn for_plants(
    (seed, count, build): (u64, usize, Build),
    runs: usize,
    mut check: impl FnMut(&Plant<'_>, &dyn Subject, &Mix, &mut Rng) -> Result<(), String>,
) {
    let (mut rng, mut planted) = (Rng::with_seed(seed), 0);
    for (index, tree) in trees(seed, count).iter().enumerate() {
        for _ in 0..effort(runs) {
            let Some(plant) = Plant::new(tree, &mut rng) else {
                continue;
            };
            let epsilon = pick(&mut rng, &[0.5, 0.01, 1e-8, 1e-300]);
            let max_splits = rng.u64(..16);
            let mut mix = Mix::random(&mut rng, epsilon, max_splits);
            // Box consistency takes seconds on these in a debug build.
            if tree.is_large {
                mix.consistency = Consistency::Hc4;
            }
            if let Err(complaint) = check(&plant, &*build(index, plant.params), &mix, &mut rng) {
                panic!(
                    "M{index}: {complaint}\n{:?}\n{:?}\n{mix:?}",
                    plant.solution, plant.params
                );
            }
            planted += 1;
        }
    }
    assert!(
        2 * planted > count * effort(runs),
        "only {planted} solutions could be planted"
    );
}

pub fn searches(seed: u64, count: usize, build: Build) {
    let mut inner = 0;
    for_plants((seed, count, build), 50, |plant, model, mix, rng| {
        let outcome = model.run(mix);
        if outcome.covering(&plant.solution).is_empty() {
            return Err("lost the solution".into());
        }
        inner += outcome
            .pieces()
            .filter(|piece| piece.status == Status::Inner)
            .count();
        outcome
            .pieces()
            .try_for_each(|piece| plant.check_claim(piece, rng))
    });
    assert!(inner > 0, "no inner box was checked");
}

pub fn contractors(seed: u64, count: usize, build: Build) {
    for_plants((seed, count, build), 8, |plant, model, mix, rng| {
        // Eight boxes around the solution, of which the odd ones are moved off it.
        let mut given = Vec::new();
        for index in 0..8 {
            for &x in &plant.solution {
                let centre = x + f64::from(index % 2) * (rng.f64() - 0.5);
                given.push(span(centre - reach(rng), centre + reach(rng)));
            }
        }
        let mut together = given.clone();
        model.contract(mix, &mut together);
        let n = plant.solution.len();
        given
            .chunks(n)
            .zip(together.chunks(n))
            .try_for_each(|(given, result)| {
                let mut alone = given.to_vec();
                model.contract(mix, &mut alone);
                let is_kept = holds(result, &plant.solution) == holds(given, &plant.solution);
                let is_within = result.iter().zip(given).all(|(x, given)| x.subset(*given));
                match is_kept && is_within && alone == result {
                    true => Ok(()),
                    false => Err(format!("{given:?} became {result:?}, and alone {alone:?}")),
                }
            })
    });
}
