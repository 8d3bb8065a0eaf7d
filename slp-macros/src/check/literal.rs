//! Exact literals.

use slp_core::support::Number;

use super::{Checked, explain, fail};
use crate::ir::{Expr, Op};
use crate::types::Ty;

pub fn literal(literal: &syn::Lit) -> Checked<Expr> {
    let span = literal.span();
    let (digits, suffix) = match literal {
        syn::Lit::Int(integer) => (integer.base10_digits(), integer.suffix()),
        syn::Lit::Float(decimal) => (decimal.base10_digits(), decimal.suffix()),
        syn::Lit::Bool(boolean) => return Ok(Expr::boolean(boolean.value, span)),
        _ => return fail(span, "a program has only numbers, such as `3`, `1 / 3` and `2.5e-3`"),
    };
    let is_type = |suffix: &str| {
        suffix.starts_with(['i', 'u', 'f'])
            && ["8", "16", "32", "64", "128", "size"].contains(&&suffix[1..])
    };
    if is_type(suffix) {
        return fail(
            span,
            format!("numbers are exact and of any length; remove the suffix `{suffix}`"),
        );
    }
    if !suffix.is_empty() {
        return fail(span, format!("a product needs its sign; write `{digits} * {suffix}`"));
    }
    let number = Number::decimal(digits).map_err(|error| explain(error, span))?;
    Ok(Expr::new(Op::Literal(number), Ty::Number, span))
}
