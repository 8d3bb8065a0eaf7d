//! Statements, and the places that they assign to.

use proc_macro2::TokenStream;
use quote::quote;

use super::Writer;
use crate::emit::spelling::{local, variable};
use crate::emit::storage::{inner, spelled};
use crate::ir::{Expr, Op, Stmt};
use crate::types::Ty;

impl Writer {
    pub(super) fn statements(&mut self, statements: &[Stmt]) -> TokenStream {
        statements.iter().map(|statement| self.statement(statement)).collect()
    }

    fn statement(&mut self, statement: &Stmt) -> TokenStream {
        match statement {
            Stmt::Let { var, value, borrows } => {
                let name = variable(*var);
                if let Some(owner) = self.owner(value).filter(|_| *borrows) {
                    let place = self.borrowed(value);
                    self.references.insert(*var, owner);
                    self.forms.insert(*var, self.form(value));
                    return quote!(let #name = #place;);
                }
                let form = inner(&value.ty);
                let (ty, value) = (spelled(&form), self.owned(value));
                self.forms.insert(*var, form);
                quote!(let mut #name: #ty = #value;)
            }
            Stmt::Assign(place, value) | Stmt::Push(place, value) => {
                let mut form = self.form(place);
                if let (Stmt::Push(..), Some((item, _))) = (statement, form.items()) {
                    form = item;
                }
                let (new, value) = (local("new"), self.owned_as(value, &form));
                let mut indices = Vec::new();
                let place = self.place(place, &mut indices);
                let change = if matches!(statement, Stmt::Push(..)) {
                    quote!(#place.push(#new))
                } else {
                    quote!(*#place = #new)
                };
                quote!({ let #new = #value; #(#indices)* #change; })
            }
            Stmt::For(rounds) => self.repeat(rounds, |_| TokenStream::new()),
            Stmt::Run(expr) => {
                let expr = self.owned(expr);
                quote!(#expr;)
            }
            Stmt::SameLength(expected, found) => {
                let (expected, found) = (self.borrowed(expected), self.borrowed(found));
                quote!(slp_support::same_length(#expected, #found)?;)
            }
            Stmt::Within(bounds) => {
                let (start, end, length) =
                    (self.borrowed(&bounds[0]), self.borrowed(&bounds[1]), self.size(&bounds[2]));
                quote!(slp_support::range(#start, #end, #length)?;)
            }
        }
    }

    /// A mutable reference to a place. Its indices are computed first, as they may read it.
    fn place(&mut self, place: &Expr, indices: &mut Vec<TokenStream>) -> TokenStream {
        match &place.op {
            Op::Var(var) => {
                let name = variable(*var);
                quote!((&mut #name))
            }
            Op::Field(tuple, position) => {
                let (tuple, position) = (self.place(tuple, indices), syn::Index::from(*position));
                quote!((&mut #tuple.#position))
            }
            Op::Index(whole, index) => {
                let accessor = if matches!(whole.ty, Ty::Matrix(..)) {
                    quote!(row_mut)
                } else {
                    quote!(at_mut)
                };
                let whole = self.place(whole, indices);
                let (name, index) = (local(&format!("index_{}", indices.len())), self.owned(index));
                indices.push(quote!(let #name = #index;));
                quote!(slp_support::#accessor(#whole, &#name)?)
            }
            _ => unreachable!("checked"),
        }
    }
}
