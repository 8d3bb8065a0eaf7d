//! The lifted curve, as series at the points of the fibre.

use slp_arith::{Algebra, Field, Grid, Polynomials};
use slp_lifting::{Lifter, Motion, Start};
use slp_run::{Context, Error, Result};

use super::setting::Cut;
use crate::kernels::logarithmic_derivative;

pub(super) struct Curve<'a, F: Field> {
    cut: &'a Cut<'a, F>,
    /// Follows the fibre along `t`, and observes the cutting equation `f`.
    lifter: Lifter<F>,
    t: [Grid<F::Elem>; 1],
}

impl<'a, F: Field> Curve<'a, F> {
    pub(super) fn new(cut: &'a Cut<'a, F>, context: &mut Context) -> Result<Self> {
        let (field, index) = (cut.field(), cut.curve.len());
        let form = &cut.coordinates.forms[index];
        let offset = field.dot_rows(form, &cut.coordinates.base);
        let start = Start {
            field,
            tape: &cut.equations.curve_tape(cut.curve, form, &offset, cut.by),
            equation_count: index + 1,
            q: &cut.fibre.q,
            point: &cut.fibre.coordinates,
            directions: &cut.coordinates.directions[..=index],
            motion: Motion::Fixed,
        };
        let mut t = [Grid::filled(2, 1, field.zero())];
        t[0].row_mut(1)[0] = field.one();
        let lifter = Lifter::new(start, &t, context)?.ok_or(Error::UNLUCKY)?;
        Ok(Self { cut, lifter, t })
    }

    pub(super) fn lifter(&self) -> &Lifter<F> {
        &self.lifter
    }

    pub(super) fn lift(&mut self, precision: usize, context: &Context) -> Result<()> {
        self.lifter.expect(precision);
        while self.lifter.precision() < precision {
            self.cut.step.report(self.lifter.precision(), context)?;
            self.lifter.advance(&self.t, context)?;
        }
        self.lifter.release();
        Ok(())
    }

    /// The coordinates before `t`.
    pub(super) fn coordinates(&self, precision: usize) -> Vec<Grid<F::Elem>> {
        let (field, cut) = (self.cut.field(), self.cut);
        let coordinate = |form: &Vec<F::Elem>| {
            let mut y = Grid::filled(precision, cut.fibre.degree(), field.zero());
            y.cells_mut()[0] = field.neg(&field.dot_rows(form, &cut.coordinates.base));
            for (x, factor) in
                self.lifter.point().iter().zip(form).filter(|term| !field.is_zero(term.1))
            {
                field.add_scaled(y.cells_mut(), [(x.cells(), factor)]);
            }
            y
        };
        cut.coordinates.forms[..cut.curve.len()].iter().map(coordinate).collect()
    }

    pub(super) fn value(&self) -> &Grid<F::Elem> {
        &self.lifter.observed()[0]
    }

    /// `t f' / f`, by lifting its equation.
    pub(super) fn logarithmic_derivative(
        &self,
        algebra: &Algebra<F>,
        precision: usize,
        context: &mut Context,
    ) -> Result<Grid<F::Elem>> {
        let (field, equation) = (algebra.field(), logarithmic_derivative::circuit());
        let mut value = [0; 2].map(|_| self.value().rows(0..precision, &field.zero()));
        for index in 0..precision {
            let slope = Polynomials(field).scaled(value[0].row(index), &field.small(index as i64));
            value[1].row_mut(index).clone_from_slice(&slope);
        }
        let start = Start {
            field,
            tape: equation.tape(),
            equation_count: 1,
            q: algebra.modulus(),
            point: &[Vec::new()],
            directions: &[vec![field.one()]],
            motion: Motion::Fixed,
        };
        let mut divider = Lifter::new(start, &value, context)?.ok_or(Error::UNLUCKY)?;
        divider.expect(precision);
        while divider.precision() < precision {
            divider.advance(&value, context)?;
        }
        Ok(divider.point()[0].rows(0..precision, &field.zero()))
    }
}
