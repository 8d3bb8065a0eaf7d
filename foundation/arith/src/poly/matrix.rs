//! Products of polynomial matrices, with each entry transformed once.

use std::ops::Range;

use super::{Poly, Polynomials};
use crate::field::Field;
use crate::parallel::parallel_map;
use crate::transform::{Frame, Radix, Source, Spectrum, Sums, Weight};

/// The factors of so many rows and columns, and so many terms of their sums, stay in cache.
const SIDE: usize = 16;
const DEPTH: usize = 32;

impl<F: Field> Polynomials<'_, F> {
    /// Some coefficients of the dot product of each row with each column. Entries are any rows.
    #[inline(never)]
    pub fn matrix_product(
        &self,
        rows: &[Vec<&[F::Elem]>],
        columns: &[Vec<&[F::Elem]>],
        wanted: Range<usize>,
    ) -> Vec<Vec<Poly<F>>> {
        let longest = |lists: &[Vec<&[F::Elem]>]| {
            lists.iter().flatten().map(|entry| entry.len()).max().unwrap_or(0).max(1)
        };
        let (inner, short, long) = (
            rows[0].len(),
            longest(rows).min(longest(columns)),
            longest(rows).max(longest(columns)),
        );
        // A cyclic product will do if it wraps around only below the wanted terms.
        let full = (short + long - 1).max(wanted.end);
        let cyclic = (full - wanted.start).max(wanted.end).max(long).next_power_of_two();
        let frame =
            Frame::new(self.0, Radix::Series, 1, full.min(cyclic), ((short * inner) as f64).log2());
        let (weights, grain) = (frame.weights(&[]), frame.grain().div_ceil(inner));

        let corners = (0..rows.len())
            .step_by(SIDE)
            .flat_map(|i| (0..columns.len()).step_by(SIDE).map(move |j| (i, j)));
        let mut blocks = Vec::from_iter(corners.map(|corner| (corner, Vec::new())));
        for start in (0..inner).step_by(DEPTH) {
            let transform = |list: &Vec<&[F::Elem]>| -> Vec<Option<Spectrum>> {
                let entries = list[start..].iter().take(DEPTH);
                entries
                    .map(|entry| (!entry.is_empty()).then(|| frame.forward_polynomial(entry)))
                    .collect()
            };
            let [left, right] = [rows, columns].map(|lists| parallel_map(lists, grain, transform));
            parallel_map(&mut blocks, grain, |((i, j), totals)| {
                let mut sums = Sums::default();
                let [left, right] =
                    [&left[*i..], &right[*j..]].map(|lists| sources(&mut sums, lists));
                let mut earlier = totals.iter();
                for (row, column) in
                    left.iter().flat_map(|row| right.iter().map(move |column| (row, column)))
                {
                    let products =
                        sums.group(row.iter().zip(column).filter_map(|(a, b)| a.zip(*b)));
                    let terms =
                        products.into_iter().chain(earlier.next().map(|total| sums.earlier(total)));
                    sums.output(terms.map(|term| (term, Weight::ONE)).collect());
                }
                *totals = sums.evaluate(&frame, &weights);
            });
        }
        let mut product = vec![Vec::new(); rows.len()];
        for ((i, j), totals) in blocks {
            let entries = parallel_map(totals, frame.grain(), |total| {
                frame.inverse(&total, wanted.clone()).into_cells()
            });
            for (index, entry) in entries.into_iter().enumerate() {
                product[i + index / SIDE.min(columns.len() - j)].push(self.trimmed(entry));
            }
        }
        product
    }
}

fn sources<'a>(
    sums: &mut Sums<'a>,
    lists: &'a [Vec<Option<Spectrum>>],
) -> Vec<Vec<Option<Source>>> {
    let list = |list: &'a Vec<Option<Spectrum>>| {
        list.iter().map(|entry| entry.as_ref().map(|entry| sums.source(entry))).collect()
    };
    lists.iter().take(SIDE).map(list).collect()
}
