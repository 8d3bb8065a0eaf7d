//! The dispatch on an expression's syntax, with names and lists.

use proc_macro2::Span;
use syn::parse::Parser;

use super::literal::literal;
use super::splice::splice_path;
use super::{Checked, Checker, closest, fail, fail_on};
use crate::input::spliced;
use crate::ir::{Expr, Op, Reading};
use crate::types::{Dim, Ty};

const IN_A_VALUE: &str = "inside an expression; assign in a statement of its own";

/// An expression without the parentheses and the `&` around it.
pub fn bare(mut written: &syn::Expr) -> &syn::Expr {
    loop {
        written = match written {
            syn::Expr::Paren(inner) => &inner.expr,
            syn::Expr::Group(inner) => &inner.expr,
            syn::Expr::Reference(inner) if inner.mutability.is_none() => &inner.expr,
            _ => return written,
        };
    }
}

impl Checker<'_> {
    pub(super) fn value(&mut self, written: &syn::Expr) -> Checked<Expr> {
        self.length += 1;
        if let Some((value, steps)) = splice_path(written) {
            return self.splice(value, &steps, Reading::Data);
        }
        match bare(written) {
            syn::Expr::Lit(written) => literal(&written.lit),
            syn::Expr::Path(path) => self.name(&path.path),
            syn::Expr::Binary(binary) => self.chain(binary),
            syn::Expr::Unary(unary) => self.unary(unary),
            syn::Expr::Index(index) => self.index(index),
            syn::Expr::Field(field) => self.field(field),
            syn::Expr::Struct(literal) => self.struct_literal(literal),
            syn::Expr::Call(call) => self.call(call),
            syn::Expr::MethodCall(call) => self.method(call),
            syn::Expr::Macro(call) => self.vec_macro(&call.mac),
            syn::Expr::Array(array) => {
                self.list(array.elems.iter(), array.bracket_token.span.join())
            }
            syn::Expr::Repeat(repeat) => self.repeat(&repeat.expr, &repeat.len),
            syn::Expr::Tuple(tuple) => {
                let parts =
                    tuple.elems.iter().map(|part| self.value(part)).collect::<Checked<_>>()?;
                Ok(tuple_of(parts, tuple.paren_token.span.join()))
            }
            syn::Expr::Range(_) => {
                let sequence = self.sequence(written)?;
                self.collect(sequence)
            }
            syn::Expr::Block(_)
            | syn::Expr::If(_)
            | syn::Expr::ForLoop(_)
            | syn::Expr::Assign(_) => self.fenced(IN_A_VALUE, |checker| checker.effect(written)),
            other => unsupported(other),
        }
    }

    /// An expression that must be known before the wires are; `role` says what it is.
    pub(super) fn number(&mut self, written: &syn::Expr, role: &str) -> Checked<Expr> {
        let value = self.value(written)?;
        match &value.ty {
            Ty::Number => Ok(value),
            Ty::Wire => fail_on(
                written,
                format!(
                    "{role} cannot be a wire, whose value is not known when the circuit is built; use a literal, a const parameter or a `usize` parameter"
                ),
            ),
            other => fail_on(written, format!("{role} must be a number, not a `{other}`")),
        }
    }

    pub(super) fn name(&mut self, path: &syn::Path) -> Checked<Expr> {
        let Some(name) = path.get_ident() else {
            let path_text = crate::input::path_key(path);
            return fail_on(
                path,
                format!("to use a Rust value as a constant, write `#({path_text})`"),
            );
        };
        let text = name.to_string();
        if let Some(position) = self.lookup(&text) {
            if self.bindings[position].closure.is_some() {
                let message =
                    format!("`{name}` is a closure, which is no value; call it as `{name}(…)`");
                return fail(name.span(), message);
            }
            return Ok(Expr { span: name.span(), ..self.bindings[position].value.clone() });
        }
        let remedy = match closest(
            &text,
            self.bindings[self.floor..].iter().map(|binding| &*binding.name),
        ) {
            Some(similar) => format!("did you mean `{similar}`?"),
            None => format!(
                "add it to the inputs, define it with `let`, or write `#{name}` for a Rust value"
            ),
        };
        fail(name.span(), format!("unknown name `{name}`; {remedy}"))
    }

    fn list<'e>(
        &mut self,
        items: impl Iterator<Item = &'e syn::Expr>,
        span: Span,
    ) -> Checked<Expr> {
        let items = items.map(|item| self.value(item)).collect::<Checked<Vec<_>>>()?;
        let item_ty =
            self.common_type(&items, "the items of a list need one shape (a tuple can mix them)")?;
        let items = items
            .into_iter()
            .map(|item| self.convert(item, &item_ty))
            .collect::<Checked<Vec<_>>>()?;
        let ty = Ty::list(item_ty, Dim::Known(items.len()));
        Ok(Expr::new(Op::List(items), ty, span))
    }

    /// The type that all the values convert to. `rule` says why they need one.
    pub(super) fn common_type(&mut self, values: &[Expr], rule: &str) -> Checked<Ty> {
        let mut common = values
            .iter()
            .find(|value| !value.is_empty_list())
            .or(values.first())
            .map_or(Ty::Number, |value| value.ty.clone());
        for value in values {
            let ty = match (&common, &value.ty) {
                (Ty::List(item, _), Ty::List(_, length)) if value.is_empty_list() => {
                    Ty::List(item.clone(), length.clone())
                }
                _ => value.ty.clone(),
            };
            common = match common.join(&ty) {
                Some(joined) => joined,
                None => {
                    values.iter().try_for_each(|other| self.expect_alike(value, other))?;
                    return fail(value.span, format!("expected `{common}`, found `{ty}`; {rule}"));
                }
            };
        }
        Ok(common)
    }

    fn repeat(&mut self, item: &syn::Expr, length: &syn::Expr) -> Checked<Expr> {
        let mut setup = Vec::new();
        let item = self.value(item)?;
        let item = self.share(item, &mut setup);
        let length = self.number(length, "a length")?;
        Ok(self.tabulate(length, |_, _| Ok(item))?.after(setup))
    }

    pub(super) fn vec_macro(&mut self, call: &syn::Macro) -> Checked<Expr> {
        if let Some(value) =
            spliced(&syn::Expr::Macro(syn::ExprMacro { attrs: Vec::new(), mac: call.clone() }))
        {
            return self.splice(value, &[], Reading::Data);
        }
        if !call.path.is_ident("vec") {
            return fail_on(
                &call.path,
                "the only macro in a program is `vec!`; call this one outside, and splice its value in with `#`",
            );
        }
        let mut items =
            proc_macro2::Group::new(proc_macro2::Delimiter::Bracket, call.tokens.clone());
        items.set_span(call.delimiter.span().join());
        let array = <syn::Expr as syn::parse::Parse>::parse
            .parse2(proc_macro2::TokenTree::from(items).into())?;
        Ok(growable(self.value(&array)?))
    }
}

pub fn tuple_of(parts: Vec<Expr>, span: Span) -> Expr {
    Expr::assembled(&Ty::UNIT, parts, span)
}

/// A list as a `Vec`.
pub fn growable(mut list: Expr) -> Expr {
    if let Ty::List(_, length) = &mut list.ty {
        *length = Dim::Dynamic;
    }
    list
}

fn unsupported(written: &syn::Expr) -> Checked<Expr> {
    let bounded = "a circuit has a fixed number of steps; use `for` over a range";
    let straight = "a circuit runs straight through; put the steps to skip under `if`";
    match written {
        syn::Expr::While(it) => fail_on(it.while_token, format!("there is no `while`: {bounded}")),
        syn::Expr::Loop(it) => fail_on(it.loop_token, format!("there is no `loop`: {bounded}")),
        syn::Expr::Break(it) => fail_on(it.break_token, format!("there is no `break`: {straight}")),
        syn::Expr::Continue(it) => {
            fail_on(it.continue_token, format!("there is no `continue`: {straight}"))
        }
        syn::Expr::Return(it) => fail_on(
            it.return_token,
            "there is no `return`: the result is the last expression; use `if … else …`",
        ),
        syn::Expr::Match(it) => {
            fail_on(it.match_token, "there is no `match`; use `if … else if … else`")
        }
        syn::Expr::Cast(it) => fail_on(
            it.as_token,
            "numbers are exact and become wires by themselves; remove the cast",
        ),
        syn::Expr::Try(it) => {
            fail_on(it.question_token, "a program passes failures on by itself; remove the `?`")
        }
        syn::Expr::Closure(_) => fail_on(
            written,
            "a closure is named, as in `let f = |x| …;`, or is the argument of a method such as `map`",
        ),
        syn::Expr::Reference(_) => {
            fail_on(written, "a program has no `&mut`; return the new value instead")
        }
        _ => fail_on(
            written,
            "this is not part of the `slp!` language; compute it in Rust and splice it in with `#(…)`",
        ),
    }
}
