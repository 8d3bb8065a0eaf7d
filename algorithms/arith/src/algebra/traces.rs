//! Traces: sums over the zeros of `q`, which must not move.

use rayon::prelude::*;
use slp_core::Ring;

use super::{Algebra, Element};
use crate::field::Field;
use crate::grid::Grid;
use crate::poly::{Poly, Polynomials};
use crate::transform::{Frame, Radix};

impl<F: Field> Algebra<F> {
    /// For each row `g` of a grid, the traces of `g, g T, g T^2, …`.
    fn trace_forms(&self, mut forms: Grid<F::Elem>) -> Grid<F::Elem> {
        let (field, degree) = (self.field(), self.degree());
        let sums = Polynomials(field).power_sums(self.modulus(), 2 * degree - 1);
        // A middle product: it wraps around only onto terms that are not read.
        let width = sums.len().next_power_of_two();
        let frame = Frame::new(field, Radix::Series, 1, width, (degree as f64).log2());
        let sums = frame.forward_polynomial(&sums);
        forms.cells_mut().par_chunks_mut(degree).with_min_len((1 << 14) / degree + 1).for_each(
            |row| {
                let reversed = Vec::from_iter(row.iter().rev().cloned());
                frame.multiply_row(&reversed, &sums, degree - 1, row);
            },
        );
        forms
    }

    /// The series `Tr(u v)` for each `u` and `v`, to as many terms as the first `v` has rows.
    pub fn series_traces(
        &self,
        left: Vec<Grid<F::Elem>>,
        right: Vec<Grid<F::Elem>>,
    ) -> Vec<Vec<Poly<F>>> {
        let length = right[0].height();
        let left: Vec<_> = left.into_par_iter().map(|u| u.transposed()).collect();
        let right: Vec<_> =
            right.into_par_iter().map(|v| self.trace_forms(v).transposed()).collect();
        let [left, right] = [&left, &right].map(|grids| {
            Vec::from_iter(
                grids.iter().map(|grid| Vec::from_iter(grid.cells().chunks_exact(grid.width()))),
            )
        });
        Polynomials(self.field()).matrix_product(&left, &right, 0..length)
    }

    /// In `k[T]/(q)`: for each weight `w`, the traces of `w, w a, w a^2, …`, `count` of them.
    /// Baby steps and giant steps make that about `2 sqrt(count * weights)` products.
    pub fn power_traces(
        &self,
        a: &Element<F::Elem>,
        weights: &[Element<F::Elem>],
        count: usize,
    ) -> Vec<Poly<F>> {
        let stride = (count * weights.len()).isqrt().clamp(1, count);
        let (mut giant, mut babies) =
            (self.one(), Grid::filled(0, self.degree(), self.field().zero()));
        for _ in 0..stride {
            babies.append(giant.grid());
            giant = self.mul(&giant, a);
        }
        let traces = |weight: &Element<F::Elem>| {
            let (mut weight, mut giants) = (weight.clone(), weight.grid().clone());
            for _ in 1..count.div_ceil(stride) {
                weight = self.mul(&weight, &giant);
                giants.append(weight.grid());
            }
            let forms = self.trace_forms(giants);
            let mut traces = vec![self.field().zero(); count];
            // Each baby step is read once, while a few forms stay in cache.
            for (band, traces) in traces.chunks_mut(4 * stride).enumerate() {
                for baby in 0..stride {
                    for (form, trace) in traces.iter_mut().skip(baby).step_by(stride).enumerate() {
                        *trace =
                            self.field().dot_rows(babies.row(baby), forms.row(4 * band + form));
                    }
                }
            }
            traces
        };
        weights.par_iter().map(traces).collect()
    }
}
