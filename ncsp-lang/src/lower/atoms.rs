//! Comparisons as atoms, and formulas as constraints over them.

use std::ops::Range;

use super::algebra::simplify;
use super::constants::{Constant, Constants, Operation, exactly};
use super::quantified;
use super::terms::{Graph, Term, TermId, Weight};
use super::variable::{Variable, whole_variable};
use crate::ir::{self, Binary, Bound, Formula, Model, Node, NodeId, Objective};

/// An expression between two constants.
pub struct Atom {
    pub graph: Graph,
    pub root: TermId,
    pub uses: Vec<u32>,
    /// Each with whether it is strict.
    pub bounds: [Option<(Constant, bool)>; 2],
    pub is_equation: bool,
    /// A top-level equation with an unknown in it.
    pub is_newton_row: bool,
    /// The variable that stands alone on one side of an equation.
    pub subject: Option<u32>,
}

impl Atom {
    fn used(&self) -> impl Iterator<Item = (&Term, u32)> {
        self.graph
            .terms
            .iter()
            .zip(self.uses.iter().copied())
            .filter(|&(_, uses)| uses > 0)
    }

    /// Its variables, ascending.
    pub fn scope(&self) -> Vec<u32> {
        Constraint::new(std::slice::from_ref(self), Vec::new(), 0).scope
    }

    /// Whether a variable occurs more than once.
    pub fn repeats(&self) -> bool {
        self.used().any(|(term, uses)| match term {
            Term::Const(_) => false,
            Term::Fold { .. } => true,
            _ => uses > 1,
        })
    }

    fn variables(&self) -> impl Iterator<Item = u32> {
        self.used().filter_map(|(term, _)| {
            if let Term::Var(index) = term {
                Some(*index)
            } else {
                None
            }
        })
    }
}

#[derive(Clone, Copy)]
pub enum Logic {
    Atom(usize),
    Open,
    Branch,
    Close,
    Family(usize),
    Quantified(usize),
}

pub struct Family {
    pub least: Constant,
    pub over: Option<u32>,
    pub members: Vec<Vec<Logic>>,
    pub atoms: Range<usize>,
    /// How deep families nest in it, itself included.
    pub height: usize,
}

pub struct Constraint {
    /// Ascending.
    pub scope: Vec<u32>,
    /// Empty for a single atom.
    pub logic: Vec<Logic>,
    /// How deep its disjunctions nest.
    pub depth: usize,
    pub repeats: bool,
}

impl Constraint {
    fn new(atoms: &[Atom], logic: Vec<Logic>, depth: usize) -> Self {
        let mut scope: Vec<u32> = atoms.iter().flat_map(Atom::variables).collect();
        scope.sort_unstable();
        scope.dedup();
        Self {
            scope,
            repeats: !logic.is_empty() || atoms.iter().any(Atom::repeats),
            logic,
            depth,
        }
    }
}

struct Lowering<'a> {
    nodes: &'a [Node],
    variables: &'a [Variable],
    constants: &'a mut Constants,
    atoms: Vec<Atom>,
    families: Vec<Family>,
    quantified: Vec<ir::Quantified>,
}

pub fn lower(
    model: &Model,
    objective: Option<Objective>,
    variables: &[Variable],
    constants: &mut Constants,
) -> (Vec<Constraint>, Vec<Atom>, Vec<Family>, Vec<ir::Quantified>) {
    let mut this = Lowering {
        nodes: &model.nodes,
        variables,
        constants,
        atoms: Vec::new(),
        families: Vec::new(),
        quantified: Vec::new(),
    };
    let mut disjunctions = Vec::new();
    let mut open: Vec<&Formula> = model.constraints.iter().rev().collect();
    while let Some(formula) = open.pop() {
        match formula {
            Formula::All(parts) => open.extend(parts.iter().rev()),
            Formula::Any(branches) if branches.len() == 1 => open.extend(branches),
            _ if objective.is_some()
                && whole_variable(&model.nodes, formula)
                    .is_some_and(|it| variables[it].is_integer) => {}
            Formula::Any(_) | Formula::Family(_) | Formula::Quantified(_) => {
                disjunctions.push(formula)
            }
            _ => {
                this.formula(formula, &mut Vec::new());
                if let (Formula::Equal(..), Some(atom)) = (formula, this.atoms.last_mut()) {
                    let has_unknown = atom
                        .variables()
                        .any(|index| variables[index as usize].is_unknown);
                    atom.is_newton_row = has_unknown;
                }
            }
        }
    }
    if let Some(objective) = objective {
        this.objective(objective.cost);
    }
    this.atoms.sort_by_key(|atom| !atom.is_newton_row);
    let mut constraints: Vec<_> = this
        .atoms
        .chunks(1)
        .map(|atom| Constraint::new(atom, Vec::new(), 0))
        .collect();
    for formula in disjunctions {
        let (first, mut logic) = (this.atoms.len(), Vec::new());
        let first_quantified = this.quantified.len();
        let depth = this.formula(formula, &mut logic);
        let mut constraint = Constraint::new(&this.atoms[first..], logic, depth);
        let inner = this.quantified[first_quantified..].iter();
        constraint
            .scope
            .extend(inner.flat_map(|it| quantified::variables(&model.nodes, it).0));
        constraint.scope.sort_unstable();
        constraint.scope.dedup();
        constraints.push(constraint);
    }
    // A body may hold further folds.
    let first_body = this.atoms.len();
    while let Some(id) = this.constants.rows.folds.get(this.atoms.len() - first_body) {
        for body in model.nodes[id.0 as usize].operands() {
            this.value(body, [None; 2]);
        }
    }
    (constraints, this.atoms, this.families, this.quantified)
}

impl Lowering<'_> {
    /// Appends a formula to `logic`, and returns how deep its disjunctions nest.
    fn formula(&mut self, formula: &Formula, logic: &mut Vec<Logic>) -> usize {
        let (first, mut depth) = (self.atoms.len(), 0);
        match *formula {
            Formula::All(ref parts) => {
                for part in parts {
                    depth = depth.max(self.formula(part, logic));
                }
                return depth;
            }
            Formula::Any(ref branches) => {
                logic.push(Logic::Open);
                for branch in branches {
                    depth = depth.max(self.formula(branch, logic));
                    logic.push(Logic::Branch);
                }
                logic.push(Logic::Close);
                return depth + 1;
            }
            Formula::Quantified(ref it) => {
                logic.push(Logic::Quantified(self.quantified.len()));
                self.quantified.push((**it).clone());
            }
            Formula::Family(ref family) => return self.family(family, logic),
            Formula::Equal(left, right) => {
                let zero = Some((self.constants.literal(exactly(0.0)), false));
                self.atom(left, Some(right), [zero; 2]);
                let variable = |id: NodeId| {
                    if let Node::Var(index) = self.nodes[id.0 as usize] {
                        Some(index)
                    } else {
                        None
                    }
                };
                self.atoms[first].is_equation = true;
                self.atoms[first].subject = variable(left).or(variable(right));
            }
            Formula::Between {
                value,
                lower,
                upper,
            } => self.between(value, [lower, upper]),
        }
        logic.extend((first..self.atoms.len()).map(Logic::Atom));
        0
    }

    fn family(&mut self, family: &ir::Family, logic: &mut Vec<Logic>) -> usize {
        let (first_atom, first_inner, mut depth) = (self.atoms.len(), self.families.len(), 0);
        let mut members = vec![Vec::new(); family.members.len()];
        for (member, logic) in family.members.iter().zip(&mut members) {
            depth = depth.max(self.formula(member, logic));
        }
        let inner = self.families[first_inner..].iter().map(|it| it.height);
        let family = Family {
            least: self.constants.of_node(self.nodes, family.least),
            over: family.over,
            members,
            atoms: first_atom..self.atoms.len(),
            height: 1 + inner.fold(0, usize::max),
        };
        logic.push(Logic::Family(self.families.len()));
        self.families.push(family);
        depth
    }

    /// Constant bounds share one atom, and each other bound has its own.
    fn between(&mut self, value: NodeId, bounds: [Option<Bound>; 2]) {
        let (first, mut shared) = (self.atoms.len(), [None; 2]);
        for (side, bound) in bounds.into_iter().enumerate() {
            let Some(Bound { node, strict }) = bound else {
                continue;
            };
            if self.constants.is_hoistable(node) {
                shared[side] = Some((self.constants.of_node(self.nodes, node), strict));
            } else {
                let mut own = [None; 2];
                own[side] = Some((self.constants.literal(exactly(0.0)), strict));
                self.atom(value, Some(node), own);
            }
        }
        if shared != [None; 2] || self.atoms.len() == first {
            self.atom(value, None, shared);
        }
    }

    /// Adds the atom `cost <= cut`, where the cut is a literal of its own for the solver to set.
    fn objective(&mut self, cost: NodeId) {
        let zero = self.constants.literal(exactly(0.0));
        let cut = self.constants.distinct(zero);
        self.value(cost, [None, Some((cut, false))]);
    }

    /// Adds an atom whose value is the node's own, constant term and all.
    fn value(&mut self, node: NodeId, bounds: [Option<(Constant, bool)>; 2]) {
        let is_integer = |index: u32| self.variables[index as usize].is_integer;
        let simplified = simplify(self.nodes, self.constants, is_integer, (node, None));
        let (mut graph, mut root) = (simplified.graph, simplified.root);
        if simplified.offset.is_some() {
            let one = Weight {
                is_negative: false,
                factor: None,
            };
            let terms = match &graph.terms[root] {
                Term::Sum(terms, None) => terms.clone(),
                _ => smallvec::smallvec![(one, root)],
            };
            root = graph.push(Term::Sum(terms, simplified.offset));
        }
        self.atoms.push(Atom {
            uses: graph.uses(root),
            graph,
            root,
            bounds,
            is_equation: false,
            is_newton_row: false,
            subject: None,
        });
    }

    /// Adds the atom that holds `left − right` between `bounds`.
    fn atom(
        &mut self,
        left: NodeId,
        right: Option<NodeId>,
        mut bounds: [Option<(Constant, bool)>; 2],
    ) {
        let is_integer = |index: u32| self.variables[index as usize].is_integer;
        let simplified = simplify(self.nodes, self.constants, is_integer, (left, right));
        if let Some(offset) = simplified.offset {
            for (bound, _) in bounds.iter_mut().flatten() {
                *bound = self
                    .constants
                    .compute(Operation::Binary(Binary::Sub, *bound, offset));
            }
        }
        self.atoms.push(Atom {
            uses: simplified.graph.uses(simplified.root),
            graph: simplified.graph,
            root: simplified.root,
            bounds,
            is_equation: false,
            is_newton_row: false,
            subject: None,
        });
    }
}
