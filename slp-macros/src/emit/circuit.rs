//! Expressions whose value is a circuit.

use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use slp_core::support::encode;
use slp_core::{Cost, Layout, Tape};
use syn::ext::IdentExt;

use super::loops::{Body, ENDING_IN, Witness};
use super::spelling::{self, local, variable};
use crate::ir::Program;
use crate::types::Ty;

/// Gives the next run-time length, from the name of its parameter and what it measures.
pub type Lengths<'a> = &'a mut dyn FnMut(&str, &str) -> TokenStream;

/// The type of the program's circuit.
pub fn ty(program: &Program, support: &TokenStream) -> TokenStream {
    let arguments = type_arguments(program, support);
    quote!(#support::Circuit<#arguments>)
}

fn type_arguments(program: &Program, support: &TokenStream) -> TokenStream {
    let shapes = shapes(program, support);
    let kind = kind(program);
    quote!(#shapes, #support::#kind)
}

fn kind(program: &Program) -> syn::Ident {
    syn::Ident::new(&format!("{:?}", program.kind), Span::call_site())
}

fn shapes(program: &Program, support: &TokenStream) -> TokenStream {
    let shape = |ty: &Ty| spelling::outer(ty, support, &quote!(#support::Wire));
    let (input, output) = (shape(&program.signature.input()), shape(&program.body.ty));
    quote!(#input, #output)
}

pub fn cost(tape: &Tape) -> TokenStream {
    let Cost { size, nonscalar_size, depth, nonscalar_depth, degree_bound, .. } = tape.cost();
    quote!(slp_support::cost([#size, #nonscalar_size, #depth, #nonscalar_depth], #degree_bound))
}

fn layout(ty: &Ty, name: &str, fallible: bool, lengths: Lengths) -> TokenStream {
    match ty {
        Ty::List(item, length) => {
            let count = spelling::dim(length).unwrap_or_else(|| lengths(name, "len"));
            let item = layout(item, name, fallible, lengths);
            if fallible {
                quote!(slp_support::try_repeated(#item, #count)?)
            } else {
                quote!(slp_support::repeated(#item, #count))
            }
        }
        Ty::Matrix(..) => {
            let (rows, cols) = (lengths(name, "rows"), lengths(name, "cols"));
            quote!(slp_support::Layout::Matrix(#rows, #cols))
        }
        Ty::Tuple(parts) | Ty::Struct(_, parts) => {
            let parts = parts.iter().map(|part| layout(part, name, fallible, lengths));
            quote!(slp_support::Layout::List(slp_support::Vec::from([#(#parts),*])))
        }
        _ => quote!(slp_support::Layout::Wire),
    }
}

/// The inputs' names and layouts.
fn parameters(program: &Program, lengths: Lengths) -> TokenStream {
    let parameters = program.signature.wired().map(|parameter| {
        let name = parameter.name.unraw().to_string();
        let layout = layout(&parameter.ty, &name, !program.is_fixed(), lengths);
        let shape = spelling::shape(&parameter.ty);
        quote!((#name, #layout, <#shape as slp_support::Shape>::wire_names))
    });
    quote!(&[#(#parameters),*])
}

/// Groups one piece for each wired parameter as the circuit's input is grouped.
fn grouped(program: &Program, pieces: &[TokenStream]) -> TokenStream {
    match (pieces, program.signature.input()) {
        ([only], _) => only.clone(),
        (_, Ty::List(..)) => quote!([#(#pieces),*]),
        _ => quote!((#(#pieces,)*)),
    }
}

/// The variables of the wired parameters.
fn wired_variables(program: &Program) -> Vec<TokenStream> {
    let parameters = program.signature.parameters.iter().zip(program.signature.generics.len()..);
    let wired = parameters.filter(|(parameter, _)| parameter.ty != Ty::Number);
    wired.map(|(_, var)| quote::ToTokens::into_token_stream(variable(var))).collect()
}

/// A copy of a function's arguments, as the circuit's input.
pub fn arguments(program: &Program) -> TokenStream {
    let copy = |name| quote!(slp_support::ToOwned::to_owned(#name));
    grouped(program, &Vec::from_iter(wired_variables(program).into_iter().map(copy)))
}

/// A constant expression for a circuit whose gates are a static table.
pub fn compiled(program: &Program, tape: &Tape, output: &Layout) -> TokenStream {
    let (ty, cost, output) =
        (ty(program, &quote!(slp_support)), cost(tape), spelling::layout(output));
    let parameters = parameters(program, &mut |_, _| unreachable!("all sizes are fixed"));
    let (table, circuit) = (Literal::byte_string(&encode(tape)), local("circuit"));
    quote!({
        static BODY: slp_support::LazyLock<slp_support::Body> =
            slp_support::LazyLock::new(|| slp_support::body(#table, #parameters, #output));
        let #circuit: #ty = slp_support::compiled(#cost, || &*BODY);
        #circuit
    })
}

/// The trace of `body`, which finds references to the inputs in the parameters' variables.
pub fn traced(program: &Program, lengths: Lengths, body: &TokenStream) -> TokenStream {
    traced_as(program, &type_arguments(program, &quote!(slp_support)), lengths, body)
}

/// The same for the expression form, whose type can depend on those of its splices.
pub fn traced_expression(program: &Program, lengths: Lengths, body: &Body) -> TokenStream {
    let Body { code, witnesses } = body;
    if witnesses.is_empty() && program.narrow_result.is_none() {
        return traced(program, lengths, code);
    }
    let wide = match witnesses.iter().any(|witness| witness.method == ENDING_IN) {
        true => quote!(_),
        false => spelling::shape(&program.body.ty),
    };
    let narrow = spelling::shape(program.narrow_result.as_ref().unwrap_or(&program.body.ty));
    let (input, kind) = (spelling::shape(&program.signature.input()), kind(program));
    let trace = traced_as(program, &quote!(#input, #wide, slp_support::Network), lengths, code);
    let steps = witnesses.iter().map(|Witness { name, method }| quote!(.#method(#name)));
    let (declarations, circuit) = (body.declarations(), local("circuit"));
    quote!({
        #declarations
        let #circuit = #trace;
        slp_support::calls::Typing::<#wide, #narrow, slp_support::#kind>::FIRST #(#steps)*.apply(#circuit)
    })
}

fn traced_as(
    program: &Program,
    arguments: &TokenStream,
    lengths: Lengths,
    body: &TokenStream,
) -> TokenStream {
    let parameters = parameters(program, lengths);
    let (ring, input, pattern) =
        (spelling::ring(), local("input"), grouped(program, &wired_variables(program)));
    quote!({
        type AnyRing = slp_support::Builder;
        slp_support::attempt(|| slp_support::traced::<#arguments>(#parameters, |#ring, #input| {
            let #pattern = &#input;
            #body
        }))
    })
}

/// A function's body that records `body` over a builder of its own, and runs it at the arguments.
pub fn recorded(program: &Program, body: &TokenStream) -> TokenStream {
    let shapes = shapes(program, &quote!(slp_support));
    let arguments = arguments(program);
    let pattern = grouped(program, &wired_variables(program));
    let ring = spelling::ring();
    let input = local("input");
    quote!(slp_support::recorded::<#shapes, AnyRing>(#ring, &#arguments, |#ring, #input| {
        type AnyRing = slp_support::Builder;
        let #pattern = &#input;
        #body
    }))
}
