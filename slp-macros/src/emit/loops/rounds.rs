//! Loops, and the lists, sums and products that they make.

use proc_macro2::TokenStream;
use quote::quote;
use slp_core::support::Number;

use super::Writer;
use crate::emit::spelling::{local, ring, ring_call, variable};
use crate::emit::storage::MAX_ON_STACK;
use crate::ir::{Expr, Loop, Op, Reduction, Sign, Stmt};
use crate::types::Dim;

impl Writer {
    /// A sum. The products that it adds go through one `dot`, and so do those that it subtracts.
    pub(super) fn terms(&mut self, terms: &[(Sign, Expr)]) -> TokenStream {
        let products = |wanted: Sign| {
            let factors = terms.iter().filter_map(|(sign, term)| match &term.op {
                Op::Mul(a, b) if *sign == wanted => Some((a, b)),
                _ => None,
            });
            factors.collect::<Vec<_>>()
        };
        let mut pending = [products(Sign::Plus), products(Sign::Minus)];
        let mut operands = Vec::new();
        for (sign, term) in terms {
            let pairs = &mut pending[usize::from(*sign == Sign::Minus)];
            match (&term.op, pairs.len()) {
                (Op::Embed(number), _)
                    if number.literal().is_some_and(|number| number.size() == Ok(0)) => {}
                (Op::Mul(..), 0) => {}
                (Op::Mul(..), 2..) => {
                    let (left, right): (Vec<_>, Vec<_>) =
                        pairs.drain(..).map(|(a, b)| (self.borrowed(a), self.borrowed(b))).unzip();
                    let sum = ring_call("dot", &[quote!([#((#left, #right)),*])]);
                    operands.push((*sign, quote!(&#sum)));
                }
                _ => operands.push((*sign, self.borrowed(term))),
            }
        }
        let total = local("total");
        let method = |sign| if sign == Sign::Plus { "add" } else { "sub" };
        let (first, rest) = match &operands[..] {
            [] => (ring_call("zero", &[]), &operands[..]),
            [(Sign::Plus, a), (sign, b), rest @ ..] => {
                (ring_call(method(*sign), &[a.clone(), b.clone()]), rest)
            }
            [(Sign::Plus, a), rest @ ..] => (quote!(slp_support::ToOwned::to_owned(#a)), rest),
            [(Sign::Minus, a), rest @ ..] => (ring_call("neg", std::slice::from_ref(a)), rest),
        };
        let steps = rest
            .iter()
            .map(|(sign, term)| ring_call(method(*sign), &[quote!(&#total), term.clone()]));
        quote!(({ let mut #total = #first; #(#total = #steps;)* #total }))
    }

    /// One round of a loop: its statements, and then what `finish` writes.
    pub(super) fn round(
        &mut self,
        body: &[Stmt],
        finish: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        self.depth += 1;
        let (body, finish) = (self.statements(body), finish(self));
        self.depth -= 1;
        quote!({ #body #finish })
    }

    pub(super) fn repeat(
        &mut self,
        rounds: &Loop,
        finish: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let (counter, count) = (variable(rounds.counter), self.size(&rounds.count));
        let round = self.round(&rounds.body, finish);
        quote!(for #counter in slp_support::counter(#count) #round)
    }

    /// The list of each round's item, and its length if it is an array.
    pub(super) fn collect(
        &mut self,
        rounds: &Loop,
        may_be_array: bool,
        item: impl FnOnce(&mut Self) -> TokenStream,
    ) -> (TokenStream, Dim) {
        let (counter, count) = (variable(rounds.counter), self.size(&rounds.count));
        let item = self.round(&rounds.body, item);
        if let Some(Ok(length @ ..=MAX_ON_STACK)) = rounds.count.literal().map(Number::size)
            && may_be_array
        {
            let array =
                quote!(slp_support::tabulate::<_, #length>(|#counter| slp_support::Ok(#item))?);
            return (array, Dim::Known(length));
        }
        let [items, length] = ["items", "length"].map(local);
        let list = quote!(({
            let #length = #count;
            let mut #items = slp_support::Vec::with_capacity(slp_support::capacity(#length));
            for #counter in slp_support::counter(#length) { #items.push(#item); }
            #items
        }));
        (list, Dim::Dynamic)
    }

    /// A sum or a product.
    pub(super) fn reduce(
        &mut self,
        reduction: Reduction,
        rounds: &Loop,
        item: &Expr,
    ) -> TokenStream {
        let (ring, [total, earlier]) = (ring(), ["total", "earlier"].map(local));
        match (reduction, &item.op) {
            (Reduction::Sum, Op::Mul(a, b)) => {
                let (pairs, _) = self.collect(rounds, true, |writer| {
                    let [a, b] = [a, b].map(|factor| match writer.outlives(factor, &rounds.body) {
                        true => writer.borrowed(factor),
                        false => writer.owned(factor),
                    });
                    quote!((#a, #b))
                });
                quote!(slp_support::dot::<AnyRing, _, _>(#ring, &#pairs))
            }
            _ => {
                let (method, neutral) =
                    if reduction == Reduction::Sum { ("add", "zero") } else { ("mul", "one") };
                let each = self.repeat(rounds, |writer| {
                    let (item, next) = (writer.borrowed(item), local("next"));
                    let combined = ring_call(method, &[quote!(&#earlier), quote!(#next)]);
                    quote! {
                        #total = slp_support::Some(match (#total, #item) {
                            (slp_support::Some(#earlier), #next) => #combined,
                            (slp_support::None, #next) => slp_support::ToOwned::to_owned(#next),
                        });
                    }
                });
                let neutral = ring_call(neutral, &[]);
                quote!(({ let mut #total = slp_support::None; #each #total.unwrap_or_else(|| #neutral) }))
            }
        }
    }
}
