//! Splices: `#value`, and the items, fields and calls that follow it.

use proc_macro2::TokenStream;
use syn::spanned::Spanned;

use super::expression::bare;
use super::{Checked, Checker, fail, fail_on};
use crate::input::spliced;
use crate::ir::{Expr, Op, Reading, Splice, Step};
use crate::types::Ty;

pub const PARTIAL: &str =
    "only the fields that are read are known of this Rust value; pass those on, as in `(p.x, p.y)`";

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

impl Checker<'_> {
    pub(super) fn splice(
        &mut self,
        value: &TokenStream,
        steps: &[&syn::Expr],
        reading: Reading,
    ) -> Checked<Expr> {
        let steps = steps.iter().map(|step| self.step(step)).collect::<Checked<_>>()?;
        self.after_steps(value, steps, reading)
    }

    /// A spliced circuit that is the function of a method such as `map`.
    pub(super) fn apply_splice(
        &mut self,
        value: &TokenStream,
        steps: &[&syn::Expr],
        arguments: Vec<Expr>,
    ) -> Checked<Expr> {
        let mut steps = steps.iter().map(|step| self.step(step)).collect::<Checked<Vec<_>>>()?;
        steps.push(self.call_step(arguments)?);
        self.after_steps(value, steps, Reading::Data)
    }

    fn after_steps(
        &mut self,
        value: &TokenStream,
        steps: Vec<Step>,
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
            arguments.push(value);
        }
        self.call_step(arguments)
    }

    fn call_step(&mut self, arguments: Vec<Expr>) -> Checked<Step> {
        let mut wired = Vec::new();
        for value in arguments {
            let shape = value.ty.wired();
            if shape.is_partial() {
                return fail(value.span, PARTIAL);
            }
            if shape.any(&|ty| *ty == Ty::Test) {
                return fail(
                    value.span,
                    "a condition cannot be an input; write `if … { 1 } else { 0 }`",
                );
            }
            wired.push(self.convert(value, &shape)?);
        }
        Ok(Step::Call(wired))
    }
}
