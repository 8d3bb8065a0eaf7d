//! The recurrence of a matrix of rational series, found from few of their terms.
//!
//! If an `m × n` matrix has `D` poles, each with a residue of rank 1, then about `D/m + D/n` terms
//! determine it, where a single entry needs `2D`. The recurrence is part of a minimal approximant
//! basis, computed as in Giorgi, Jeannerod and Villard, *On the complexity of polynomial matrix
//! computations*.

use super::{Poly, Polynomials};
use crate::echelon::Echelon;
use crate::field::Field;
use crate::parallel::parallel_map;
use crate::transform::{Frame, Radix, Spectrum};

/// So many vectors are continued at a time. A rough choice, like [`DEEP`], that affects only time.
const RUN: usize = 48;
/// Without transforms, so few keep the factors that a run needs in cache.
const SHORT_RUN: usize = 12;
/// From this depth on, a recurrence is applied by transforms.
const DEEP: usize = 2 * RUN;

type Matrix<F> = Vec<Vec<Poly<F>>>;

/// A rule that gives each vector of a sequence from those before it.
#[derive(Debug)]
pub struct Recurrence<F: Field> {
    field: F,
    /// For each component, its factors on the last few vectors laid end to end.
    rows: Vec<Poly<F>>,
    /// If it is deep, the transform of each row's factors on each component, latest first.
    spectra: Option<(Frame<F>, Vec<Vec<Spectrum>>)>,
    poles: usize,
}

impl<F: Field> Recurrence<F> {
    /// The recurrence that the columns of a matrix of strictly proper fractions satisfy, if their
    /// first `order` terms show one with terms to spare.
    pub fn find(field: &F, series: Matrix<F>, order: usize) -> Option<Self> {
        let shifts = [series.len(), series[0].len()].map(|count| vec![0; count]);
        Self::find_shifted(field, series, [&shifts[0], &shifts[1]], order)
    }

    /// The same if an entry's degree is only below the sum of the `shifts` of its row and of its
    /// column. The mean of each of the two lists adds to the terms that are needed.
    #[inline(never)]
    pub fn find_shifted(
        field: &F,
        series: Matrix<F>,
        shifts: [&[usize]; 2],
        order: usize,
    ) -> Option<Self> {
        // Up to this order, it is faster to impose the conditions one at a time. That is scalar
        // work, so this rough crossover falls as scalars get dearer.
        let cutoff = ((48.0 / field.scalar_cost()) as usize).max(8);
        Self::find_with_cutoff(field, series, shifts, order, cutoff)
    }

    pub(super) fn find_with_cutoff(
        field: &F,
        mut series: Matrix<F>,
        [row_shifts, column_shifts]: [&[usize]; 2],
        order: usize,
        cutoff: usize,
    ) -> Option<Self> {
        let (ring, size, width) = (Polynomials(field), series.len(), series[0].len());
        let unit = |index: usize| {
            (0..width).map(|column| vec![field.one(); usize::from(column == index)]).collect()
        };
        series.extend((0..width).map(unit));
        // The unit rows stand for the numerators. The offset keeps their shifts from being negative.
        let offset = *column_shifts.iter().max()?;
        let mut degrees = Vec::from_iter(row_shifts.iter().map(|shift| offset + shift));
        degrees.extend(column_shifts.iter().map(|shift| offset + 1 - shift));
        let shifted: usize = degrees[..size].iter().sum();
        let basis = approximants(&ring, series, order, &mut degrees, size, cutoff);
        let mut ranking = Vec::from_iter(0..size + width);
        ranking.sort_by_key(|&row| degrees[row]);
        let highest = degrees[ranking[size - 1]];
        if highest + 2 > degrees[ranking[size]] {
            return None;
        }
        let depth = highest.checked_sub(offset)?;
        let flattened = |&row: &usize| {
            let coefficient = |at: usize| {
                basis[row][at % size].get(at / size).cloned().unwrap_or_else(|| field.zero())
            };
            (0..size * (depth + 1)).map(coefficient).collect()
        };
        let pivots = Echelon::new(field, ranking[..size].iter().map(flattened)).into_pivots();
        let factors = |(_, row): &(usize, Poly<F>)| {
            row[size..].rchunks(size).flatten().map(|c| field.neg(c)).collect()
        };
        if pivots.get(size - 1)?.0 != size - 1 {
            return None;
        }
        let rows = Vec::from_iter(pivots.iter().map(factors));
        Some(Self {
            field: field.clone(),
            spectra: (depth >= DEEP).then(|| spectra(field, &rows)),
            poles: ranking[..size]
                .iter()
                .map(|&row| degrees[row])
                .sum::<usize>()
                .checked_sub(shifted)?,
            rows,
        })
    }

    /// How many poles the matrix has.
    pub fn poles(&self) -> usize {
        self.poles
    }

    /// Extends a column, given as vectors laid end to end, to so many vectors. It must have at
    /// least the terms that the recurrence was found from.
    #[inline(never)]
    pub fn extend(&self, terms: &mut Poly<F>, count: usize) {
        let (size, span) = (self.rows.len(), self.rows[0].len());
        // Only the terms inside a run depend on one another. The rest is a matrix product.
        let run = (span / size).clamp(1, if self.spectra.is_some() { RUN } else { SHORT_RUN });
        while terms.len() < count * size {
            let sums = self.contributions(&terms[terms.len() - span..], run);
            let start = terms.len();
            for step in 0..run {
                for (row, sums) in self.rows.iter().zip(&sums) {
                    let recent = self.field.dot_rows(&row[span - step * size..], &terms[start..]);
                    terms.push(self.field.add(&sums[step], &recent));
                }
            }
        }
        terms.truncate(count * size);
    }

    /// For each component, what the known vectors add to each of the next few.
    fn contributions(&self, known: &[F::Elem], run: usize) -> Vec<Poly<F>> {
        let (size, span) = (self.rows.len(), known.len());
        let Some((frame, rows)) = &self.spectra else {
            return parallel_map(&self.rows, (1 << 12) / (span + 1) + 1, |row| {
                (0..run)
                    .map(|step| self.field.dot_rows(row, &known[span.min(step * size)..]))
                    .collect()
            });
        };
        let components = parallel_map(0..size, frame.grain(), |component| {
            frame.forward_polynomial(&Vec::from_iter(
                known[component..].iter().step_by(size).cloned(),
            ))
        });
        parallel_map(rows, frame.grain().div_ceil(size), |row| {
            let (sum, first) =
                (frame.sum_of_products(None, row.iter().zip(&components)), span / size - 1);
            frame.inverse(&sum, first..first + run).into_cells()
        })
    }
}

/// The products are cyclic, and wrap around only onto terms that are not read.
fn spectra<F: Field>(field: &F, rows: &[Poly<F>]) -> (Frame<F>, Vec<Vec<Spectrum>>) {
    let (size, span) = (rows.len(), rows[0].len());
    let width = (span / size + RUN).next_power_of_two();
    let frame = Frame::new(field, Radix::Series, 1, width, (span as f64).log2());
    let spectra = parallel_map(rows, 1, |row| {
        let factors = |component: usize| {
            row[component..].iter().step_by(size).rev().cloned().collect::<Poly<F>>()
        };
        (0..size).map(|component| frame.forward_polynomial(&factors(component))).collect()
    });
    (frame, spectra)
}

/// The first `columns` columns of a basis of the row vectors whose product with `series` vanishes
/// to `order`, with minimal `degrees`. Those start as the shifts of the rows.
fn approximants<F: Field>(
    ring: &Polynomials<F>,
    series: Matrix<F>,
    order: usize,
    degrees: &mut [usize],
    columns: usize,
    cutoff: usize,
) -> Matrix<F> {
    if order <= cutoff {
        return iterative_approximants(ring, &series, order, degrees);
    }
    let (half, size) = (order / 2, series.len());
    let head = series
        .iter()
        .map(|row| row.iter().map(|entry| entry[..entry.len().min(half)].to_vec()).collect());
    let first = approximants(ring, head.collect(), half, degrees, size, cutoff);
    let rest =
        ring.matrix_product(&rows_of(&first), &columns_of(&series, series[0].len()), half..order);
    let second = approximants(ring, rest, order - half, degrees, size, cutoff);
    let longest = |matrix: &Matrix<F>| matrix.iter().flatten().map(Vec::len).max().unwrap_or(0);
    ring.matrix_product(
        &rows_of(&second),
        &columns_of(&first, columns),
        0..longest(&first) + longest(&second) - 1,
    )
}

fn rows_of<E>(matrix: &[Vec<Vec<E>>]) -> Vec<Vec<&[E]>> {
    matrix.iter().map(|row| row.iter().map(Vec::as_slice).collect()).collect()
}

fn columns_of<E>(matrix: &[Vec<Vec<E>>], count: usize) -> Vec<Vec<&[E]>> {
    (0..count).map(|column| matrix.iter().map(|row| &row[column][..]).collect()).collect()
}

/// Beckermann and Labahn's iteration: the row of least degree clears one coefficient from the
/// others, and is then multiplied by `t`.
fn iterative_approximants<F: Field>(
    ring: &Polynomials<F>,
    series: &Matrix<F>,
    order: usize,
    degrees: &mut [usize],
) -> Matrix<F> {
    let (field, size, width) = (ring.0, series.len(), series[0].len());
    // Each row is its product with the series and then itself, both by rising powers of `t`.
    let split = order * width;
    let start = |(index, row): (usize, &Vec<Poly<F>>)| {
        let term =
            |at: usize| row[at % width].get(at / width).cloned().unwrap_or_else(|| field.zero());
        (0..split)
            .map(term)
            .chain((0..size).map(|column| field.small((column == index).into())))
            .collect()
    };
    let mut rows: Vec<Poly<F>> = series.iter().enumerate().map(start).collect();
    for at in 0..split {
        let candidates = (0..size).filter(|&row| !field.is_zero(&rows[row][at]));
        let Some(index) = candidates.min_by_key(|&row| degrees[row]) else { continue };
        let mut pivot = std::mem::take(&mut rows[index]);
        let scale = field.neg(&field.inverse(&pivot[at]).expect("not zero"));
        for row in rows.iter_mut().filter(|row| row.get(at).is_some_and(|c| !field.is_zero(c))) {
            let factor = field.mul(&row[at], &scale);
            row.resize(row.len().max(pivot.len()), field.zero());
            field.add_scaled(&mut row[at..pivot.len()], [(&pivot[at..], &factor)]);
        }
        pivot.splice(split - width..split, vec![field.zero(); size]);
        pivot.splice(..0, vec![field.zero(); width]);
        rows[index] = pivot;
        degrees[index] += 1;
    }
    let entry = |row: &Poly<F>, column: usize| {
        ring.trimmed(row[split + column..].iter().step_by(size).cloned().collect())
    };
    rows.iter().map(|row| (0..size).map(|column| entry(row, column)).collect()).collect()
}
