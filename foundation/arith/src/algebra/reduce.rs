//! Barrett's reduction modulo `q`.

use super::Algebra;
use super::reducer::{period, product_width, quotient_width};
use crate::field::Field;
use crate::grid::Grid;
use crate::transform::{Carry, Frame, Radix, Spectrum};

/// One block of rows of a sum of products, divided by `q`.
#[derive(Debug)]
pub struct Reduction<E> {
    /// The rows of the remainder.
    pub remainder: Grid<E>,
    /// The rows of the quotient, if `q` moves.
    pub quotient: Option<Spectrum>,
    /// What the next block takes as its `previous` sum.
    pub sum: Spectrum,
}

impl<F: Field> Algebra<F> {
    /// Whether `q` has rows of its own, so that a longer product needs each block's quotient.
    pub fn is_moving(&self) -> bool {
        self.reducer.row_frames.is_none()
    }

    /// Divides one block of a sum of products by `q`; see [`Frame::inverse_block`]. The carry is
    /// fit for the next block only if `continued`.
    #[inline(never)]
    pub fn reduce(
        &self,
        sum: Spectrum,
        previous: Option<&Spectrum>,
        carry: &mut Carry,
        continued: bool,
    ) -> Reduction<F::Elem> {
        let (frame, degree) = (&self.frame, self.degree());
        if let Some(frames) = &self.reducer.row_frames {
            let product = frame.inverse_block(&sum, previous, carry, 0..product_width(degree));
            return Reduction {
                remainder: self.reduce_rows(frames, &product),
                quotient: None,
                sum,
            };
        }
        let (quotient, sum) = self.subtract_quotient(&sum, previous, carry);
        let width =
            if continued && frame.radix() == Radix::Prime { product_width(degree) } else { degree };
        let mut remainder = frame.inverse_block(&sum, previous, carry, 0..width);
        if width > degree {
            remainder = remainder.window(0..frame.height(), 0..degree, &self.field().zero());
        }
        Reduction { remainder, quotient: Some(quotient), sum }
    }

    /// For a moving `q`: the block's quotient, and the sum less that multiple of `q`.
    fn subtract_quotient(
        &self,
        sum: &Spectrum,
        previous: Option<&Spectrum>,
        carry: &Carry,
    ) -> (Spectrum, Spectrum) {
        let (frame, degree) = (&self.frame, self.degree());
        let length = quotient_width(degree);
        let top = frame.inverse_block(sum, previous, &mut carry.clone(), degree..degree + length);
        let estimate = frame.product(frame.forward(&top), &self.reducer.reciprocal);
        let quotient = frame.forward(&frame.inverse(&estimate, length - 1..2 * length - 1));
        let rest = frame.sum_of_products(Some(sum), [(&quotient, &self.reducer.modulus)]);
        (quotient, rest)
    }

    fn reduce_rows(
        &self,
        [wide, cyclic]: &[Frame<F>; 2],
        product: &Grid<F::Elem>,
    ) -> Grid<F::Elem> {
        let (field, degree) = (self.field(), self.degree());
        let (length, period) = (quotient_width(degree), period(degree));
        let mut remainder = product.window(0..product.height(), 0..degree, &field.zero());
        let (mut quotient, mut multiple) = (vec![field.zero(); length], vec![field.zero(); degree]);
        let (one, minus_one) = (field.one(), field.small(-1));
        for index in 0..product.height() {
            let (row, rest) = (product.row(index), remainder.row_mut(index));
            if row[degree..].iter().all(|cell| field.is_zero(cell)) {
                continue;
            }
            wide.multiply_row(&row[degree..], &self.reducer.reciprocal, length - 1, &mut quotient);
            cyclic.multiply_row(&quotient, &self.reducer.modulus, 0, &mut multiple);
            let wrapped = row.get(period..).unwrap_or_default();
            let (low, high) = rest.split_at_mut(wrapped.len());
            field.add_scaled(low, [(&multiple, &minus_one), (wrapped, &one)]);
            field.add_scaled(high, [(&multiple[wrapped.len()..], &minus_one)]);
        }
        remainder
    }
}
