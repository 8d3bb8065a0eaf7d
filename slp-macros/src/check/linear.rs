//! Products of vectors and matrices.

use proc_macro2::Span;
use slp_core::support::Arithmetic;

use super::{Checked, Checker, fail};
use crate::ir::{Expr, Loop, Op, Reduction, Stmt};
use crate::types::{Dim, Ty};

impl Checker<'_> {
    /// The cross product of two variables that hold vectors.
    pub(super) fn cross(&mut self, a: &Expr, b: &Expr, span: Span) -> Checked<Expr> {
        let mut setup = Vec::new();
        for vector in [a, b] {
            if self.require_length(&Dim::Known(3), self.len(vector), &mut setup).is_err() {
                return fail(
                    vector.span,
                    format!("`cross` takes two vectors of length 3, not a `{}`", vector.ty),
                );
            }
        }
        let mut entries = Vec::new();
        for positions in [[1, 2], [2, 0], [0, 1]] {
            let [i, j] = positions.map(|position| Expr::integer(position, span));
            let first = self.operate(Arithmetic::Mul, a.at(&i), b.at(&j), span)?;
            let second = self.operate(Arithmetic::Mul, a.at(&j), b.at(&i), span)?;
            entries.push(self.operate(Arithmetic::Sub, first, second, span)?);
        }
        let ty = Ty::list(entries[0].ty.clone(), Dim::Known(3));
        Ok(Expr::new(Op::List(entries), ty, span).after(setup))
    }

    /// The identity matrix.
    pub(super) fn identity(&mut self, size: Expr) -> Checked<Expr> {
        let span = size.span;
        self.grid(size.clone(), size, |checker, i, j| {
            checker.choose(
                checker.compare([false, true, false], i, j, span),
                [1, 0].map(|entry| Expr::integer(entry, span)),
            )
        })
    }

    /// Squares and multiplies, from the exponent's top bit down.
    pub(super) fn matrix_power(&mut self, base: Expr, exponent: Expr, span: Span) -> Checked<Expr> {
        let mut setup = Vec::new();
        let base = self.as_square(base, "a power", span, &mut setup)?;
        let exponent = self.share(exponent, &mut setup);
        let integer = |value| Expr::integer(value, span);
        setup.push(Stmt::Within(Box::new([integer(0), exponent.clone(), exponent.clone()])));
        let (var, power) = self.fresh(base.ty.clone(), span);
        setup.push(Stmt::Let { var, value: self.identity(self.len(&base))?, borrows: false });

        let mut body = Vec::new();
        let (counter, round) = self.fresh(Ty::Number, span);
        let bit = self.arithmetic(Arithmetic::Sub, integer(63), round, span)?;
        let weight = self.arithmetic(Arithmetic::Pow, integer(2), bit, span)?;
        let prefix = self.arithmetic(Arithmetic::DivFloor, exponent, weight, span)?;
        let prefix = self.share(prefix, &mut body);
        let is_odd = self.arithmetic(Arithmetic::Rem, prefix.clone(), integer(2), span)?;
        let square = self.matrix_product(power.clone(), power.clone(), span)?;
        let product = self.matrix_product(power.clone(), base.clone(), span)?;
        let is_started = self.compare([false, false, true], prefix.clone(), integer(1), span);
        let equals_one = |value| self.compare([false, true, false], value, integer(1), span);
        body.push(Stmt::when(equals_one(prefix), vec![Stmt::Assign(power.clone(), base)]));
        let multiply = Stmt::when(equals_one(is_odd), vec![Stmt::Assign(power.clone(), product)]);
        body.push(Stmt::when(is_started, vec![Stmt::Assign(power.clone(), square), multiply]));
        setup.push(Stmt::For(Loop { counter, count: integer(64), body }));
        Ok(power.after(setup))
    }

    /// As [`Checker::as_matrix`], for a matrix that must be square because of `reason`.
    pub(super) fn as_square(
        &mut self,
        value: Expr,
        reason: &str,
        span: Span,
        setup: &mut Vec<Stmt>,
    ) -> Checked<Expr> {
        let matrix = self.as_matrix(value, setup)?;
        let (rows, cols) = (self.len(&matrix), self.cols(&matrix));
        if let (Some(Ok(rows)), Some(Ok(cols))) =
            (rows.literal().map(|n| n.size()), cols.literal().map(|n| n.size()))
            && rows != cols
            && !self.unreachable
        {
            return fail(
                span,
                format!(
                    "{reason} needs a square matrix, but this one is {rows}×{cols}; take a square part, as in `m[(..n, ..n)]`"
                ),
            );
        }
        self.same_length(rows, cols, span, setup)?;
        Ok(matrix)
    }

    /// Combines a matrix with that multiple of the identity which a scalar stands for.
    pub(super) fn shift_diagonal(
        &mut self,
        scalar: Expr,
        matrix: Expr,
        span: Span,
        combine: impl Fn(&mut Self, Expr, Expr) -> Checked<Expr>,
    ) -> Checked<Expr> {
        let mut setup = Vec::new();
        let scalar = self.share(scalar, &mut setup);
        let matrix =
            self.as_square(matrix, "adding a multiple of the identity", span, &mut setup)?;
        let shifted = self.grid(self.len(&matrix), self.cols(&matrix), |checker, i, j| {
            let entry = matrix.at(&i).at(&j);
            let arms = [
                combine(checker, scalar, entry.clone())?,
                combine(checker, Expr::integer(0, span), entry)?,
            ];
            checker.choose(checker.compare([false, true, false], i, j, span), arms)
        })?;
        Ok(shifted.after(setup))
    }

    /// The sum of the products of the two `factors(k)`, for `k` in `0..count`.
    pub(super) fn inner_product(
        &mut self,
        count: Expr,
        span: Span,
        factors: impl FnOnce(&Expr) -> [Expr; 2],
    ) -> Checked<Expr> {
        let (counter, k) = self.fresh(Ty::Number, span);
        let [a, b] = factors(&k);
        let term = self.on_wires(Arithmetic::Mul, a, b, span)?;
        let rounds = Loop { counter, count, body: Vec::new() };
        Ok(Expr::new(Op::Reduce(Reduction::Sum, Box::new(rounds), Box::new(term)), Ty::Wire, span))
    }

    /// A matrix times a matrix or a column, or a row times a matrix.
    pub(super) fn matrix_product(&mut self, a: Expr, b: Expr, span: Span) -> Checked<Expr> {
        let mut setup = Vec::new();
        // Rows of one fixed length serve as they are.
        let is_regular = |value: &Expr| matches!(value.ty.grid(), Some((_, Dim::Known(_))));
        let mut factor = |value: Expr| match value.ty.is_vector() || is_regular(&value) {
            true => Ok(self.share(value, &mut setup)),
            false => self.as_matrix(value, &mut setup),
        };
        let (a, b) = (factor(a)?, factor(b)?);
        let inner = if a.ty.is_vector() { self.len(&a) } else { self.cols(&a) };
        if self.same_length(inner.clone(), self.len(&b), span, &mut setup).is_err() {
            return fail(
                span,
                format!(
                    "cannot multiply a `{}` by a `{}`; the left needs as many columns as the right has rows, so perhaps `.transpose()` one",
                    a.ty, b.ty
                ),
            );
        }
        let inner = if inner.literal().is_some() { inner } else { self.len(&b) };
        let product = match (a.ty.is_vector(), b.ty.is_vector()) {
            (true, _) => self.tabulate(self.cols(&b), |checker, j| {
                checker.inner_product(inner, span, |k| [a.at(k), b.at(k).at(&j)])
            })?,
            (_, true) => self.tabulate(self.len(&a), |checker, i| {
                checker.inner_product(inner, span, |k| [a.at(&i).at(k), b.at(k)])
            })?,
            _ => self.grid(self.len(&a), self.cols(&b), |checker, i, j| {
                checker.inner_product(inner, span, |k| [a.at(&i).at(k), b.at(k).at(&j)])
            })?,
        };
        Ok(product.after(setup))
    }
}
