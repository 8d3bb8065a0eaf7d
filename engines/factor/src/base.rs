//! The field that a question is asked over, with one type of element for all of them.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};
use slp_arith::{BigField, Field, WordField};
use slp_core::rings::Rationals;
use slp_core::{BigRational, Ring};

use crate::{Interrupted, Proceed, modular_factors, rational_factors};

/// The rationals or a prime field. Modulo `p` its elements are the integers in `0..p`.
#[derive(Clone, Debug)]
pub enum BaseField {
    /// The rationals.
    Rational,
    /// A prime of up to 64 bits.
    Word(WordField),
    /// A longer prime.
    Big(BigField),
}

impl BaseField {
    /// The field of this characteristic, if it is zero or a prime that the arithmetic can hold.
    pub fn new(characteristic: &BigUint) -> Option<Self> {
        match u64::try_from(characteristic) {
            Ok(0) => Some(Self::Rational),
            Ok(p) => WordField::new(p).map(Self::Word),
            Err(_) => BigField::new(characteristic.clone()).map(Self::Big),
        }
    }

    /// The characteristic, unless it is zero.
    pub fn prime(&self) -> Option<&BigUint> {
        match self {
            Self::Rational => None,
            Self::Word(field) => Some(field.characteristic()),
            Self::Big(field) => Some(field.characteristic()),
        }
    }

    /// The [`rational_factors`] or the [`modular_factors`] of a polynomial.
    pub fn factors(
        &self,
        f: &[BigRational],
        proceed: Proceed,
    ) -> Result<Vec<(Vec<BigRational>, usize)>, Interrupted> {
        fn modular<F: Field>(
            field: &F,
            f: &[BigInt],
            proceed: Proceed,
        ) -> Result<Vec<(Vec<BigInt>, usize)>, Interrupted> {
            let f = Vec::from_iter(f.iter().map(|c| field.integer(c)));
            let lifted = |g: Vec<F::Elem>| g.iter().map(|c| field.natural(c).into()).collect();
            let factors = modular_factors(field, &f, proceed)?;
            Ok(factors.into_iter().map(|(g, power)| (lifted(g), power)).collect())
        }
        let f = cleared(f.iter());
        let factors = match self {
            Self::Rational => rational_factors(&f, proceed),
            Self::Word(field) => modular(field, &f, proceed),
            Self::Big(field) => modular(field, &f, proceed),
        };
        let fractions = |g: Vec<BigInt>| g.into_iter().map(Into::into).collect();
        Ok(factors?.into_iter().map(|(g, power)| (fractions(g), power)).collect())
    }

    fn reduced(&self, value: BigRational) -> BigRational {
        match self.prime() {
            Some(p) => value.numer().mod_floor(&p.clone().into()).into(),
            None => value,
        }
    }
}

impl Ring for BaseField {
    type Elem = BigRational;

    fn integer(&self, value: &BigInt) -> BigRational {
        self.reduced(value.clone().into())
    }
    fn add(&self, a: &BigRational, b: &BigRational) -> BigRational {
        self.reduced(Rationals.add(a, b))
    }
    fn sub(&self, a: &BigRational, b: &BigRational) -> BigRational {
        self.reduced(Rationals.sub(a, b))
    }
    fn mul(&self, a: &BigRational, b: &BigRational) -> BigRational {
        self.reduced(Rationals.mul(a, b))
    }
    fn inverse(&self, a: &BigRational) -> Option<BigRational> {
        match self.prime() {
            Some(p) => a.numer().modinv(&p.clone().into()).map(Into::into),
            None => Rationals.inverse(a),
        }
    }
    fn is_zero(&self, a: &BigRational) -> bool {
        a.is_zero()
    }
}

/// Some fractions, times their least common denominator.
pub fn cleared<'a>(values: impl Iterator<Item = &'a BigRational> + Clone) -> Vec<BigInt> {
    let mut common = BigInt::one();
    for denominator in values.clone().map(BigRational::denom) {
        let rest = &common % denominator;
        if !rest.is_zero() {
            common *= denominator / rest.gcd(denominator);
        }
    }
    values.map(|value| value.numer() * (&common / value.denom())).collect()
}
