//! Polynomials in one variable over a prime field.

mod division;
mod euclid;
mod factor;
mod geometric;
mod half_gcd;
mod massey;
mod matrix;
mod recurrence;
mod roots;
mod subresultants;
mod symmetric;

use num_bigint::BigInt;
use slp_core::Ring;

pub use geometric::Progression;
pub use massey::Massey;
pub use recurrence::Recurrence;

use crate::field::Field;
use crate::transform::{Frame, Radix};

/// Coefficients from the constant term up. [`Polynomials`] accepts and returns them without
/// zeros at the top, except where it speaks of series or rows.
pub type Poly<F> = Vec<<F as Ring>::Elem>;

/// The ring `k[T]`.
#[derive(Debug)]
pub struct Polynomials<'a, F>(pub &'a F);

impl<F: Field> Polynomials<'_, F> {
    /// Drops the zeros at the top of a row.
    pub fn trimmed(&self, mut row: Poly<F>) -> Poly<F> {
        row.truncate(row.iter().rposition(|c| !self.0.is_zero(c)).map_or(0, |top| top + 1));
        row
    }

    /// `factor * a`, for any row.
    pub fn scaled(&self, a: &[F::Elem], factor: &F::Elem) -> Poly<F> {
        let mut result = vec![self.0.zero(); a.len()];
        self.0.add_scaled(&mut result, [(a, factor)]);
        result
    }

    /// The multiple of `a` with leading coefficient 1, or zero.
    pub fn monic(&self, a: &[F::Elem]) -> Poly<F> {
        a.last()
            .and_then(|top| self.0.inverse(top))
            .map_or(Vec::new(), |unit| self.scaled(a, &unit))
    }

    /// `a'`.
    pub fn derivative(&self, a: &[F::Elem]) -> Poly<F> {
        let terms = a.iter().zip(0..).skip(1);
        self.trimmed(terms.map(|(c, power)| self.0.mul(c, &self.0.small(power))).collect())
    }

    /// `a(x)`, for any row.
    pub fn eval(&self, a: &[F::Elem], x: &F::Elem) -> F::Elem {
        a.iter().rev().fold(self.0.zero(), |value, c| self.0.add(&self.0.mul(&value, x), c))
    }

    /// The product of two rows.
    pub fn product(&self, a: &[F::Elem], b: &[F::Elem]) -> Poly<F> {
        self.product_with_cutoff(a, b, F::SCHOOLBOOK_LENGTH)
    }

    /// The product of two series, to exactly `length` terms.
    pub fn product_low(&self, a: &[F::Elem], b: &[F::Elem], length: usize) -> Poly<F> {
        let mut product = self.product(&a[..a.len().min(length)], &b[..b.len().min(length)]);
        product.resize(length, self.0.zero());
        product
    }

    /// The product of any number of polynomials, by a balanced tree.
    #[inline(never)]
    pub fn product_of(&self, mut factors: Vec<Poly<F>>) -> Poly<F> {
        while factors.len() > 1 {
            let pair = |pair: &[Poly<F>]| match pair {
                [a, b] => self.product(a, b),
                _ => pair[0].clone(),
            };
            factors = factors.chunks(2).map(pair).collect();
        }
        factors.pop().unwrap_or_else(|| self.one())
    }

    fn product_with_cutoff(&self, a: &[F::Elem], b: &[F::Elem], cutoff: usize) -> Poly<F> {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if short.is_empty() {
            return Vec::new();
        }
        let mut product = vec![self.0.zero(); a.len() + b.len() - 1];
        if short.len() <= cutoff {
            for (shift, factor) in short.iter().enumerate() {
                self.0.add_scaled(&mut product[shift..][..long.len()], [(long, factor)]);
            }
        } else {
            let frame =
                Frame::new(self.0, Radix::Series, 1, product.len(), (short.len() as f64).log2());
            frame.multiply_row(long, &frame.forward_polynomial(short), 0, &mut product);
        }
        product
    }

    /// Up to this degree, Euclid's algorithm is faster than its recursive form. A rough crossover:
    /// its steps are scalar work, so the degree falls as scalars get dearer.
    fn euclid_degree(&self) -> usize {
        ((384.0 / self.0.scalar_cost()) as usize).max(32)
    }

    fn plus_scaled(&self, a: &[F::Elem], b: &[F::Elem], factor: i64) -> Poly<F> {
        let mut sum = a.to_vec();
        sum.resize(a.len().max(b.len()), self.0.zero());
        self.0.add_scaled(&mut sum[..b.len()], [(b, &self.0.small(factor))]);
        self.trimmed(sum)
    }
}

impl<F: Field> Ring for Polynomials<'_, F> {
    type Elem = Poly<F>;

    fn integer(&self, value: &BigInt) -> Poly<F> {
        self.trimmed(vec![self.0.integer(value)])
    }
    fn add(&self, a: &Poly<F>, b: &Poly<F>) -> Poly<F> {
        self.plus_scaled(a, b, 1)
    }
    fn sub(&self, a: &Poly<F>, b: &Poly<F>) -> Poly<F> {
        self.plus_scaled(a, b, -1)
    }
    fn mul(&self, a: &Poly<F>, b: &Poly<F>) -> Poly<F> {
        self.product(a, b)
    }
    fn inverse(&self, a: &Poly<F>) -> Option<Poly<F>> {
        let [constant] = &a[..] else { return None };
        Some(vec![self.0.inverse(constant)?])
    }
    fn is_zero(&self, a: &Poly<F>) -> bool {
        a.is_empty()
    }
}

#[cfg(test)]
mod tests;
