//! From the line into a plane: Newton's iteration in `t`, on factors and on zeros.

use slp_arith::{Algebra, Element, Field, Grid, Radix};
use slp_core::Ring;
use slp_run::{Error, Result};

use crate::plane::derivative;

/// The monic factor of a polynomial that is `q` at `t = 0`, where `q` divides it just once. The
/// result is cut off where a true factor ends, at the degree of `q`.
pub(crate) fn lifted_factor<F: Field>(
    field: &F,
    plane: &Grid<F::Elem>,
    q: &[F::Elem],
) -> Result<Grid<F::Elem>> {
    let degree = q.len() - 1;
    let zero = field.zero();
    let slope = derivative(field, plane, 1);
    let mut factor = Grid::from_row(q.to_vec());
    let first = Algebra::new(field, q);
    let mut inverse =
        first.inverse(&first.polynomial(slope.row(0))).ok_or(Error::UNLUCKY)?.into_grid();
    while factor.height() <= degree {
        let rows = 0..2 * factor.height();
        factor = factor.rows(rows.clone(), &zero);
        let ring = Algebra::moving(field, Radix::Series, factor.clone(), 0.0);
        let shift = ring.neg(&ring.element(&factor));
        let remainder = |a: &Grid<F::Elem>| {
            let block = |start| ring.element(&a.window(rows.clone(), start..start + degree, &zero));
            let blocks = (0..a.width()).step_by(degree).rev().map(block);
            blocks.reduce(|upper, block| ring.add(&ring.mul(&upper, &shift), &block))
        };
        let [value, slope] = [plane, &slope].map(|a| remainder(a).expect("it has a column"));
        let improved = improved(&ring, &ring.element(&inverse), &slope);
        let step = ring.mul(&ring.mul(&value, &improved), &ring.element(&ring.derivative(&factor)));
        for row in rows {
            field.add_scaled(
                &mut factor.row_mut(row)[..degree],
                [(step.grid().row(row), &field.one())],
            );
        }
        inverse = improved.into_grid();
    }
    factor.truncate(degree + 1);
    Ok(factor)
}

/// The memory of [`lifted_factor`], whose last step holds about a dozen series.
pub(crate) fn lifted_factor_bytes<F: Field>(field: &F, q: &[F::Elem]) -> f64 {
    12.0 * Algebra::fixed(field, q, q.len().next_power_of_two(), 0.0).element_bytes()
}

/// An inverse of `a` with twice as many correct terms.
fn improved<R: Ring>(ring: &R, inverse: &R::Elem, a: &R::Elem) -> R::Elem {
    ring.mul(inverse, &ring.sub(&ring.small(2), &ring.mul(a, inverse)))
}

/// Series over `k[y]/(q)`, at each precision that doubling passes.
pub(crate) struct Branches<F: Field>(Vec<Algebra<F>>);

impl<F: Field> Branches<F> {
    /// For at least so many terms.
    pub fn new(field: &F, q: &[F::Elem], terms: usize) -> Self {
        let levels = 0..=terms.next_power_of_two().ilog2();
        Self(levels.map(|level| Algebra::fixed(field, q, 1 << level, 0.0)).collect())
    }

    /// The memory of [`Branches::powers`] for a polynomial of this degree: the powers and the
    /// columns in [`value`], and a few series for Newton's step.
    pub fn bytes(&self, degree: usize) -> f64 {
        (2 * (degree + 1).isqrt() + 8) as f64 * self.0[self.0.len() - 1].element_bytes()
    }

    /// The powers `1, y(t), y(t)^2, …` of the zero of a polynomial that starts at the zeros of `q`.
    pub fn powers(
        &self,
        plane: &Grid<F::Elem>,
    ) -> Result<impl Iterator<Item = Element<F::Elem>> + use<'_, F>> {
        let first = &self.0[0];
        let field = self.0[0].field();
        let slope = derivative(field, plane, 1);
        let mut root = first.polynomial(&[field.zero(), field.one()]);
        let mut inverse = first.inverse(&first.polynomial(slope.row(0))).ok_or(Error::UNLUCKY)?;
        for (old, new) in self.0.iter().zip(&self.0[1..]) {
            inverse = improved(old, &old.element(inverse.grid()), &value(old, &slope, &root));
            root = new.element(root.grid());
            root =
                new.sub(&root, &new.mul(&value(new, plane, &root), &new.element(inverse.grid())));
        }
        let ring = &self.0[self.0.len() - 1];
        let mut power = None;
        Ok(std::iter::repeat_with(move || {
            let next = power.as_ref().map_or_else(|| ring.one(), |power| ring.mul(power, &root));
            power.insert(next).clone()
        }))
    }
}

/// A polynomial in `t` and `y` at a series `y`, by Paterson and Stockmeyer's method.
fn value<F: Field>(
    ring: &Algebra<F>,
    plane: &Grid<F::Elem>,
    y: &Element<F::Elem>,
) -> Element<F::Elem> {
    let stride = plane.width().isqrt();
    let zero = ring.field().zero();
    let mut powers = vec![ring.one()];
    (0..stride).for_each(|k| powers.push(ring.mul(&powers[k], y)));
    (0..plane.width()).step_by(stride).rev().fold(ring.zero(), |upper, start| {
        let column = |k| ring.element(&plane.window(0..ring.frame().height(), k..k + 1, &zero));
        let columns = Vec::from_iter((start..start + stride).map(column).chain([upper]));
        ring.dot(columns.iter().zip(&powers))
    })
}
