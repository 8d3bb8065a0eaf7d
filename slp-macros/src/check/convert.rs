//! Implicit conversions: numbers to wires, lists of rows to matrices, and back.

use super::{Checked, Checker, fail};
use crate::ir::{Expr, Grid, Loop, Op, Reduction, Stmt};
use crate::types::{Dim, Ty};

/// Whether a value of the type `from` is one of the type `to` as it stands.
fn is_subtype(from: &Ty, to: &Ty) -> bool {
    let fits = |from: &Dim, to: &Dim| from == to || *to == Dim::Dynamic;
    match (from, to) {
        (Ty::List(a, m), Ty::List(b, n)) => fits(m, n) && is_subtype(a, b),
        (Ty::Matrix(a, m), Ty::Matrix(b, n)) => fits(a, b) && fits(m, n),
        _ => from.paired(to).map_or(from == to, |mut pairs| pairs.all(|(a, b)| is_subtype(a, b))),
    }
}

/// Whether a value of the type `from` can become one of the type `to`, if its lengths are right.
fn is_convertible(from: &Ty, to: &Ty) -> bool {
    match (from, to, from.items(), to.items()) {
        (Ty::Number, Ty::Wire, ..) | (Ty::Bool, Ty::Test, ..) => true,
        (.., Some((_, Dim::Known(m))), Some((_, Dim::Known(n)))) if m != n => false,
        (.., Some((a, _)), Some((b, _))) => is_convertible(&a, &b),
        _ => {
            from.paired(to).map_or(from == to, |mut pairs| pairs.all(|(a, b)| is_convertible(a, b)))
        }
    }
}

impl Checker<'_> {
    pub(super) fn convert(&mut self, value: Expr, ty: &Ty) -> Checked<Expr> {
        let span = value.span;
        if is_subtype(&value.ty, ty) {
            return Ok(Expr { ty: ty.clone(), ..value });
        }
        // What is written out is converted part by part, so that an error is on the wrong part.
        let op = match (value.op, ty) {
            (Op::Block(statements, result), _) => {
                Op::Block(statements, Box::new(self.convert(Expr { ty: value.ty, ..*result }, ty)?))
            }
            (Op::List(items), Ty::List(item_ty, length))
                if [Dim::Dynamic, Dim::Known(items.len())].contains(length) =>
            {
                Op::List(
                    items
                        .into_iter()
                        .map(|item| self.convert(item, item_ty))
                        .collect::<Checked<_>>()?,
                )
            }
            (Op::Tuple(parts), Ty::Tuple(types) | Ty::Struct(_, types))
                if value.ty.paired(ty).is_some() =>
            {
                Op::Tuple(
                    parts
                        .into_iter()
                        .zip(types)
                        .map(|(part, ty)| self.convert(part, ty))
                        .collect::<Checked<_>>()?,
                )
            }
            (op, _) => return self.convert_computed(Expr::new(op, value.ty, span), ty),
        };
        Ok(Expr::new(op, ty.clone(), span))
    }

    fn convert_computed(&mut self, value: Expr, ty: &Ty) -> Checked<Expr> {
        let span = value.span;
        if !is_convertible(&value.ty, ty) {
            self.expect(&value, ty)?;
            let remedy = match (&value.ty, ty) {
                (Ty::Bool | Ty::Test, Ty::Wire) => "write `if … { 1 } else { 0 }`",
                (Ty::Wire, Ty::Number) => "a size cannot depend on a wire",
                (Ty::List(..), Ty::List(..)) => {
                    "make the shapes agree, or use a `Vec` where the length varies"
                }
                (Ty::List(..) | Ty::Matrix(..), Ty::Wire) => {
                    "take one item with `[i]`, or add them with `.sum()`"
                }
                _ => "change the value or the declared type",
            };
            return fail(span, format!("expected `{ty}`, found `{}`; {remedy}", value.ty));
        }
        let mut setup = Vec::new();
        let converted = match ty {
            Ty::Wire => Expr::new(Op::Embed(Box::new(value)), Ty::Wire, span),
            Ty::Test => {
                let [yes, no] = [0, 1].map(|bit| {
                    Expr::new(Op::Embed(Box::new(Expr::integer(bit, span))), Ty::Test, span)
                });
                Expr::new(Op::If(Box::new([value, yes, no])), Ty::Test, span)
            }
            Ty::Tuple(types) | Ty::Struct(_, types) => {
                let tuple = self.share(value, &mut setup);
                let parts = types
                    .iter()
                    .enumerate()
                    .map(|(position, ty)| self.convert(tuple.field(position), ty));
                Expr::assembled(ty, parts.collect::<Checked<_>>()?, span)
            }
            Ty::List(item_ty, length) => {
                let list = self.share(value, &mut setup);
                self.require_length(length, self.len(&list), &mut setup)?;
                match &list.ty {
                    Ty::List(item, _) if is_subtype(item, item_ty) => list,
                    _ => self.tabulate(self.len(&list), |checker, i| {
                        checker.convert(list.at(&i), item_ty)
                    })?,
                }
            }
            Ty::Matrix(rows, cols) => {
                let matrix = self.as_matrix(value, &mut setup)?;
                self.require_length(rows, self.len(&matrix), &mut setup)?;
                self.require_length(cols, self.cols(&matrix), &mut setup)?;
                matrix
            }
            Ty::Number | Ty::Bool => value,
        };
        Ok(Expr { ty: ty.clone(), span, ..converted }.after(setup))
    }

    pub(super) fn require_length(
        &self,
        dim: &Dim,
        found: Expr,
        setup: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let span = found.span;
        self.dim_value(dim, span)
            .map_or(Ok(()), |expected| self.same_length(expected, found, span, setup))
    }

    /// A variable of the type `Matrix` with the value of a matrix or of a list of vectors.
    pub(super) fn as_matrix(&mut self, value: Expr, setup: &mut Vec<Stmt>) -> Checked<Expr> {
        let span = value.span;
        let rows = self.share(value, setup);
        let Ty::List(row, _) = &rows.ty else { return Ok(rows) };
        let cols = match row.items().and_then(|(_, dim)| self.dim_value(dim, span)) {
            Some(cols) => cols,
            None => {
                let zero = Expr::integer(0, span);
                let is_empty =
                    self.compare([false, true, false], self.len(&rows), zero.clone(), span);
                let first = self.len(&rows.at(&zero));
                let cols = self.share(
                    Expr::new(Op::If(Box::new([is_empty, zero, first])), Ty::Number, span),
                    setup,
                );
                let (counter, i) = self.fresh(Ty::Number, span);
                let body = vec![Stmt::SameLength(cols.clone(), self.len(&rows.at(&i)))];
                setup.push(Stmt::For(Loop { counter, count: self.len(&rows), body }));
                cols
            }
        };
        let matrix = self.grid(self.len(&rows), cols, |_, i, j| Ok(rows.at(&i).at(&j)))?;
        Ok(self.share(matrix, setup))
    }

    /// The list of `item(i)` for `i` in `0..count`.
    pub(super) fn tabulate(
        &mut self,
        count: Expr,
        item: impl FnOnce(&mut Self, Expr) -> Checked<Expr>,
    ) -> Checked<Expr> {
        let span = count.span;
        let (counter, index) = self.fresh(Ty::Number, span);
        let item = item(self, index)?;
        let ty = Ty::list(item.ty.clone(), self.dim_of(&count)?);
        let rounds = Loop { counter, count, body: Vec::new() };
        Ok(Expr::new(Op::Reduce(Reduction::Collect, Box::new(rounds), Box::new(item)), ty, span))
    }

    /// The matrix of `entry(i, j)`.
    pub(super) fn grid(
        &mut self,
        rows: Expr,
        cols: Expr,
        entry: impl FnOnce(&mut Self, Expr, Expr) -> Checked<Expr>,
    ) -> Checked<Expr> {
        let span = rows.span;
        let ((row, i), (col, j)) = (self.fresh(Ty::Number, span), self.fresh(Ty::Number, span));
        let entry = entry(self, i, j)?;
        let entry = self.convert(entry, &Ty::Wire)?;
        let ty = Ty::Matrix(self.dim_of(&rows)?, self.dim_of(&cols)?);
        Ok(Expr::new(
            Op::Matrix(Box::new(Grid { axes: [(row, rows), (col, cols)], entry })),
            ty,
            span,
        ))
    }
}
