//! The tables of a model, printed as a constant.

use ncsp_core::__private::{self as solver, Field, Instruction, Setup};
use ncsp_lang::{Function, Program};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::lists::{derived, field, function, list};
use super::loops::loops;
use super::number;

/// Shorter tables stay readable.
const PACKED_FROM: usize = 1024;

/// A table as a byte string. Each of its items is a `kind`, of `count` little-endian `numbers`.
fn packed<const WIDTH: usize>(
    kind: TokenStream,
    count: usize,
    numbers: &[[u8; WIDTH]],
) -> TokenStream {
    let bytes = numbers.as_flattened();
    let [width, size, len] = [WIDTH, bytes.len(), numbers.len() / count].map(number);
    let bytes = Literal::byte_string(bytes);
    quote!(List::Static(&const { unpack::<#kind, #width, #size, #len>(#bytes) }))
}

fn little_endian(words: &[u32]) -> Vec<[u8; 4]> {
    words.iter().map(|word| word.to_le_bytes()).collect()
}

fn words(words: &[u32]) -> TokenStream {
    match words.len() {
        ..PACKED_FROM => derived("", words),
        _ => packed(quote!(u32), 1, &little_endian(words)),
    }
}

fn steps(steps: &[[u32; 2]]) -> TokenStream {
    match steps.len() {
        ..PACKED_FROM => derived("", steps),
        _ => packed(quote!([u32; 2]), 2, &little_endian(steps.as_flattened())),
    }
}

fn literals(literals: &[[f64; 2]]) -> TokenStream {
    if literals.len() < PACKED_FROM {
        return list(
            (literals.iter()).map(|&[inf, sup]| format!("[{}, {}]", float(inf), float(sup))),
        );
    }
    let bounds: Vec<_> = literals
        .as_flattened()
        .iter()
        .map(|x| x.to_le_bytes())
        .collect();
    packed(quote!([f64; 2]), 2, &bounds)
}

fn float(x: f64) -> String {
    match x {
        f64::INFINITY => "f64::INFINITY".into(),
        f64::NEG_INFINITY => "f64::NEG_INFINITY".into(),
        // This form reads back as the same double.
        _ => format!("{x:?}"),
    }
}

fn fields(fields: &[Field]) -> TokenStream {
    let fields = fields.iter().map(field);
    quote!(List::Static(&[#(#fields),*]))
}

fn setup((computed, Setup(_, a, b)): (&Function, &Setup)) -> String {
    format!("Setup({}, {a}, {b})", function(computed))
}

fn instruction(instruction: &Instruction) -> String {
    match instruction {
        Instruction::Unary(op, a) => format!("Instruction::Unary(UnaryOp::{op:?}, {a})"),
        Instruction::Binary(op, a, b) => format!("Instruction::Binary(BinaryOp::{op:?}, {a}, {b})"),
        other => format!("Instruction::{other:?}"),
    }
}

/// The constant `PROGRAM`, and the type of the scratch memory that it needs.
pub fn program(program: &Program) -> TokenStream {
    let quantified = program.quantified.iter().map(|it| {
        let (is_universal, free) = (it.is_universal, list(&it.free));
        let body = tables(&it.body, &quote!(List::Static(&[])));
        quote!(Quantified { is_universal: #is_universal, free: #free, body: Shared::Static(&#body), start: QUANTIFIERS })
    });
    let tables = tables(program, &quote!(List::Static(&[#(#quantified),*])));
    quote! {
        pub(super) const PROGRAM: &Program = &#tables;

        pub(super) type Memory = Scratch<
            { needs(PROGRAM).lanes },
            { needs(PROGRAM).intervals },
            { needs(PROGRAM).floats },
            { needs(PROGRAM).words },
            { needs(PROGRAM).masks },
        >;
    }
}

fn tables(program: &Program, quantified: &TokenStream) -> TokenStream {
    let it: &solver::Program = &program.tables;
    let (name, fingerprint, spelling) = (&*it.name, it.fingerprint, it.spelling);
    let tolerances = it.tolerances.iter().map(|&(index, absolute, relative)| {
        format!("({index}, {}, {})", float(absolute), float(relative))
    });
    let lists = [
        ("variable_fields", fields(&it.variable_fields)),
        ("param_fields", fields(&it.param_fields)),
        ("tolerances", list(tolerances)),
        ("variables", derived("", &it.variables)),
        ("users", words(&it.users)),
        ("parts", derived("", &it.parts)),
        ("literals", literals(&it.literals)),
        (
            "bounds",
            list(
                it.bounds
                    .iter()
                    .map(|(param, part)| format!("({param}, Part::{part:?})")),
            ),
        ),
        (
            "loops",
            loops(it.loops.as_ref(), &program.functions[it.setup.len()..]),
        ),
        (
            "setup",
            list(program.functions.iter().zip(&it.setup).map(setup)),
        ),
        ("constraints", derived("", &it.constraints)),
        ("scopes", words(&it.scopes)),
        ("logic", derived("Logic::", &it.logic)),
        ("atoms", derived("", &it.atoms)),
        ("steps", steps(&it.steps)),
        ("operands", words(&it.operands)),
        ("shapes", derived("", &it.shapes)),
        (
            "instructions",
            list(it.instructions.iter().map(instruction)),
        ),
    ];
    let counts = [
        ("params", it.params),
        ("equations", it.equations),
        ("single_atoms", it.single_atoms),
        ("unknowns", it.unknowns),
        ("max_steps", it.max_steps),
        ("max_terms", it.max_terms),
        ("max_depth", it.max_depth),
        ("max_saved", it.max_saved),
    ]
    .map(|(name, count)| (name, quote::ToTokens::into_token_stream(number(count))));
    let members = lists.into_iter().chain(counts).map(|(name, value)| {
        let name = quote::format_ident!("{name}");
        quote!(#name: #value)
    });
    let maximizes = it.maximizes;
    let with_objective = match program
        .with_objective
        .as_deref()
        .map(|it| tables(it, quantified))
    {
        Some(second) => quote!(::core::option::Option::Some(Shared::Static(&#second))),
        None => quote!(::core::option::Option::None),
    };
    quote! {
        Program {
            name: Text::Static(#name),
            fingerprint: #fingerprint,
            spelling: #spelling,
            #(#members,)*
            quantified: #quantified,
            maximizes: #maximizes,
            with_objective: #with_objective
        }
    }
}
