//! Greatest common divisors, modular inverses and resultants, by the half-gcd recursion.

use std::mem::{swap, take};

use slp_core::Ring;

use super::{Poly, Polynomials};
use crate::field::Field;

/// Two consecutive members of a sequence that follows Euclid's recurrence.
type Pair<F> = [Poly<F>; 2];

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

/// A run of Euclid's algorithm.
struct Euclid<'a, F: Field> {
    ring: &'a Polynomials<'a, F>,
    cutoff: usize,
    /// The degree and the leading coefficient of each quotient so far.
    quotients: Vec<(usize, F::Elem)>,
}

impl<F: Field> Euclid<'_, F> {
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

    /// Steps on until the second remainder has at most `length` coefficients.
    fn run(&mut self, remainders: &mut Pair<F>, cofactors: &mut [Pair<F>], length: usize) {
        while remainders[1].len() > length {
            let (degree, second) = (remainders[0].len() - 1, remainders[1].len() - 1);
            // The quotients that lower the degree by `drop` depend on the top `2 drop` terms.
            let drop = (degree - length).min(degree / 3);
            if degree > self.cutoff && second < degree && degree - second <= drop {
                let mut tops = remainders.each_ref().map(|a| a[degree - 2 * drop..].to_vec());
                let (one, zero) = (self.ring.one(), self.ring.zero());
                let mut matrix = [[one.clone(), zero.clone()], [zero, one]];
                self.run(&mut tops, &mut matrix, drop);
                for pair in cofactors.iter_mut().chain([&mut *remainders]) {
                    let entry = |row: usize| {
                        self.ring.dot([(&matrix[0][row], &pair[0]), (&matrix[1][row], &pair[1])])
                    };
                    *pair = [entry(0), entry(1)];
                }
            } else {
                self.step(remainders, cofactors);
            }
        }
    }
}

impl<F: Field> Polynomials<'_, F> {
    /// The monic greatest common divisor of two rows.
    #[inline(never)]
    pub fn gcd(&self, a: &[F::Elem], b: &[F::Elem]) -> Poly<F> {
        let mut remainders = [a, b].map(|row| self.trimmed(row.to_vec()));
        remainders.sort_by_key(|a| std::cmp::Reverse(a.len()));
        let mut euclid = Euclid { ring: self, cutoff: self.euclid_degree(), quotients: Vec::new() };
        euclid.run(&mut remainders, &mut [], 0);
        self.monic(&remainders[0])
    }

    /// Whether a nonzero polynomial has no repeated factor.
    pub fn is_squarefree(&self, a: &[F::Elem]) -> bool {
        self.gcd(a, &self.derivative(a)).len() == 1
    }

    /// The inverse of a row modulo a monic `q`, and its norm: the product of its values at the
    /// zeros of `q`. If there is none, the error is their monic common factor.
    #[inline(never)]
    pub fn inverse_and_norm(
        &self,
        a: &[F::Elem],
        q: &[F::Elem],
    ) -> Result<(Poly<F>, F::Elem), Poly<F>> {
        self.inverse_with_cutoff(a, q, self.euclid_degree())
    }

    pub(super) fn inverse_with_cutoff(
        &self,
        a: &[F::Elem],
        q: &[F::Elem],
        cutoff: usize,
    ) -> Result<(Poly<F>, F::Elem), Poly<F>> {
        let field = self.0;
        let mut remainders = [q.to_vec(), self.rem(a, q)];
        let mut cofactors = [[self.zero(), self.one()]];
        let mut euclid = Euclid { ring: self, cutoff, quotients: Vec::new() };
        euclid.run(&mut remainders, &mut cofactors, 0);
        let Some(unit) = self.inverse(&remainders[0]) else {
            return Err(self.monic(&remainders[0]));
        };
        // Res(a, b) = ± lc(b)^(deg a - deg r) Res(b, r), where r = a mod b. Read backwards, the
        // quotients give the degree and the leading coefficient of each remainder.
        let (mut norm, mut top) = (field.one(), remainders[0][0].clone());
        let (mut lower, mut degree) = (0, 0);
        for (gap, factor) in euclid.quotients.iter().rev() {
            let upper = degree + gap;
            norm = field.mul(&norm, &field.pow(&top, (upper - lower) as u64));
            if upper * degree % 2 == 1 {
                norm = field.neg(&norm);
            }
            (top, lower, degree) = (field.mul(&top, factor), degree, upper);
        }
        Ok((self.scaled(&cofactors[0][0], &unit[0]), norm))
    }

    /// Yun's decomposition: the monic factors whose zeros have each multiplicity, in rising order.
    /// The degree must be below the characteristic.
    #[inline(never)]
    pub fn squarefree_parts(&self, a: &[F::Elem]) -> Vec<(Poly<F>, usize)> {
        let derivative = self.derivative(a);
        let repeated = self.gcd(a, &derivative);
        let (mut rest, mut slope) =
            (self.quotient(a, &repeated), self.quotient(&derivative, &repeated));
        let (mut parts, mut multiplicity) = (Vec::new(), 0);
        while rest.len() > 1 {
            multiplicity += 1;
            let excess = self.sub(&slope, &self.derivative(&rest));
            let part = self.gcd(&rest, &excess);
            (rest, slope) = (self.quotient(&rest, &part), self.quotient(&excess, &part));
            if part.len() > 1 {
                parts.push((part, multiplicity));
            }
        }
        parts
    }
}
