//! The item form: for each program a function over any ring, and a module of the same name.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use slp_core::{Layout, Tape};
use syn::ext::IdentExt;

use super::spelling::{self, local, variable};
use super::{allowances, circuit, gates, loops};
use crate::check::Failure;
use crate::input::Invocation;
use crate::ir::Program;
use crate::library::Library;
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

pub fn items(invocation: &Invocation, library: &Library) -> Result<TokenStream, Failure> {
    let mut programs = Vec::new();
    for identifier in &library.own {
        programs.push(match library.program(identifier) {
            Ok(program) => Ok(program),
            Err(Failure::Mistake(error)) => Err(error),
            Err(unfetched) => return Err(unfetched),
        });
    }
    let items = library.own.iter().zip(programs).map(|(identifier, program)| {
        let item = Item { function: library.function(identifier), support: &invocation.support };
        let expansion = program.and_then(|program| item.expand(&program));
        item.assemble(
            expansion.unwrap_or_else(|error| item.placeholder(&invocation.report(&error))),
            identifier,
            &library.export(identifier),
        )
    });
    Ok(items.chain([library.confirmations()]).collect())
}

struct Item<'a> {
    function: &'a syn::ItemFn,
    support: &'a TokenStream,
}

impl Item<'_> {
    fn assemble(
        &self,
        expansion: Expansion,
        identifier: &str,
        source: &TokenStream,
    ) -> TokenStream {
        let syn::ItemFn { attrs, vis, sig, .. } = self.function;
        let (name, Expansion { items, members }, support) = (&sig.ident, expansion, self.support);
        let conditions = attrs.iter().filter(|attribute| attribute.path().is_ident("cfg"));
        let allowances = allowances();
        let common = quote!(#(#conditions)* #allowances);
        let (export, reach) = match vis {
            syn::Visibility::Public(_) => (quote!(#[macro_export]), quote!(pub)),
            _ => (quote!(), quote!(pub(crate))),
        };
        let identifier = Ident::new(identifier, Span::call_site());
        let summary = format!("The program `{}` as a circuit.", name.unraw());
        quote! {
            #(#common #items)*
            #[doc = #summary]
            #common
            #vis mod #name {
                use #support as slp_support;
                #members
                #[doc(hidden)]
                #export
                macro_rules! #identifier {
                    ([$($slp:tt)*] [$($header:tt)*] $($text:tt)*) => {
                        $($slp)*! { $($header)* { #source } $($text)* }
                    };
                }
                #[doc(hidden)]
                #reach use #identifier as source;
                #[doc(hidden)]
                pub const SLP_IS_PROGRAM: bool = true;
            }
        }
    }

    /// Items whose type is the error itself, so that the compiler says nothing of their uses.
    fn placeholder(&self, error: &TokenStream) -> Expansion {
        let syn::ItemFn { vis, sig, .. } = self.function;
        let name = &sig.ident;
        let generics: Vec<_> = sig.generics.const_params().map(|generic| &generic.ident).collect();
        // One such parameter stands for any number of arguments but none.
        let sizes = Signature::of_function(sig)
            .is_ok_and(|signature| signature.has_run_time_sizes())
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
        Ok(Expansion {
            items: vec![self.function(
                program,
                &self.fixed_body(program, &tape, &output),
                tape.gates().len() <= MAX_INLINED,
            )],
            members: quote! {
                /// The circuit's size, depth and degree bound.
                pub const COST: #support::Cost = #cost;
                /// The circuit, compiled at build time.
                pub const fn circuit() -> #ty { #value }
            },
        })
    }

    fn fixed_body(&self, program: &Program, tape: &Tape, output: &Layout) -> TokenStream {
        let may_fail_unseen = tape.divides() && tape.selects();
        if tape.gates().len().max(tape.outputs().len()) <= MAX_WRITTEN_OUT && !may_fail_unseen {
            return gates::body(program, tape, output);
        }
        if program.length <= MAX_WRITTEN_OUT && !may_fail_unseen && !program.differentiates {
            return loops::body(program);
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

    /// A module inside a block cannot name the function beside it, so an `impl` there calls it.
    fn traced(&self, program: &Program) -> Expansion {
        let (name, support, ring) = (&self.function.sig.ident, self.support, spelling::ring());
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
        let ty = circuit::ty(program, support);
        let header =
            quote!(<#(const #generics: usize),*>(#(#sizes: usize),*) -> #support::Result<#ty>);
        let tracer = quote! {
            impl #name::Tracer {
                fn trace #header {
                    use #support as slp_support;
                    #trace
                }
            }
        };
        let mut body = loops::body(program);
        if program.differentiates {
            body = circuit::recorded(program, &body);
        }
        Expansion {
            items: vec![self.function(program, &body, false), tracer],
            members: quote! {
                pub(super) enum Tracer {}
                /// Traces the circuit for these sizes.
                pub fn circuit #header { Tracer::trace::<#(#generics),*>(#(#sizes),*) }
            },
        }
    }
}
