//! Cutting by resultants. A precision just above the fibre's degree gives the curve exactly, in
//! Kronecker's form. Then `N` and each `N Tr(x / f)` are interpolated from values of `t`. At a
//! simple zero of `N` only one branch contributes to the traces, so their ratio is `x`.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use slp_arith::{Algebra, Field, Geometric, Grid, Poly, Polynomials, Radix};
use slp_newton::{Motion, Plan, numerators};

use super::Cut;
use crate::fibre::Fibre;
use crate::kernels::{quotients, residue_terms};
use crate::run::{Failure, Run};

impl<F: Field> Cut<'_, F> {
    /// The new points, unless one is multiple or a value of `t` is special.
    pub(super) fn by_resultants(&self, run: &mut Run) -> Result<Option<Fibre<F>>, Failure> {
        let (field, ring, degree) = (self.field(), Polynomials(self.field()), self.fibre.degree());
        let Some(points) = Geometric::new(field, &field.sample(&mut run.rng), self.bound() + 2)
        else {
            return Ok(None);
        };
        let curve = self.exact_curve(run)?;
        let plan = Plan::new(field, Radix::Series, &self.cutting_tape()).ok_or(Failure::Unlucky)?;
        // Entry 0 holds the values of `N`, the next those for each coordinate, and the last for 1.
        let mut values = vec![Vec::new(); curve.len() + 1];
        let (batch, mut checkpoint) = ((2 * degree).next_power_of_two() - degree, 2 * degree);
        let polynomials = loop {
            let done = values[0].len();
            self.report(run, done)?;
            let range = done..points.points().len().min(done + batch);
            let Some(rows) = specialise(field, &curve, &plan, &points, range.clone()) else {
                return Ok(None);
            };
            rows.into_iter().for_each(|row| {
                values.iter_mut().zip(row).for_each(|(list, value)| list.push(value))
            });
            let is_last = range.end == points.points().len();
            if is_last || range.end >= checkpoint {
                checkpoint = range.end + range.end / 3;
                let interpolate = points.interpolator(range.end);
                let spare = if is_last { 1 } else { self.closing_zeros() };
                let ended = |list: &Poly<F>| {
                    Some(interpolate(list)).filter(|a| a.len() + spare <= range.end)
                };
                match values.iter().map(ended).collect::<Option<Vec<_>>>() {
                    Some(polynomials) => break polynomials,
                    None if is_last => return Err(Failure::Unlucky),
                    None => {}
                }
            }
        };
        let [norm, numerators @ .., denominator] = &polynomials[..] else {
            unreachable!("two or more")
        };
        let is_simple = norm.len() > 1 && ring.is_squarefree(norm);
        Ok(is_simple
            .then(|| Fibre::from_fractions(field, ring.monic(norm), numerators, denominator))
            .flatten())
    }

    /// The numerator of each coordinate, then `q` without its leading term: for each power of
    /// `T`, a polynomial in `t`.
    fn exact_curve(&self, run: &mut Run) -> Result<Vec<Vec<Poly<F>>>, Failure> {
        let (field, precision) = (self.field(), self.fibre.degree() + 1);
        let form = &self.coordinates.forms[self.curve.len() - 1];
        let motion = Motion::Following {
            radix: Radix::Series,
            form: form.iter().map(|c| field.centred(c)).collect(),
            offset: field.centred(&field.dot_rows(form, &self.coordinates.base)),
        };
        let (mut lifter, t) = self.lifter(motion, &[], precision, run)?;
        while lifter.precision() < precision {
            self.report(run, lifter.precision())?;
            lifter.advance(&t);
        }
        lifter.release();
        let q = lifter.modulus().rows(0..precision, &field.zero());
        let grids = numerators(field, Radix::Series, &q, lifter.point(), &1.into());
        Ok(grids
            .iter()
            .map(|grid| (0..grid.width()).map(|column| grid.column(column)).collect())
            .collect())
    }
}

/// For each of some values of `t`: `N`, each `N Tr(x / f)`, and `N Tr(1 / f)`.
fn specialise<F: Field>(
    field: &F,
    curve: &[Vec<Poly<F>>],
    plan: &Arc<Plan>,
    points: &Geometric<F>,
    range: Range<usize>,
) -> Option<Vec<Poly<F>>> {
    let (ring, degree) = (Polynomials(field), curve[0].len());
    let evaluate = points.evaluator(degree + 1, range.clone());
    let tables: Vec<Vec<_>> = curve
        .iter()
        .map(|columns| columns.par_iter().map(|column| evaluate(column)).collect())
        .collect();
    let at_point = |index: usize| {
        let mut rows = Vec::from_iter(
            tables
                .iter()
                .map(|table| Vec::from_iter(table.iter().map(|values| values[index].clone()))),
        );
        let mut q = rows.pop()?;
        q.push(field.one());
        let algebra = Arc::new(Algebra::fixed(field, &q, 1, plan.weight_bits()));
        let element = |row: Poly<F>| algebra.element(&Grid::from_row(row));
        let numerators = Vec::from_iter(rows.into_iter().map(element));
        let point = quotients(&*algebra, &numerators, &element(ring.derivative(&q))).ok()?;
        let value = plan.eval(&algebra, &Vec::from_iter(point.iter().map(|x| x.grid().clone())));
        let (reciprocal, norm) = ring.inverse_and_norm(value[0].row(0), &q).ok()?;
        let (terms, form) =
            (residue_terms(&*algebra, &point, &element(reciprocal)).ok()?, algebra.trace_form());
        let traces = terms.iter().map(|term| field.mul(&norm, &field.dot_rows(term.row(), &form)));
        Some([norm.clone()].into_iter().chain(traces).collect())
    };
    (0..range.len()).into_par_iter().map(at_point).collect()
}
