//! Traces: sums over the zeros of `q`, which must not move.

use rayon::prelude::*;
use slp_core::Ring;

use super::{Algebra, Element};
use crate::field::Field;
use crate::grid::Grid;
use crate::poly::{Poly, Polynomials};
use crate::transform::{Frame, Radix, Spectrum};

impl<F: Field> Algebra<F> {
    /// The traces of `1, T, T^2, …`: the trace of a row is its dot product with them.
    pub fn trace_form(&self) -> Poly<F> {
        Polynomials(self.field()).power_sums(self.modulus(), self.degree())
    }

    /// For each row `g` of a grid, the traces of `g, g T, g T^2, …`.
    pub fn trace_forms(&self, grid: &Grid<F::Elem>) -> Grid<F::Elem> {
        let (field, degree) = (self.field(), self.degree());
        let sums = Polynomials(field).power_sums(self.modulus(), 2 * degree - 1);
        // A middle product: it wraps around only onto terms that are not read.
        let width = sums.len().next_power_of_two();
        let frame = Frame::new(field, Radix::Series, 1, width, (degree as f64).log2());
        let sums = frame.forward(&Grid::from_row(sums));
        let mut forms = grid.clone();
        forms.cells_mut().par_chunks_mut(degree).with_min_len((1 << 14) / degree + 1).for_each(
            |row| {
                let reversed = Vec::from_iter(row.iter().rev().cloned());
                frame.multiply_row(&reversed, &sums, degree - 1, row);
            },
        );
        forms
    }

    /// The series `Tr(x g)` for each series `x`, to as many terms as `g` has rows.
    pub fn series_traces(&self, series: &[Grid<F::Elem>], g: &Grid<F::Elem>) -> Vec<Poly<F>> {
        const BAND: usize = 16;
        let (field, length, forms) = (self.field(), g.height(), self.trace_forms(g));
        let bits = ((length * self.degree()) as f64).log2();
        let frame = Frame::new(field, Radix::Series, 1, 2 * length - 1, bits);
        let transform_band = |grid: &Grid<F::Elem>, start: usize| -> Vec<Spectrum> {
            let band =
                grid.window(0..length, start..self.degree().min(start + BAND), &field.zero());
            (0..band.width())
                .map(|column| frame.forward(&Grid::from_row(band.column(column))))
                .collect()
        };
        let band_sums = |sums: Vec<Spectrum>, start: usize| -> Vec<Spectrum> {
            let forms = transform_band(&forms, start);
            let add = |(index, x)| {
                frame.sum_of_products(sums.get(index), transform_band(x, start).iter().zip(&forms))
            };
            series.iter().enumerate().map(add).collect()
        };
        let ring = Polynomials(field);
        let parts = (0..self.degree())
            .into_par_iter()
            .step_by(BAND)
            .with_min_len(8)
            .fold(Vec::new, band_sums);
        let parts = parts.map(|sums| {
            Vec::from_iter(sums.iter().map(|sum| frame.inverse(sum, 0..length).into_cells()))
        });
        let add = |a: Vec<Poly<F>>, b: Vec<Poly<F>>| {
            a.iter().zip(&b).map(|(a, b)| ring.add(a, b)).collect()
        };
        parts.reduce(|| vec![Vec::new(); series.len()], add)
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
            let forms = self.trace_forms(&giants);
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
