//! How a function that keeps its loops holds its values.
//!
//! A *form* is a type that also says how the value is held: a list of fixed length is an array, and
//! any other a `Vec`. At a function's boundary the form is the declared type. Inside, only short
//! lists are arrays, and a struct is a tuple.

use proc_macro2::TokenStream;
use quote::quote;

use super::spelling::{self, local};
use crate::types::{Dim, Ty};

/// Up to so many wires are kept on the stack, where the optimiser can take them apart.
pub const MAX_ON_STACK: usize = 64;

/// The form at a function's boundary.
pub fn declared(ty: &Ty) -> Ty {
    ty.map(&|ty| match ty {
        Ty::Matrix(..) => Ty::MATRIX,
        Ty::Test => Ty::Wire,
        other => other,
    })
}

/// The form inside a function.
pub fn inner(ty: &Ty) -> Ty {
    declared(ty).map(&|ty| match ty {
        Ty::List(_, Dim::Known(_)) if ty.wire_count(1) <= MAX_ON_STACK => ty,
        Ty::List(item, _) => Ty::List(item, Dim::Dynamic),
        Ty::Struct(_, parts) => Ty::Tuple(parts),
        other => other,
    })
}

/// The Rust type of an inner form.
pub fn spelled(form: &Ty) -> TokenStream {
    spelling::outer(form, &quote!(slp_support), &quote!(<AnyRing as slp_support::Ring>::Elem))
}

/// Moves an owned value from one form of its type into another.
pub fn recast(value: TokenStream, from: &Ty, to: &Ty) -> TokenStream {
    let (list, item) = (local("list"), local("item"));
    match (from, to, from.parts().zip(to.parts())) {
        _ if from == to => value,
        (Ty::List(old, _), Ty::List(new, length), _) => {
            let mut items = quote!(slp_support::Vec::from(#value));
            if old != new {
                let moved = recast(quote!(#item), old, new);
                items = quote!(({
                    let mut #list = slp_support::Vec::new();
                    for #item in (#value) { #list.push(#moved); }
                    #list
                }));
            }
            match spelling::dim(length) {
                Some(length) => quote!(slp_support::array::<_, #length>(#items)?),
                None => items,
            }
        }
        (.., Some((old, new))) => {
            let names =
                Vec::from_iter((0..old.len()).map(|position| local(&format!("part_{position}"))));
            let parts = names
                .iter()
                .zip(old)
                .zip(new)
                .map(|((name, old), new)| recast(quote!(#name), old, new));
            let whole = match from {
                Ty::Struct(..) => quote!(slp_support::Fields::into_tuple(#value)),
                _ => value,
            };
            let parts = assembled(to, parts);
            quote!(({ let (#(#names,)*) = #whole; #parts }))
        }
        _ => value,
    }
}

/// A tuple or a struct from its fields.
pub fn assembled(form: &Ty, parts: impl Iterator<Item = TokenStream>) -> TokenStream {
    match form {
        Ty::Struct(..) => quote!(slp_support::Fields::from_tuple((#(#parts,)*))),
        _ => quote!((#(#parts,)*)),
    }
}
