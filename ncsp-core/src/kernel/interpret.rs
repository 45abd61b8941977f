//! Runs a shape from its instructions, for a model that was not compiled.
//!
//! It makes the calls that the generated code makes, in the same order, so the results agree to
//! the bit. One dispatch serves all lanes.

use super::instruction::{with_binary, with_unary};
use super::reverse::Reverse;
use super::revise::Revise;
use super::{Frame, Instruction, Kernels, Node, Pass, Walk, op};
use crate::interval::Arith;

/// Runs whichever shape the frame names.
pub(crate) fn interpreter<A: Arith>() -> &'static [Kernels<A>] {
    const {
        &[Kernels {
            revise: run::<A, Revise>,
            gradient: run::<A, Reverse<false>>,
            relax: run::<A, Reverse<true>>,
        }]
    }
}

fn run<A: Arith, P: Pass>(frame: &mut Frame<'_, A>, operands: &[u32]) {
    A::enter(
        #[inline(always)]
        move || {
            let code = frame.code;
            let nodes = core::mem::take(&mut frame.nodes);
            frame.walk(
                operands,
                #[inline(always)]
                |w| {
                    let nodes = &mut nodes[..code.len()];
                    let taken = up::<A, P>(w, code, nodes);
                    if P::turn(w, &mut nodes[code.len() - 1]) {
                        down::<A, P>(w, code, nodes, taken);
                    }
                },
            );
            frame.nodes = nodes;
        },
    );
}

/// Evaluates each node, and returns the number of operands taken.
#[inline(always)]
fn up<A: Arith, P: Pass>(
    w: &mut Walk<'_, A>,
    code: &[Instruction],
    nodes: &mut [Node<A>],
) -> usize {
    let mut taken = 0;
    for (position, &instruction) in code.iter().enumerate() {
        let mut operand = || {
            taken += 1;
            taken - 1
        };
        let at = |earlier: u16| &nodes[usize::from(earlier)];
        let node = match instruction {
            Instruction::Input => w.input(operand()),
            Instruction::Constant => w.constant(operand()),
            Instruction::Sqr(a) => w.unary::<P>(op::Sqr, at(a)),
            Instruction::Scale(a) => w.unary::<P>(w.scale(operand()), at(a)),
            Instruction::Powi(a) => w.unary::<P>(w.powi(operand()), at(a)),
            Instruction::Unary(kind, a) => with_unary!(kind, |op| w.unary::<P>(op, at(a))),
            Instruction::Binary(kind, a, b) => {
                with_binary!(kind, |op| w.binary::<P>(op, at(a), at(b)))
            }
            Instruction::Select(c, a, b) => w.select::<P>([at(c), at(a), at(b)]),
        };
        // Field by field, so that an absent adjoint is not copied.
        let slot = &mut nodes[position];
        (slot.range, slot.value) = (node.value, node.value);
        (slot.adjoint, slot.is_constant) = (None, node.is_constant);
        slot.is_quiet = node.is_quiet;
    }
    taken
}

#[inline(always)]
fn down<A: Arith, P: Pass>(
    w: &mut Walk<'_, A>,
    code: &[Instruction],
    mut nodes: &mut [Node<A>],
    mut taken: usize,
) {
    for &instruction in code.iter().rev() {
        let Some(z) = nodes.split_off_last_mut() else {
            return;
        };
        let mut operand = || {
            taken -= 1;
            taken
        };
        match instruction {
            Instruction::Input => P::output(w, operand(), z),
            Instruction::Constant => _ = operand(),
            Instruction::Sqr(a) => P::unary(w, op::Sqr, z, &mut nodes[usize::from(a)]),
            Instruction::Scale(a) => P::unary(w, w.scale(operand()), z, &mut nodes[usize::from(a)]),
            Instruction::Powi(a) => P::unary(w, w.powi(operand()), z, &mut nodes[usize::from(a)]),
            Instruction::Unary(kind, a) => {
                let a = &mut nodes[usize::from(a)];
                with_unary!(kind, |op| P::unary(w, op, z, a));
            }
            Instruction::Binary(kind, a, b) => {
                let operands = nodes.get_disjoint_mut([a, b].map(usize::from));
                let [a, b] = operands.expect("the operands are two earlier nodes");
                with_binary!(kind, |op| P::binary(w, op, z, a, b));
            }
            Instruction::Select(c, a, b) => {
                let operands = nodes.get_disjoint_mut([c, a, b].map(usize::from));
                P::select(
                    w,
                    z,
                    operands.expect("the operands are three earlier nodes"),
                );
            }
        }
    }
}
