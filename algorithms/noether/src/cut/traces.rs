//! The traces `Tr(g)` and `Tr(y g)`, to many more terms than the curve was lifted to.
//!
//! For functions `u` and `v` on the curve, `Tr(u v g)` has a simple pole at each new point `P`,
//! with a residue proportional to `u(P) v(P)`. So with `b` functions the matrix of these series has
//! residues of rank 1, and `2D / b` terms determine it if there are `D` new points. Its recurrence
//! then continues the one column that is needed. Villard, *On computing the resultant of generic
//! bivariate polynomials*, uses the same kind of block for plane curves.

use rayon::prelude::*;
use slp_arith::{Algebra, Batch, Echelon, Field, Grid, Pending, Poly, Recurrence};
use slp_core::Ring;

use crate::kernels::weighted;

/// Monomials in the dependent coordinates: 1, then each as an earlier one times a coordinate.
pub(super) struct Monomials {
    factors: Vec<(usize, usize)>,
    degrees: Vec<usize>,
}

impl Monomials {
    /// 1 and the coordinates.
    fn linear(count: usize) -> Self {
        Self {
            factors: (0..count).map(|y| (0, y)).collect(),
            degrees: (0..=count).map(|index| index.min(1)).collect(),
        }
    }

    /// Up to `count` monomials of low degree that are independent on the fibre, even modulo the
    /// multiples of the cutting equation `f` of that degree. They start with the linear ones.
    pub(super) fn independent<F: Field>(
        algebra: &Algebra<F>,
        y: &[Grid<F::Elem>],
        f: &Grid<F::Elem>,
        f_degree: usize,
        count: usize,
    ) -> Self {
        let mut monomials = Self::linear(y.len());
        let mut values =
            Vec::from_iter([algebra.one()].into_iter().chain(y.iter().map(|y| algebra.element(y))));
        let mut span =
            Echelon::new(algebra.field(), values.iter().map(|value| value.row().to_vec()));
        let (f, mut multiples, mut parent) = (algebra.element(f), 0, 1);
        while parent < values.len() && values.len() < count {
            let degree = monomials.degrees[parent] + 1;
            while multiples < values.len() && monomials.degrees[multiples] + f_degree <= degree {
                span.insert(algebra.mul(&values[multiples], &f).row().to_vec());
                multiples += 1;
            }
            for coordinate in 0..=monomials.factors[parent - 1].1 {
                let value = algebra.mul(&values[parent], &values[1 + coordinate]);
                if values.len() < count && span.insert(value.row().to_vec()) {
                    values.push(value);
                    monomials.factors.push((parent, coordinate));
                    monomials.degrees.push(degree);
                }
            }
            parent += 1;
        }
        monomials
    }

    pub(super) fn len(&self) -> usize {
        self.degrees.len()
    }

    /// The terms of the traces that their polynomial parts can affect.
    fn improper_terms(&self) -> usize {
        2 * self.degrees[self.len() - 1] + 1
    }

    /// What [`Monomials::improper_terms`] is if the first `count` monomials are independent.
    pub(super) fn improper_terms_of(count: usize, variables: usize) -> usize {
        let (mut degree, mut total) = (0, 1);
        while total < count {
            degree += 1;
            total = total * (variables + degree) / degree;
        }
        2 * degree + 1
    }

    /// Each monomial, then each times `g`.
    fn series<F: Field>(
        &self,
        tall: &Algebra<F>,
        y: &[Grid<F::Elem>],
        g: &Grid<F::Elem>,
    ) -> [Vec<Grid<F::Elem>>; 2] {
        let mut values =
            Vec::from_iter([tall.one()].into_iter().chain(y.iter().map(|y| tall.element(y))));
        for level in self.factors[y.len()..].chunk_by(|a, b| self.degrees[a.0] == self.degrees[b.0])
        {
            let products = level
                .par_iter()
                .map(|&(parent, coordinate)| tall.mul(&values[parent], &values[1 + coordinate]));
            values.extend(products.collect::<Vec<_>>());
        }
        let values = Vec::from_iter(values.into_iter().map(|value| value.into_grid()));
        let (batch, g) = (Batch::new(tall), Pending::from(tall.element(g)));
        // Few at a time: each transform is needed only once, and is large.
        let products = values.chunks(rayon::current_num_threads()).flat_map(|chunk| {
            let factors = Vec::from_iter(chunk.iter().map(|u| tall.element(u).into()));
            weighted(&batch, &factors, &g)
                .expect("no division")
                .into_iter()
                .map(|product| batch.grid(product))
        });
        let products = products.collect();
        [values, products]
    }
}

/// `Tr(g)` and each `Tr(y g)`, with the means to continue them if there are any.
pub(super) struct Traces<F: Field> {
    /// The terms of all the series of the column, by rising powers of `t`.
    terms: Poly<F>,
    size: usize,
    recurrence: Option<Recurrence<F>>,
}

impl<F: Field> Traces<F> {
    /// The traces to as many terms as `g` has.
    pub(super) fn direct(algebra: &Algebra<F>, y: &[Grid<F::Elem>], g: &Grid<F::Elem>) -> Self {
        let series =
            Vec::from_iter([algebra.one().into_grid()].into_iter().chain(y.iter().cloned()));
        Self::from_matrix(
            algebra.field(),
            &algebra.series_traces(series, vec![g.clone()]),
            g.height(),
        )
    }

    /// The traces with their recurrence, if the terms of `g`, a power of two of them, show it.
    pub(super) fn continued(
        algebra: &Algebra<F>,
        monomials: &Monomials,
        y: &[Grid<F::Elem>],
        g: &Grid<F::Elem>,
    ) -> Option<Self> {
        let (field, precision, skipped) = (algebra.field(), g.height(), monomials.improper_terms());
        let order = precision.checked_sub(skipped)?;
        let [values, products] =
            monomials.series(&Algebra::fixed(field, algebra.modulus(), precision, 0.0), y, g);
        let mut matrix = algebra.series_traces(values, products);
        let traces = Self::from_matrix(field, &matrix, precision);
        matrix
            .iter_mut()
            .flatten()
            .for_each(|series| drop(series.drain(..skipped.min(series.len()))));
        Some(Self { recurrence: Some(Recurrence::find(field, matrix, order)?), ..traces })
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
