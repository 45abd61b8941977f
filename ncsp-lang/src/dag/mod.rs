//! The expression graph under construction: equal expressions are one node, constants are folded,
//! and every node knows its range on the domains.

mod angles;
mod decimal;
mod derivative;
mod ends;
pub mod loops;
pub mod range;
mod rational;
mod real;
pub mod repeats;
mod slopes;
pub mod tidy;
pub mod truth;

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;
use std::f64::consts::PI;

use ncsp_core::__private::interval;
use ncsp_core::Interval;

use self::angles::Angles;
pub use self::decimal::Decimal;
pub use self::derivative::derivatives;
use self::ends::Reach;
use self::range::Image;
use self::rational::Rational;
pub use self::real::Real;
use crate::hash::QuickMap;
use crate::ir::{Binary, Given, Node, NodeId, Unary};

/// The least constant thing that a value depends on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Dependence {
    Nothing,
    /// A constant that is only known to lie in an interval.
    Uncertain,
    Param,
    Variable,
}

#[derive(Clone, Copy)]
pub struct Facts {
    /// Holds the value wherever it is defined, on the domains and for any params.
    pub range: Interval,
    /// Proved to be defined at all of those points.
    pub is_defined: bool,
    pub dependence: Dependence,
    /// No real variable moves it, other than by jumps.
    pub is_discrete: bool,
}

/// What a node was made from. Enclosures are no part of it, since different numbers share them.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Exact(Rational),
    Decimal(String),
    Pi,
    Unary(Unary, NodeId),
    Binary(Binary, NodeId, NodeId),
    Powi(NodeId, i32),
    Select(NodeId, NodeId, NodeId),
    Given(Given),
    Fold(Binary, u32, NodeId),
}

#[derive(Default)]
pub struct Dag {
    pub nodes: Vec<Node>,
    facts: Vec<Facts>,
    known: QuickMap<Key, Real>,
    /// The nodes that were made for exact values.
    exact: QuickMap<NodeId, Rational>,
    angles: Angles,
    /// Of the uncertain nodes.
    reaches: QuickMap<NodeId, Reach>,
}

impl Dag {
    pub fn facts(&self, value: Real) -> Facts {
        match value {
            Real::Node(id) => self.facts[id.0 as usize],
            Real::Exact(exact) => {
                let (lower, upper) = exact.enclosure();
                Facts {
                    range: interval(lower, upper),
                    is_defined: true,
                    dependence: Dependence::Nothing,
                    is_discrete: true,
                }
            }
        }
    }

    pub fn node(&mut self, value: Real) -> NodeId {
        let exact = match value {
            Real::Node(id) => return id,
            Real::Exact(exact) => exact,
        };
        if let Some(&Real::Node(id)) = self.known.get(&Key::Exact(exact)) {
            return id;
        }
        let facts = self.facts(value);
        let id = self.push(Node::Const(facts.range), facts);
        self.known.insert(Key::Exact(exact), Real::Node(id));
        self.exact.insert(id, exact);
        id
    }

    /// The inverse of [`node`](Self::node).
    pub fn real(&self, id: NodeId) -> Real {
        self.exact
            .get(&id)
            .map_or(Real::Node(id), |&exact| Real::Exact(exact))
    }

    /// The nodes that `roots` reach through those that are `wanted`, operands first.
    pub fn below(&self, roots: &[NodeId], wanted: impl Fn(Facts) -> bool) -> Vec<NodeId> {
        let (mut open, mut found) = (roots.to_vec(), BTreeSet::new());
        while let Some(id) = open.pop() {
            if wanted(self.facts[id.0 as usize]) && found.insert(id) {
                open.extend(self.nodes[id.0 as usize].operands());
            }
        }
        found.into_iter().collect()
    }

    /// A node that equals no other.
    pub fn leaf(&mut self, node: Node, range: Interval, dependence: Dependence) -> Real {
        Real::Node(self.push(
            node,
            Facts {
                range,
                is_defined: true,
                dependence,
                is_discrete: dependence < Dependence::Variable,
            },
        ))
    }

    /// It `is_discrete` if it is an integer, or if its bounds are one value.
    pub fn variable(&mut self, index: u32, range: Interval, is_discrete: bool) -> Real {
        let facts = Facts {
            range,
            is_defined: true,
            dependence: Dependence::Variable,
            is_discrete: is_discrete || range.inf() == range.sup(),
        };
        Real::Node(self.push(Node::Var(index), facts))
    }

    /// One unknown number between constant bounds. `None` is infinite.
    pub fn uncertain(&mut self, lower: Option<Real>, upper: Option<Real>) -> Real {
        let [lower, upper] = [(lower, 0), (upper, 1)].map(|(bound, side)| match bound {
            Some(bound) => self.reach(bound).ends(self.facts(bound).range)[side],
            None => Reach {
                low: f64::MIN,
                high: f64::MAX,
            }
            .ends(Interval::ENTIRE)[side],
        });
        let range = interval(lower.inf(), upper.sup());
        let (low, high) = (lower.sup().min(range.sup()), upper.inf().max(range.inf()));
        let value = self.leaf(Node::Const(range), range, Dependence::Uncertain);
        let id = self.node(value);
        self.reaches.insert(id, Reach { low, high });
        value
    }

    /// An end of the interval over which an uncertain value ranges, or `None` if it lies beyond
    /// the doubles. Any other value is its own end.
    pub fn end(&mut self, value: Real, is_upper: bool) -> Option<Real> {
        let Facts {
            range, dependence, ..
        } = self.facts(value);
        if dependence != Dependence::Uncertain || range.is_empty() {
            return Some(value);
        }
        if [range.inf(), range.sup()][usize::from(is_upper)].is_infinite() {
            return None;
        }
        let end = self.reach(value).ends(range)[usize::from(is_upper)];
        Some(match Rational::from_f64(end.inf()) {
            Some(exact) if end.inf() == end.sup() => Real::Exact(exact),
            _ => self.leaf(Node::Const(end), end, Dependence::Nothing),
        })
    }

    fn reach(&self, value: Real) -> Reach {
        match value {
            Real::Node(id) if let Some(&reach) = self.reaches.get(&id) => reach,
            _ => Reach::within(self.facts(value).range),
        }
    }

    pub fn decimal(&mut self, text: &str) -> Real {
        if let Ok(integer) = text.parse::<i64>() {
            return Real::Exact(integer.into());
        }
        let spelling = Key::Decimal(text.to_owned());
        if let Some(&value) = self.known.get(&spelling) {
            return value;
        }
        let decimal = Decimal::new(text);
        let value = match decimal.rational() {
            Some(exact) => Real::Exact(exact),
            None => {
                let key = decimal.canonical().unwrap_or_else(|| text.to_owned());
                self.constant(Key::Decimal(key), decimal.enclosure())
            }
        };
        self.known.insert(spelling, value);
        value
    }

    pub fn pi(&mut self) -> Real {
        let pi = self.constant(Key::Pi, (PI, PI.next_up()));
        self.angles.note(pi, Some(1.into()));
        pi
    }

    fn constant(&mut self, key: Key, (lower, upper): (f64, f64)) -> Real {
        if let Some(&value) = self.known.get(&key) {
            return value;
        }
        let range = interval(lower, upper);
        let value = self.leaf(Node::Const(range), range, Dependence::Nothing);
        self.known.insert(key, value);
        value
    }

    pub fn unary(&mut self, op: Unary, x: Real) -> Real {
        if let Real::Exact(x) = x
            && let Some(result) = x.unary(op)
        {
            return Real::Exact(result);
        }
        if let Some(exact) = self.angles.exact(op, x) {
            return exact;
        }
        let half_turns = self.angles.unary(op, x);
        let x = self.node(x);
        let value = self.operation(Key::Unary(op, x), Node::Unary(op, x), [x, x], |x, _| {
            range::unary(op, x)
        });
        self.angles.note(value, half_turns);
        value
    }

    pub fn binary(&mut self, op: Binary, a: Real, b: Real) -> Real {
        if let (Real::Exact(a), Real::Exact(b)) = (a, b)
            && let Some(result) = a.binary(op, b)
        {
            return Real::Exact(result);
        }
        let half_turns = self.angles.binary(op, a, b);
        let (a, b) = (self.node(a), self.node(b));
        let value = self.operation(
            Key::Binary(op, a, b),
            Node::Binary(op, a, b),
            [a, b],
            |a, b| range::binary(op, a, b),
        );
        self.angles.note(value, half_turns);
        value
    }

    pub fn powi(&mut self, x: Real, n: i32) -> Real {
        if let Real::Exact(x) = x
            && let Some(result) = x.powi(n)
        {
            return Real::Exact(result);
        }
        let x = self.node(x);
        self.operation(Key::Powi(x, n), Node::Powi(x, n), [x, x], |x, _| {
            range::powi(x, n)
        })
    }

    /// `a` where `c` is positive, and `b` elsewhere. Only the one chosen need be defined.
    pub fn select(&mut self, c: Real, a: Real, b: Real) -> Real {
        let test = self.facts(c);
        if test.is_defined && (test.range.inf() > 0.0 || a == b) {
            return a;
        }
        if test.is_defined && test.range.sup() <= 0.0 {
            return b;
        }
        let [mut c, mut a, mut b] = [c, a, b].map(|value| self.node(value));
        // A condition that is itself a choice between true and false gives way to its own.
        if let Node::Select(inner, yes, no) = self.nodes[c.0 as usize] {
            match (self.real(yes), self.real(no)) {
                (real::TRUE, real::FALSE) => c = inner,
                (real::FALSE, real::TRUE) => (c, a, b) = (inner, b, a),
                _ => {}
            }
        }
        if let Some(&known) = self.known.get(&Key::Select(c, a, b)) {
            return known;
        }
        let parts = [c, a, b].map(|id| self.facts[id.0 as usize]);
        let facts = Facts {
            range: range::select(parts[0].range, parts[1].range, parts[2].range),
            is_defined: parts.iter().all(|part| part.is_defined),
            is_discrete: parts[1..].iter().all(|part| part.is_discrete),
            dependence: parts
                .iter()
                .fold(Dependence::Nothing, |most, part| most.max(part.dependence)),
        };
        let folds = facts.is_defined && facts.dependence < Dependence::Param;
        let node = if folds {
            Node::Const(facts.range)
        } else {
            Node::Select(c, a, b)
        };
        let value = Real::Node(self.push(node, facts));
        self.known.insert(Key::Select(c, a, b), value);
        value
    }

    fn operation(
        &mut self,
        key: Key,
        node: Node,
        [a, b]: [NodeId; 2],
        image: impl Fn(Interval, Interval) -> Image,
    ) -> Real {
        let vacant = match self.known.entry(key) {
            Entry::Occupied(known) => return *known.get(),
            Entry::Vacant(vacant) => vacant,
        };
        let operands = [a, b];
        let (a, b) = (self.facts[a.0 as usize], self.facts[b.0 as usize]);
        let (range, is_defined) = image(a.range, b.range);
        let is_defined = is_defined && a.is_defined && b.is_defined;
        let dependence = a.dependence.max(b.dependence);
        let jumps = matches!(
            node,
            Node::Unary(Unary::Floor | Unary::Ceil | Unary::Sign, _)
        );
        let is_discrete = jumps || a.is_discrete && b.is_discrete;
        let folds = is_defined && dependence < Dependence::Param;
        if folds
            && range.inf() == range.sup()
            && let Some(exact) = Rational::from_f64(range.inf())
        {
            return *vacant.insert(Real::Exact(exact));
        }
        let value = *vacant.insert(Real::Node(NodeId(self.nodes.len() as u32)));
        let node = if folds { Node::Const(range) } else { node };
        let id = self.push(
            node,
            Facts {
                range,
                is_defined,
                dependence,
                is_discrete,
            },
        );
        if dependence == Dependence::Uncertain && !range.is_empty() {
            let [xs, ys] = operands
                .map(Real::Node)
                .map(|x| self.reach(x).members(self.facts(x).range));
            let pairs = xs.iter().flat_map(|&x| ys.iter().map(move |&y| (x, y)));
            self.reaches
                .insert(id, Reach::of(range, pairs.map(|(x, y)| image(x, y))));
        }
        value
    }

    /// The one node that is made from `key`.
    fn shared(&mut self, key: Key, node: Node, facts: Facts) -> Real {
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let value = Real::Node(self.push(node, facts));
        self.known.insert(key, value);
        value
    }

    fn push(&mut self, node: Node, facts: Facts) -> NodeId {
        self.nodes.push(node);
        self.facts.push(facts);
        NodeId(self.nodes.len() as u32 - 1)
    }
}
