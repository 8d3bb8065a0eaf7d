//! Calls of other programs, and the constructors of `Vec` and `Matrix`.

use std::collections::HashMap;

use proc_macro2::Span;
use syn::Ident;

use super::expression::bare;
use super::transformer::is_transformer;
use super::{Checked, Checker, fail, fail_on};
use crate::input::path_key;
use crate::ir::{Call, Expr, Op};
use crate::types::{Dim, Ty};
use crate::written::read_length;

pub fn arity(name: &str, expected: usize, found: usize) -> String {
    let plural = if expected == 1 { "" } else { "s" };
    let verb = if found == 1 { "was" } else { "were" };
    format!("`{name}` takes {expected} argument{plural}, but {found} {verb} given")
}

/// Reads const arguments off the lengths of an argument.
fn infer(parameter: &Ty, argument: &Ty, generics: &mut HashMap<Ident, Dim>) {
    match (parameter, argument, argument.items()) {
        (Ty::List(item, length), _, Some((given_item, given_length))) => {
            if let Dim::Generic(name) = length
                && *given_length != Dim::Dynamic
            {
                generics.entry(name.clone()).or_insert_with(|| given_length.clone());
            }
            infer(item, &given_item, generics);
        }
        (Ty::Tuple(parts), Ty::Tuple(given), _) => {
            parts.iter().zip(given).for_each(|(part, given)| infer(part, given, generics));
        }
        _ => {}
    }
}

/// The arguments of a method that takes `N`.
pub fn arguments<const N: usize>(call: &syn::ExprMethodCall) -> Checked<[&syn::Expr; N]> {
    let given: Vec<_> = call.args.iter().collect();
    given
        .try_into()
        .or_else(|_| fail_on(&call.method, arity(&call.method.to_string(), N, call.args.len())))
}

impl Checker<'_> {
    pub(super) fn call(&mut self, call: &syn::ExprCall) -> Checked<Expr> {
        let path = match bare(&call.func) {
            syn::Expr::Path(name) if self.is_callable(&name.path) => &name.path,
            _ => {
                return fail_on(
                    &call.func,
                    "only a program or a closure can be called; a product needs `*`, and an index `[…]`",
                );
            }
        };
        let (key, span) = (path_key(path), call.paren_token.span.join());
        let written: Vec<_> = call.args.iter().collect();
        match (key.as_str(), &written[..]) {
            ("Vec::new", []) => Ok(Expr::new(Op::List(Vec::new()), Ty::vector(), span)),
            (key, _) if key.starts_with("Matrix::") => self.constructor(path, &written, span),
            _ => {
                let arguments =
                    written.iter().map(|argument| self.value(argument)).collect::<Checked<_>>()?;
                self.apply_named(path, arguments)
            }
        }
    }

    fn constructor(
        &mut self,
        path: &syn::Path,
        arguments: &[&syn::Expr],
        span: Span,
    ) -> Checked<Expr> {
        let mut setup = Vec::new();
        let matrix = match (path_key(path).as_str(), arguments) {
            ("Matrix::identity", [size]) => {
                let size = self.number(size, "a size")?;
                let size = self.share(size, &mut setup);
                self.identity(size)?
            }
            ("Matrix::zero", [rows, cols]) => {
                let (rows, cols) = (self.number(rows, "a size")?, self.number(cols, "a size")?);
                self.grid(rows, cols, |_, _, _| Ok(Expr::integer(0, span)))?
            }
            ("Matrix::from_fn", [rows, cols, entry]) => {
                let (rows, cols) = (self.number(rows, "a size")?, self.number(cols, "a size")?);
                self.grid(rows, cols, |checker, i, j| checker.apply(entry, vec![i, j]))?
            }
            ("Matrix::from", [rows]) => {
                let rows = self.value(rows)?;
                self.convert(rows, &Ty::MATRIX)?
            }
            _ => {
                return fail_on(
                    path,
                    "a matrix is made by `Matrix::from_fn(rows, cols, |i, j| …)`, `Matrix::from(rows)`, `Matrix::identity(n)` or `Matrix::zero(rows, cols)`",
                );
            }
        };
        Ok(Expr { ty: Ty::MATRIX, span, ..matrix }.after(setup))
    }

    /// Calls the user's program of this name, or else the built-in transformer.
    pub(super) fn call_named(&mut self, path: &syn::Path, arguments: Vec<Expr>) -> Checked<Expr> {
        match path.get_ident() {
            Some(name)
                if is_transformer(name) && !self.library.is_shadowed(self.identifier, name) =>
            {
                self.transformer(name, arguments)
            }
            _ => self.call_program(path, arguments),
        }
    }

    pub(super) fn call_program(
        &mut self,
        written: &syn::Path,
        arguments: Vec<Expr>,
    ) -> Checked<Expr> {
        let mut path = written.clone();
        let last = path.segments.last_mut().expect("a path has a segment");
        let (name, explicit) = (last.ident.clone(), std::mem::take(&mut last.arguments));
        let callee = self.library.callee(self.identifier, &path)?;
        let signature = &callee.signature;
        if arguments.len() != signature.parameters.len() {
            let expected: Vec<_> = signature
                .parameters
                .iter()
                .map(|input| format!("{}: {}", input.name, input.ty).replace(": number", ": usize"))
                .collect();
            let counts = arity(&name.to_string(), expected.len(), arguments.len());
            return fail(
                name.span(),
                format!("{counts}; call it as `{name}({})`", expected.join(", ")),
            );
        }
        let mut generics = self.const_arguments(&explicit, &name, &signature.generics)?;
        for (parameter, argument) in signature.parameters.iter().zip(&arguments) {
            infer(&parameter.ty, &argument.ty, &mut generics);
        }
        let mut const_arguments = Vec::new();
        for generic in &signature.generics {
            let Some((dim, value)) = generics
                .get(generic)
                .and_then(|dim| Some((dim, self.dim_value(dim, name.span())?)))
            else {
                return fail(
                    name.span(),
                    format!(
                        "the arguments do not tell `{generic}`; give the const arguments, as in `{name}::<3>(…)`"
                    ),
                );
            };
            const_arguments.push((dim.clone(), value));
        }
        let lengths = Vec::from_iter(const_arguments.iter().map(|(length, _)| length.clone()));
        let instantiate = |ty: &Ty| ty.instantiated(&signature.generics, &lengths);
        let mut setup = Vec::new();
        let mut converted = Vec::new();
        for (parameter, argument) in signature.parameters.iter().zip(arguments) {
            let mut argument = self.convert(argument, &instantiate(&parameter.ty))?;
            if argument.ty == Ty::Number {
                argument = self.share(argument, &mut setup);
                let zero = Expr::integer(0, argument.span);
                setup.push(crate::ir::Stmt::Within(Box::new([
                    zero,
                    argument.clone(),
                    argument.clone(),
                ])));
            }
            converted.push(argument);
        }
        let ty = instantiate(signature.result.as_ref().expect("a checked program has a result"));
        self.kind = self.kind.max(callee.kind);
        self.has_splices |= callee.has_splices;
        let call = Call { callee, path, generics: const_arguments, arguments: converted };
        Ok(Expr::new(Op::Call(Box::new(call)), ty, name.span()).after(setup))
    }

    fn const_arguments(
        &self,
        written: &syn::PathArguments,
        callee: &Ident,
        names: &[Ident],
    ) -> Checked<HashMap<Ident, Dim>> {
        let mut generics = HashMap::new();
        let syn::PathArguments::AngleBracketed(list) = written else { return Ok(generics) };
        if list.args.len() != names.len() {
            return fail_on(
                &list.args,
                arity(&callee.to_string(), names.len(), list.args.len())
                    .replace(" argument", " const argument"),
            );
        }
        for (name, argument) in names.iter().zip(&list.args) {
            if matches!(argument, syn::GenericArgument::Type(syn::Type::Infer(_))) {
                continue;
            }
            let length = syn::parse2(quote::ToTokens::to_token_stream(argument))
                .and_then(|length| read_length(&length, self.generics));
            let Ok(length) = length else {
                return fail_on(
                    argument,
                    "a const argument is a literal or a const parameter; for any other size, give the program a `usize` parameter",
                );
            };
            generics.insert(name.clone(), length);
        }
        Ok(generics)
    }
}
