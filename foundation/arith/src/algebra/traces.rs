//! Traces: sums over the zeros of `q`, which must not move.

use slp_core::Ring;

use super::{Algebra, Element};
use crate::field::Field;
use crate::grid::Grid;
use crate::parallel::parallel_map;
use crate::poly::{Poly, Polynomials};
use crate::transform::{Frame, Radix};

/// The most cells that the baby steps of [`Algebra::power_traces`] may fill: 256 MiB of words.
const BABY_CELLS: usize = 1 << 25;

impl<F: Field> Algebra<F> {
    /// A function that replaces a row `g` by the traces of `g, g T, g T^2, …`. The trace of `g a`
    /// is then a dot product with `a`.
    fn trace_form(&self) -> impl Fn(&mut [F::Elem]) + Sync {
        let (field, degree) = (self.field(), self.degree());
        let sums = Polynomials(field).power_sums(self.modulus(), 2 * degree - 1);
        // A middle product: it wraps around only onto terms that are not read.
        let frame = Frame::new(
            field,
            Radix::Series,
            1,
            sums.len().next_power_of_two(),
            (degree as f64).log2(),
        );
        let sums = frame.forward_polynomial(&sums);
        move |row| {
            frame.multiply_row(&Vec::from_iter(row.iter().rev().cloned()), &sums, degree - 1, row)
        }
    }

    /// The series `Tr(u v)` for each `u` and `v`, to as many terms as the first `v` has rows.
    #[inline(never)]
    pub fn series_traces(
        &self,
        left: Vec<Grid<F::Elem>>,
        right: Vec<Grid<F::Elem>>,
    ) -> Vec<Vec<Poly<F>>> {
        let (length, trace_form) = (right[0].height(), self.trace_form());
        let grain = self.frame.grain().div_ceil(length);
        let left = parallel_map(left, grain, |u| u.transposed());
        let right = parallel_map(right, grain, |mut v| {
            v.cells_mut().chunks_exact_mut(self.degree()).for_each(&trace_form);
            v.transposed()
        });
        let [left, right] = [&left, &right].map(|grids| {
            Vec::from_iter(
                grids.iter().map(|grid| Vec::from_iter(grid.cells().chunks_exact(grid.width()))),
            )
        });
        Polynomials(self.field()).matrix_product(&left, &right, 0..length)
    }

    /// In `k[T]/(q)`: for each weight `w`, the traces of `w, w a, w a^2, …`, `count` of them.
    /// Baby steps and giant steps make that about `2 sqrt(count * weights)` products.
    #[inline(never)]
    pub fn power_traces(
        &self,
        a: &Element<F::Elem>,
        weights: &[Element<F::Elem>],
        count: usize,
    ) -> Vec<Poly<F>> {
        // The dot products go piece by piece, so that those of a band of forms stay in cache:
        // they take 256 KiB of words.
        const BAND: usize = 32;
        const PIECE: usize = 1024;
        let (field, degree, trace_form) = (self.field(), self.degree(), self.trace_form());
        let stride = (count * weights.len()).isqrt().min(BABY_CELLS / degree).clamp(1, count);
        let (mut giant, mut babies) = (self.one(), Grid::filled(0, degree, field.zero()));
        for _ in 0..stride {
            babies.append(giant.grid());
            giant = self.mul(&giant, a);
        }
        parallel_map(weights, self.frame.grain().div_ceil(stride), |weight| {
            let (mut weight, mut traces) = (weight.clone(), vec![field.zero(); count]);
            for traces in traces.chunks_mut(BAND * stride) {
                let forms = Vec::from_iter(traces.chunks(stride).map(|_| {
                    let mut form = weight.row().to_vec();
                    trace_form(&mut form);
                    weight = self.mul(&weight, &giant);
                    form
                }));
                for start in (0..degree).step_by(PIECE) {
                    for baby in 0..stride {
                        let piece = &babies.row(baby)[start..degree.min(start + PIECE)];
                        for (form, trace) in
                            forms.iter().zip(traces.iter_mut().skip(baby).step_by(stride))
                        {
                            *trace = field.add(trace, &field.dot_rows(piece, &form[start..]));
                        }
                    }
                }
            }
            traces
        })
    }
}
