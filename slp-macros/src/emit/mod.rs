//! Writes the Rust for each form of the macro.
//!
//! The code inside a function or a closure calls `slp_core::support` by the alias `slp_support`,
//! the ring `ring` and its type `AnyRing`.

mod circuit;
mod gates;
mod item;
mod loops;
mod spelling;
mod storage;
mod types;

use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::check::{self, Callees};
use crate::failure::Failure;
use crate::input::Invocation;
use crate::library::Library;
use crate::signature::Signature;
use crate::unroll::unroll;

pub fn expand(invocation: Invocation) -> syn::Result<TokenStream> {
    let library = Library::new(&invocation)?;
    let expansion = if invocation.is_expression() {
        expression(&invocation, &library)
    } else {
        item::items(&invocation, &library)
    };
    Ok(expansion.unwrap_or_else(|failure| match failure {
        Failure::Mistake(error) => invocation.report(&error),
        Failure::Unfetched(callee, sort) => invocation.fetch(&callee, sort),
        Failure::Reshaped => unreachable!("the checker starts again by itself"),
    }))
}

/// The lints that generated code would set off in the user's crate.
fn allowances() -> TokenStream {
    quote!(#[allow(unused, non_snake_case, non_upper_case_globals, non_local_definitions, private_interfaces, clippy::all, clippy::pedantic, clippy::nursery)])
}

/// What every part of an item's expansion carries.
fn common_attributes(written: &[syn::Attribute]) -> TokenStream {
    let conditions = written.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    let allowances = allowances();
    quote!(#(#conditions)* #allowances)
}

fn expression(invocation: &Invocation, library: &Library) -> Result<TokenStream, Failure> {
    let named = |path: &syn::Path| library.named_type(None, path);
    let (signature, body) =
        Signature::of_expression(invocation.text.iter().cloned().collect(), &named)?;
    let end = invocation.text.last().map_or_else(Span::call_site, |token| token.span());
    let program = check::program(library, None, signature, &body, end)?;
    let support = &invocation.support;
    let value = if program.is_fixed() {
        let (tape, output) = unroll(&program)?;
        circuit::compiled(&program, &tape, &output)
    } else {
        let mut lengths = (program.signature.spliced_lengths.iter())
            .map(|length| quote!(slp_support::splices::number(&#length)?.size()?));
        let body = loops::body(&program);
        circuit::traced_expression(
            &program,
            &mut |_, _| lengths.next().expect("one for each run-time length"),
            &body,
        )
    };
    let (allowances, result) = (allowances(), spelling::local("circuit"));
    let confirmations = library.confirmations();
    Ok(quote!({
        #confirmations
        #allowances
        let #result = {
            use #support as slp_support;
            #value
        };
        #result
    }))
}
