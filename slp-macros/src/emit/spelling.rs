//! Types, layouts and constants as Rust.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use slp_core::rings::{Floats, float_bounds};
use slp_core::support::{Number, encode_constant};
use slp_core::{BigRational, Layout, Ring};

use crate::ir::Var;
use crate::types::{Definition, Dim, Ty};

/// A local variable that the user's code cannot see or shadow.
pub fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

pub fn ring() -> Ident {
    local("ring")
}

/// A call of a method of the ring.
pub fn ring_call(method: &str, operands: &[TokenStream]) -> TokenStream {
    let (ring, method) = (ring(), Ident::new(method, Span::call_site()));
    quote!(slp_support::Ring::#method(#ring #(, #operands)*))
}

/// The parameter that a program's variable comes from.
pub fn variable(var: Var) -> Ident {
    local(&format!("slp_{var}"))
}

pub fn dim(length: &Dim) -> Option<TokenStream> {
    match length {
        Dim::Known(length) => {
            Some(quote::ToTokens::into_token_stream(Literal::usize_unsuffixed(*length)))
        }
        Dim::Generic(name) => Some(quote!(#name)),
        Dim::Dynamic => None,
    }
}

/// A type with a `wire` on each wire. A list is an array unless its length is open.
pub fn outer(ty: &Ty, support: &TokenStream, wire: &TokenStream) -> TokenStream {
    match ty {
        Ty::Number => quote!(#support::Number),
        Ty::Bool => quote!(bool),
        Ty::Wire | Ty::Test => wire.clone(),
        Ty::Matrix(..) => quote!(#support::Matrix<#wire>),
        Ty::List(item, length) => {
            let item = outer(item, support, wire);
            dim(length)
                .map_or_else(|| quote!(#support::Vec<#item>), |length| quote!([#item; #length]))
        }
        Ty::Tuple(parts) => {
            let parts = parts.iter().map(|part| outer(part, support, wire));
            quote!((#(#parts,)*))
        }
        Ty::Struct(record, _) => {
            let Definition { path, is_guessed, .. } =
                record.definition.as_ref().expect("a shape is not partial");
            let fingerprint = record.fingerprint();
            match is_guessed {
                true => quote!(<#path as #support::Identified<#fingerprint>>::Of<#wire>),
                false => quote!(#path<#wire>),
            }
        }
    }
}

/// A shape, as generated code names it.
pub fn shape(ty: &Ty) -> TokenStream {
    outer(ty, &quote!(slp_support), &quote!(slp_support::Wire))
}

pub fn layout(layout: &Layout) -> TokenStream {
    match layout {
        Layout::Matrix(rows, cols) => quote!(slp_support::Layout::Matrix(#rows, #cols)),
        Layout::List(parts) if !parts.is_empty() && parts.iter().all(|part| *part == parts[0]) => {
            let (part, count) = (self::layout(&parts[0]), parts.len());
            quote!(slp_support::repeated(#part, #count))
        }
        Layout::List(parts) => {
            let parts = parts.iter().map(self::layout);
            quote!(slp_support::Layout::List(slp_support::Vec::from([#(#parts),*])))
        }
        _ => quote!(slp_support::Layout::Wire),
    }
}

/// An expression of type `&'static BigRational`.
fn exact(value: &BigRational) -> TokenStream {
    let bytes = Literal::byte_string(&encode_constant(value));
    quote!({
        static VALUE: slp_support::LazyLock<slp_support::BigRational> =
            slp_support::LazyLock::new(|| slp_support::decode_constant(#bytes));
        &*VALUE
    })
}

pub fn number(number: &Number) -> TokenStream {
    match number {
        Number::Small(value) => quote!(slp_support::Number::Small(#value)),
        Number::Large(value) => {
            let value = exact(value);
            quote!(slp_support::splices::number(#value)?)
        }
    }
}

/// A constant's image in the ring, with a static in which rings can keep it.
pub fn constant(value: &BigRational) -> TokenStream {
    let memo = quote!({
        static MEMO: slp_support::Memo = slp_support::Memo::new();
        &MEMO
    });
    let small = match (i64::try_from(value.numer()), i64::try_from(value.denom())) {
        (Ok(integer), Ok(1)) => return ring_call("small_literal", &[quote!(#integer), memo]),
        (Ok(numerator), Ok(denominator)) => quote!(slp_support::Some((#numerator, #denominator))),
        _ => quote!(slp_support::None),
    };
    let nearest = Floats.rational(value).unwrap_or(f64::NAN).to_bits();
    let bounds = float_bounds(value).map(f64::to_bits);
    let bytes = Literal::byte_string(&encode_constant(value));
    let literal = quote!(&slp_support::Literal {
        small: #small,
        nearest: f64::from_bits(#nearest),
        bounds: [#(f64::from_bits(#bounds)),*],
        decode: || slp_support::decode_constant(#bytes),
        memo: #memo,
    });
    let image = ring_call("literal", &[literal]);
    quote!(slp_support::defined(#image)?)
}
