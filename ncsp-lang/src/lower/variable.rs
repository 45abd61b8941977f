//! A variable with its bounds as constants, and the part that it plays.

use super::constants::Constant;
use crate::ir::{Formula, Node, Unary};

pub struct Variable {
    pub lower: Option<Constant>,
    pub upper: Option<Constant>,
    pub is_integer: bool,
    pub is_aux: bool,
    /// Neither integer, nor fixed by its domain, nor absent from the constraints.
    pub is_unknown: bool,
    pub is_defined: bool,
}

/// The variable of `x == floor(x)`, which is how Minibex declares an integer.
pub fn whole_variable(nodes: &[Node], formula: &Formula) -> Option<usize> {
    let &Formula::Equal(left, right) = formula else {
        return None;
    };
    match [left, right].map(|id| nodes[id.0 as usize]) {
        [Node::Var(index), Node::Unary(Unary::Floor, of)] if of == left => Some(index as usize),
        _ => None,
    }
}
