//! The transforms of `q` and of its reciprocal, which are kept for Barrett's reduction.

use crate::field::Field;
use crate::grid::Grid;
use crate::kernel::TILE;
use crate::poly::Polynomials;
use crate::transform::{Frame, Radix, Spectrum};

#[derive(Debug)]
pub(super) struct Reducer<F: Field> {
    /// `T^(product width - 1) / q`, rounded down.
    pub reciprocal: Spectrum,
    /// `q`, negated if it moves.
    pub modulus: Spectrum,
    /// If `q` has one row, each row is reduced alone: the frames of the two spectra.
    pub row_frames: Option<[Frame<F>; 2]>,
}

/// Rows that one reduction after another may use.
pub(super) struct Workspace<E> {
    pub quotient: Vec<E>,
    multiple: Vec<E>,
}

impl<E: Clone> Workspace<E> {
    pub(super) fn new(field: &impl Field<Elem = E>, degree: usize) -> Self {
        let zeros = |length| vec![field.zero(); length];
        Self { quotient: zeros(quotient_width(degree)), multiple: zeros(degree) }
    }
}

/// The quotient's length. For degree 1 there is room to reduce `T` itself.
pub(super) fn quotient_width(degree: usize) -> usize {
    (degree - 1).max(1)
}

pub(super) fn product_width(degree: usize) -> usize {
    degree + quotient_width(degree)
}

/// The remainder is known modulo `T^period - 1`, which halves the second product. No frame is
/// narrower than a tile.
fn period(degree: usize) -> usize {
    degree.next_power_of_two().max(TILE)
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

    /// Writes the remainder of a product by a `q` of one row.
    pub(super) fn reduce_row(
        &self,
        product: &[F::Elem],
        remainder: &mut [F::Elem],
        Workspace { quotient, multiple }: &mut Workspace<F::Elem>,
    ) {
        let [wide, cyclic] = self.row_frames.as_ref().expect("q has one row");
        let (field, degree) = (wide.field(), remainder.len());
        remainder.clone_from_slice(&product[..degree]);
        if product[degree..].iter().all(|cell| field.is_zero(cell)) {
            return;
        }
        wide.multiply_row(&product[degree..], &self.reciprocal, quotient.len() - 1, quotient);
        cyclic.multiply_row(quotient, &self.modulus, 0, multiple);
        let (one, minus_one) = (field.one(), field.small(-1));
        let wrapped = product.get(period(degree)..).unwrap_or_default();
        let (low, high) = remainder.split_at_mut(wrapped.len());
        field.add_scaled(low, [(multiple, &minus_one), (wrapped, &one)]);
        field.add_scaled(high, [(&multiple[wrapped.len()..], &minus_one)]);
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
