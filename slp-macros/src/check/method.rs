//! The built-in methods.

use proc_macro2::Span;
use slp_core::support::Arithmetic;

use super::call::arguments;
use super::expression::growable;
use super::sequence::ADAPTERS;
use super::splice::splice_path;
use super::transformer::is_transformer;
use super::{Checked, Checker, closest, fail, fail_on};
use crate::hints::familiar;
use crate::ir::{Expr, Loop, Op, Reading, Reduction, Stmt};
use crate::types::Ty;

const SCALAR_METHODS: &[&str] = &["pow", "recip", "is_zero"];
const NUMBER_METHODS: &[&str] = &["pow", "recip", "is_zero", "min", "max", "div_floor", "div_ceil"];
const LIST_METHODS: &[&str] = &[
    "len",
    "is_empty",
    "dot",
    "cross",
    "sum",
    "product",
    "fold",
    "map",
    "filter",
    "zip",
    "chain",
    "enumerate",
    "rev",
    "skip",
    "take",
    "step_by",
    "to_vec",
    "push",
    "extend",
];
const MATRIX_METHODS: &[&str] = &[
    "rows",
    "cols",
    "transpose",
    "trace",
    "pow",
    "map",
    "determinant",
    "adjugate",
    "characteristic_polynomial",
];

fn unknown_method(call: &syn::ExprMethodCall, ty: &Ty) -> Checked<Expr> {
    let known = match ty {
        Ty::Wire => SCALAR_METHODS,
        Ty::Number => NUMBER_METHODS,
        _ if ty.grid().is_some() => MATRIX_METHODS,
        Ty::List(..) => LIST_METHODS,
        _ => return fail_on(&call.method, format!("a `{ty}` has no methods")),
    };
    let name = call.method.to_string();
    if splice_path(&call.receiver).is_some() {
        let message = format!(
            "`{name}` is not a method of programs; for Rust's, put the whole call in the splice: `#(value.{name}(…))`"
        );
        return fail_on(&call.method, message);
    }
    if let Some(remedy) = familiar(&name) {
        return fail_on(&call.method, remedy);
    }
    let remedy = match closest(&name, known.iter().copied()) {
        Some(similar) if similar != name => format!("did you mean `{similar}`?"),
        _ => format!("it has `{}`", known.join("`, `")),
    };
    fail_on(&call.method, format!("a `{ty}` has no method `{name}`; {remedy}"))
}

impl Checker<'_> {
    pub(super) fn method(&mut self, call: &syn::ExprMethodCall) -> Checked<Expr> {
        let (name, span) = (call.method.to_string(), call.method.span());
        let result = match (name.as_str(), splice_path(&call.receiver)) {
            (name, _) if ADAPTERS.contains(&name) => {
                let sequence = self.adapt(call)?;
                self.collect(sequence)?
            }
            ("collect" | "to_vec", _) => {
                arguments::<0>(call)?;
                let sequence = self.sequence(&call.receiver)?;
                growable(self.collect(sequence)?)
            }
            ("sum" | "product", _) => {
                let mut sequence = self.sequence(&call.receiver)?;
                if !call.args.is_empty() {
                    sequence = self.map(sequence, arguments::<1>(call)?[0])?;
                }
                self.total(
                    if name == "sum" { Reduction::Sum } else { Reduction::Product },
                    sequence,
                    span,
                )?
            }
            ("fold", _) => {
                let sequence = self.sequence(&call.receiver)?;
                self.fold(sequence, arguments(call)?)?
            }
            ("dot" | "cross", _) => {
                let mut setup = Vec::new();
                let a = self.vector(&call.receiver, &name, &mut setup)?;
                let b = self.vector(arguments::<1>(call)?[0], &name, &mut setup)?;
                if name == "cross" {
                    self.cross(&a, &b, span)?.after(setup)
                } else {
                    self.same_length(self.len(&a), self.len(&b), span, &mut setup)?;
                    self.inner_product(self.len(&a), span, |k| [a.at(k), b.at(k)])?.after(setup)
                }
            }
            ("len", Some((value, steps))) if call.args.is_empty() => {
                self.splice(value, &steps, Reading::Length)?
            }
            ("is_empty", Some((value, steps))) if call.args.is_empty() => {
                let length = self.splice(value, &steps, Reading::Length)?;
                self.compare([false, true, false], length, Expr::integer(0, span), span)
            }
            _ if is_transformer(&call.method) => {
                let operands = std::iter::once(&*call.receiver).chain(&call.args);
                let operands =
                    operands.map(|operand| self.value(operand)).collect::<Checked<_>>()?;
                self.transformer(&call.method, operands)?
            }
            ("push" | "extend", _) => {
                arguments::<1>(call)?;
                return fail(
                    span,
                    format!("`{name}` has no value; make it a statement of its own"),
                );
            }
            _ => {
                let receiver = self.value(&call.receiver)?;
                self.value_method(receiver, &name, call)?
            }
        };
        Ok(Expr { span, ..result })
    }

    /// A variable with the items of a sequence of scalars.
    fn vector(
        &mut self,
        written: &syn::Expr,
        method: &str,
        setup: &mut Vec<Stmt>,
    ) -> Checked<Expr> {
        let list = self.value(written)?;
        self.expect_vector(&list)?;
        if !list.ty.is_vector() {
            return fail_on(
                written,
                format!(
                    "`{method}` takes two vectors, not a `{}`; other products are written `*`",
                    list.ty
                ),
            );
        }
        Ok(self.share(list, setup))
    }

    fn value_method(
        &mut self,
        receiver: Expr,
        name: &str,
        call: &syn::ExprMethodCall,
    ) -> Checked<Expr> {
        let span = call.method.span();
        match name {
            "len" | "is_empty" => self.expect_list(&receiver)?,
            "rows" | "cols" | "transpose" | "trace" => self.expect_matrix(&receiver)?,
            _ => {}
        }
        let (is_scalar, is_grid) = (receiver.ty.is_scalar(), receiver.ty.grid().is_some());
        let operation = match name {
            "pow" if is_scalar || is_grid => {
                return self.power(receiver, arguments::<1>(call)?[0], span);
            }
            "min" => Some(Arithmetic::Min),
            "max" => Some(Arithmetic::Max),
            "div_floor" => Some(Arithmetic::DivFloor),
            "div_ceil" => Some(Arithmetic::DivCeil),
            _ => None,
        };
        if let (Some(operation), Ty::Number) = (operation, &receiver.ty) {
            let other =
                self.number(arguments::<1>(call)?[0], &format!("the argument of `{name}`"))?;
            return self.arithmetic(operation, receiver, other, span);
        }
        let (zero, equal) = (Expr::integer(0, span), [false, true, false]);
        let mut setup = Vec::new();
        let result = match name {
            "clone" => receiver,
            "recip" if is_scalar => {
                self.operate(Arithmetic::Div, Expr::integer(1, span), receiver, span)?
            }
            "is_zero" if receiver.ty == Ty::Number => self.compare(equal, receiver, zero, span),
            "is_zero" if is_scalar => Expr { ty: Ty::Test, ..receiver },
            "len" if receiver.ty.items().is_some() => self.len(&receiver),
            "is_empty" if receiver.ty.items().is_some() => {
                self.compare(equal, self.len(&receiver), zero, span)
            }
            "rows" if is_grid => self.len(&receiver),
            "cols" if is_grid => {
                match receiver.ty.grid().and_then(|(_, cols)| self.dim_value(&cols, span)) {
                    Some(cols) => cols,
                    None => {
                        self.as_matrix(receiver, &mut setup).map(|matrix| self.cols(&matrix))?
                    }
                }
            }
            "transpose" if is_grid => {
                let matrix = self.as_matrix(receiver, &mut setup)?;
                self.grid(self.cols(&matrix), self.len(&matrix), |_, i, j| {
                    Ok(matrix.at(&j).at(&i))
                })?
            }
            "trace" if is_grid => {
                let matrix = self.as_square(receiver, "a trace", span, &mut setup)?;
                let (counter, i) = self.fresh(Ty::Number, span);
                let rounds = Loop { counter, count: self.len(&matrix), body: Vec::new() };
                Expr::new(
                    Op::Reduce(Reduction::Sum, Box::new(rounds), Box::new(matrix.at(&i).at(&i))),
                    Ty::Wire,
                    span,
                )
            }
            _ => return unknown_method(call, &receiver.ty),
        };
        arguments::<0>(call)?;
        Ok(result.after(setup))
    }

    fn power(&mut self, base: Expr, written: &syn::Expr, span: Span) -> Checked<Expr> {
        let exponent = self.number(written, "an exponent")?;
        match exponent.literal().map(|exponent| exponent.natural()) {
            Some(Err(slp_core::EvalError::Negative)) if !self.unreachable => {
                return fail_on(
                    written,
                    "an exponent cannot be negative; write `1 / x.pow(k)`, which makes the circuit rational",
                );
            }
            Some(Err(slp_core::EvalError::NotAnInteger)) if !self.unreachable => {
                return fail_on(
                    written,
                    "an exponent must be an integer; for a root, add an input `r` and the equation `r.pow(2) - x`",
                );
            }
            Some(outcome) => drop(self.foresee(outcome, exponent.span)?),
            None => {}
        }
        match base.ty {
            Ty::Number => self.arithmetic(Arithmetic::Pow, base, exponent, span),
            Ty::Wire => Ok(Expr::new(Op::Pow(Box::new(base), Box::new(exponent)), Ty::Wire, span)),
            _ => self.matrix_power(base, exponent, span),
        }
    }
}
