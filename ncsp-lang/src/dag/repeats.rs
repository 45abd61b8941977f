//! Drops each equation that follows from earlier ones: a copy, a multiple, or a sum of multiples.
//!
//! Newton's method proves a root only with as many equations as unknowns. Each equation is written
//! as a polynomial with exact coefficients, in whatever is no sum or product, and reduced by
//! Gaussian elimination. It is kept if anything is left, a fraction overflows, or the work runs out.

use std::collections::{BTreeMap, BTreeSet};

use super::rational::Rational;
use super::{Dag, Real};
use crate::ir::{Binary, Formula, Node, NodeId, Unary};

/// The terms that may be handled in all, if a surplus of equations makes a repeat likely.
const WORK_WITH_SURPLUS: usize = 1_000_000;
/// The same otherwise. It is enough for a model that is written out by hand.
const WORK: usize = 3_000;
/// A product with more terms than this, or nested deeper, is not multiplied out.
const MOST_TERMS: usize = 64;
const DEEPEST_PRODUCT: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Factor {
    Node(NodeId),
    Reciprocal(NodeId),
}

/// The factors of each term ascend. No coefficient is 0.
type Polynomial = BTreeMap<Vec<Factor>, Rational>;

struct Elimination<'a> {
    dag: &'a Dag,
    /// What is left of each equation that was kept, by its greatest term.
    rows: BTreeMap<Vec<Factor>, Polynomial>,
    /// The factors that may be undefined: in the present equation, and in those that were kept.
    partial: Vec<Factor>,
    required: BTreeSet<Factor>,
    work: usize,
}

/// Removes the repeated equations of `constraints`, outside their disjunctions.
pub fn drop_repeats(dag: &Dag, constraints: &mut Vec<Formula>) {
    let equations = count_equations(constraints);
    if equations < 2 {
        return;
    }
    let facts = dag.nodes.iter().zip(&dag.facts);
    let unknowns = facts.filter(|(node, it)| matches!(node, Node::Var(_)) && !it.is_discrete);
    let mut elimination = Elimination {
        dag,
        rows: BTreeMap::new(),
        partial: Vec::new(),
        required: BTreeSet::new(),
        work: if equations > unknowns.count() {
            WORK_WITH_SURPLUS
        } else {
            WORK
        },
    };
    elimination.sift(constraints, &mut BTreeSet::new());
}

fn count_equations(formulas: &[Formula]) -> usize {
    let counts = formulas.iter().map(|formula| match formula {
        Formula::Equal(..) => 1,
        Formula::All(parts) => count_equations(parts),
        _ => 0,
    });
    counts.sum()
}

fn add_term(sum: &mut Polynomial, factors: Vec<Factor>, coefficient: Rational) -> Option<()> {
    let old = sum.remove(&factors).unwrap_or(0.into());
    let new = old.binary(Binary::Add, coefficient)?;
    if new != 0.into() {
        sum.insert(factors, new);
    }
    Some(())
}

impl Elimination<'_> {
    fn sift(&mut self, formulas: &mut Vec<Formula>, seen: &mut BTreeSet<(NodeId, NodeId)>) {
        formulas.retain_mut(|formula| match *formula {
            // Newton's method has no use for it, and propagation has.
            Formula::Equal(a, b) if self.is_discrete(a) && self.is_discrete(b) => true,
            Formula::Equal(a, b) => seen.insert((a.min(b), a.max(b))) && self.is_new(a, b),
            Formula::All(ref mut parts) => {
                self.sift(parts, seen);
                true
            }
            _ => true,
        });
    }

    fn is_discrete(&self, id: NodeId) -> bool {
        self.dag.facts(Real::Node(id)).is_discrete
    }

    /// An equation also says that its sides are defined, which may be news in itself.
    fn is_new(&mut self, left: NodeId, right: NodeId) -> bool {
        let follows = self.follows(left, right) == Some(true);
        let known = self.required.len();
        self.required.extend(self.partial.drain(..));
        !follows || self.required.len() > known
    }

    fn follows(&mut self, left: NodeId, right: NodeId) -> Option<bool> {
        let mut rest = self.expand(vec![(left, 1.into()), (right, (-1).into())], 0)?;
        while let Some((greatest, &coefficient)) = rest.last_key_value() {
            let Some(row) = self.rows.get(greatest) else {
                self.rows.insert(greatest.clone(), rest);
                return Some(false);
            };
            self.work = self.work.checked_sub(row.len())?;
            let factor = coefficient
                .binary(Binary::Div, row[greatest])?
                .unary(Unary::Neg)?;
            for (factors, entry) in row {
                add_term(
                    &mut rest,
                    factors.clone(),
                    entry.binary(Binary::Mul, factor)?,
                )?;
            }
        }
        Some(true)
    }

    /// The sum of the weighted nodes in `open`, within `depth` products.
    fn expand(&mut self, mut open: Vec<(NodeId, Rational)>, depth: usize) -> Option<Polynomial> {
        let mut sum = Polynomial::new();
        while let Some((id, weight)) = open.pop() {
            self.work = self.work.checked_sub(1)?;
            let negated = weight.unary(Unary::Neg)?;
            match self.dag.nodes[id.0 as usize] {
                Node::Unary(Unary::Neg, a) => open.push((a, negated)),
                Node::Binary(Binary::Add, a, b) => open.extend([(a, weight), (b, weight)]),
                Node::Binary(Binary::Sub, a, b) => open.extend([(a, weight), (b, negated)]),
                _ => {
                    let product = self.product(id, depth);
                    for (factors, entry) in product.unwrap_or_else(|| self.single(Factor::Node(id)))
                    {
                        add_term(&mut sum, factors, entry.binary(Binary::Mul, weight)?)?;
                    }
                }
            }
        }
        Some(sum)
    }

    /// `None` for a node that is to be a factor itself.
    fn product(&mut self, id: NodeId, depth: usize) -> Option<Polynomial> {
        let constant = |value| Polynomial::from([(Vec::new(), value)]);
        if let Some(&value) = self.dag.exact.get(&id) {
            return Some(constant(value));
        }
        let operand = |this: &mut Self, id| {
            (depth < DEEPEST_PRODUCT).then(|| this.expand(vec![(id, 1.into())], depth + 1))?
        };
        match self.dag.nodes[id.0 as usize] {
            Node::Binary(Binary::Mul, a, b) => {
                let (a, b) = (operand(self, a)?, operand(self, b)?);
                self.multiply(&a, &b)
            }
            Node::Binary(Binary::Div, a, b) => {
                let reciprocal = match self.dag.exact.get(&b) {
                    Some(&divisor) => constant(divisor.powi(-1)?),
                    None => self.single(Factor::Reciprocal(b)),
                };
                let a = operand(self, a)?;
                self.multiply(&a, &reciprocal)
            }
            Node::Powi(a, exponent @ 1..=16) => {
                let base = operand(self, a)?;
                (1..exponent).try_fold(base.clone(), |power, _| self.multiply(&power, &base))
            }
            _ => None,
        }
    }

    fn multiply(&mut self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        let terms = a.len() * b.len();
        if terms > MOST_TERMS.max(a.len()).max(b.len()) {
            return None;
        }
        let mut product = Polynomial::new();
        for (left, x) in a {
            for (right, &y) in b {
                let mut factors = [&left[..], right].concat();
                self.work = self.work.checked_sub(1 + factors.len() / 8)?;
                factors.sort_unstable();
                add_term(&mut product, factors, x.binary(Binary::Mul, y)?)?;
            }
        }
        Some(product)
    }

    fn single(&mut self, factor: Factor) -> Polynomial {
        let (Factor::Node(id) | Factor::Reciprocal(id)) = factor;
        let facts = self.dag.facts(Real::Node(id));
        if !facts.is_defined || factor == Factor::Reciprocal(id) && facts.range.contains(0.0) {
            self.partial.push(factor);
        }
        Polynomial::from([(vec![factor], 1.into())])
    }
}
