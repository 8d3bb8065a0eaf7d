//! Checking `g = Σ p f` by evaluation at one random point of a large field.

use std::hash::{BuildHasher, RandomState};

use num_bigint::BigUint;
use rand::SeedableRng;
use rand_chacha::ChaCha12Rng;
use slp_arith::{BaseField, Field, Poly, Polynomials, in_field};
use slp_core::{BigInt, BigRational, Builder, Ring, Tape};
use slp_run::{Error, Result};

use crate::recording::{from_transform, record};

/// A false identity passes [`is_combination`] with probability below two to the minus this.
const CHECK_BITS: u32 = 100;

/// Whether `target = Σ cofactors[i] generators[i]` as polynomials. `false` is certain, and `true`
/// is wrong with probability below `2^-100`.
///
/// The point is drawn afresh, never from a seed, so no certificate can be made to suit it.
pub fn is_combination(
    generators: &Tape,
    cofactors: &Tape,
    target: &Tape,
    characteristic: &BigUint,
) -> Result<bool> {
    let (expected, found) = (generators.outputs().len(), cofactors.outputs().len());
    if expected != found {
        let message = format!("expected {expected} cofactors, one for each equation, not {found}");
        return Err(Error::Invalid(message));
    }
    let ring = Builder::new(generators.input_count());
    let values = |tape| record(&ring, tape, &ring.inputs());
    let sum = ring.dot(values(cofactors)?.iter().zip(&values(generators)?));
    let error = ring.tape(&[ring.sub(&sum, &values(target)?[0])]);
    match BaseField::new(characteristic)?.prime_field() {
        Some(field) => in_field!(field, |field| is_zero_over(field, &error)),
        None => Ok(slp_transform::vanishing(&error).map_err(from_transform)?[0]),
    }
}

/// A nonzero polynomial of degree `d` vanishes on at most `d / p^e` of the points (Schwartz, Zippel).
fn is_zero_over<F: Field>(field: &F, tape: &Tape) -> Result<bool> {
    let degree = tape.degree_bounds()[0];
    if degree == u64::MAX {
        return Err(Error::limit("the identity's degree exceeds the limit of 2^64"));
    }
    let least_size = BigUint::from(degree + 1) << CHECK_BITS;
    let mut width = 1;
    while field.characteristic().pow(width) < least_size {
        width += 1;
    }
    let entropy = RandomState::new();
    let mut rng = ChaCha12Rng::from_seed(std::array::from_fn(|i| entropy.hash_one(i) as u8));
    let mut sample = || field.samples(width as usize, &mut rng);
    let extension = loop {
        let candidate = Extension { field, modulus: [sample(), vec![field.one()]].concat() };
        if candidate.is_field() {
            break candidate;
        }
    };
    let point = Vec::from_iter((0..tape.input_count()).map(|_| extension.reduced(sample())));
    let values = tape.eval(&extension, &point).map_err(|_| {
        Error::Invalid("the characteristic divides the denominator of a constant".into())
    })?;
    Ok(extension.is_zero(&values[0]))
}

/// Polynomials modulo a monic one.
struct Extension<'a, F: Field> {
    field: &'a F,
    modulus: Poly<F>,
}

impl<F: Field> Extension<'_, F> {
    fn reduced(&self, a: Poly<F>) -> Poly<F> {
        let ring = Polynomials(self.field);
        let a = ring.trimmed(a);
        if a.len() < self.modulus.len() { a } else { ring.trimmed(ring.rem(&a, &self.modulus)) }
    }

    /// Ben-Or's test: a factor of degree `i` would divide `T^(p^i) - T`.
    fn is_field(&self) -> bool {
        let p = self.field.characteristic();
        let generator = self.reduced(vec![self.field.zero(), self.field.one()]);
        let mut power = generator.clone();
        (0..(self.modulus.len() - 1) / 2).all(|_| {
            power = (0..p.bits() - 1).rev().fold(power.clone(), |partial, bit| {
                let square = self.mul(&partial, &partial);
                if p.bit(bit) { self.mul(&square, &power) } else { square }
            });
            let difference = self.sub(&power, &generator);
            !difference.is_empty()
                && Polynomials(self.field).gcd(&self.modulus, &difference).len() == 1
        })
    }
}

impl<F: Field> Ring for Extension<'_, F> {
    type Elem = Poly<F>;

    fn integer(&self, value: &BigInt) -> Poly<F> {
        self.reduced(vec![self.field.integer(value)])
    }

    fn rational(&self, value: &BigRational) -> Option<Poly<F>> {
        Some(self.reduced(vec![self.field.rational(value)?]))
    }

    fn add(&self, a: &Poly<F>, b: &Poly<F>) -> Poly<F> {
        self.reduced(Polynomials(self.field).add(a, b))
    }

    fn sub(&self, a: &Poly<F>, b: &Poly<F>) -> Poly<F> {
        self.reduced(Polynomials(self.field).sub(a, b))
    }

    fn mul(&self, a: &Poly<F>, b: &Poly<F>) -> Poly<F> {
        self.reduced(Polynomials(self.field).mul(a, b))
    }

    fn inverse(&self, a: &Poly<F>) -> Option<Poly<F>> {
        Some(Polynomials(self.field).inverse_and_norm(a, &self.modulus).ok()?.0)
    }

    fn is_zero(&self, a: &Poly<F>) -> bool {
        a.is_empty()
    }
}
