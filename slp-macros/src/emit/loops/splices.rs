//! Reading a splice in the shape that the checker has found for it.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

use super::Writer;
use crate::emit::spelling::{self, local, ring};
use crate::emit::storage::{declared, inner};
use crate::ir::{Expr, Op, Reading, Splice, Step};
use crate::types::{Dim, Ty};

/// The method for the witness of a program's whole result.
pub const ENDING_IN: &str = "ending_in";

/// A variable whose type the compiler infers from a splice, and the method of `Typing` that takes it.
pub struct Witness {
    pub name: Ident,
    pub method: Ident,
}

impl Writer {
    pub(super) fn splice(&mut self, splice: &Splice) -> TokenStream {
        let Splice { value, reading, .. } = splice;
        // With the user's span, the compiler's complaints point at the splice.
        let (span, ring) = (value.span(), ring());
        let place = Ident::new("slp_place", span);
        let mut steps = Vec::new();
        for (position, step) in splice.steps.iter().enumerate() {
            let is_last = position + 1 == splice.steps.len();
            let next = match step {
                Step::Index(index) => {
                    let index = self.borrowed(index);
                    quote_spanned!(span=> slp_support::splices::List::item(#place.as_spliced_list(), #index)?)
                }
                Step::Member(member) => quote_spanned!(span=> &#place.#member),
                Step::Call(arguments) => {
                    self.run(&place, arguments, if is_last { *reading } else { Reading::Data })
                }
            };
            steps.push(quote_spanned!(span=> let #place = #next;));
        }
        let read = match reading {
            Reading::Data => read(&place, &splice.ty),
            Reading::Length => quote_spanned!(span=> slp_support::Number::of(#place.len())),
            Reading::Factor => {
                let witness = self.witness("with_factor");
                quote_spanned!(span=> slp_support::splices::AsFactor::factor::<AnyRing>(#place, #ring, #witness)?)
            }
            Reading::Result | Reading::Argument => quote!(#place),
        };
        // `match` keeps the temporaries of the user's expression alive.
        quote_spanned!(span=> (match &#value {
            #place => {
                use slp_support::splices::methods::*;
                #(#steps)*
                #read
            }
        }))
    }

    /// Runs the circuit in `place`. Unless it is passed on, the result is borrowed like any place.
    fn run(&mut self, place: &Ident, arguments: &[Expr], reading: Reading) -> TokenStream {
        let (span, ring) = (place.span(), ring());
        let arguments = Vec::from_iter(arguments.iter().map(|argument| match &argument.op {
            Op::Splice(splice) if splice.reading == Reading::Argument => self.splice(splice),
            _ => {
                let form = declared(&argument.ty);
                let (shape, value) = (spelling::shape(&form), self.lent(argument, &form));
                quote!(slp_support::calls::flat::<#shape, AnyRing>(#value))
            }
        }));
        let witness =
            self.witness(if reading == Reading::Result { ENDING_IN } else { "with_call" });
        let arguments = quote!(slp_support::Vec::from([#(#arguments),*]));
        let flat = quote_spanned!(span=> slp_support::calls::call::<AnyRing, _, _, _>(#ring, #place, #arguments, #witness)?);
        let shaped = quote!(slp_support::calls::shaped::<AnyRing, _, _>(#flat, #witness)?);
        match reading {
            Reading::Argument => flat,
            Reading::Result => shaped,
            _ => quote!(&#shaped),
        }
    }

    fn witness(&mut self, method: &str) -> Ident {
        let name = local(&format!("witness_{}", self.witnesses.len()));
        self.witnesses
            .push(Witness { name: name.clone(), method: Ident::new(method, Span::call_site()) });
        name
    }
}

/// The value behind the reference in `place`, in the inner form of its type.
fn read(place: &Ident, ty: &Ty) -> TokenStream {
    let span = place.span();
    match ty {
        Ty::Wire => {
            quote_spanned!(span=> slp_support::splices::AsWire::<<AnyRing as slp_support::Ring>::Elem>::wire(#place))
        }
        Ty::Bool => quote_spanned!(span=> slp_support::identity::<&bool>(#place).clone()),
        Ty::List(item, length) => {
            let [list, index, count, items] = ["list", "index", "count", "items"].map(local);
            let read = read(place, item);
            let item = quote_spanned!(span=> { let #place = slp_support::splices::List::item(#list, &#index)?; #read });
            let check = spelling::dim(length).map(|length| {
                quote!(slp_support::same_length(&slp_support::Number::of(#length), &slp_support::Number::of(#count))?;)
            });
            let items = match inner(ty) {
                Ty::List(_, Dim::Known(length)) => {
                    quote!(slp_support::tabulate::<_, #length>(|#index| slp_support::Ok(#item))?)
                }
                _ => quote! {
                    let mut #items = slp_support::Vec::with_capacity(slp_support::capacity(#count));
                    for #index in slp_support::counter(#count) { #items.push(#item); }
                    #items
                },
            };
            quote_spanned!(span=> ({
                let #list = #place.as_spliced_list();
                let #count = slp_support::splices::List::count(#list);
                #check
                #items
            }))
        }
        Ty::Tuple(parts) => {
            let names = Vec::from_iter(
                (0..parts.len()).map(|position| format_ident!("slp_part_{position}", span = span)),
            );
            let parts = names.iter().zip(parts).map(|(name, part)| read(name, part));
            quote_spanned!(span=> ({ let (#(#names,)*) = #place; (#(#parts,)*) }))
        }
        Ty::Struct(record, parts) => {
            let (members, parts) = (&record.members, parts.iter().map(|part| read(place, part)));
            quote_spanned!(span=> (#({ let #place = &#place.#members; #parts },)*))
        }
        _ => quote_spanned!(span=> slp_support::splices::number(#place)?),
    }
}
