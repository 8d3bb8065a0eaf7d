//! Evaluation and interpolation at the powers of one element, for the cost of a product each.
//!
//! Bluestein's identity `i k = C(i + k, 2) - C(i, 2) - C(k, 2)` turns both into convolutions. See
//! Bostan and Schost, *Polynomial evaluation and interpolation on special sets of points*.

use std::ops::Range;

use super::{Poly, Polynomials};
use crate::field::Field;
use crate::transform::{Frame, Radix};

/// The distinct points `1, r, r^2, …`.
#[derive(Debug)]
pub struct Progression<'a, F: Field> {
    field: &'a F,
    ratio: F::Elem,
    /// `r^C(k, 2)` for twice as many `k` as there are points, and the inverses of the first half.
    chirp: Vec<F::Elem>,
    inverse_chirp: Vec<F::Elem>,
    /// The monic polynomial that vanishes at the points, and the inverses of its slopes there.
    vanishing: Poly<F>,
    weights: Vec<F::Elem>,
}

fn powers<F: Field>(field: &F, base: &F::Elem, count: usize) -> Vec<F::Elem> {
    field.running_products(std::iter::repeat_n(base.clone(), count))
}

impl<'a, F: Field> Progression<'a, F> {
    /// So many points, at least one, unless the field is too small.
    #[inline(never)]
    pub fn new(field: &'a F, count: usize) -> Option<Self> {
        if *field.characteristic() <= (count + 1).into() {
            return None;
        }
        // The search ends at a generator of the units, if not before.
        (2..).find_map(|ratio| Self::with_ratio(field, field.small(ratio), count))
    }

    fn with_ratio(field: &'a F, ratio: F::Elem, count: usize) -> Option<Self> {
        let points = powers(field, &ratio, 2 * count + 1);
        // The analogues of the factorials: (r - 1) (r^2 - 1) … (r^k - 1).
        let differences = points[1..].iter().map(|x| field.sub(x, &field.one()));
        let factorials = field.running_products(differences.take(count + 1));
        let reciprocals = field.inverses(&factorials)?;
        let chirp = field.running_products(points);
        let inverse_chirp = field.running_products(powers(field, &field.inverse(&ratio)?, count));
        let signed = |k: usize, factors: [&F::Elem; 4]| {
            let sign = field.small(if k.is_multiple_of(2) { 1 } else { -1 });
            factors.into_iter().fold(sign, |product, factor| field.mul(&product, factor))
        };
        let coefficient = |k: usize| {
            signed(k, [&chirp[k], &factorials[count], &reciprocals[k], &reciprocals[count - k]])
        };
        let weight = |k: usize| {
            let last = count - 1;
            signed(k, [&chirp[k], &inverse_chirp[last], &reciprocals[k], &reciprocals[last - k]])
        };
        let vanishing = (0..=count).rev().map(coefficient).collect();
        let weights = (0..count).rev().map(weight).collect();
        Some(Self { field, ratio, chirp, inverse_chirp, vanishing, weights })
    }

    /// The `r`.
    pub fn ratio(&self) -> &F::Elem {
        &self.ratio
    }

    /// The values of some rows, which are no longer than the progression, at some of its points.
    #[inline(never)]
    pub fn values(&self, rows: &[&[F::Elem]], points: Range<usize>) -> Vec<Vec<F::Elem>> {
        let (field, count) = (self.field, points.len());
        let length = rows.iter().map(|row| row.len()).max().unwrap_or(0).max(1);
        let shifts = powers(field, &field.pow(&self.ratio, points.start as u64), length);
        let shifts =
            Vec::from_iter(shifts.iter().zip(&self.inverse_chirp).map(|(a, b)| field.mul(a, b)));
        // A middle product: it wraps around only onto terms that are not read.
        let width = length + count - 1;
        let frame =
            Frame::new(field, Radix::Series, 1, width.next_power_of_two(), (length as f64).log2());
        let chirp = frame.forward_polynomial(&self.chirp[..width]);
        let values = |row: &&[F::Elem]| {
            let mut values = vec![row.first().cloned().unwrap_or_else(|| field.zero()); count];
            if row.len() > 1 {
                let terms = row.iter().zip(&shifts).rev().map(|(a, b)| field.mul(a, b));
                frame.multiply_row(&Vec::from_iter(terms), &chirp, row.len() - 1, &mut values);
                field.multiply_rows(&mut values, &self.inverse_chirp);
            }
            values
        };
        rows.iter().map(values).collect()
    }

    /// The polynomial of the least degree that has these values at all the points.
    #[inline(never)]
    pub fn interpolate(&self, mut values: Vec<F::Elem>) -> Poly<F> {
        let ring = Polynomials(self.field);
        self.field.multiply_rows(&mut values, &self.weights);
        let traces = self.values(&[&values], 0..values.len());
        ring.trimmed(ring.trace_numerator(&traces[0], &self.vanishing))
    }
}
