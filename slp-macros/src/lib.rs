//! The compiler behind `slp!`.
//!
//! `input` splits the tokens into programs. `check` gives each a typed tree (`ir`), in which
//! matrices, iterators and patterns have become loops and indexing. `unroll` runs the tree of a
//! fixed-size program over a circuit builder, and `emit` writes the Rust.
//!
//! A macro cannot look at other items. So every program comes with a small macro, `name::source!`,
//! that hands its text back to `slp!`, and a caller goes through it once for each callee. A
//! struct or an alias comes with such a macro under its own name.

mod check;
mod emit;
mod failure;
mod hints;
mod input;
mod ir;
mod library;
mod shadowing;
mod signature;
mod types;
mod unroll;
mod written;

/// Compiles programs into circuits. The crate `straightline` wraps and documents it; called
/// directly, it needs `slp-core` as a dependency.
#[proc_macro]
pub fn slp(tokens: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let expansion = input::Invocation::parse(tokens.into()).and_then(emit::expand);
    expansion.unwrap_or_else(syn::Error::into_compile_error).into()
}
