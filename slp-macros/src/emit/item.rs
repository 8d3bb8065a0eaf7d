//! The item form: for each program a function over any ring, and a module of the same name.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use slp_core::{Layout, Tape};
use syn::ext::IdentExt;

use super::spelling::{self, local, variable};
use super::{circuit, common_attributes, gates, loops, types};
use crate::check::Callees;
use crate::failure::{Checked, Failure};
use crate::input::Invocation;
use crate::ir::Program;
use crate::library::{Library, name_of};
use crate::signature::Signature;
use crate::types::{Dim, Ty};
use crate::unroll::unroll;

/// The most gates, or expressions, to write out as Rust. The compiler is slow on longer functions.
const MAX_WRITTEN_OUT: usize = 2_000;

/// Up to this many gates, moving the result out of its `Result` would be a real part of a call.
const MAX_INLINED: usize = 256;

/// The two halves of a program's expansion.
struct Expansion {
    /// What stands beside the module.
    items: Vec<TokenStream>,
    members: TokenStream,
}

pub fn items(invocation: &Invocation, library: &Library) -> Checked<TokenStream> {
    // All that is needed is fetched before anything is unrolled.
    for identifier in &library.own {
        let failure = match library.item(identifier) {
            syn::Item::Fn(_) => library.program(identifier).err(),
            _ => own_type(library, identifier).err(),
        };
        if let Some(unfetched @ Failure::Unfetched(..)) = failure {
            return Err(unfetched);
        }
    }
    let report = |failure| match failure {
        Failure::Mistake(error) => invocation.report(&error),
        _ => unreachable!("nothing is left to fetch"),
    };
    let support = &invocation.support;
    let mut items = TokenStream::new();
    for identifier in &library.own {
        let source = library.export(identifier);
        let source = |vis: &syn::Visibility| source_macro(identifier, vis, &source);
        items.extend(match library.item(identifier) {
            syn::Item::Fn(function) => {
                let item = Item { function, support };
                let expansion =
                    library.program(identifier).and_then(|program| Ok(item.expand(&program)?));
                let expansion = expansion.unwrap_or_else(|failure| {
                    let named = |path: &syn::Path| library.named_type(Some(identifier), path);
                    item.placeholder(
                        &report(failure),
                        Signature::of_function(&function.sig, &named).ok(),
                    )
                });
                item.assemble(expansion, source(&function.vis))
            }
            item => {
                types::expand(item, own_type(library, identifier).map_err(report), support, source)
            }
        });
    }
    items.extend(library.confirmations());
    Ok(items)
}

fn own_type(library: &Library, identifier: &str) -> Checked<Ty> {
    let name = name_of(library.item(identifier));
    library.ty(identifier, Some(quote!(#name)))
}

/// The macro that hands an item's source back, and its name.
fn source_macro(
    identifier: &str,
    vis: &syn::Visibility,
    source: &TokenStream,
) -> (TokenStream, Ident) {
    let export = matches!(vis, syn::Visibility::Public(_)).then(|| quote!(#[macro_export]));
    let identifier = Ident::new(identifier, Span::call_site());
    let definition = quote! {
        #[doc(hidden)]
        #export
        macro_rules! #identifier {
            ([$($slp:tt)*] [$($header:tt)*] $($text:tt)*) => {
                $($slp)*! { $($header)* { #source } $($text)* }
            };
        }
    };
    (definition, identifier)
}

/// The same visibility, as written in a module one level down.
fn one_level_down(vis: &syn::Visibility) -> TokenStream {
    let syn::Visibility::Restricted(syn::VisRestricted { path, .. }) = vis else {
        return if matches!(vis, syn::Visibility::Public(_)) {
            quote!(pub)
        } else {
            quote!(pub(super))
        };
    };
    let mut segments = path.segments.iter().peekable();
    if segments.peek().is_some_and(|first| first.ident == "crate") {
        return quote!(#vis);
    }
    segments.next_if(|first| first.ident == "self");
    quote!(pub(in super #(::#segments)*))
}

struct Item<'a> {
    function: &'a syn::ItemFn,
    support: &'a TokenStream,
}

impl Item<'_> {
    fn assemble(
        &self,
        expansion: Expansion,
        (source, identifier): (TokenStream, Ident),
    ) -> TokenStream {
        let syn::ItemFn { attrs, vis, sig, .. } = self.function;
        let (name, Expansion { items, members }, support) = (&sig.ident, expansion, self.support);
        let common = common_attributes(attrs);
        let reach = if matches!(vis, syn::Visibility::Public(_)) {
            quote!(pub)
        } else {
            quote!(pub(crate))
        };
        let summary = format!("The program `{}` as a circuit.", name.unraw());
        quote! {
            #(#common #items)*
            #[doc = #summary]
            #common
            #vis mod #name {
                use #support as slp_support;
                #members
                #source
                #[doc(hidden)]
                #reach use #identifier as source;
                #[doc(hidden)]
                pub const SLP_IS_PROGRAM: bool = true;
            }
        }
    }

    /// Items whose type is the error itself, so that the compiler says nothing of their uses.
    fn placeholder(&self, error: &TokenStream, signature: Option<Signature>) -> Expansion {
        let syn::ItemFn { vis, sig, .. } = self.function;
        let name = &sig.ident;
        let generics: Vec<_> = sig.generics.const_params().map(|generic| &generic.ident).collect();
        // One such parameter stands for any number of arguments but none.
        let sizes = signature
            .is_some_and(|signature| signature.has_run_time_sizes())
            .then(|| quote!(_: Mistake));
        let circuit = match generics[..] {
            [] => quote!(
                pub const circuit: Mistake = loop {};
            ),
            _ => quote!(pub fn circuit<#(const #generics: usize),*>(#sizes) -> Mistake { loop {} }),
        };
        Expansion {
            items: vec![quote! {
                #[doc(hidden)]
                #vis fn #name<#(const #generics: usize,)* AnyRing>(_: #name::Mistake) -> #name::Mistake { loop {} }
            }],
            members: quote! {
                #[doc(hidden)]
                pub type Mistake = [(); #error];
                #[doc(hidden)]
                pub const COST: Mistake = loop {};
                #[doc(hidden)]
                #circuit
            },
        }
    }

    fn expand(&self, program: &Program) -> syn::Result<Expansion> {
        if !program.is_fixed() {
            return Ok(self.traced(program));
        }
        let (tape, output) = unroll(program)?;
        let (ty, cost) = (circuit::ty(program, self.support), circuit::cost(&tape));
        let (value, support) = (circuit::compiled(program, &tape, &output), self.support);
        let body = self.fixed_body(program, &tape, &output);
        let mut items = vec![self.function(program, &body, tape.gates().len() <= MAX_INLINED)];
        let summary = quote!(#[doc = "The circuit, compiled at build time."]);
        let mut circuit = quote!(#summary pub const fn circuit() -> #ty { #value });
        if has_structs(program) {
            circuit = self.through_tracer(program, &summary, &[], &value, &mut items);
        }
        let members = quote! {
            /// The circuit's size, depth and degree bound.
            pub const COST: #support::Cost = #cost;
            #circuit
        };
        Ok(Expansion { items, members })
    }

    fn fixed_body(&self, program: &Program, tape: &Tape, output: &Layout) -> TokenStream {
        let may_fail_unseen = tape.divides() && tape.selects();
        if tape.gates().len().max(tape.outputs().len()) <= MAX_WRITTEN_OUT && !may_fail_unseen {
            return gates::body(program, tape, output);
        }
        if program.length <= MAX_WRITTEN_OUT && !may_fail_unseen && !program.differentiates {
            return loops::body(program).alone();
        }
        let name = &self.function.sig.ident;
        let ring = spelling::ring();
        let input = circuit::arguments(program);
        quote!(#name::circuit().eval(#ring, &#input))
    }

    fn function(&self, program: &Program, body: &TokenStream, is_short: bool) -> TokenStream {
        let syn::ItemFn { attrs, vis, sig, .. } = self.function;
        let (name, support, ring) = (&sig.ident, self.support, spelling::ring());
        let generics = &program.signature.generics;
        let spell =
            |ty: &Ty| spelling::outer(ty, support, &quote!(<AnyRing as #support::Ring>::Elem));
        let names: Vec<_> =
            program.signature.parameters.iter().map(|parameter| &parameter.name).collect();
        let types = program.signature.parameters.iter().map(|parameter| match &parameter.ty {
            Ty::Number => quote!(usize),
            Ty::List(item, Dim::Dynamic) => {
                let item = spell(item);
                quote!(&[#item])
            }
            ty => {
                let ty = spell(ty);
                quote!(&#ty)
            }
        });
        let variables = (generics.len()..generics.len() + names.len()).map(variable);
        let result = spell(&program.body.ty);
        let inline = (!attrs.iter().any(|attribute| attribute.path().is_ident("inline")))
            .then(|| if is_short { quote!(#[inline(always)]) } else { quote!(#[inline]) });
        quote! {
            #(#attrs)*
            #inline
            #vis fn #name<#(const #generics: usize,)* AnyRing: #support::Ring>(
                #ring: &AnyRing #(, #names: #types)*
            ) -> #support::Result<#result> {
                use #support as slp_support;
                #(let #variables = #names;)*
                #body
            }
        }
    }

    fn traced(&self, program: &Program) -> Expansion {
        let (name, ring) = (&self.function.sig.ident, spelling::ring());
        let signature = &program.signature;
        let generics = &signature.generics;
        let arguments = signature.parameters.iter().zip(generics.len()..).map(
            |(parameter, var)| match parameter.ty {
                Ty::Number => parameter.name.clone(),
                _ => variable(var),
            },
        );
        let call = quote!(#name::<#(#generics,)* _>(#ring #(, #arguments)*));
        let mut lengths: Vec<(String, Ident)> = Vec::new();
        let mut next_length = |parameter: &str, measure: &str| {
            let mut name = format!("{parameter}_{measure}");
            while lengths.iter().any(|(_, taken)| *taken == name) {
                name.push('_');
            }
            let length = local(&name);
            lengths.push((parameter.to_owned(), length.clone()));
            quote!(#length)
        };
        let trace = circuit::traced(program, &mut next_length, &call);
        let mut sizes = Vec::new();
        for parameter in &signature.parameters {
            let name = parameter.name.unraw().to_string();
            sizes.extend((parameter.ty == Ty::Number).then(|| parameter.name.clone()));
            sizes.extend(
                lengths
                    .iter()
                    .filter(|(owner, _)| *owner == name)
                    .map(|(_, length)| length.clone()),
            );
        }
        let mut body = loops::body(program).alone();
        if program.differentiates {
            body = circuit::recorded(program, &body);
        }
        let mut items = vec![self.function(program, &body, false)];
        let summary = quote!(#[doc = "Traces the circuit for these sizes."]);
        let members = self.through_tracer(program, &summary, &sizes, &trace, &mut items);
        Expansion { items, members }
    }

    /// The module's function `circuit`. A module inside a block cannot name the function or the
    /// structs beside it, so an `impl` there does the work.
    fn through_tracer(
        &self,
        program: &Program,
        summary: &TokenStream,
        sizes: &[Ident],
        value: &TokenStream,
        items: &mut Vec<TokenStream>,
    ) -> TokenStream {
        let (name, support) = (&self.function.sig.ident, self.support);
        let generics = &program.signature.generics;
        let (parameters, tracer) =
            (quote!(<#(const #generics: usize),*>), quote!(Tracer::<#(#generics),*>));
        let (mut ty, mut vis) = (circuit::ty(program, support), quote!(pub(super)));
        let header = |ty: &TokenStream| match program.is_fixed() {
            true => quote!(() -> #ty),
            false => quote!((#(#sizes: usize),*) -> #support::Result<#ty>),
        };
        let (constness, outside) = (program.is_fixed().then(|| quote!(const)), header(&ty));
        items.push(quote! {
            impl #parameters #name::#tracer {
                #constness fn trace #outside {
                    use #support as slp_support;
                    #value
                }
            }
        });
        if has_structs(program) {
            items.push(
                quote!(impl #parameters #support::Typed for #name::#tracer { type Circuit = #ty; }),
            );
            (ty, vis) =
                (quote!(<#tracer as #support::Typed>::Circuit), one_level_down(&self.function.vis));
        }
        let inside = header(&ty);
        quote! {
            #[doc(hidden)]
            #vis enum Tracer #parameters {}
            #summary
            pub #constness fn circuit #parameters #inside { #tracer::trace(#(#sizes),*) }
        }
    }
}

fn has_structs(program: &Program) -> bool {
    let is_struct = |ty: &Ty| matches!(ty, Ty::Struct(..));
    program.signature.input().any(&is_struct) || program.body.ty.any(&is_struct)
}
