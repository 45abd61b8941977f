//! The tables of a model's slices and loops.

use ncsp_core::__private::{Loops, RowOperation};
use ncsp_lang::Function;
use proc_macro2::TokenStream;
use quote::quote;

use super::lists::{derived, field, function, list};
use super::number;

/// `functions` says what each `Apply` computes.
pub fn loops(loops: Option<&Loops>, functions: &[Function]) -> TokenStream {
    let Some(it) = loops else {
        return quote!(::core::option::Option::None);
    };
    let code = if it.depth > 0 {
        quote!(LOOPS)
    } else {
        quote!(LOOPS_SET_UP)
    };
    let slices = it.slices.iter().map(|slice| {
        let (row, follows) = (field(&slice.row), slice.follows);
        quote!(Slice { row: #row, follows: #follows })
    });
    let mut functions = functions.iter().map(function);
    let operations = list(it.operations.iter().map(|operation| {
        let text = match *operation {
            RowOperation::Apply(_, a, b) => {
                format!("Apply({}, {a}, {b})", functions.next().unwrap_or_default())
            }
            RowOperation::Index => "Index".into(),
            RowOperation::Whole(a) => format!("Whole({a})"),
            RowOperation::Read(cell) => format!("Read({cell:?})").replace("part: ", "part: Part::"),
            RowOperation::End(part, a) => format!("End(Part::{part:?}, {a})"),
            RowOperation::Fold(op, over, body) => format!("Fold(BinaryOp::{op:?}, {over}, {body})"),
        };
        format!("RowOperation::{text}")
    }));
    let folds = list(
        it.folds
            .iter()
            .map(|it| format!("{it:?}").replace("op: ", "op: BinaryOp::")),
    );
    let (order, scopes, once, depth) = (
        list(&it.order),
        list(&it.scopes),
        it.once.1,
        number(it.depth),
    );
    let (loops, families, members) = (
        derived("", &it.loops),
        derived("", &it.families),
        derived("", &it.members),
    );
    quote! {
        ::core::option::Option::Some(Loops {
            code: #code,
            slices: List::Static(&[#(#slices),*]),
            operations: #operations,
            order: #order,
            once: Span(0, #once),
            loops: #loops,
            folds: #folds,
            families: #families,
            members: #members,
            scopes: #scopes,
            depth: #depth,
        })
    }
}
