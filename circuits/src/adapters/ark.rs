//! The fields of arkworks.

use std::marker::PhantomData;

use ark_ff::{Field, PrimeField};
use num_bigint::Sign;
use slp_core::support::{Literal, Memo};
use slp_core::{BigInt, Ring};

/// A field of `ark-ff`, prime or an extension, as a ring. Each constant that is written in `slp!` is
/// converted once in the process.
#[derive(Clone, Copy, Debug, Default)]
pub struct ArkRing<F>(PhantomData<F>);

impl<F: Field> ArkRing<F> {
    /// The ring whose elements are `F`.
    pub const fn new() -> Self {
        Self(PhantomData)
    }
}

/// A constant is nearly always below the modulus, and then needs no division.
fn residue<F: PrimeField>(value: &BigInt) -> F {
    let mut limbs = F::BigInt::default();
    let digits = value.iter_u64_digits();
    let fits = digits.len() <= limbs.as_ref().len();
    limbs.as_mut().iter_mut().zip(digits).for_each(|(limb, digit)| *limb = digit);
    let reduced = if fits { F::from_bigint(limbs) } else { None };
    let magnitude = reduced.unwrap_or_else(|| F::from_le_bytes_mod_order(&value.to_bytes_le().1));
    if value.sign() == Sign::Minus { -magnitude } else { magnitude }
}

impl<F: Field> Ring for ArkRing<F> {
    type Elem = F;

    fn integer(&self, value: &BigInt) -> F {
        F::from_base_prime_field(residue(value))
    }

    #[inline]
    fn small(&self, value: i64) -> F {
        F::from(value)
    }

    #[inline]
    fn literal(&self, literal: &Literal) -> Option<F> {
        *literal.memo.image(|| self.rational(literal.exact()))
    }

    #[inline]
    fn small_literal(&self, value: i64, memo: &'static Memo) -> F {
        *memo.image(|| self.small(value))
    }

    #[inline]
    fn zero(&self) -> F {
        F::ZERO
    }

    #[inline]
    fn one(&self) -> F {
        F::ONE
    }

    #[inline]
    fn add(&self, a: &F, b: &F) -> F {
        *a + b
    }

    #[inline]
    fn sub(&self, a: &F, b: &F) -> F {
        *a - b
    }

    #[inline]
    fn neg(&self, a: &F) -> F {
        -*a
    }

    #[inline(always)]
    fn mul(&self, a: &F, b: &F) -> F {
        // Once this is inlined into a program, the test is decided at build time.
        if std::ptr::eq(a, b) { a.square() } else { *a * b }
    }

    fn inverse(&self, a: &F) -> Option<F> {
        a.inverse()
    }

    #[inline]
    fn is_zero(&self, a: &F) -> bool {
        a.is_zero()
    }
}
