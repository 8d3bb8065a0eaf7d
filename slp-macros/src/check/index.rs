//! Items, slices and submatrices.

use slp_core::support::Arithmetic;
use syn::spanned::Spanned;

use super::expression::bare;
use super::{Checked, Checker, fail_on};
use crate::ir::{Expr, Op, Stmt};
use crate::types::{Dim, Ty};

/// What is taken along one axis of a matrix.
enum Axis {
    One(Expr),
    /// The first position and the number of positions.
    Range(Expr, Expr),
}

impl Checker<'_> {
    pub(super) fn index(&mut self, written: &syn::ExprIndex) -> Checked<Expr> {
        let list = self.value(&written.expr)?;
        match bare(&written.index) {
            syn::Expr::Tuple(_) => self.expect_matrix(&list)?,
            _ => self.expect_list(&list)?,
        }
        let Some((item, _)) = list.ty.items() else {
            let remedy = if matches!(list.ty, Ty::Tuple(_)) {
                "write `.0`, `.1`, …"
            } else {
                "only lists and matrices can"
            };
            return fail_on(written, format!("a `{}` cannot be indexed; {remedy}", list.ty));
        };
        match bare(&written.index) {
            syn::Expr::Tuple(pair) if pair.elems.len() == 2 && list.ty.grid().is_some() => {
                self.submatrix(list, [&pair.elems[0], &pair.elems[1]])
            }
            syn::Expr::Range(range) if matches!(list.ty, Ty::Matrix(..)) => {
                fail_on(range, "slice a matrix along both axes, as in `m[(1.., ..)]`")
            }
            syn::Expr::Range(range) => {
                let mut setup = Vec::new();
                let list = if list.root().is_some() { list } else { self.share(list, &mut setup) };
                let (start, end) = self.bounds(range, self.len(&list))?;
                let ty = Ty::list(item, Dim::Dynamic);
                Ok(Expr::new(Op::Slice(Box::new([list, start, end])), ty, range.span())
                    .after(setup))
            }
            index => self.item(&list, index),
        }
    }

    fn item(&mut self, list: &Expr, index: &syn::Expr) -> Checked<Expr> {
        Ok(list.at(&self.position(index, &self.len(list))?))
    }

    fn position(&mut self, written: &syn::Expr, length: &Expr) -> Checked<Expr> {
        let index = self.number(written, "an index")?;
        if let Some(number) = index.literal() {
            let length = length.literal().and_then(|length| length.size().ok());
            self.foresee(number.index(length.unwrap_or(usize::MAX)), index.span)?;
        }
        Ok(index)
    }

    /// The end of a range, made exclusive.
    pub(super) fn range_end(&mut self, range: &syn::ExprRange) -> Checked<Option<Expr>> {
        let Some(end) = &range.end else { return Ok(None) };
        let end = self.number(end, "a bound")?;
        let span = end.span;
        match range.limits {
            syn::RangeLimits::HalfOpen(_) => Ok(Some(end)),
            syn::RangeLimits::Closed(_) => {
                self.arithmetic(Arithmetic::Add, end, Expr::integer(1, span), span).map(Some)
            }
        }
    }

    fn bounds(&mut self, range: &syn::ExprRange, length: Expr) -> Checked<(Expr, Expr)> {
        let start = match &range.start {
            Some(start) => self.number(start, "a bound")?,
            None => Expr::integer(0, range.limits.span()),
        };
        let end = self.range_end(range)?.unwrap_or_else(|| length.clone());
        if let (Some(start), Some(end), Some(Ok(length))) =
            (start.literal(), end.literal(), length.literal().map(|length| length.size()))
        {
            self.foresee(slp_core::support::range(start, end, length), range.span())?;
        }
        Ok((start, end))
    }

    /// Reads one axis. Its bounds are checked even if the other axis is empty.
    fn axis(&mut self, written: &syn::Expr, length: Expr, setup: &mut Vec<Stmt>) -> Checked<Axis> {
        let span = written.span();
        let syn::Expr::Range(range) = bare(written) else {
            let index = self.position(written, &length)?;
            let index = self.share(index, setup);
            let next =
                self.arithmetic(Arithmetic::Add, index.clone(), Expr::integer(1, span), span)?;
            setup.push(Stmt::Within(Box::new([index.clone(), next, length])));
            return Ok(Axis::One(index));
        };
        let (start, end) = self.bounds(range, length.clone())?;
        let (start, end) = (self.share(start, setup), self.share(end, setup));
        setup.push(Stmt::Within(Box::new([start.clone(), end.clone(), length])));
        Ok(Axis::Range(start.clone(), self.arithmetic(Arithmetic::Count, start, end, span)?))
    }

    fn submatrix(&mut self, matrix: Expr, [rows, cols]: [&syn::Expr; 2]) -> Checked<Expr> {
        if !matches!(bare(rows), syn::Expr::Range(_)) && !matches!(bare(cols), syn::Expr::Range(_))
        {
            let row = self.item(&matrix, rows)?;
            return self.item(&row, cols);
        }
        let (mut setup, span) = (Vec::new(), rows.span());
        let matrix = self.as_matrix(matrix, &mut setup)?;
        let rows = self.axis(rows, self.len(&matrix), &mut setup)?;
        let cols = self.axis(cols, self.cols(&matrix), &mut setup)?;
        let shifted = |checker: &mut Self, start, offset| {
            checker.arithmetic(Arithmetic::Add, start, offset, span)
        };
        let part = match (rows, cols) {
            (Axis::Range(top, rows), Axis::Range(left, cols)) => {
                self.grid(rows, cols, |checker, i, j| {
                    Ok(matrix.at(&shifted(checker, top, i)?).at(&shifted(checker, left, j)?))
                })?
            }
            (Axis::Range(top, rows), Axis::One(j)) => {
                self.tabulate(rows, |checker, i| Ok(matrix.at(&shifted(checker, top, i)?).at(&j)))?
            }
            (Axis::One(i), Axis::Range(left, cols)) => {
                self.tabulate(cols, |checker, j| Ok(matrix.at(&i).at(&shifted(checker, left, j)?)))?
            }
            (Axis::One(_), Axis::One(_)) => unreachable!("an entry was handled above"),
        };
        Ok(part.after(setup))
    }
}
