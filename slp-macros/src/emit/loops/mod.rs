//! A program as Rust that keeps its loops, for any sizes and any ring.

mod rounds;
mod splices;
mod statements;

use std::collections::HashMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use slp_core::support::Number;

use super::spelling::{self, local, ring, ring_call, variable};
use super::storage::{declared, inner, recast, spelled};
use crate::ir::{Call, Expr, Op, Program, Reduction, Stmt, Var};
use crate::types::{Dim, Ty};

pub use splices::{ENDING_IN, Witness};

/// A function's body. It finds each size as a `usize`, and a reference to each other argument, in
/// the parameter's variable.
pub struct Body {
    pub code: TokenStream,
    pub witnesses: Vec<Witness>,
}

impl Body {
    pub fn declarations(&self) -> TokenStream {
        let names = self.witnesses.iter().map(|witness| &witness.name);
        quote!(#(let #names = slp_support::PhantomData;)*)
    }

    /// The code, where no type depends on the witnesses.
    pub fn alone(self) -> TokenStream {
        let (declarations, code) = (self.declarations(), self.code);
        quote!(#declarations #code)
    }
}

pub fn body(program: &Program) -> Body {
    let mut writer = Writer::default();
    let generics = program.signature.generics.iter().enumerate().map(|(var, generic)| {
        let name = variable(var);
        quote!(let #name = slp_support::Number::of(#generic);)
    });
    let mut entry: Vec<_> = generics.collect();
    for (parameter, var) in program.signature.parameters.iter().zip(entry.len()..) {
        let name = variable(var);
        if parameter.ty == Ty::Number {
            entry.push(quote!(let #name = slp_support::Number::of(#name);));
        } else {
            writer.references.insert(var, var);
            writer.forms.insert(var, declared(&parameter.ty));
        }
    }
    let (result, ty) = (local("result"), &program.body.ty);
    let (value, returned) =
        (writer.owned(&program.body), recast(quote!(#result), &inner(ty), &declared(ty)));
    let Writer { constants, witnesses, .. } = writer;
    let code = quote! {
        #(#entry)*
        #(let #constants = slp_support::OnceCell::new();)*
        let #result = #value;
        slp_support::Ok(#returned)
    };
    Body { code, witnesses }
}

#[derive(Default)]
struct Writer {
    /// The variables that hold a reference, each with the variable that it points into.
    references: HashMap<Var, Var>,
    /// The form of each variable, but for counters and sizes.
    forms: HashMap<Var, Ty>,
    /// How many loops are open.
    depth: usize,
    /// A cell for each constant in a loop that may be slow to convert.
    constants: Vec<Ident>,
    witnesses: Vec<Witness>,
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

    /// The form of what [`Writer::borrowed`] refers to.
    fn form(&self, expr: &Expr) -> Ty {
        let item = |list| self.form(list).items().expect("it is a list").0;
        match &expr.op {
            Op::Var(var) => self.forms.get(var).cloned().unwrap_or(Ty::Number),
            Op::Field(whole, position) => {
                self.form(whole).parts().expect("it has fields")[*position].clone()
            }
            Op::Index(whole, _) => item(whole),
            Op::Slice(parts) => Ty::list(item(&parts[0]), Dim::Dynamic),
            _ => inner(&expr.ty),
        }
    }

    /// A reference to the value, without a copy where it is stored already.
    fn borrowed(&mut self, expr: &Expr) -> TokenStream {
        match &expr.op {
            Op::Var(var) => {
                let name = variable(*var);
                if self.references.contains_key(var) { quote!(#name) } else { quote!((&#name)) }
            }
            Op::Field(tuple, position) => {
                let (whole, member) = (self.borrowed(tuple), self.form(tuple).member(*position));
                quote!((&#whole.#member))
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
        self.owned_as(expr, &inner(&expr.ty))
    }

    /// The value, in an inner form.
    fn owned_as(&mut self, expr: &Expr, form: &Ty) -> TokenStream {
        let ring = ring();
        match &expr.op {
            Op::Var(_) | Op::Field(..) | Op::Index(..) | Op::Slice(_) => {
                let place = self.borrowed(expr);
                recast(quote!(slp_support::ToOwned::to_owned(#place)), &self.form(expr), form)
            }
            Op::Literal(number) => spelling::number(number),
            Op::Bool(value) => quote!(#value),
            Op::Splice(splice) => recast(self.splice(splice), &inner(&splice.ty), form),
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
                Some(literal @ Number::Large(_)) if self.depth > 0 => {
                    let cell = local(&format!("constant_{}", self.constants.len()));
                    self.constants.push(cell.clone());
                    let constant = spelling::constant(&literal.exact());
                    quote!(slp_support::once(&#cell, || slp_support::Ok(#constant))?)
                }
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
                let [(a, yes), (b, no)] = branch.arms.each_ref().map(|(var, arm)| {
                    self.forms.insert(*var, form.clone());
                    (variable(*var), self.owned_as(arm, form))
                });
                let (test, merged) =
                    (self.borrowed(&branch.test), self.owned_as(&branch.merged, form));
                let ty = spelled(form);
                quote!(slp_support::branch::<AnyRing, #ty>(
                    #ring, #test, || slp_support::Ok(#yes), || slp_support::Ok(#no), |#a, #b, #are_defined| slp_support::Ok(#merged),
                )?)
            }
            Op::If(parts) => {
                let condition = self.owned(&parts[0]);
                let [yes, no] = [1, 2].map(|arm| self.owned_as(&parts[arm], form));
                quote!((if (#condition) { #yes } else { #no }))
            }
            Op::List(items) => {
                let (item_form, _) = form.items().expect("it is a list");
                let array = Ty::list(item_form.clone(), Dim::Known(items.len()));
                let (items, ty) =
                    (items.iter().map(|item| self.owned_as(item, &item_form)), spelled(&array));
                recast(quote!(slp_support::identity::<#ty>([#(#items),*])), &array, form)
            }
            Op::Tuple(parts) => {
                let forms = form.parts().expect("it has fields");
                let parts = parts.iter().zip(forms).map(|(part, form)| self.owned_as(part, form));
                quote!((#(#parts,)*))
            }
            Op::Matrix(grid) => {
                let [(i, row_count), (j, col_count)] =
                    grid.axes.each_ref().map(|(var, count)| (variable(*var), self.size(count)));
                let entry = self.round(&[], |writer| writer.owned(&grid.entry));
                let [rows, cols, entries] = ["rows", "cols", "entries"].map(local);
                quote!(({
                    let (#rows, #cols) = (#row_count, #col_count);
                    let mut #entries = slp_support::Vec::with_capacity(slp_support::capacity(#rows.saturating_mul(#cols)));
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
            Op::Reduce(Reduction::Collect, rounds, item) => {
                let (item_form, _) = form.items().expect("it is a list");
                let is_array = matches!(form, Ty::List(_, Dim::Known(_)));
                let (list, length) =
                    self.collect(rounds, is_array, |writer| writer.owned_as(item, &item_form));
                recast(list, &Ty::list(item_form, length), form)
            }
            Op::Reduce(reduction, rounds, item) => self.reduce(*reduction, rounds, item),
            Op::Block(statements, result) => {
                let steps = self.statements(statements);
                let result = match result.op {
                    Op::Var(var)
                        if !self.references.contains_key(&var)
                            && !self.outlives(result, statements) =>
                    {
                        let name = variable(var);
                        recast(quote!(#name), &self.form(result), form)
                    }
                    _ => self.owned_as(result, form),
                };
                quote!(({ #steps #result }))
            }
            Op::Call(call) => self.call(call, form),
            Op::Gradient(wire) => {
                let wire = self.borrowed(wire);
                recast(
                    quote!(slp_support::gradient(#ring, #wire)?),
                    &Ty::list(Ty::Wire, Dim::Dynamic),
                    form,
                )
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

    fn call(&mut self, call: &Call, form: &Ty) -> TokenStream {
        let Call { callee, path, generics, arguments } = call;
        let lengths = Vec::from_iter(generics.iter().map(|(length, _)| length.clone()));
        let boundary = |ty: &Ty| declared(&ty.instantiated(&callee.signature.generics, &lengths));
        let parameters = callee.signature.parameters.iter();
        let arguments = parameters.zip(arguments).map(|(parameter, argument)| {
            match (boundary(&parameter.ty), self.form(argument)) {
                (Ty::Number, _) => self.size(argument),
                // An array serves as a slice.
                (Ty::List(wanted, Dim::Dynamic), Ty::List(held, _)) if wanted == held => {
                    self.borrowed(argument)
                }
                (wanted, held) if wanted == held => self.borrowed(argument),
                (wanted, _) => self.lent(argument, &wanted),
            }
        });
        let (ring, generics) = (ring(), lengths.iter().map(spelling::dim));
        let result = quote!((#path::<#(#generics,)* AnyRing>(#ring #(, #arguments)*)?));
        recast(result, &boundary(&callee.body.ty), form)
    }

    /// A reference to a copy in the form of a boundary.
    fn lent(&mut self, argument: &Expr, form: &Ty) -> TokenStream {
        let value = recast(self.owned_as(argument, &inner(form)), &inner(form), form);
        quote!(&#value)
    }
}
