//! Blocks, `let` with its patterns, assignments and `for`.

use proc_macro2::Span;
use syn::Ident;
use syn::spanned::Spanned;

use super::expression::bare;
use super::operator::operation;
use super::{Binding, Checked, Checker, Mutability, fail, fail_on};
use crate::ir::{Expr, Loop, Op, Stmt};
use crate::types::{Dim, Ty};

impl Checker<'_> {
    pub(super) fn block(&mut self, statements: &[syn::Stmt], span: Span) -> Checked<Expr> {
        self.scoped(|checker| {
            let mut steps = Vec::new();
            for (position, statement) in statements.iter().enumerate() {
                let (value, semicolon) = match statement {
                    syn::Stmt::Local(local) => {
                        checker.local(local, &mut steps)?;
                        continue;
                    }
                    syn::Stmt::Expr(written, semicolon) => (checker.effect(written)?, semicolon),
                    syn::Stmt::Macro(call) => (checker.vec_macro(&call.mac)?, &call.semi_token),
                    syn::Stmt::Item(item) => {
                        return fail_on(item, "a program cannot hold items; move this one out, or use `let` for a constant");
                    }
                };
                let is_last = position + 1 == statements.len();
                if is_last && semicolon.is_none() {
                    return Ok(value.after(steps));
                }
                if value.ty != Ty::UNIT {
                    return match semicolon {
                        Some(semicolon) if is_last => fail_on(semicolon, "this `;` throws the block's value away; remove it"),
                        _ => fail(value.span, "this value is never used; bind it with `let`, or assign it"),
                    };
                }
                steps.push(Stmt::Run(value));
            }
            Ok(Expr::unit(span).after(steps))
        })
    }

    /// An expression in a place where it may assign to the variables around it.
    pub(super) fn effect(&mut self, written: &syn::Expr) -> Checked<Expr> {
        let mut steps = Vec::new();
        let span = match bare(written) {
            syn::Expr::Block(block) => {
                return self.block(&block.block.stmts, block.block.brace_token.span.join());
            }
            syn::Expr::If(conditional) => return self.conditional(conditional),
            syn::Expr::ForLoop(each) => {
                self.for_loop(each, &mut steps)?;
                each.for_token.span
            }
            syn::Expr::Assign(assignment) => {
                let value = self.value(&assignment.right)?;
                self.assign(&assignment.left, value, &mut steps)?;
                assignment.eq_token.span
            }
            syn::Expr::Binary(binary) => {
                let Some((operation, true)) = operation(&binary.op) else {
                    return self.value(written);
                };
                let (old, change) = (self.value(&binary.left)?, self.value(&binary.right)?);
                let value = self.operate(operation, old, change, binary.op.span())?;
                self.assign(&binary.left, value, &mut steps)?;
                binary.op.span()
            }
            syn::Expr::MethodCall(call) if call.method == "push" && call.args.len() == 1 => {
                let item = self.value(&call.args[0])?;
                self.push(call, item, &mut steps)?;
                call.method.span()
            }
            syn::Expr::MethodCall(call) if call.method == "extend" && call.args.len() == 1 => {
                self.extend(call, &mut steps)?;
                call.method.span()
            }
            _ => return self.value(written),
        };
        Ok(Expr::unit(span).after(steps))
    }

    fn local(&mut self, local: &syn::Local, steps: &mut Vec<Stmt>) -> Checked<()> {
        let Some(syn::LocalInit { expr, diverge: None, .. }) = &local.init else {
            return fail_on(
                &local.pat,
                "write `let name = value;`, with a value and without `else`",
            );
        };
        if let (syn::Pat::Ident(name), syn::Expr::Closure(closure)) = (&local.pat, bare(expr)) {
            self.define_closure(&name.ident, closure, steps);
            return Ok(());
        }
        let value = self.value(expr)?;
        self.bind(&local.pat, false, value, steps)
    }

    fn for_loop(&mut self, each: &syn::ExprForLoop, steps: &mut Vec<Stmt>) -> Checked<()> {
        let mut sequence = self.sequence(&each.expr)?;
        // The items are those from before the loop, whatever it assigns.
        if self.adapters_may_change(&each.expr) {
            let list = self.collect(sequence)?;
            sequence = self.items_of(list)?;
        }
        self.detach(&mut sequence.setup);
        self.detach(&mut sequence.rounds.body);
        let skipped = sequence.is_empty();
        let Loop { counter, count, mut body } = sequence.rounds;
        let block = self.scoped(|checker| {
            checker.bind(&each.pat, false, sequence.item, &mut body)?;
            checker
                .skipped_if(skipped, |checker| checker.block(&each.body.stmts, each.for_token.span))
        })?;
        if block.ty != Ty::UNIT {
            return fail(
                block.span,
                "the body of a `for` has no value; to collect values, write `(0..n).map(|i| …)`",
            );
        }
        body.push(Stmt::Run(block));
        steps.extend(sequence.setup);
        steps.push(Stmt::For(Loop { counter, count, body }));
        Ok(())
    }

    /// Declares the names of a pattern. With `typed`, the user has written the value's type.
    pub(super) fn bind(
        &mut self,
        pattern: &syn::Pat,
        typed: bool,
        value: Expr,
        steps: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let (patterns, is_tuple) = match pattern {
            syn::Pat::Wild(_) => {
                self.share(value, steps);
                return Ok(());
            }
            syn::Pat::Ident(name) if name.subpat.is_none() => {
                return self.bind_name(&name.ident, name.mutability.is_some(), typed, value, steps);
            }
            syn::Pat::Paren(inner) => return self.bind(&inner.pat, typed, value, steps),
            syn::Pat::Reference(inner) => return self.bind(&inner.pat, typed, value, steps),
            syn::Pat::Type(inner) => {
                let value = self.convert(value, &self.read_type(&inner.ty)?)?;
                return self.bind(&inner.pat, true, value, steps);
            }
            syn::Pat::Struct(fields) => return self.bind_fields(fields, value, steps),
            syn::Pat::Tuple(tuple) => (&tuple.elems, true),
            syn::Pat::Slice(list) => (&list.elems, false),
            _ => {
                return fail_on(
                    pattern,
                    "a pattern is a name, `_`, a tuple, an array or a struct; for the rest of a list, take a slice",
                );
            }
        };
        if let Some(rest) = patterns.iter().find(|part| matches!(part, syn::Pat::Rest(_))) {
            return fail_on(
                rest,
                "name every part, with `_` for those not needed; for the rest of a list, take a slice",
            );
        }
        let parts = self.take_apart(value, is_tuple, patterns.len(), pattern, steps)?;
        patterns
            .iter()
            .zip(parts)
            .try_for_each(|(pattern, part)| self.bind(pattern, typed, part, steps))
    }

    /// The `count` parts of a tuple or a list, as they are now.
    fn take_apart(
        &mut self,
        value: Expr,
        is_tuple: bool,
        count: usize,
        pattern: impl quote::ToTokens,
        steps: &mut Vec<Stmt>,
    ) -> Checked<Vec<Expr>> {
        let fits = match (&value.ty, value.ty.items()) {
            (Ty::Tuple(parts), _) => is_tuple && parts.len() == count,
            (_, Some((_, Dim::Known(length)))) => !is_tuple && *length == count,
            (_, items) => !is_tuple && items.is_some(),
        };
        if !fits {
            let wanted = if is_tuple {
                Ty::Tuple(vec![Ty::Number; count])
            } else {
                Ty::list(Ty::Number, Dim::Known(count))
            };
            self.expect(&value, &wanted)?;
            let form = if is_tuple { "a tuple" } else { "an array" };
            return fail_on(
                pattern,
                format!(
                    "this is {form} of {count}, but the value is a `{}`; give the pattern the value's shape",
                    value.ty
                ),
            );
        }
        if let Op::Tuple(parts) = value.op {
            return Ok(parts.into_iter().map(|part| self.snapshot(part, steps)).collect());
        }
        let whole = self.snapshot(value, steps);
        if is_tuple {
            return Ok((0..count).map(|position| whole.field(position)).collect());
        }
        self.require_length(&Dim::Known(count), self.len(&whole), steps)?;
        Ok((0..count)
            .map(|position| whole.at(&Expr::integer(position as i64, whole.span)))
            .collect())
    }

    pub(super) fn bind_name(
        &mut self,
        name: &Ident,
        mutable: bool,
        typed: bool,
        value: Expr,
        steps: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let (value, mutability) = match mutable {
            true => self.mutable_variable(value, typed, steps)?,
            false => (self.snapshot(value, steps), Mutability::Immutable),
        };
        self.declare(Binding { name: name.to_string(), value, mutability, closure: None });
        Ok(())
    }

    pub(super) fn mutable_variable(
        &mut self,
        value: Expr,
        typed: bool,
        steps: &mut Vec<Stmt>,
    ) -> Checked<(Expr, Mutability)> {
        let ordinal = self.mutable.len();
        let promotion = self.promotions.get(&ordinal).cloned();
        let mutability = match typed {
            true => Mutability::Declared,
            false => Mutability::Inferred {
                ordinal,
                blank: value.is_empty_list() && promotion.is_none(),
            },
        };
        let ty = match promotion {
            Some(ty) if value.is_empty_list() => ty,
            Some(ty) => value.ty.promoted(&ty),
            None => value.ty.clone(),
        };
        let (var, variable) = self.fresh(ty.clone(), value.span);
        self.mutable.insert(var);
        self.note_definition(var, &value);
        steps.push(Stmt::Let { var, value: self.convert(value, &ty)?, borrows: false });
        Ok((variable, mutability))
    }

    /// Gives an inferred variable the type that lets it hold a value of type `needed`.
    /// Returns the type if that is a change, which makes this pass void.
    pub(super) fn promote(
        &mut self,
        current: &Ty,
        mutability: Mutability,
        needed: &Ty,
    ) -> Option<Ty> {
        let Mutability::Inferred { ordinal, blank } = mutability else { return None };
        let ty = match (current, needed) {
            (Ty::List(_, length), Ty::List(item, _)) if blank => {
                Ty::List(item.clone(), length.clone())
            }
            _ => current.promoted(needed),
        };
        if ty == *current {
            return None;
        }
        self.promotions.insert(ordinal, ty.clone());
        self.promoted = true;
        Some(ty)
    }

    fn assign(&mut self, target: &syn::Expr, value: Expr, steps: &mut Vec<Stmt>) -> Checked<()> {
        let (targets, is_tuple) = match bare(target) {
            syn::Expr::Infer(_) => return Ok(()),
            syn::Expr::Tuple(tuple) => (&tuple.elems, true),
            syn::Expr::Array(list) => (&list.elems, false),
            _ => {
                let Some(place) = self.place(target, &value.ty)? else { return Ok(()) };
                if place.ty.is_scalar() && !value.ty.is_scalar() {
                    self.expect_alike(&place, &value)?;
                }
                let value = self.convert(value, &place.ty)?;
                if !place.is_matrix_row() {
                    steps.push(Stmt::Assign(place, value));
                    return Ok(());
                }
                let row = self.snapshot(value, steps);
                self.same_length(self.len(&place), self.len(&row), row.span, steps)?;
                let (counter, j) = self.fresh(Ty::Number, row.span);
                let body = vec![Stmt::Assign(place.at(&j), row.at(&j))];
                steps.push(Stmt::For(Loop { counter, count: self.len(&row), body }));
                return Ok(());
            }
        };
        let parts = self.take_apart(value, is_tuple, targets.len(), target, steps)?;
        targets.iter().zip(parts).try_for_each(|(target, part)| self.assign(target, part, steps))
    }

    fn extend(&mut self, call: &syn::ExprMethodCall, steps: &mut Vec<Stmt>) -> Checked<()> {
        // All the new items are computed first, since they may read the list.
        let items = self.sequence(&call.args[0])?;
        let items = self.collect(items)?;
        let items = self.share(items, steps);
        let (counter, index) = self.fresh(Ty::Number, items.span);
        let mut body = Vec::new();
        self.push(call, items.at(&index), &mut body)?;
        steps.push(Stmt::For(Loop { counter, count: self.len(&items), body }));
        Ok(())
    }

    fn push(
        &mut self,
        call: &syn::ExprMethodCall,
        item: Expr,
        steps: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let Some(place) = self.place(&call.receiver, &Ty::list(item.ty.clone(), Dim::Dynamic))?
        else {
            return Ok(());
        };
        self.expect_list(&place)?;
        let (Ty::List(item_ty, Dim::Dynamic), false) = (&place.ty, place.is_matrix_row()) else {
            return fail_on(
                &call.method,
                format!("a `{}` cannot grow; start from `vec![…]` or `.to_vec()`", place.ty),
            );
        };
        let item = self.convert(item, item_ty)?;
        steps.push(Stmt::Push(place, item));
        Ok(())
    }

    /// A place that is to hold a value of type `ty`, or `None` if that has promoted its variable.
    fn place(&mut self, target: &syn::Expr, ty: &Ty) -> Checked<Option<Expr>> {
        let place = self.value(target)?;
        let not_a_place = || {
            fail_on(
                target,
                "only a variable, or an item or a field of one, can be assigned to; write the equation `a = b` as the output `a - b`",
            )
        };
        let mut root = bare(target);
        while let syn::Expr::Index(syn::ExprIndex { expr: whole, .. })
        | syn::Expr::Field(syn::ExprField { base: whole, .. }) = root
        {
            root = bare(whole);
        }
        let syn::Expr::Path(name) = root else { return not_a_place() };
        let name_text = crate::input::path_key(&name.path);
        let Some(position) = self.lookup(&name_text) else { return not_a_place() };
        let mutability = self.bindings[position].mutability;
        if mutability == Mutability::Immutable {
            return fail_on(
                name,
                format!("`{name_text}` is not mutable; declare it as `mut {name_text}`"),
            );
        }
        if position < self.fence.0 {
            return fail_on(name, format!("`{name_text}` cannot be assigned to {}", self.fence.1));
        }
        let (mut part, mut needed) = (&place, ty.clone());
        while !matches!(part.op, Op::Var(_)) {
            (part, needed) = match &part.op {
                Op::Index(whole, _) => (whole, Ty::list(needed, Dim::Dynamic)),
                Op::Field(whole, position) => {
                    let mut parts = whole.ty.parts().expect("it has fields").to_vec();
                    parts[*position] = needed;
                    (whole, whole.ty.with_parts(parts))
                }
                _ => {
                    return fail_on(
                        target,
                        "a slice cannot be assigned to; assign its items in a `for` loop",
                    );
                }
            };
        }
        let Some(promoted) = self.promote(&part.ty, mutability, &needed) else {
            return Ok(Some(place));
        };
        let binding = &mut self.bindings[position];
        binding.value.ty = promoted;
        if let Mutability::Inferred { blank, .. } = &mut binding.mutability {
            *blank = false;
        }
        Ok(None)
    }
}
