//! The items that a user sees, and their link to the solver.

use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::{derives, number};
use ncsp_lang::ir::{Declaration, Model, Scalar};

fn vars_name(model: &Model) -> Ident {
    format_ident!("{}Vars", model.name)
}

/// The attributes whose name is `name`.
fn named<'a>(
    attributes: &'a [TokenStream],
    name: &'a str,
) -> impl Iterator<Item = &'a TokenStream> {
    attributes.iter().filter(move |&attribute| {
        attribute.clone().into_iter().any(|token| {
            let TokenTree::Group(group) = token else { return false };
            matches!(group.stream().into_iter().next(), Some(TokenTree::Ident(first)) if first == name)
        })
    })
}

/// The user's attributes, with a doc comment if they have none.
fn documented(attributes: &[TokenStream], fallback: &str) -> TokenStream {
    let fallback = named(attributes, "doc")
        .next()
        .is_none()
        .then(|| quote!(#[doc = #fallback]));
    quote!(#fallback #(#attributes)*)
}

/// The generics of a model's type.
fn lifetime(model: &Model) -> Option<TokenStream> {
    let has_slices = model.params.iter().any(|param| param.is_slice);
    has_slices.then(|| quote!(<'a>))
}

fn field(declaration: &Declaration, scalar: TokenStream, is_slice: bool, doc: &str) -> TokenStream {
    let (attributes, ident) = (documented(&declaration.attributes, doc), &declaration.ident);
    let sizes = declaration.dims.iter().rev().map(|&size| number(size));
    let ty = sizes.fold(scalar, |element, size| quote!([#element; #size]));
    let ty = if is_slice { quote!(&'a [#ty]) } else { ty };
    quote!(#attributes pub #ident: #ty)
}

pub fn structs(krate: &TokenTree, model: &Model) -> TokenStream {
    let Model {
        name, visibility, ..
    } = model;
    let attributes = documented(&model.attributes, "A constraint model.");
    let lifetime = lifetime(model);
    let derives = derives::missing(&model.attributes);
    let params = model.params.iter().map(|param| {
        let scalar = match param.scalar {
            Scalar::Real => quote!(::core::primitive::f64),
            Scalar::Interval => quote!(#krate::Interval),
            Scalar::Count | Scalar::Length => quote!(::core::primitive::usize),
        };
        field(
            &param.declaration,
            scalar,
            param.is_slice,
            "A param of the model.",
        )
    });
    let body = if model.params.is_empty() {
        quote!(;)
    } else {
        quote!({ #(#params),* })
    };
    let integers = model.integers.iter().map(|constant| {
        let attributes = documented(&constant.declaration.attributes, "A constant of the model.");
        let (ident, value) = (
            &constant.declaration.ident,
            Literal::i64_unsuffixed(constant.value),
        );
        // `usize` must hold it on every target.
        let ty = if u32::try_from(constant.value).is_ok() {
            quote!(usize)
        } else {
            quote!(i64)
        };
        quote!(#attributes pub const #ident: ::core::primitive::#ty = #value;)
    });
    let vars = vars_name(model);
    let vars_doc = format!("The variables of a solution of `{name}`.");
    let variables = model.variables.iter().map(|variable| {
        field(
            &variable.declaration,
            quote!(#krate::Interval),
            false,
            "A variable of the model.",
        )
    });
    quote! {
        #attributes
        #derives
        #[allow(non_snake_case, clippy::pedantic)]
        #visibility struct #name #lifetime #body

        #[allow(dead_code, deprecated, non_upper_case_globals, clippy::pedantic)]
        impl #lifetime #name #lifetime {
            #(#integers)*
        }

        #[doc = #vars_doc]
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #[allow(dead_code, non_camel_case_types, non_snake_case, clippy::pedantic)]
        #visibility struct #vars {
            #(#variables),*
        }
    }
}

pub fn implementation(krate: &TokenTree, model: &Model) -> TokenStream {
    let (name, vars) = (&model.name, vars_name(model));
    let dimension = number(model.domains.len());
    let params = model.params.iter().map(|param| &param.declaration.ident);
    let slices = model.params.iter().filter(|param| param.is_slice);
    let slices: Vec<_> = slices.map(|param| &param.declaration.ident).collect();
    let (lifetime, count) = (lifetime(model), number(slices.len()));
    let borrowed = lifetime.clone().unwrap_or_else(|| quote!(<'static>));
    let variables = model
        .variables
        .iter()
        .map(|variable| &variable.declaration.ident);
    quote! {
        #[automatically_derived]
        #[allow(deprecated)]
        impl #lifetime #krate::__private::Generated for #name #lifetime {
            type Vars = #vars;
            type Row = [#krate::Interval; #dimension];
            type Point = [::core::primitive::f64; #dimension];
            type Scratch = __ncsp::Memory;
            type Slices = [#krate::__private::Column #borrowed; #count];
            const PROGRAM: &'static #krate::__private::Program = __ncsp::PROGRAM;

            fn kernels<A: #krate::__private::Arith>() -> &'static [#krate::__private::Kernels<A>] {
                __ncsp::kernels()
            }

            fn write_params(&self, __out: &mut &mut [#krate::Interval]) {
                #(#krate::__private::Param::write(&self.#params, __out);)*
            }

            fn slices(&self) -> Self::Slices {
                [#(#krate::__private::DataRow::column(self.#slices)),*]
            }

            #[inline]
            fn vars(_: &#krate::__private::Shared, mut __row: &[#krate::Interval]) -> #vars {
                #vars {
                    #(#variables: #krate::__private::Var::read(&mut __row)),*
                }
            }
        }
    }
}
