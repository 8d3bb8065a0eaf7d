//! Arithmetic on numbers, wires, and lists.

use proc_macro2::Span;
use quote::ToTokens;
use slp_core::support::Arithmetic;
use syn::BinOp;
use syn::spanned::Spanned;

use super::expression::bare;
use super::factor::Factor;
use super::{Checked, Checker, fail, fail_on};
use crate::ir::{Expr, Kind, Op, Sign};
use crate::types::Ty;

/// A chain of operators is cut into `let`s this often, so that the tree stays shallow.
const MAX_CHAIN: usize = 32;

/// The operation of `+` or of `+=`, and so on, and whether it assigns.
pub fn operation(operator: &BinOp) -> Option<(Arithmetic, bool)> {
    Some(match operator {
        BinOp::Add(_) => (Arithmetic::Add, false),
        BinOp::Sub(_) => (Arithmetic::Sub, false),
        BinOp::Mul(_) => (Arithmetic::Mul, false),
        BinOp::Div(_) => (Arithmetic::Div, false),
        BinOp::Rem(_) => (Arithmetic::Rem, false),
        BinOp::AddAssign(_) => (Arithmetic::Add, true),
        BinOp::SubAssign(_) => (Arithmetic::Sub, true),
        BinOp::MulAssign(_) => (Arithmetic::Mul, true),
        BinOp::DivAssign(_) => (Arithmetic::Div, true),
        BinOp::RemAssign(_) => (Arithmetic::Rem, true),
        _ => return None,
    })
}

/// `x.pow(2)` for `… x ^ 2 …`, whichever way Rust's precedence has grouped it.
fn power_spelling(mut base: &syn::Expr, mut exponent: &syn::Expr) -> String {
    while let syn::Expr::Binary(binary) = base {
        base = &binary.right;
    }
    while let syn::Expr::Binary(binary) = exponent {
        exponent = &binary.left;
    }
    let word = |expr: &syn::Expr, fallback: &str| match expr {
        syn::Expr::Path(_) | syn::Expr::Lit(_) => expr.to_token_stream().to_string(),
        _ => fallback.to_owned(),
    };
    format!("{}.pow({})", word(base, "(…)"), word(exponent, "…"))
}

impl Checker<'_> {
    /// A chain such as `a + b - c`, taken in a loop because it may be thousands long.
    pub(super) fn chain(&mut self, last: &syn::ExprBinary) -> Checked<Expr> {
        let mut links = vec![last];
        while let syn::Expr::Binary(earlier) = &*links[links.len() - 1].left {
            links.push(earlier);
        }
        let mut value = self.value(&links[links.len() - 1].left)?;
        let mut setup = Vec::new();
        for (count, link) in (1..).zip(links.into_iter().rev()) {
            value = self.link(value, link)?;
            if count % MAX_CHAIN == 0 && !matches!(value.op, Op::Terms(_)) {
                value = self.share(value, &mut setup);
            }
        }
        Ok(value.after(setup))
    }

    fn link(&mut self, left: Expr, link: &syn::ExprBinary) -> Checked<Expr> {
        let outcomes = match (&link.op, operation(&link.op)) {
            (_, Some((_, true))) => {
                return fail_on(
                    link.op,
                    "an assignment has no value; make it a statement of its own",
                );
            }
            (_, Some((operation, false))) => {
                let right = self.value(&link.right)?;
                return self.operate(operation, left, right, link.op.span());
            }
            (BinOp::And(_) | BinOp::Or(_), _) => return self.connective(left, link),
            (BinOp::Eq(_), _) => [false, true, false],
            (BinOp::Ne(_), _) => [true, false, true],
            (BinOp::Lt(_), _) => [true, false, false],
            (BinOp::Le(_), _) => [true, true, false],
            (BinOp::Gt(_), _) => [false, false, true],
            (BinOp::Ge(_), _) => [false, true, true],
            (BinOp::BitXor(_) | BinOp::BitXorAssign(_), _) => {
                let power = power_spelling(&link.left, &link.right);
                return fail_on(link.op, format!("`^` is not a power in Rust; write `{power}`"));
            }
            _ => {
                return fail_on(
                    link.op,
                    "a program has no bit operations; use `2.pow(k)`, `a.div_floor(b)` and `%` on numbers, and `&&` and `||` on conditions",
                );
            }
        };
        let right = self.value(&link.right)?;
        match (&left.ty, &right.ty) {
            (Ty::Number, Ty::Number) => Ok(self.compare(outcomes, left, right, link.op.span())),
            (a, b) if !a.is_scalar() || !b.is_scalar() => {
                fail_on(link.op, format!("only numbers can be compared, not a `{a}` and a `{b}`"))
            }
            _ if outcomes[0] == outcomes[2] => fail_on(
                link.op,
                "wires cannot be compared; write the equation `a == b` as the output `a - b`, or branch with `if (a - b).is_zero()`",
            ),
            _ => fail_on(
                link.op,
                "wires cannot be compared, because a ring has no order; the only test on a wire is `.is_zero()`",
            ),
        }
    }

    pub(super) fn unary(&mut self, unary: &syn::ExprUnary) -> Checked<Expr> {
        let span = unary.op.span();
        match unary.op {
            syn::UnOp::Neg(_) => {
                let value = self.value(&unary.expr)?;
                self.negate(value, span)
            }
            syn::UnOp::Not(_) => {
                let condition = self.condition(&unary.expr)?;
                self.choose(condition, [false, true].map(|value| Expr::boolean(value, span)))
            }
            _ if matches!(bare(&unary.expr), syn::Expr::Lit(_)) => {
                fail(span, "`**` is not a power in Rust; write `x.pow(k)`")
            }
            _ => fail(
                span,
                "a program has no references, so remove this `*`; for a power, write `x.pow(k)`",
            ),
        }
    }

    fn negate(&mut self, value: Expr, span: Span) -> Checked<Expr> {
        match &value.ty {
            Ty::Number => self.arithmetic(Arithmetic::Sub, Expr::integer(0, span), value, span),
            Ty::Wire => Ok(Expr::new(Op::Terms(vec![(Sign::Minus, value)]), Ty::Wire, span)),
            Ty::List(..) | Ty::Matrix(..) => {
                self.entrywise(value, |checker, entry| checker.negate(entry, span))
            }
            other => fail(
                span,
                format!(
                    "a `{other}` cannot be negated; `-` takes a number, a wire, a list or a matrix"
                ),
            ),
        }
    }

    /// An operation on two numbers, done now if both are known.
    pub(super) fn arithmetic(
        &self,
        operation: Arithmetic,
        a: Expr,
        b: Expr,
        span: Span,
    ) -> Checked<Expr> {
        let blamed = if operation == Arithmetic::Pow { b.span } else { span };
        let is_zero =
            |value: &Expr| value.literal().is_some_and(|number| number.natural() == Ok(0));
        match (a.literal(), b.literal(), operation) {
            (Some(a), Some(b), _) => {
                if let Some(number) = self.foresee(a.apply(operation, b), blamed)? {
                    return Ok(Expr::new(Op::Literal(number), Ty::Number, span));
                }
            }
            (
                _,
                Some(b),
                Arithmetic::Div
                | Arithmetic::Rem
                | Arithmetic::DivFloor
                | Arithmetic::DivCeil
                | Arithmetic::Pow,
            ) => {
                self.foresee(slp_core::support::Number::Small(1).apply(operation, b), blamed)?;
            }
            (_, _, Arithmetic::Add) if is_zero(&a) => return Ok(b),
            (_, _, Arithmetic::Count)
                if is_zero(&a) && matches!(b.op, Op::Var(var) if var < self.generics.len()) =>
            {
                return Ok(b);
            }
            _ => {}
        }
        Ok(Expr::new(Op::Arithmetic(operation, Box::new(a), Box::new(b)), Ty::Number, span))
    }

    pub(super) fn compare(&self, outcomes: [bool; 3], a: Expr, b: Expr, span: Span) -> Expr {
        match (a.literal(), b.literal()) {
            (Some(a), Some(b)) => Expr::boolean(crate::ir::outcome(outcomes, a.compare(b)), span),
            _ => Expr::new(Op::Compare(outcomes, Box::new(a), Box::new(b)), Ty::Bool, span),
        }
    }

    /// `a + b`, `a - b`, `a * b`, `a / b` or `a % b`, whatever their types.
    pub(super) fn operate(
        &mut self,
        operation: Arithmetic,
        a: Expr,
        b: Expr,
        span: Span,
    ) -> Checked<Expr> {
        if let Some(factor) = Factor::of(&a, operation, &b) {
            return self.with_factor(operation, factor, b, span, |checker, a, b| {
                checker.operate(operation, a, b, span)
            });
        }
        if let Some(factor) = Factor::of(&b, operation, &a) {
            return self.with_factor(operation, factor, a, span, |checker, b, a| {
                checker.operate(operation, a, b, span)
            });
        }
        let is_list = |value: &Expr| value.ty.items().is_some();
        let is_linear = |value: &Expr| value.ty.is_vector() || value.ty.grid().is_some();
        let mut setup = Vec::new();
        let result = match operation {
            _ if a.ty == Ty::Number && b.ty == Ty::Number => {
                return self.arithmetic(operation, a, b, span);
            }
            Arithmetic::Rem => {
                return fail(
                    span,
                    "`%` takes two numbers; to compute modulo `n`, evaluate in the ring `IntegersMod`",
                );
            }
            _ if a.ty.is_scalar() && b.ty.is_scalar() => {
                return self.on_wires(operation, a, b, span);
            }
            Arithmetic::Mul if a.ty.is_scalar() && is_list(&b) => {
                let scale = self.share(a, &mut setup);
                self.entrywise(b, |checker, entry| checker.operate(operation, scale, entry, span))?
            }
            Arithmetic::Mul | Arithmetic::Div if is_list(&a) && b.ty.is_scalar() => {
                let scale = match operation {
                    Arithmetic::Div => self.operate(operation, Expr::integer(1, span), b, span)?,
                    _ => b,
                };
                let scale = self.share(scale, &mut setup);
                self.entrywise(a, |checker, entry| {
                    checker.operate(Arithmetic::Mul, entry, scale, span)
                })?
            }
            Arithmetic::Mul if a.ty.is_vector() && b.ty.is_vector() => {
                return fail(
                    span,
                    "two vectors have no one product; write `u.dot(v)`, or `u.zip(v).map(|(a, b)| a * b)`",
                );
            }
            Arithmetic::Mul if is_linear(&a) && is_linear(&b) => self.matrix_product(a, b, span)?,
            Arithmetic::Add | Arithmetic::Sub if is_list(&a) && is_list(&b) => {
                self.pairwise(a, b, span, |checker, a, b| checker.operate(operation, a, b, span))?
            }
            Arithmetic::Add | Arithmetic::Sub if a.ty.is_scalar() && b.ty.grid().is_some() => self
                .shift_diagonal(a, b, span, |checker, scalar, entry| {
                    checker.operate(operation, scalar, entry, span)
                })?,
            Arithmetic::Add | Arithmetic::Sub if a.ty.grid().is_some() && b.ty.is_scalar() => self
                .shift_diagonal(b, a, span, |checker, scalar, entry| {
                    checker.operate(operation, entry, scalar, span)
                })?,
            _ => {
                if matches!(operation, Arithmetic::Add | Arithmetic::Sub) {
                    self.expect_alike(&a, &b)?;
                }
                let remedy = if is_list(&a) || is_list(&b) {
                    "work item by item with `.map(|item| …)`"
                } else {
                    "it takes numbers, wires, lists and matrices"
                };
                return fail(
                    span,
                    format!(
                        "this operator does not apply to a `{}` and a `{}`; {remedy}",
                        a.ty, b.ty
                    ),
                );
            }
        };
        Ok(Expr { span, ..result }.after(setup))
    }

    pub(super) fn on_wires(
        &mut self,
        operation: Arithmetic,
        a: Expr,
        b: Expr,
        span: Span,
    ) -> Checked<Expr> {
        if operation == Arithmetic::Div && b.ty == Ty::Number {
            let divisor_span = b.span;
            let inverse = self.arithmetic(operation, Expr::integer(1, span), b, divisor_span)?;
            return self.on_wires(Arithmetic::Mul, a, inverse, span);
        }
        let (a, b) = (self.convert(a, &Ty::Wire)?, self.convert(b, &Ty::Wire)?);
        let op = match operation {
            Arithmetic::Mul => Op::Mul(Box::new(a), Box::new(b)),
            Arithmetic::Div => {
                self.kind = self.kind.max(Kind::Rational);
                Op::Div(Box::new(a), Box::new(b))
            }
            _ => {
                let mut terms = match a.op {
                    Op::Terms(terms) => terms,
                    _ => vec![(Sign::Plus, a)],
                };
                terms
                    .push((if operation == Arithmetic::Add { Sign::Plus } else { Sign::Minus }, b));
                Op::Terms(terms)
            }
        };
        Ok(Expr::new(op, Ty::Wire, span))
    }

    /// Maps a list's items or a matrix's entries.
    pub(super) fn entrywise(
        &mut self,
        list: Expr,
        image: impl FnOnce(&mut Self, Expr) -> Checked<Expr>,
    ) -> Checked<Expr> {
        let mut setup = Vec::new();
        let list = self.share(list, &mut setup);
        let result = match list.ty {
            Ty::Matrix(..) => self.grid(self.len(&list), self.cols(&list), |checker, i, j| {
                image(checker, list.at(&i).at(&j))
            })?,
            _ => self.tabulate(self.len(&list), |checker, i| image(checker, list.at(&i)))?,
        };
        Ok(result.after(setup))
    }

    /// Combines two lists or matrices of the same size, place by place.
    pub(super) fn pairwise(
        &mut self,
        a: Expr,
        b: Expr,
        span: Span,
        combine: impl FnOnce(&mut Self, Expr, Expr) -> Checked<Expr>,
    ) -> Checked<Expr> {
        let mut setup = Vec::new();
        let has_matrix = [&a, &b].iter().any(|value| matches!(value.ty, Ty::Matrix(..)));
        let result = if has_matrix && a.ty.grid().is_some() && b.ty.grid().is_some() {
            let (a, b) = (self.as_matrix(a, &mut setup)?, self.as_matrix(b, &mut setup)?);
            self.same_length(self.len(&a), self.len(&b), span, &mut setup)?;
            self.same_length(self.cols(&a), self.cols(&b), span, &mut setup)?;
            self.grid(self.len(&a), self.cols(&a), |checker, i, j| {
                combine(checker, a.at(&i).at(&j), b.at(&i).at(&j))
            })?
        } else {
            let (a, b) = (self.share(a, &mut setup), self.share(b, &mut setup));
            self.same_length(self.len(&a), self.len(&b), span, &mut setup)?;
            self.tabulate(self.len(&a), |checker, i| combine(checker, a.at(&i), b.at(&i)))?
        };
        Ok(result.after(setup))
    }
}
