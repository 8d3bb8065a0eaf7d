//! Cutting by traces. With `g = t f'/f` along the curve, `Tr(g) = t N'/N`, and `Tr(x g)` has the
//! same poles with residues multiplied by `x`. The lifting stops as soon as `N` is seen to end,
//! so the cost follows the true degree and not its bound.

use rayon::prelude::*;
use slp_arith::{Algebra, Field, Grid, Poly, Polynomials};
use slp_newton::{Lifter, Motion, Start};

use super::{Cut, Intersection};
use crate::kernels::logarithmic_derivative;
use crate::run::{Failure, Run};

/// The norm of `f`, as far as `f` is known.
struct Norm<F: Field> {
    field: F,
    /// `f` and `t f'`.
    value: [Grid<F::Elem>; 2],
    /// Solves for `g`.
    divider: Lifter<F>,
    trace_form: Poly<F>,
    /// `Tr(g)`.
    slope: Poly<F>,
    /// `N / N(0)`.
    series: Poly<F>,
}

impl<F: Field> Norm<F> {
    fn new(
        algebra: &Algebra<F>,
        f: &Grid<F::Elem>,
        expected_precision: usize,
        run: &mut Run,
    ) -> Option<Self> {
        let field = algebra.field();
        let value = [f.clone(), Grid::filled(1, f.width(), field.zero())];
        let equation = logarithmic_derivative::circuit();
        let start = Start {
            field,
            tape: equation.tape(),
            equation_count: 1,
            q: algebra.modulus(),
            point: &[Vec::new()],
            directions: &[vec![field.one()]],
            motion: Motion::Fixed,
            expected_precision,
        };
        Some(Self {
            divider: Lifter::new(start, &value, &mut run.rng)?,
            field: field.clone(),
            trace_form: algebra.trace_form(),
            slope: Vec::new(),
            series: vec![field.one()],
            value,
        })
    }

    fn take_rows(&mut self, f: &Grid<F::Elem>) {
        for index in self.value[0].height()..f.height() {
            let slope =
                Polynomials(&self.field).scaled(f.row(index), &self.field.small(index as i64));
            self.value[0].append(&Grid::from_row(f.row(index).to_vec()));
            self.value[1].append(&Grid::from_row(slope));
        }
    }

    /// Uses all whole blocks of the rows taken, or all rows if no more will come.
    fn catch_up(&mut self, is_last: bool) {
        let known = self.value[0].height();
        while self.divider.precision() < known
            && (is_last || self.divider.next_precision() <= known)
        {
            self.divider.advance(&self.value);
        }
        let g = &self.divider.point()[0];
        let traces = (self.slope.len()..g.height().min(known))
            .map(|row| self.field.dot_rows(g.row(row), &self.trace_form));
        self.slope.extend(traces);
        Polynomials(&self.field).extend_exponential(&mut self.series, &self.slope);
    }

    fn trailing_zeros(&self) -> usize {
        self.series.iter().rev().take_while(|c| self.field.is_zero(c)).count()
    }
}

impl<F: Field> Cut<'_, F> {
    pub(super) fn by_traces(&self, run: &mut Run) -> Result<Intersection<F>, Failure> {
        let (field, ring) = (self.field(), Polynomials(self.field()));
        let (algebra, expected) = (Algebra::new(field, &self.fibre.q), self.expected_degree + 2);
        let (mut lifter, t) =
            self.lifter(Motion::Fixed, std::slice::from_ref(self.by), expected, run)?;
        let mut norm =
            Norm::new(&algebra, &lifter.observed()[0], expected, run).ok_or(Failure::Unlucky)?;
        while norm.trailing_zeros() < self.closing_zeros() {
            self.report(run, lifter.precision())?;
            if lifter.precision() >= self.bound() + 2 {
                norm.catch_up(true);
                break;
            }
            run.reserve(lifter.memory_at(lifter.precision()))?;
            // With a second thread at hand, the norm runs one block behind.
            rayon::join(|| norm.catch_up(false), || lifter.advance(&t));
            norm.take_rows(&lifter.observed()[0]);
            if rayon::current_num_threads() == 1 {
                norm.catch_up(false);
            }
        }
        lifter.release();
        norm.divider.release();
        let polynomial = ring.trimmed(norm.series);
        if polynomial.len() > self.bound() + 1 {
            return Err(Failure::Unlucky);
        }
        let parts = ring.squarefree_parts(&polynomial);
        if parts.is_empty() {
            return Ok(Vec::new());
        }

        let reduced = ring.product_of(parts.iter().map(|(part, _)| part.clone()).collect());
        let length = reduced.len() + 1;
        let g = norm.divider.point()[0].rows(0..length, &field.zero());
        let cleared = |trace: &Poly<F>| ring.product_low(trace, &reduced, length);
        let numerators: Vec<_> =
            algebra.series_traces(lifter.point(), &g).par_iter().map(cleared).collect();
        self.zeros(parts, &numerators, &cleared(&norm.slope))
    }
}
