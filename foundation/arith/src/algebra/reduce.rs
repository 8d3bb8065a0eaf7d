//! Barrett's reduction modulo `q`, with the transforms of `q` and of its reciprocal kept.

use super::Algebra;
use crate::field::Field;
use crate::grid::Grid;
use crate::poly::Polynomials;
use crate::transform::{Carry, Frame, Radix, Spectrum};

#[derive(Debug)]
pub(super) struct Reducer<F: Field> {
    /// `T^(product width - 1) / q`, rounded down.
    reciprocal: Spectrum,
    /// `q`, negated if it moves.
    modulus: Spectrum,
    /// If `q` has one row, each row is reduced alone: the frames of the two spectra.
    row_frames: Option<[Frame<F>; 2]>,
}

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

/// The quotient's length. For degree 1 there is room to reduce `T` itself.
fn quotient_width(degree: usize) -> usize {
    (degree - 1).max(1)
}

pub(super) fn product_width(degree: usize) -> usize {
    degree + quotient_width(degree)
}

/// The remainder is known modulo `T^period - 1`, which halves the second product.
fn period(degree: usize) -> usize {
    degree.next_power_of_two().max(16)
}

impl<F: Field> Reducer<F> {
    pub(super) fn by_rows(field: &F, q: &[F::Elem]) -> Self {
        let (degree, reversed) = (q.len() - 1, Vec::from_iter(q.iter().rev().cloned()));
        let series = Polynomials(field).series_inverse(&reversed, quotient_width(degree));
        let reciprocal = Grid::from_row(series.expect("monic")).mirrored();
        let mut folded = q.to_vec();
        if degree == period(degree) {
            folded[0] = field.add(&folded[0], &field.one());
            folded.pop();
        }
        let bits = (q.len() as f64).log2();
        let frames = [product_width(degree), period(degree)]
            .map(|width| Frame::new(field, Radix::Series, 1, width, bits));
        Self {
            reciprocal: frames[0].forward(&reciprocal),
            modulus: frames[1].forward(&Grid::from_row(folded)),
            row_frames: Some(frames),
        }
    }

    pub(super) fn by_blocks(frame: &Frame<F>, q: &Grid<F::Elem>) -> Self {
        let (field, height, length) =
            (frame.field(), frame.height(), quotient_width(q.width() - 1));
        let (zero, reversed) = (field.zero(), q.clone().mirrored());
        let mut series = reversed.window(0..height, 0..1, &zero);
        for halvings in (0..length.next_power_of_two().ilog2()).rev() {
            let (known, wanted) = (series.width(), length.div_ceil(1 << halvings));
            let bits = ((height * known) as f64).log2();
            let step = Frame::new(field, frame.radix(), height, known + wanted, bits);
            let inverse = step.forward(&series);
            let head = step.forward(&reversed.window(0..height, 0..wanted, &zero));
            let error = step.forward(&step.inverse(&step.product(head, &inverse), known..wanted));
            let tail = step.product(step.negated(error), &inverse);
            let tail = step.inverse(&tail, 0..wanted - known);
            series = series.window(0..height, 0..wanted, &zero);
            (0..height)
                .for_each(|row| series.row_mut(row)[known..].clone_from_slice(tail.row(row)));
        }
        Self {
            reciprocal: frame.forward(&series.mirrored()),
            modulus: frame.negated(frame.forward(q)),
            row_frames: None,
        }
    }
}

impl<F: Field> Algebra<F> {
    /// Whether `q` has rows of its own, so that a longer product needs each block's quotient.
    pub fn is_moving(&self) -> bool {
        self.reducer.row_frames.is_none()
    }

    /// Divides one block of a sum of products by `q`; see [`Frame::inverse_block`]. The carry is
    /// fit for the next block only if `continued`.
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
