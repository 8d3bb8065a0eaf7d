//! Splices: `#value`, and the items, fields and calls that follow it.

use proc_macro2::{Span, TokenStream};
use slp_core::support::Arithmetic;
use syn::spanned::Spanned;

use super::expression::bare;
use super::{Checked, Checker, Products, fail_on};
use crate::input::spliced;
use crate::ir::{Expr, Op, Reading, Splice, Step};
use crate::types::Ty;

/// The Rust value in `#value.field[i](x)`, and the expressions that end in each step.
pub fn splice_path(mut written: &syn::Expr) -> Option<(&TokenStream, Vec<&syn::Expr>)> {
    let is_position = |index| !matches!(bare(index), syn::Expr::Range(_) | syn::Expr::Tuple(_));
    let mut steps = Vec::new();
    loop {
        let step = bare(written);
        written = match step {
            syn::Expr::Index(index) if is_position(&index.index) => &index.expr,
            syn::Expr::Field(field) => &field.base,
            syn::Expr::Call(call) => &call.func,
            other => return Some((spliced(other)?, steps.into_iter().rev().collect())),
        };
        steps.push(step);
    }
}

/// The result of a spliced circuit needs no shape if it is only passed on, as this `reading` does.
pub fn pass_on(result: &mut Expr, reading: Reading) {
    if let Op::Block(_, last) = &mut result.op {
        pass_on(last, reading);
    } else if let Op::Splice(splice) = &mut result.op
        && matches!(splice.steps.last(), Some(Step::Call(_)))
        && splice.reading == Reading::Data
        && splice.ty == Ty::Wire
    {
        splice.reading = reading;
    }
}

/// Whether the first operand is a splice that could as well be a matrix as a number.
pub fn is_factor(value: &Expr, operation: Arithmetic, other: &Expr) -> bool {
    let is_data = |value: &Expr| matches!(&value.op, Op::Splice(it) if it.reading == Reading::Data);
    let allows_both = match operation {
        Arithmetic::Mul => other.ty.is_vector() || other.ty.grid().is_some(),
        Arithmetic::Add | Arithmetic::Sub => other.ty.grid().is_some(),
        _ => false,
    };
    // A matrix holds wires, so a multiple of the program's own numbers would cease to be numbers.
    let may_be_wired = is_data(other) || other.ty.wired() == other.ty;
    is_data(value) && value.ty == Ty::Number && allows_both && may_be_wired
}

impl Checker<'_> {
    pub(super) fn splice(
        &mut self,
        value: &TokenStream,
        steps: &[&syn::Expr],
        reading: Reading,
    ) -> Checked<Expr> {
        if self.lookup(&value.to_string()).is_some() {
            return fail_on(
                value,
                format!("`{value}` is a name of the program, not a Rust value; remove the `#`"),
            );
        }
        let ordinal = self.splice_count;
        self.splice_count += 1;
        self.has_splices = true;
        let steps = steps.iter().map(|step| self.step(step)).collect::<Checked<_>>()?;
        let mut splice = Splice { value: value.clone(), steps, reading, ty: Ty::Number, ordinal };
        if reading == Reading::Data {
            splice.ty = self.splices.get(&ordinal).cloned().unwrap_or_else(|| splice.leaf());
        }
        let ty = splice.ty.clone();
        Ok(Expr::new(Op::Splice(Box::new(splice)), ty, value.span()))
    }

    fn step(&mut self, written: &syn::Expr) -> Checked<Step> {
        let call = match written {
            syn::Expr::Index(index) => {
                return self.number(&index.index, "an index").map(Step::Index);
            }
            syn::Expr::Field(field) => return Ok(Step::Member(field.member.clone())),
            syn::Expr::Call(call) => call,
            _ => unreachable!("there is no other step"),
        };
        let mut arguments = Vec::new();
        for argument in &call.args {
            let mut value = self.value(argument)?;
            if splice_path(argument).is_some() {
                pass_on(&mut value, Reading::Argument);
            }
            let shape = value.ty.wired();
            if shape.any(&|ty| *ty == Ty::Test) {
                return fail_on(
                    argument,
                    "a condition cannot be an input; write `if … { 1 } else { 0 }`",
                );
            }
            arguments.push(self.convert(value, &shape)?);
        }
        Ok(Step::Call(arguments))
    }

    /// Applies an operation to a splice that [`is_factor`], in whichever way its Rust type calls for.
    pub(super) fn with_factor(
        &mut self,
        operation: Arithmetic,
        [value, other]: [Expr; 2],
        span: Span,
        operate: impl Fn(&mut Self, Expr, Expr) -> Checked<Expr>,
    ) -> Checked<Expr> {
        let Op::Splice(splice) = &value.op else { unreachable!("a factor is a splice") };
        let ty = Ty::Tuple(vec![Ty::Bool, Ty::Number, Ty::MATRIX]);
        let splice = Splice { reading: Reading::Factor, ty: ty.clone(), ..(**splice).clone() };
        let mut setup = Vec::new();
        let factor =
            self.share(Expr::new(Op::Splice(Box::new(splice)), ty, value.span), &mut setup);
        let other = self.share(other, &mut setup);

        let by_number = operate(self, factor.field(1), other.clone());
        if by_number.is_err() {
            self.expect(&value, &other.ty)?;
        }
        let (by_number, by_matrix) = (by_number?, operate(self, factor.field(2), other)?);
        let mut ty = by_number.ty.wired();
        if operation == Arithmetic::Mul && self.products == Products::Open {
            self.has_factors = true;
            ty = ty.growable();
        }
        let arms = [factor.field(0), self.convert(by_matrix, &ty)?, self.convert(by_number, &ty)?];
        Ok(Expr::new(Op::If(Box::new(arms)), ty, span).after(setup))
    }
}
