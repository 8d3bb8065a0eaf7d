//! Recovering rational functions of `t` from their series, or from their values.

use rand::Rng;
use slp_arith::{Field, Poly, Polynomials};
use slp_core::Ring;

/// A fraction is believed when it explains this many more terms than it has coefficients. Each
/// agrees by chance once in `p` times, and the final check catches what is left.
const MARGIN: usize = 2;

/// Polynomials in `t` over their least common denominator.
#[derive(Clone, Debug)]
pub(crate) struct Group<F: Field> {
    pub numerators: Vec<Poly<F>>,
    pub denominator: Poly<F>,
}

impl<F: Field> Group<F> {
    /// The most coefficients that a numerator has.
    pub fn length(&self) -> usize {
        self.numerators.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// How many terms or values it takes to recover it.
    pub fn precision(&self) -> usize {
        self.length() + self.denominator.len() - 1 + MARGIN
    }
}

/// What is known of some functions: their remainders by this polynomial.
pub(crate) enum Modulus<F: Field> {
    /// `t` to this power.
    Power(usize),
    /// One with distinct zeros, none of which is zero.
    Points(Poly<F>),
}

impl<F: Field> Modulus<F> {
    pub fn product(&self, field: &F, a: &[F::Elem], b: &[F::Elem]) -> Poly<F> {
        let ring = Polynomials(field);
        match self {
            Self::Power(length) => ring.trimmed(ring.product_low(a, b, *length)),
            Self::Points(modulus) => ring.rem(&ring.product(a, b), modulus),
        }
    }

    /// The functions with these remainders, over a denominator that is 1 at zero, if enough is
    /// known of them.
    pub fn recover(&self, field: &F, rows: &[Poly<F>], rng: &mut impl Rng) -> Option<Group<F>> {
        let ring = Polynomials(field);
        let modulus = match self {
            Self::Power(length) => [vec![field.zero(); *length], vec![field.one()]].concat(),
            Self::Points(modulus) => modulus.clone(),
        };
        // A random combination has every pole.
        let mut mixture = vec![field.zero(); modulus.len() - 1];
        for row in rows {
            field.add_scaled(&mut mixture[..row.len()], [(row, &field.sample(rng))]);
        }
        // Euclid's algorithm, up to its first long quotient.
        let (mut long, mut short) = ([modulus, ring.zero()], [ring.trimmed(mixture), ring.one()]);
        while long[0].len() <= short[0].len() + MARGIN {
            (!short[0].is_empty()).then_some(())?;
            let (quotient, rest) = ring.div_rem(&long[0], &short[0]);
            let cofactor = ring.sub(&long[1], &ring.mul(&quotient, &short[1]));
            long = std::mem::replace(&mut short, [rest, cofactor]);
        }
        let denominator = ring.scaled(&short[1], &field.inverse(&short[1][0])?);
        let numerators = rows.iter().map(|row| self.product(field, row, &denominator)).collect();
        Some(Group { numerators, denominator }).filter(|group| group.length() <= short[0].len())
    }
}

/// Polynomials through more and more values, by Newton's interpolation.
pub(crate) struct Interpolants<F: Field> {
    /// It vanishes at the points so far.
    pub modulus: Poly<F>,
    pub rows: Vec<Poly<F>>,
}

impl<F: Field> Interpolants<F> {
    /// Takes in one value for each row. A point that was used before adds nothing.
    pub fn include(&mut self, field: &F, point: &F::Elem, values: &[F::Elem]) {
        let ring = Polynomials(field);
        let Some(scale) = field.inverse(&ring.eval(&self.modulus, point)) else { return };
        self.rows.resize(values.len(), Vec::new());
        for (row, value) in self.rows.iter_mut().zip(values) {
            let factor = field.mul(&field.sub(value, &ring.eval(row, point)), &scale);
            row.push(field.zero());
            field.add_scaled(row, [(&self.modulus, &factor)]);
        }
        self.modulus = ring.product(&self.modulus, &[field.neg(point), field.one()]);
    }
}
