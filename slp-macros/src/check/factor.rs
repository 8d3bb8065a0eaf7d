//! Splices that could as well be a matrix as a number, such as `#a` in `#a * x`. Both operations are
//! written out, and the Rust type of the splice picks one.

use proc_macro2::Span;
use slp_core::support::Arithmetic;

use super::{Checked, Checker, Products};
use crate::ir::{Expr, Op, Reading, Splice};
use crate::types::{Dim, Ty};

/// An operand that is such a splice, or a scalar multiple of one.
pub struct Factor {
    splice: Expr,
    scale: Option<Expr>,
}

fn is_data(value: &Expr) -> bool {
    matches!(&value.op, Op::Splice(splice) if splice.reading == Reading::Data)
}

/// The spliced number that a value is.
fn spliced_number(value: &Expr) -> Option<&Expr> {
    match &value.op {
        Op::Embed(number) => spliced_number(number),
        _ => (is_data(value) && value.ty == Ty::Number).then_some(value),
    }
}

impl Factor {
    /// The first operand, if the operation and the other operand leave its shape in doubt.
    pub fn of(value: &Expr, operation: Arithmetic, other: &Expr) -> Option<Self> {
        let allows_both = match operation {
            Arithmetic::Mul => other.ty.is_vector() || other.ty.grid().is_some(),
            Arithmetic::Add | Arithmetic::Sub => other.ty.grid().is_some(),
            _ => false,
        };
        // A matrix holds wires, so a multiple of the program's own numbers would cease to be numbers.
        if !allows_both || !is_data(other) && other.ty.wired() != other.ty {
            return None;
        }
        let scaled = |splice: &Expr, scale: &Expr| {
            Some(Self { splice: spliced_number(splice)?.clone(), scale: Some(scale.clone()) })
        };
        match &value.op {
            Op::Mul(a, b) | Op::Arithmetic(Arithmetic::Mul, a, b) => {
                scaled(b, a).or_else(|| scaled(a, b))
            }
            Op::Arithmetic(Arithmetic::Sub, a, b)
                if a.literal().is_some_and(|a| a.size() == Ok(0)) =>
            {
                scaled(b, &Expr::integer(-1, value.span))
            }
            _ => Some(Self { splice: spliced_number(value)?.clone(), scale: None }),
        }
    }
}

impl Checker<'_> {
    /// `operate` takes what the factor stands for, and then the other operand.
    pub(super) fn with_factor(
        &mut self,
        operation: Arithmetic,
        Factor { splice: value, scale }: Factor,
        other: Expr,
        span: Span,
        operate: impl Fn(&mut Self, Expr, Expr) -> Checked<Expr>,
    ) -> Checked<Expr> {
        let Op::Splice(splice) = &value.op else { unreachable!("a factor is a splice") };
        let ty = Ty::Tuple(vec![Ty::Bool, Ty::Number, Ty::MATRIX]);
        let splice = Splice { reading: Reading::Factor, ty: ty.clone(), ..(**splice).clone() };
        let mut setup = Vec::new();
        let scale = scale.map(|scale| self.share(scale, &mut setup));
        let factor =
            self.share(Expr::new(Op::Splice(Box::new(splice)), ty, value.span), &mut setup);
        let other = self.share(other, &mut setup);
        let apply = |checker: &mut Self, mut operand: Expr| {
            if let Some(scale) = &scale {
                operand = checker.operate(Arithmetic::Mul, scale.clone(), operand, span)?;
            }
            operate(checker, operand, other.clone())
        };

        let by_number = apply(self, factor.field(1));
        if by_number.is_err() {
            self.expect(&value, &other.ty)?;
        }
        let (by_number, by_matrix) = (by_number?, apply(self, factor.field(2))?);
        let mut ty = by_number.ty.wired();
        // Without rows, only the type tells the number of columns.
        let is_empty = matches!(ty, Ty::List(_, Dim::Known(0)));
        if operation == Arithmetic::Mul && self.products == Products::Open && !is_empty {
            self.has_factors = true;
            ty = ty.growable();
        }
        let arms = [factor.field(0), self.convert(by_matrix, &ty)?, self.convert(by_number, &ty)?];
        Ok(Expr::new(Op::If(Box::new(arms)), ty, span).after(setup))
    }
}
