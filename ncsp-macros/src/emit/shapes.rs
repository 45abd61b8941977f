//! Each shape as straight-line code: up its nodes, and down again.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::number;
use ncsp_core::__private::{Instruction, Program};

pub fn shapes(program: &Program) -> TokenStream {
    let names: Vec<_> = (0..program.shapes.len())
        .map(|index| format_ident!("Shape{index}"))
        .collect();
    let definitions = names
        .iter()
        .enumerate()
        .map(|(index, name)| shape(name, program.shape(index)));
    quote! {
        pub(super) fn kernels<A: Arith>() -> &'static [Kernels<A>] {
            const { &[#(Kernels::of::<#names>()),*] }
        }

        #(#definitions)*
    }
}

/// The type in `op` that has the name of an IR operation.
pub fn operation(op: impl std::fmt::Debug) -> TokenStream {
    let name = format_ident!("{}", format!("{op:?}"));
    quote!(op::#name)
}

fn node(position: impl std::fmt::Display) -> Ident {
    format_ident!("{}", format!("n{position}"))
}

fn shape(name: &Ident, instructions: &[Instruction]) -> TokenStream {
    let (mut up, mut down, mut operands) = (Vec::new(), Vec::new(), 0);
    for (position, &instruction) in instructions.iter().enumerate() {
        let z = node(position);
        let mut next_operand = || {
            operands += 1;
            number(operands - 1)
        };
        let unary = |op: TokenStream, a: u16| {
            let a = node(a);
            (
                quote!(w.unary::<P>(#op, &#a)),
                quote!(P::unary(w, #op, &#z, &mut #a);),
            )
        };
        let (forward, backward) = match instruction {
            Instruction::Input => {
                let operand = next_operand();
                (
                    quote!(w.input(#operand)),
                    quote!(P::output(w, #operand, &#z);),
                )
            }
            Instruction::Constant => {
                let operand = next_operand();
                (quote!(w.constant(#operand)), quote!())
            }
            Instruction::Scale(a) => {
                let operand = next_operand();
                unary(quote!(w.scale(#operand)), a)
            }
            Instruction::Powi(a) => {
                let operand = next_operand();
                unary(quote!(w.powi(#operand)), a)
            }
            Instruction::Sqr(a) => unary(quote!(op::Sqr), a),
            Instruction::Unary(op, a) => unary(operation(op), a),
            Instruction::Select(c, a, b) => {
                let [c, a, b] = [c, a, b].map(node);
                (
                    quote!(w.select::<P>([&#c, &#a, &#b])),
                    quote!(P::select(w, &#z, [&mut #c, &mut #a, &mut #b]);),
                )
            }
            Instruction::Binary(op, a, b) => {
                let (op, a, b) = (operation(op), node(a), node(b));
                (
                    quote!(w.binary::<P>(#op, &#a, &#b)),
                    quote!(P::binary(w, #op, &#z, &mut #a, &mut #b);),
                )
            }
        };
        up.push(quote!(let mut #z = #forward;));
        down.push(backward);
    }
    down.reverse();
    let (root, operands) = (node(instructions.len() - 1), number(operands));
    let nodes = number(instructions.len());
    quote! {
        struct #name;

        impl Shape for #name {
            const OPERANDS: usize = #operands;
            const NODES: usize = #nodes;

            #[inline(always)]
            fn walk<A: Arith, P: Pass>(w: &mut Walk<'_, A>) {
                #(#up)*
                if P::turn(w, &mut #root) {
                    #(#down)*
                }
            }
        }
    }
}
