//! Closures. Each is checked anew wherever it is applied, so it takes arguments of any type.

use std::rc::Rc;

use proc_macro2::{Span, TokenTree};
use quote::ToTokens;
use syn::spanned::Spanned;

use super::call::arity;
use super::expression::bare;
use super::splice::splice_path;
use super::{Binding, Checked, Checker, Closure, Mutability, fail, fail_on};
use crate::input::path_key;
use crate::ir::{Expr, Stmt};

const IN_A_CLOSURE: &str = "inside a closure; use a `for` loop";

/// Closures that call each other twice double a program's text at each level.
const MAX_LENGTH: usize = 200_000;

impl Checker<'_> {
    /// `let name = |…| …;`. The closure sees each variable as it is now.
    pub(super) fn define_closure(
        &mut self,
        name: &syn::Ident,
        written: &syn::ExprClosure,
        steps: &mut Vec<Stmt>,
    ) {
        let mut captures = Vec::new();
        for position in self.mentioned(&written.body) {
            let binding = self.bindings[position].clone();
            let value = if self.can_change(&binding.value) {
                self.snapshot(binding.value, steps)
            } else {
                binding.value
            };
            captures.push(Binding { value, ..binding });
        }
        self.declare(Binding {
            name: name.to_string(),
            value: Expr::unit(name.span()),
            mutability: Mutability::Immutable,
            closure: Some(Rc::new(Closure { written: written.clone(), captures })),
        });
    }

    /// The positions of the bindings whose names occur in an expression.
    fn mentioned(&self, written: &syn::Expr) -> Vec<usize> {
        let mut positions = Vec::new();
        let mut tokens = Vec::from_iter(written.to_token_stream());
        while let Some(token) = tokens.pop() {
            match token {
                TokenTree::Group(group) => tokens.extend(group.stream()),
                TokenTree::Ident(word) => positions.extend(self.lookup(&word.to_string())),
                _ => {}
            }
        }
        positions.sort_unstable();
        positions.dedup();
        positions
    }

    /// Whether the arguments of a chain of methods may read a mutable variable.
    pub(super) fn adapters_may_change(&self, mut written: &syn::Expr) -> bool {
        while let syn::Expr::MethodCall(call) = bare(written) {
            let mut positions = call.args.iter().flat_map(|argument| self.mentioned(argument));
            if positions.any(|position| self.can_change(&self.bindings[position].value)) {
                return true;
            }
            written = &call.receiver;
        }
        false
    }

    /// Whether an expression names a closure or a program.
    pub(super) fn is_callable(&self, path: &syn::Path) -> bool {
        self.lookup(&path_key(path))
            .is_none_or(|position| self.bindings[position].closure.is_some())
    }

    /// Applies a closure that is written here, or what a name stands for.
    pub(super) fn apply(&mut self, function: &syn::Expr, arguments: Vec<Expr>) -> Checked<Expr> {
        if let Some((value, steps)) = splice_path(function) {
            return self.apply_splice(value, &steps, arguments);
        }
        match bare(function) {
            syn::Expr::Path(name) if self.is_callable(&name.path) => {
                self.apply_named(&name.path, arguments)
            }
            syn::Expr::Closure(closure) if closure.inputs.len() == arguments.len() => {
                self.inline(closure, arguments)
            }
            syn::Expr::Closure(closure) => fail(
                closure.inputs_begin.span(),
                format!(
                    "this closure must have {} parameter(s); a pair is one, written `|(a, b)|`",
                    arguments.len()
                ),
            ),
            _ => fail_on(
                function,
                "expected a closure, such as `|i| x[i]`, or the name of a program",
            ),
        }
    }

    pub(super) fn apply_named(&mut self, path: &syn::Path, arguments: Vec<Expr>) -> Checked<Expr> {
        let (name, span): (_, Span) = (path_key(path), path.span());
        let Some(closure) =
            self.lookup(&name).and_then(|position| self.bindings[position].closure.clone())
        else {
            return self.call_named(path, arguments);
        };
        if closure.written.inputs.len() != arguments.len() {
            return fail(span, arity(&name, closure.written.inputs.len(), arguments.len()));
        }
        if self.length > MAX_LENGTH {
            return fail(
                span,
                "written out at each call, the closures are too long; make one of them a `fn`",
            );
        }
        let floor = std::mem::replace(&mut self.floor, self.bindings.len());
        let result = self.scoped(|checker| {
            closure.captures.iter().for_each(|binding| checker.declare(binding.clone()));
            checker.inline(&closure.written, arguments)
        });
        self.floor = floor;
        Ok(Expr { span, ..result? })
    }

    fn inline(&mut self, closure: &syn::ExprClosure, arguments: Vec<Expr>) -> Checked<Expr> {
        self.fenced(IN_A_CLOSURE, |checker| {
            let mut setup = Vec::new();
            for (pattern, argument) in closure.inputs.iter().zip(arguments) {
                checker.bind(pattern, false, argument, &mut setup)?;
            }
            let mut result = checker.effect(&closure.body)?;
            if let syn::ReturnType::Type(_, ty) = &closure.output {
                result = checker.convert(result, &checker.read_type(ty)?)?;
            }
            Ok(result.after(setup))
        })
    }
}
