//! Evaluation and interpolation at the powers of one element, by Bluestein's chirp.

use std::ops::Range;

use super::{Poly, Polynomials};
use crate::field::Field;
use crate::grid::Grid;
use crate::transform::{Frame, Radix};

/// The distinct points `1, r, r^2, …`.
#[derive(Debug)]
pub struct Geometric<F: Field> {
    field: F,
    points: Poly<F>,
    /// `r^(k(k-1)/2)`, for `k` up to twice the number of points: `ik` is a difference of three.
    chirp: Poly<F>,
    inverse_chirp: Poly<F>,
}

impl<F: Field> Geometric<F> {
    /// The first `count` powers of `ratio`, if they are distinct and nonzero.
    pub fn new(field: &F, ratio: &F::Elem, count: usize) -> Option<Self> {
        let powers = std::iter::successors(Some(field.one()), |x| Some(field.mul(x, ratio)));
        let mut points = Vec::from_iter(powers.take(2 * count));
        let mut chirp = vec![field.one()];
        for (index, point) in points.iter().enumerate() {
            chirp.push(field.mul(&chirp[index], point));
        }
        points.truncate(count);
        let inverse_chirp = field.inverses(&chirp[..=count.max(2)])?;
        (!points[1..].contains(&field.one())).then(|| Self {
            field: field.clone(),
            points,
            chirp,
            inverse_chirp,
        })
    }

    /// The points.
    pub fn points(&self) -> &[F::Elem] {
        &self.points
    }

    /// A function that evaluates a row of `length` coefficients, no more than there are points,
    /// at a range of the points.
    pub fn evaluator(
        &self,
        length: usize,
        range: Range<usize>,
    ) -> impl Fn(&[F::Elem]) -> Poly<F> + Sync {
        let field = &self.field;
        let window = &self.chirp[range.start..range.end + length - 1];
        // The product wraps around, but only onto terms that are not read.
        let width = window.len().next_power_of_two();
        let frame = Frame::new(field, Radix::Series, 1, width, (length as f64).log2());
        let window = frame.forward(&Grid::from_row(window.to_vec()));
        move |row| {
            let unchirp = |(value, factor)| field.mul(value, factor);
            let scaled =
                Vec::from_iter(row[..length].iter().zip(&self.inverse_chirp).map(unchirp).rev());
            let mut values = vec![field.zero(); range.len()];
            frame.multiply_row(&scaled, &window, length - 1, &mut values);
            let factors = &self.inverse_chirp[range.clone()];
            values.iter().zip(factors).map(|(value, factor)| field.mul(value, factor)).collect()
        }
    }

    /// A function from values at the first `count` points to the polynomial of lower degree.
    pub fn interpolator(&self, count: usize) -> impl Fn(&[F::Elem]) -> Poly<F> + Sync {
        let (field, ring) = (&self.field, Polynomials(&self.field));
        let factors = self.points[..count].iter().map(|x| vec![field.neg(x), field.one()]);
        let mut vanishing = ring.product_of(factors.collect());
        let evaluate = self.evaluator(count, 0..count);
        let weights =
            field.inverses(&evaluate(&ring.derivative(&vanishing))).expect("distinct points");
        vanishing.reverse();
        // Lagrange's formula: the expansion of Σ c_i / (T - r^i) at infinity is an evaluation too.
        move |values| {
            let residues =
                Vec::from_iter(values.iter().zip(&weights).map(|(y, w)| field.mul(y, w)));
            let mut row = ring.product_low(&evaluate(&residues), &vanishing, count);
            row.reverse();
            ring.trimmed(row)
        }
    }
}
