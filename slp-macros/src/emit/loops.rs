//! A program as Rust that keeps its loops, for any sizes and any ring.

use std::collections::HashMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::spelling::{self, cross, has_array, local, ring, ring_call, variable};
use crate::ir::{Call, Expr, Loop, Op, Program, Reduction, Sign, Stmt, Var};
use crate::types::Ty;

/// The function's body. It finds each size as a `usize`, and a reference to each other argument,
/// in the parameter's variable.
pub fn body(program: &Program) -> TokenStream {
    let mut writer = Writer::default();
    let generics = program.signature.generics.iter().enumerate().map(|(var, generic)| {
        let name = variable(var);
        quote!(let #name = slp_support::Number::of(#generic);)
    });
    let mut entry: Vec<_> = generics.collect();
    for (parameter, var) in program.signature.parameters.iter().zip(entry.len()..) {
        let name = variable(var);
        let value = match &parameter.ty {
            Ty::Number => quote!(slp_support::Number::of(#name)),
            Ty::List(item, _) if !has_array(item) => {
                writer.references.insert(var, var);
                quote!(&#name[..])
            }
            ty if has_array(ty) => cross(ty, quote!(slp_support::ToOwned::to_owned(#name)), false),
            _ => {
                writer.references.insert(var, var);
                continue;
            }
        };
        entry.push(quote!(let #name = #value;));
    }
    let (result, value) = (local("result"), writer.owned(&program.body));
    let crossed = cross(&program.body.ty, quote!(#result), true);
    quote!(#(#entry)* let #result = #value; slp_support::Ok(#crossed))
}

#[derive(Default)]
struct Writer {
    /// The variables that hold a reference, each with the variable that it points into.
    references: HashMap<Var, Var>,
}

impl Writer {
    /// The variable that holds what a place refers to.
    fn owner(&self, place: &Expr) -> Option<Var> {
        place.root().map(|root| self.references.get(&root).copied().unwrap_or(root))
    }

    /// Whether a place stays valid after these statements have gone out of scope.
    fn outlives(&self, place: &Expr, statements: &[Stmt]) -> bool {
        let declares = |owner| {
            statements
                .iter()
                .any(|statement| matches!(statement, Stmt::Let { var, .. } if *var == owner))
        };
        self.owner(place).is_some_and(|owner| !declares(owner))
    }

    /// A reference to the value, without a copy where it is stored already.
    fn borrowed(&mut self, expr: &Expr) -> TokenStream {
        match &expr.op {
            Op::Var(var) => {
                let name = variable(*var);
                if self.references.contains_key(var) { quote!(#name) } else { quote!((&#name)) }
            }
            Op::Field(tuple, position) => {
                let (tuple, position) = (self.borrowed(tuple), syn::Index::from(*position));
                quote!((&#tuple.#position))
            }
            Op::Index(whole, index) => {
                let accessor =
                    if matches!(whole.ty, Ty::Matrix(..)) { quote!(row) } else { quote!(at) };
                let (whole, index) = (self.borrowed(whole), self.borrowed(index));
                quote!(slp_support::#accessor(#whole, #index)?)
            }
            Op::Slice(parts) => {
                let [list, start, end] = parts.each_ref().map(|part| self.borrowed(part));
                quote!(slp_support::slice(#list, #start, #end)?)
            }
            _ => {
                let value = self.owned(expr);
                quote!((&#value))
            }
        }
    }

    fn size(&mut self, number: &Expr) -> TokenStream {
        let number = self.borrowed(number);
        quote!(#number.size()?)
    }

    fn on_ring<'e>(
        &mut self,
        method: &str,
        operands: impl IntoIterator<Item = &'e Expr>,
    ) -> TokenStream {
        ring_call(
            method,
            &operands.into_iter().map(|operand| self.borrowed(operand)).collect::<Vec<_>>(),
        )
    }

    fn owned(&mut self, expr: &Expr) -> TokenStream {
        let ring = ring();
        match &expr.op {
            Op::Var(_) | Op::Field(..) | Op::Index(..) | Op::Slice(_) => {
                let place = self.borrowed(expr);
                quote!(slp_support::ToOwned::to_owned(#place))
            }
            Op::Literal(number) => spelling::number(number),
            Op::Bool(value) => quote!(#value),
            Op::Splice { value, indices, length } => {
                let span = value.span();
                let place = indices.iter().fold(quote_spanned!(span=> (&#value)), |list, index| {
                    let index = self.borrowed(index);
                    quote_spanned!(span=> slp_support::at(&#list[..], #index)?)
                });
                match length {
                    true => quote_spanned!(span=> slp_support::Number::of(#place.len())),
                    false => quote_spanned!(span=> slp_support::Constant::number(#place)),
                }
            }
            Op::Arithmetic(operation, a, b) => {
                let operation = Ident::new(&format!("{operation:?}"), Span::call_site());
                let (a, b) = (self.borrowed(a), self.borrowed(b));
                quote!(#a.apply(slp_support::Arithmetic::#operation, #b)?)
            }
            Op::Compare([less, equal, greater], a, b) => {
                let (a, b) = (self.borrowed(a), self.borrowed(b));
                quote!([#less, #equal, #greater][(#a.compare(#b) as isize + 1) as usize])
            }
            Op::Embed(number) => match number.literal() {
                Some(literal) => spelling::constant(&literal.exact()),
                None => {
                    let number = self.borrowed(number);
                    quote!(#number.embed(#ring)?)
                }
            },
            Op::Terms(terms) => self.terms(terms),
            Op::Mul(a, b) => self.on_ring("mul", [&**a, b]),
            Op::Div(a, b) => {
                let is_one = matches!(&a.op, Op::Embed(number) if number.literal().is_some_and(|number| number.size() == Ok(1)));
                let quotient = if is_one {
                    self.on_ring("inverse", [&**b])
                } else {
                    self.on_ring("div", [&**a, b])
                };
                quote!(slp_support::defined(#quotient)?)
            }
            Op::Pow(base, exponent) => {
                let (base, exponent) = (self.borrowed(base), self.borrowed(exponent));
                ring_call("pow", &[base, quote!(#exponent.natural()?)])
            }
            Op::Select(parts) => {
                let are_defined = local("are_defined");
                let [test, a, b] = parts.each_ref().map(|part| self.borrowed(part));
                quote!(slp_support::select::<AnyRing>(#ring, #are_defined, #test, #a, #b)?)
            }
            Op::Branch(branch) => {
                let are_defined = local("are_defined");
                let [(a, yes), (b, no)] =
                    branch.arms.each_ref().map(|(var, arm)| (variable(*var), self.owned(arm)));
                let (test, merged, ty) = (
                    self.borrowed(&branch.test),
                    self.owned(&branch.merged),
                    spelling::inner(&expr.ty),
                );
                quote!(slp_support::branch::<AnyRing, #ty>(
                    #ring, #test, || slp_support::Ok(#yes), || slp_support::Ok(#no), |#a, #b, #are_defined| slp_support::Ok(#merged),
                )?)
            }
            Op::If(parts) => {
                let [condition, yes, no] = parts.each_ref().map(|part| self.owned(part));
                quote!((if (#condition) { #yes } else { #no }))
            }
            Op::List(items) => {
                let (items, ty) =
                    (items.iter().map(|item| self.owned(item)), spelling::inner(&expr.ty));
                quote!(<#ty>::from([#(#items),*]))
            }
            Op::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.owned(part));
                quote!((#(#parts,)*))
            }
            Op::Matrix(grid) => {
                let [(i, row_count), (j, col_count)] =
                    grid.axes.each_ref().map(|(var, count)| (variable(*var), self.size(count)));
                let (entry, [rows, cols, entries]) =
                    (self.owned(&grid.entry), ["rows", "cols", "entries"].map(local));
                quote!(({
                    let (#rows, #cols, mut #entries) = (#row_count, #col_count, slp_support::Vec::new());
                    for #i in slp_support::counter(#rows) {
                        for #j in slp_support::counter(#cols) { #entries.push(#entry); }
                    }
                    slp_support::matrix(#rows, #cols, #entries)?
                }))
            }
            Op::Len(whole) | Op::Cols(whole) => {
                let measure = match (&expr.op, &whole.ty) {
                    (Op::Cols(_), _) => quote!(cols),
                    (_, Ty::Matrix(..)) => quote!(rows),
                    _ => quote!(len),
                };
                let whole = self.borrowed(whole);
                quote!(slp_support::Number::of(#whole.#measure()))
            }
            Op::Reduce(reduction, rounds, item) => self.reduce(*reduction, rounds, item),
            Op::Block(statements, result) => {
                let steps = self.statements(statements);
                let result = match result.op {
                    Op::Var(var)
                        if !self.references.contains_key(&var)
                            && !self.outlives(result, statements) =>
                    {
                        quote::ToTokens::into_token_stream(variable(var))
                    }
                    _ => self.owned(result),
                };
                quote!(({ #steps #result }))
            }
            Op::Call(call) => self.call(call),
            Op::Gradient(wire) => {
                let wire = self.borrowed(wire);
                quote!(slp_support::gradient(#ring, #wire)?)
            }
            Op::Jacobian(outputs, variables) => {
                let (outputs, variables) = (self.borrowed(outputs), self.borrowed(variables));
                quote!(slp_support::jacobian(#ring, #outputs, #variables)?)
            }
            Op::InputPosition(wire) => {
                let wire = self.borrowed(wire);
                quote!(slp_support::input_position(#ring, #wire))
            }
        }
    }

    /// A sum. The products that it adds go through one `dot`, and so do those that it subtracts.
    fn terms(&mut self, terms: &[(Sign, Expr)]) -> TokenStream {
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

    /// A loop that ends each round with what `finish` writes.
    fn repeat(
        &mut self,
        rounds: &Loop,
        finish: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let (counter, count) = (variable(rounds.counter), self.size(&rounds.count));
        let (body, finish) = (self.statements(&rounds.body), finish(self));
        quote!(for #counter in slp_support::counter(#count) { #body #finish })
    }

    fn reduce(&mut self, reduction: Reduction, rounds: &Loop, item: &Expr) -> TokenStream {
        let (ring, [items, total, earlier]) = (ring(), ["items", "total", "earlier"].map(local));
        match (reduction, &item.op) {
            (Reduction::Collect, _) => {
                let each = self.repeat(rounds, |writer| {
                    let item = writer.owned(item);
                    quote!(#items.push(#item);)
                });
                quote!(({ let mut #items = slp_support::Vec::new(); #each #items }))
            }
            (Reduction::Sum, Op::Mul(a, b)) => {
                let count = self.size(&rounds.count);
                let each = self.repeat(rounds, |writer| {
                    let [a, b] = [a, b].map(|factor| match writer.outlives(factor, &rounds.body) {
                        true => writer.borrowed(factor),
                        false => writer.owned(factor),
                    });
                    quote!(#items.push((#a, #b));)
                });
                quote!(({
                    let mut #items = slp_support::Vec::with_capacity(slp_support::capacity(#count));
                    #each
                    slp_support::dot::<AnyRing, _, _>(#ring, &#items)
                }))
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

    fn call(&mut self, call: &Call) -> TokenStream {
        let Call { callee, path, generics, arguments } = call;
        let generics = generics.iter().map(|(length, _)| spelling::dim(length));
        let arguments =
            callee.signature.parameters.iter().zip(arguments).map(|(parameter, argument)| {
                match &parameter.ty {
                    Ty::Number => self.size(argument),
                    ty if has_array(ty) => {
                        let value = cross(ty, self.owned(argument), true);
                        quote!(&#value)
                    }
                    _ => self.borrowed(argument),
                }
            });
        let ring = ring();
        let result = quote!(#path::<#(#generics,)* AnyRing>(#ring #(, #arguments)*)?);
        let result = cross(&callee.body.ty, result, false);
        quote!((#result))
    }

    fn statements(&mut self, statements: &[Stmt]) -> TokenStream {
        statements.iter().map(|statement| self.statement(statement)).collect()
    }

    fn statement(&mut self, statement: &Stmt) -> TokenStream {
        match statement {
            Stmt::Let { var, value, borrows } => {
                let name = variable(*var);
                if let Some(owner) = self.owner(value).filter(|_| *borrows) {
                    let place = self.borrowed(value);
                    self.references.insert(*var, owner);
                    return quote!(let #name = #place;);
                }
                let (ty, value) = (spelling::inner(&value.ty), self.owned(value));
                quote!(let mut #name: #ty = #value;)
            }
            Stmt::Assign(place, value) | Stmt::Push(place, value) => {
                let (new, value) = (local("new"), self.owned(value));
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
