//! The traces `Tr(g)` and `Tr(y g)`, to many more terms than the curve was lifted to.
//!
//! For functions `u` and `v` on the curve, `Tr(u v g)` has a simple pole at each new point `P`,
//! with a residue proportional to `u(P) v(P)`. So an `m × n` matrix of these series has residues of
//! rank 1, and `D/m + D/n` terms determine it if there are `D` new points. Its recurrence then
//! continues the one column that is needed. Villard, *On computing the resultant of generic
//! bivariate polynomials*, uses the same kind of block for plane curves.

use slp_arith::{Algebra, Field, Grid, Poly, Recurrence};
use slp_core::Ring;

use super::monomials::Monomials;

/// `Tr(g)` and each `Tr(y g)`, with the means to continue them if there are any.
pub(super) struct Traces<F: Field> {
    /// The terms of all the series of the column, by rising powers of `t`.
    terms: Poly<F>,
    size: usize,
    recurrence: Option<Recurrence<F>>,
}

impl<F: Field> Traces<F> {
    /// The traces to as many terms as `g` has.
    pub(super) fn direct(
        algebra: &Algebra<F>,
        mut y: Vec<Grid<F::Elem>>,
        g: Grid<F::Elem>,
    ) -> Self {
        let precision = g.height();
        y.insert(0, algebra.one().into_grid());
        Self::from_matrix(algebra.field(), &algebra.series_traces(y, vec![g]), precision)
    }

    /// The traces with their recurrence, if the terms of `g`, a power of two of them, show it.
    pub(super) fn continued(
        algebra: &Algebra<F>,
        monomials: &Monomials,
        y: Vec<Grid<F::Elem>>,
        g: Grid<F::Elem>,
    ) -> Option<Self> {
        let (field, precision) = (algebra.field(), g.height());
        let matrix = monomials.traces(algebra, y, g);
        let traces = Self::from_matrix(field, &matrix, precision);
        let [rows, mut columns] = monomials.degrees();
        // `Tr(u v g)` may have the full degree of `u v`.
        columns.iter_mut().for_each(|degree| *degree += 1);
        let recurrence = Recurrence::find_shifted(field, matrix, [&rows, &columns], precision)?;
        Some(Self { recurrence: Some(recurrence), ..traces })
    }

    fn from_matrix(field: &F, matrix: &[Vec<Poly<F>>], precision: usize) -> Self {
        let term = |at: usize| {
            matrix[at % matrix.len()][0]
                .get(at / matrix.len())
                .cloned()
                .unwrap_or_else(|| field.zero())
        };
        Self {
            terms: (0..precision * matrix.len()).map(term).collect(),
            size: matrix.len(),
            recurrence: None,
        }
    }

    /// The number of new points, if the recurrence tells it.
    pub(super) fn poles(&self) -> Option<usize> {
        self.recurrence.as_ref().map(Recurrence::poles)
    }

    /// Continues the series to this length, if they are shorter and can be continued.
    pub(super) fn extend(&mut self, length: usize) {
        if let Some(recurrence) =
            self.recurrence.as_ref().filter(|_| self.terms.len() < length * self.size)
        {
            recurrence.extend(&mut self.terms, length);
        }
    }

    /// `Tr(g)` for index 0, then each `Tr(y g)`.
    pub(super) fn series(&self, index: usize) -> Poly<F> {
        self.terms[index..].iter().step_by(self.size).cloned().collect()
    }
}
