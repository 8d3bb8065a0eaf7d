//! `if`, `&&` and `||`. On numbers they pick the code that runs; on zero tests they make gates.

use syn::spanned::Spanned;

use super::expression::bare;
use super::{Checked, Checker, fail, fail_on};
use crate::ir::{Branch, Expr, Kind, Op};
use crate::types::Ty;

const UNDER_A_TEST: &str =
    "under a zero test, where both branches run; write `x = if … { a } else { x }`";

impl Checker<'_> {
    pub(super) fn require_condition(&mut self, value: Expr) -> Checked<Expr> {
        if value.ty == Ty::Number {
            self.expect(&value, &Ty::Bool)?;
        }
        match &value.ty {
            Ty::Bool | Ty::Test => Ok(value),
            other => fail(
                value.span,
                format!(
                    "expected a condition, found a `{other}`; compare numbers, or test a wire with `.is_zero()`"
                ),
            ),
        }
    }

    pub(super) fn condition(&mut self, written: &syn::Expr) -> Checked<Expr> {
        let value = self.value(written)?;
        self.require_condition(value)
    }

    pub(super) fn connective(&mut self, left: Expr, link: &syn::ExprBinary) -> Checked<Expr> {
        let left = self.require_condition(left)?;
        let decisive = matches!(link.op, syn::BinOp::Or(_));
        let skipped = matches!(left.op, Op::Bool(value) if value == decisive);
        let right = self.skipped_if(skipped, |checker| checker.condition(&link.right))?;
        let decided = Expr::boolean(decisive, link.op.span());
        self.choose(left, if decisive { [decided, right] } else { [right, decided] })
    }

    pub(super) fn conditional(&mut self, written: &syn::ExprIf) -> Checked<Expr> {
        let span = written.if_token.span;
        // Swapping the arms spares the gate that negating a zero test would cost.
        let (condition, negated) = match bare(&written.cond) {
            syn::Expr::Unary(syn::ExprUnary { op: syn::UnOp::Not(_), expr, .. }) => (&**expr, true),
            other => (other, false),
        };
        let condition = self.condition(condition)?;
        let mut arm = |taken: bool, check: &dyn Fn(&mut Self) -> Checked<Expr>| match condition.op {
            Op::Bool(value) => self.skipped_if((value != negated) != taken, check),
            _ if condition.ty == Ty::Test => self.fenced(UNDER_A_TEST, check),
            _ => check(self),
        };
        let then = arm(true, &|checker| checker.block(&written.then_branch.stmts, span))?;
        let otherwise = match &written.else_branch {
            Some((_, otherwise)) => arm(false, &|checker| checker.effect(otherwise))?,
            None if then.ty == Ty::UNIT => Expr::unit(span),
            None => return fail_on(written.if_token, "an `if` that has a value needs an `else`"),
        };
        let chosen =
            self.choose(condition, if negated { [otherwise, then] } else { [then, otherwise] })?;
        Ok(Expr { span, ..chosen })
    }

    /// The first arm if the condition holds, else the second.
    pub(super) fn choose(&mut self, condition: Expr, arms: [Expr; 2]) -> Checked<Expr> {
        let span = condition.span;
        let mut ty = self.common_type(&arms, "both branches need one shape")?;
        if condition.ty == Ty::Test {
            ty = ty.wired();
        }
        let [yes, no] = arms;
        let (yes, no) = (self.convert(yes, &ty)?, self.convert(no, &ty)?);
        match condition.op {
            Op::Bool(holds) => return Ok(if holds { yes } else { no }),
            _ if condition.ty == Ty::Bool => {
                return Ok(Expr::new(Op::If(Box::new([condition, yes, no])), ty, span));
            }
            _ => self.kind = Kind::Network,
        }
        let mut setup = Vec::new();
        let test = self.share(condition, &mut setup);
        let ((first, a), (second, b)) =
            (self.fresh(ty.clone(), span), self.fresh(ty.clone(), span));
        let merged = self.merge(&test, a, b)?;
        let branch = Branch { test, arms: [(first, yes), (second, no)], merged };
        Ok(Expr::new(Op::Branch(Box::new(branch)), ty, span).after(setup))
    }

    /// Selects between two values of one type, wire by wire.
    fn merge(&mut self, test: &Expr, a: Expr, b: Expr) -> Checked<Expr> {
        let span = test.span;
        match a.ty.clone() {
            Ty::List(..) | Ty::Matrix(..) => {
                self.pairwise(a, b, span, |checker, a, b| checker.merge(test, a, b))
            }
            Ty::Tuple(parts) | Ty::Struct(_, parts) => {
                let parts = (0..parts.len())
                    .map(|position| self.merge(test, a.field(position), b.field(position)));
                Ok(Expr::assembled(&a.ty, parts.collect::<Checked<_>>()?, span))
            }
            ty => Ok(Expr::new(Op::Select(Box::new([test.clone(), a, b])), ty, span)),
        }
    }
}
