//! A struct or an alias: a Rust type with a parameter for what is on each wire, and a macro of the
//! same name that hands its source back.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::ext::IdentExt;

use super::common_attributes;
use super::spelling::{self, local};
use crate::library::name_of;
use crate::types::Ty;

/// `ty` is the type, or else an error as code.
pub fn expand(
    item: &syn::Item,
    ty: Result<Ty, TokenStream>,
    support: &TokenStream,
    source: impl FnOnce(&syn::Visibility) -> (TokenStream, Ident),
) -> TokenStream {
    let (syn::Item::Struct(syn::ItemStruct { attrs, vis, .. })
    | syn::Item::Type(syn::ItemType { attrs, vis, .. })) = item
    else {
        unreachable!("there is no other type")
    };
    let (name, common) = (name_of(item), common_attributes(attrs));
    let definition = match (item, ty) {
        // The compiler says nothing of the uses of a type that is an error.
        (_, Err(error)) => quote!(#common #vis type #name<AnyElem = ()> = [AnyElem; #error];),
        (syn::Item::Struct(item), Ok(ty)) => {
            let (definition, shape) = (structure(item, &ty, support), shape(item, &ty));
            quote! {
                #common
                #definition
                #common
                const _: () = { use #support as slp_support; #shape };
            }
        }
        (_, Ok(ty)) => {
            let ty = spelling::outer(&ty, support, &quote!(AnyElem));
            quote!(#common #(#attrs)* #vis type #name<AnyElem = #support::Wire> = #ty;)
        }
    };
    let (source, identifier) = source(vis);
    quote! {
        #definition
        #common
        #source
        #common
        #[doc(hidden)]
        #vis use #identifier as #name;
    }
}

/// The fields are public, since programs in any module are written out over them.
fn structure(item: &syn::ItemStruct, ty: &Ty, support: &TokenStream) -> TokenStream {
    let syn::ItemStruct { attrs, vis, ident, fields, .. } = item;
    let mut written = Vec::new();
    for derive in attrs.iter().filter(|attribute| attribute.path().is_ident("derive")) {
        // The compiler reports a list that is malformed.
        let _ = derive.parse_nested_meta(|entry| {
            written.extend(entry.path.segments.last().map(|last| last.ident.to_string()));
            Ok(())
        });
    }
    let traits = [quote!(Clone), quote!(Debug), quote!(PartialEq)].into_iter();
    let traits = traits.chain((!ty.has_dynamic_length()).then(|| quote!(Copy)));
    let traits = traits.filter(|name| !written.contains(&name.to_string()));
    let fields = fields.iter().zip(ty.parts().unwrap_or_default()).map(|(field, ty)| {
        let (attrs, name) = (&field.attrs, &field.ident);
        let ty = spelling::outer(ty, support, &quote!(AnyElem));
        quote!(#(#attrs)* pub #name: #ty)
    });
    quote! {
        #[derive(#(#traits),*)]
        #(#attrs)*
        #vis struct #ident<AnyElem = #support::Wire> { #(#fields),* }
    }
}

/// It is laid out as the tuple of its fields.
fn shape(item: &syn::ItemStruct, ty: &Ty) -> TokenStream {
    let (name, parts) = (&item.ident, ty.parts().unwrap_or_default());
    let members = Vec::from_iter(item.fields.iter().filter_map(|field| field.ident.as_ref()));
    let labels = members.iter().map(|member| member.unraw().to_string());
    let positions = Vec::from_iter((0..parts.len()).map(syn::Index::from));
    // With another shape on each wire it holds a Jacobian, but a `Matrix` holds only wires.
    let (generics, inner) = match ty.any(&|ty| matches!(ty, Ty::Matrix(..))) {
        true => (quote!(), quote!(slp_support::Wire)),
        false => (quote!(<AnyShape: slp_support::Shape>), quote!(AnyShape)),
    };
    let shapes = Vec::from_iter(
        parts.iter().map(|part| spelling::outer(part, &quote!(slp_support), &inner)),
    );
    let types =
        parts.iter().map(|part| spelling::outer(part, &quote!(slp_support), &quote!(AnyElem)));
    let [value, wires, layout, text] = ["value", "wires", "layout", "text"].map(local);
    let count = parts.len();
    let Ty::Struct(record, _) = ty else { unreachable!("a struct defines a struct") };
    let fingerprint = record.fingerprint();
    quote! {
        impl<AnyElem> slp_support::Sealed for #name<AnyElem> {}

        impl slp_support::Identified<#fingerprint> for #name {
            type Of<AnyElem> = #name<AnyElem>;
        }

        impl<AnyElem> slp_support::Fields for #name<AnyElem> {
            type Tuple = (#(#types,)*);

            #[inline]
            fn from_tuple(#value: Self::Tuple) -> Self {
                Self { #(#members: #value.#positions),* }
            }

            #[inline]
            fn into_tuple(self) -> Self::Tuple {
                (#(self.#members,)*)
            }
        }

        impl #generics slp_support::Shape for #name<#inner> {
            type Of<AnyElem> = #name<<#inner as slp_support::Shape>::Of<AnyElem>>;

            fn flatten<AnyElem: ::core::clone::Clone>(#value: &Self::Of<AnyElem>, #wires: &mut slp_support::Vec<AnyElem>) -> slp_support::Layout {
                slp_support::Layout::List(slp_support::Vec::from([
                    #(<#shapes as slp_support::Shape>::flatten(&#value.#members, #wires)),*
                ]))
            }

            fn assemble<AnyElem>(
                #layout: &slp_support::Layout,
                #wires: &mut impl ::core::iter::Iterator<Item = AnyElem>,
            ) -> slp_support::Option<Self::Of<AnyElem>> {
                let #layout = slp_support::fields::<#count>(#layout)?;
                slp_support::Some(#name {
                    #(#members: <#shapes as slp_support::Shape>::assemble(&#layout[#positions], #wires)?),*
                })
            }

            #[inline]
            fn each_wire<AnyElem: ::core::clone::Clone>(
                #value: &Self::Of<AnyElem>,
                #layout: &slp_support::Layout,
                #wires: &mut impl ::core::ops::FnMut(&AnyElem),
            ) -> bool {
                slp_support::fields::<#count>(#layout).is_some_and(|#layout| {
                    #(<#shapes as slp_support::Shape>::each_wire(&#value.#members, &#layout[#positions], #wires))&&*
                })
            }

            #[inline]
            fn filled<AnyElem>(
                #layout: &slp_support::Layout,
                #wires: &mut impl ::core::ops::FnMut() -> AnyElem,
            ) -> Self::Of<AnyElem> {
                let #layout = slp_support::fields::<#count>(#layout).expect("it is of this shape");
                #name { #(#members: <#shapes as slp_support::Shape>::filled(&#layout[#positions], #wires)),* }
            }

            fn fixed_layout() -> slp_support::Option<slp_support::Layout> {
                slp_support::Some(slp_support::Layout::List(slp_support::Vec::from([
                    #(<#shapes as slp_support::Shape>::fixed_layout()?),*
                ])))
            }

            fn wire_names(#layout: &slp_support::Layout, #text: &str) -> slp_support::Vec<slp_support::String> {
                [#(slp_support::field_names::<#shapes>(#layout, #text, #positions, #labels)),*].concat()
            }
        }
    }
}
