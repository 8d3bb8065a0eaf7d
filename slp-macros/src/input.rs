//! The macro's input, at the level of tokens.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::Error;

use crate::failure::Sort;

/// The name of the macro call that stands for `#value`, which Rust's grammar lacks.
const SPLICE: &str = "__slp_splice";

/// What generated code calls the support module.
const SUPPORT: &str = "slp_support";

/// Parsing and checking recurse over brackets, on the compiler's stack.
const MAX_NESTING: usize = 128;

/// One call of `slp!`.
pub struct Invocation {
    /// The path of `slp_core::support`.
    pub support: TokenStream,
    /// The path of this macro.
    itself: TokenStream,
    /// For each callee fetched so far: its path as the user wrote it, and what it answered.
    pub imports: Vec<(String, TokenStream)>,
    /// What the user wrote.
    pub text: Vec<TokenTree>,
}

impl Invocation {
    /// Reads `@via [support] [itself]`, then any `@import "path" {source}`, then the user's text.
    pub fn parse(tokens: TokenStream) -> syn::Result<Self> {
        let (mut support, mut itself) = (quote!(::slp_core::support), quote!(::slp_macros::slp));
        let mut imports = Vec::new();
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let mut rest = &tokens[..];
        while let [at, _, first, TokenTree::Group(second), tail @ ..] = rest
            && is_punct(at, '@')
        {
            match first {
                TokenTree::Group(first) => (support, itself) = (first.stream(), second.stream()),
                path => imports.push((unquoted(path), second.stream())),
            }
            rest = tail;
        }
        Ok(Self { support, itself, imports, text: mark_splices(rest.iter().cloned(), 0)? })
    }

    /// Whether it is `<x, y> …` and not a list of items.
    pub fn is_expression(&self) -> bool {
        self.text.first().is_some_and(|token| is_punct(token, '<'))
    }

    /// The text of each item.
    pub fn items(&self) -> impl Iterator<Item = TokenStream> {
        self.text.split_inclusive(ends_item).map(|tokens| tokens.iter().cloned().collect())
    }

    /// An error as code. One in a fetched program was reported where it is defined; without the
    /// trail of macros that brought it here it is the same error, which the compiler shows once.
    pub fn report(&self, error: &Error) -> TokenStream {
        let context = self.text.first().filter(|_| !self.imports.is_empty());
        let tokens = error.to_compile_error().into_iter().map(|mut token| {
            token.set_span(
                context.map_or(token.span(), |user| token.span().resolved_at(user.span())),
            );
            token
        });
        tokens.collect()
    }

    /// A call that comes back here with the source of `callee` among the imports.
    pub fn fetch(&self, callee: &syn::Path, sort: Sort) -> TokenStream {
        let Self { support, itself, text, .. } = self;
        let imports = self.imports.iter().map(|(path, source)| quote!(@import #path {#source}));
        let path = path_key(callee);
        let span = callee
            .segments
            .last()
            .map_or_else(proc_macro2::Span::call_site, |last| last.ident.span());
        let callee = match Vec::from_iter(&callee.segments)[..] {
            [module, name] if module.ident == SUPPORT => {
                quote_spanned!(span=> #support::#name::source)
            }
            _ if sort == Sort::Type => quote!(#callee),
            _ => quote_spanned!(span=> #callee::source),
        };
        quote_spanned! {span=>
            #callee! { [#itself] [@via [#support] [#itself] #(#imports)* @import #path] #(#text)* }
        }
    }
}

/// Braces or a `;`, perhaps at the end of a `$body:block` or an `$item:item` of a declarative macro.
fn ends_item(token: &TokenTree) -> bool {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            group.stream().into_iter().last().is_some_and(|last| ends_item(&last))
        }
        TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
        other => is_punct(other, ';'),
    }
}

fn is_punct(token: &TokenTree, symbol: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == symbol)
}

/// The text of a string literal that this macro wrote.
pub fn unquoted(literal: &TokenTree) -> String {
    literal.to_string().trim_matches('"').to_owned()
}

/// A path without its generic arguments, as text.
pub fn path_key(path: &syn::Path) -> String {
    let names: Vec<_> = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
    format!("{}{}", if path.leading_colon.is_some() { "::" } else { "" }, names.join("::"))
}

/// The path of a program that the support module holds.
pub fn support_path(name: &syn::Ident) -> syn::Path {
    let module = syn::Ident::new(SUPPORT, name.span());
    syn::parse_quote!(#module::#name)
}

/// The Rust expression of a splice.
pub fn spliced(expression: &syn::Expr) -> Option<&TokenStream> {
    match expression {
        syn::Expr::Macro(call) if call.mac.path.is_ident(SPLICE) => Some(&call.mac.tokens),
        _ => None,
    }
}

fn mark_splices(
    tokens: impl Iterator<Item = TokenTree>,
    depth: usize,
) -> syn::Result<Vec<TokenTree>> {
    let mut marked = Vec::new();
    let mut tokens = tokens.peekable();
    let starts_attribute = |token: &TokenTree| {
        is_punct(token, '!')
            || matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket)
    };
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Group(group) if depth == MAX_NESTING => {
                let message = format!(
                    "brackets nest more than {MAX_NESTING} deep; name the inner parts with `let`, or use `fold`"
                );
                return Err(Error::new(group.span_open(), message));
            }
            TokenTree::Group(group) => {
                let inner = mark_splices(group.stream().into_iter(), depth + 1)?;
                let mut copy = Group::new(group.delimiter(), inner.into_iter().collect());
                copy.set_span(group.span());
                marked.push(copy.into());
            }
            hash if is_punct(&hash, '#') && !tokens.peek().is_some_and(starts_attribute) => {
                let Some(value @ (TokenTree::Ident(_) | TokenTree::Group(_))) = tokens.next()
                else {
                    let message = "splice a Rust value as `#name` or `#(expression)`";
                    return Err(Error::new(hash.span(), message));
                };
                let name = syn::Ident::new(SPLICE, hash.span());
                marked.extend(quote_spanned!(value.span()=> #name!(#value)));
            }
            other => marked.push(other),
        }
    }
    Ok(marked)
}
