//! The fields of Plonky3.

use std::marker::PhantomData;

use num_bigint::Sign;
use p3_field::Field;
use slp_core::support::Literal;
use slp_core::{BigInt, Ring};

/// A field of Plonky3, prime or an extension, as a ring. Each constant that is written in `slp!` is
/// converted at build time, or once in the process.
#[derive(Clone, Copy, Debug, Default)]
pub struct Plonky3Ring<F>(PhantomData<F>);

impl<F: Field> Plonky3Ring<F> {
    /// The ring whose elements are `F`.
    pub const fn new() -> Self {
        Self(PhantomData)
    }
}

impl<F: Field> Ring for Plonky3Ring<F> {
    type Elem = F;

    fn integer(&self, value: &BigInt) -> F {
        let digits = value.iter_u64_digits().rev().map(F::from_u64);
        let append = |high: F, digit| high * F::from_u128(1 << 64) + digit;
        let magnitude = digits.reduce(append).unwrap_or(F::ZERO);
        if value.sign() == Sign::Minus { -magnitude } else { magnitude }
    }

    #[inline]
    fn small(&self, value: i64) -> F {
        F::from_i64(value)
    }

    #[inline]
    fn literal(&self, literal: &Literal) -> Option<F> {
        *literal.memo.image(|| self.rational(literal.exact()))
    }

    #[inline]
    fn add(&self, a: &F, b: &F) -> F {
        *a + *b
    }

    #[inline]
    fn sub(&self, a: &F, b: &F) -> F {
        *a - *b
    }

    #[inline]
    fn neg(&self, a: &F) -> F {
        -*a
    }

    #[inline]
    fn mul(&self, a: &F, b: &F) -> F {
        *a * *b
    }

    fn inverse(&self, a: &F) -> Option<F> {
        a.try_inverse()
    }

    #[inline]
    fn is_zero(&self, a: &F) -> bool {
        a.is_zero()
    }
}
