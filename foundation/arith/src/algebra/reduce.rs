//! Barrett's reduction modulo `q`.

use super::Algebra;
use super::reducer::{Workspace, product_width, quotient_width};
use crate::field::Field;
use crate::grid::Grid;
use crate::parallel::parallel_map;
use crate::transform::{Carry, Radix, Spectrum};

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

    /// Divides one block of a sum of products by `q`. The carry is fit for the next block only if
    /// `continued`; see [`Frame::inverse_block`](crate::Frame::inverse_block).
    #[inline(never)]
    pub fn reduce(
        &self,
        sum: Spectrum,
        previous: Option<&Spectrum>,
        carry: &mut Carry,
        continued: bool,
    ) -> Reduction<F::Elem> {
        let (frame, degree) = (&self.frame, self.degree());
        if !self.is_moving() {
            let product = frame.inverse_block(&sum, previous, carry, 0..product_width(degree));
            return Reduction { remainder: self.reduce_rows(&product), quotient: None, sum };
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

    /// In `k[T]/(q)`: the quotient and the remainder of a row as long as a product.
    pub fn divide(&self, product: &[F::Elem]) -> (Vec<F::Elem>, Vec<F::Elem>) {
        let mut workspace = Workspace::new(self.field(), self.degree());
        let mut remainder = self.blank().into_cells();
        self.reducer.reduce_row(product, &mut remainder, &mut workspace);
        (workspace.quotient, remainder)
    }

    fn reduce_rows(&self, product: &Grid<F::Elem>) -> Grid<F::Elem> {
        let (mut remainder, degree, band) = (self.blank(), self.degree(), self.frame.row_grain());
        let bands = remainder.cells_mut().chunks_mut(band * degree).zip((0..).step_by(band));
        parallel_map(bands, 1, |(rows, first)| {
            let mut workspace = Workspace::new(self.field(), degree);
            for (row, index) in rows.chunks_exact_mut(degree).zip(first..) {
                self.reducer.reduce_row(product.row(index), row, &mut workspace);
            }
        });
        remainder
    }
}
