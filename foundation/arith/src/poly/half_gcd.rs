//! Euclid's algorithm in nearly linear time, by the half-gcd recursion.
//!
//! The steps that lower the degree by `drop` depend only on the top `2 drop + 1` terms. Their
//! matrix is found in two halves, with 20 cyclic transforms of length `drop`:
//!
//! ```text
//! top half of the pair ──> first ──┬──> the next pair's top ──> second ──┐
//!                                  └──────── same transforms ────────────┴──> second × first
//! ```

use std::mem::{swap, take};
use std::ops::Range;

use slp_core::Ring;
use slp_run::Result;

use super::{Poly, Polynomials};
use crate::field::Field;
use crate::kernel::TILE;
use crate::transform::{Frame, Radix, Spectrum};

/// Two consecutive members of a sequence that follows Euclid's recurrence.
pub(super) type Pair<F> = [Poly<F>; 2];
/// Some steps, as the pairs that they make of `[1, 0]` and of `[0, 1]`.
pub(super) type Matrix<F> = [Pair<F>; 2];

/// The sum of the quotients' degrees. Only the last entry has so high a degree.
fn degree_of<E>(matrix: &[[Vec<E>; 2]; 2]) -> usize {
    matrix[1][1].len() - 1
}

/// `a += (low + high T) b`.
fn add_linear_multiple<F: Field>(
    ring: &Polynomials<F>,
    a: &mut Poly<F>,
    b: &[F::Elem],
    [low, high]: &[F::Elem; 2],
) {
    let (field, length) = (ring.0, b.len());
    if length > 0 {
        a.resize(a.len().max(length + 1), field.zero());
        field.add_scaled(&mut a[1..length], [(&b[1..], low), (b, high)]);
        a[0] = field.add(&a[0], &field.mul(&b[0], low));
        a[length] = field.add(&a[length], &field.mul(&b[length - 1], high));
        *a = ring.trimmed(take(a));
    }
}

/// A matrix, transformed for products modulo `T^period - 1`.
struct Cyclic<F: Field> {
    frame: Frame<F>,
    period: usize,
    degree: usize,
    columns: [[Spectrum; 2]; 2],
}

impl<F: Field> Cyclic<F> {
    /// The period is at least `width`, which exceeds the matrix's degree.
    fn new(field: &F, matrix: &Matrix<F>, width: usize) -> Self {
        let period = width.next_power_of_two().max(TILE);
        let frame = Frame::new(field, Radix::Series, 1, period, (2.0 * period as f64).log2());
        let columns =
            matrix.each_ref().map(|pair| pair.each_ref().map(|a| frame.forward_polynomial(a)));
        Self { frame, period, degree: degree_of(matrix), columns }
    }

    fn times(&self, pair: &[Spectrum; 2], terms: Range<usize>) -> Pair<F> {
        [0, 1].map(|row| {
            let products = self.columns.iter().map(|column| &column[row]).zip(pair);
            let sum = self.frame.sum_of_products(None, products);
            self.frame.inverse(&sum, terms.clone()).into_cells()
        })
    }

    /// Some terms of the product by a pair of any length, in blocks that the wrapping spares.
    fn terms(&self, pair: [&[F::Elem]; 2], wanted: Range<usize>) -> Pair<F> {
        let block = self.period - self.degree;
        let mut result = [0; 2].map(|_| Vec::with_capacity(wanted.len() + 1));
        for start in wanted.clone().step_by(block) {
            let (low, end) = (start.saturating_sub(self.degree), wanted.end.min(start + block));
            let parts = pair.map(|a| &a[low.min(a.len())..end.min(a.len())]);
            let spectra = parts.map(|part| self.frame.forward_polynomial(part));
            for (row, terms) in result.iter_mut().zip(self.times(&spectra, start - low..end - low))
            {
                row.extend(terms);
            }
        }
        result
    }
}

/// A run of Euclid's algorithm.
pub(super) struct Euclid<'a, F: Field> {
    pub(super) ring: &'a Polynomials<'a, F>,
    /// Up to this degree, steps are taken one by one.
    pub(super) cutoff: usize,
    /// Called between short stretches of work. Its error ends the run.
    pub(super) proceed: &'a dyn Fn() -> Result<()>,
    /// The degree and the leading coefficient of each quotient so far.
    pub(super) quotients: Vec<(usize, F::Elem)>,
}

impl<F: Field> Euclid<'_, F> {
    /// Steps on until the second remainder, which must not be the longer, is zero. The steps'
    /// matrices are added to `history`, if there is one.
    pub(super) fn run(
        &mut self,
        remainders: &mut Pair<F>,
        mut history: Option<&mut Vec<Matrix<F>>>,
    ) -> Result<()> {
        while !remainders[1].is_empty() {
            let degree = remainders[0].len() - 1;
            let drop = 1 << (degree / 2).max(1).ilog2();
            let gap = remainders[0].len() - remainders[1].len();
            let mut matrix = self.identity();
            let cofactors = if history.is_some() { &mut matrix[..] } else { &mut [] };
            if degree <= self.cutoff.max(1) {
                self.steps(remainders, cofactors, 0);
            } else if gap == 0 || gap > drop {
                self.step(remainders, cofactors);
            } else {
                let pair = remainders.each_ref().map(Vec::as_slice);
                matrix = self.half(pair, drop)?;
                let cyclic = Cyclic::new(self.ring.0, &matrix, 2 * drop);
                let next = cyclic.terms(pair, 0..degree - cyclic.degree + 1);
                *remainders = next.map(|a| self.ring.trimmed(a));
            }
            if let Some(history) = &mut history {
                history.push(matrix);
            }
        }
        Ok(())
    }

    /// The steps that lower the degree by at most `drop`, which is at most half of it. The second
    /// remainder is the shorter.
    fn half(&mut self, pair: [&[F::Elem]; 2], drop: usize) -> Result<Matrix<F>> {
        let gap = pair[0].len() - pair[1].len();
        if gap > drop {
            return Ok(self.identity());
        }
        let tops = pair.map(|a| &a[pair[0].len() - 1 - 2 * drop..]);
        let mut first = self.identity();
        if 2 * drop <= self.cutoff {
            self.steps(&mut tops.map(<[_]>::to_vec), &mut first, drop);
            return Ok(first);
        }
        (self.proceed)()?;
        let share = drop.next_power_of_two() / 2;
        if gap >= share {
            self.step(&mut tops.map(<[_]>::to_vec), &mut first);
        } else {
            first = self.half(tops, share)?;
        }
        let done = degree_of(&first);
        if done == drop {
            return Ok(first);
        }
        let cyclic = Cyclic::new(self.ring.0, &first, drop);
        let top = 2 * drop - done;
        // The leading term would take a block of its own.
        let [mut a, b] = cyclic.terms(tops, done..top);
        a.push(self.first_row_term(&first, tops, top));
        let second = self.half([&a, &self.ring.trimmed(b)], drop - done)?;
        Ok(self.composed(&second, &first, &cyclic))
    }

    /// One term of the first entry of `matrix × pair`, at or above the matrix's degree.
    fn first_row_term(&self, matrix: &Matrix<F>, pair: [&[F::Elem]; 2], power: usize) -> F::Elem {
        let field = self.ring.0;
        let [left, right] = [0, 1].map(|column| {
            let reversed = Vec::from_iter(matrix[column][0].iter().rev().cloned());
            let terms = pair[column].get(power + 1 - reversed.len()..);
            field.dot_rows(&reversed, terms.unwrap_or_default())
        });
        field.add(&left, &right)
    }

    /// `second × first`, of a degree up to the period of the transforms of `first`.
    fn composed(&self, second: &Matrix<F>, first: &Matrix<F>, cyclic: &Cyclic<F>) -> Matrix<F> {
        let (field, period) = (self.ring.0, cyclic.period);
        let degree = degree_of(first) + degree_of(second);
        let factor = Cyclic::new(field, second, period);
        let mut product =
            cyclic.columns.each_ref().map(|pair| factor.times(pair, 0..period.min(degree + 1)));
        if degree == period {
            // The one leading term of that degree has wrapped around.
            let top = field.mul(&first[1][1][cyclic.degree], &second[1][1][factor.degree]);
            let last = &mut product[1][1];
            last[0] = field.sub(&last[0], &top);
            last.push(top);
        }
        product.map(|pair| pair.map(|a| self.ring.trimmed(a)))
    }

    fn identity(&self) -> Matrix<F> {
        let one = || vec![self.ring.0.one()];
        [[one(), Vec::new()], [Vec::new(), one()]]
    }

    /// Takes single steps until the second remainder has at most `length` coefficients.
    fn steps(&mut self, remainders: &mut Pair<F>, cofactors: &mut [Pair<F>], length: usize) {
        while remainders[1].len() > length {
            self.step(remainders, cofactors);
        }
    }

    /// Takes one step on the remainders, and the same step on each pair of cofactors.
    fn step(&mut self, [a, b]: &mut Pair<F>, cofactors: &mut [Pair<F>]) {
        let (ring, field) = (self.ring, self.ring.0);
        if let ([.., a1, a0], [.., b1, b0]) = (&a[..], &b[..])
            && a.len() == b.len() + 1
        {
            // The usual step has a linear quotient, and takes one pass over each polynomial.
            let unit = field.inverse(b0).expect("a trimmed divisor");
            let top = field.mul(a0, &unit);
            let factors = [field.mul(&field.sub(&field.mul(&top, b1), a1), &unit), field.neg(&top)];
            add_linear_multiple(ring, a, b, &factors);
            swap(a, b);
            for [u, v] in cofactors {
                add_linear_multiple(ring, u, v, &factors);
                swap(u, v);
            }
            return self.quotients.push((1, top));
        }
        let quotient = ring.divide(a, b, 4 * F::SCHOOLBOOK_LENGTH);
        swap(a, b);
        for [u, v] in cofactors {
            *u = ring.sub(u, &ring.product(&quotient, v));
            swap(u, v);
        }
        self.quotients.extend(quotient.last().map(|top| (quotient.len() - 1, top.clone())));
    }
}
