//! From a characteristic to its field. A new kind of field takes one variant here, and one arm in
//! each of the two macros.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Zero;
use rand::Rng;
use slp_core::rings::Rationals;
use slp_core::{BigRational, Ring};
use slp_run::{Error, Result};

use super::{BigField, Field, WordField};

/// A prime field of any size.
#[derive(Clone, Debug)]
pub enum PrimeField {
    /// Its elements fit in a word.
    Word(WordField),
    /// They do not.
    Big(BigField),
}

/// Evaluates an expression, which is generic over [`Field`], in a [`PrimeField`].
#[macro_export]
macro_rules! in_field {
    ($prime_field:expr, |$field:ident| $result:expr) => {
        match $prime_field {
            $crate::PrimeField::Word($field) => $result,
            $crate::PrimeField::Big($field) => $result,
        }
    };
}

/// Compiles some generic functions here and now, for each kind of [`PrimeField`].
///
/// Otherwise every crate that calls one compiles it again, with all that it calls. The compiler
/// reuses another crate's copy only of functions marked `#[inline(never)]`, which is why the large
/// ones of the engines have that mark.
#[macro_export]
macro_rules! compile_once {
    (for $field:ident: $($function:expr),+ $(,)?) => {
        const _: () = {
            #[used]
            static COPIES: [fn(); 2] = [
                || {
                    type $field = $crate::WordField;
                    std::hint::black_box([$($function as *const ()),+]);
                },
                || {
                    type $field = $crate::BigField;
                    std::hint::black_box([$($function as *const ()),+]);
                },
            ];
        };
    };
}

/// The field that a question is asked over: the rationals or a prime field.
///
/// As a ring it is slow, but has one type of element. Modulo `p` those are the integers in `0..p`.
#[derive(Clone, Debug)]
pub struct BaseField(Option<PrimeField>);

impl BaseField {
    /// The rationals.
    pub const RATIONAL: Self = Self(None);

    /// The field of this characteristic.
    pub fn new(characteristic: &BigUint) -> Result<Self> {
        let most = BigField::MAX_BITS;
        if characteristic.bits() > most {
            return Err(Error::limit(format!("the characteristic has more than {most} bits")));
        }
        let field = match u64::try_from(characteristic) {
            Ok(0) => return Ok(Self::RATIONAL),
            Ok(p) => WordField::new(p).map(PrimeField::Word),
            Err(_) => BigField::new(characteristic.clone()).map(PrimeField::Big),
        };
        match field {
            Some(field) => Ok(Self(Some(field))),
            None => {
                Err(Error::Invalid(format!("the characteristic {characteristic} is not prime")))
            }
        }
    }

    /// The field of a uniformly random prime of so many bits, from 2 to [`BigField::MAX_BITS`].
    pub fn random(bits: u64, rng: &mut impl Rng) -> Self {
        loop {
            let mut p = BigUint::ZERO;
            (0..bits).for_each(|bit| p.set_bit(bit, bit == 0 || bit + 1 == bits || rng.random()));
            if let Ok(field) = Self::new(&p) {
                return field;
            }
        }
    }

    /// Its fast arithmetic, unless it is the rationals.
    pub fn prime_field(&self) -> Option<&PrimeField> {
        self.0.as_ref()
    }

    /// The same, or for the rationals a random prime field that stands in for them.
    pub fn or_random(&self, rng: &mut impl Rng) -> PrimeField {
        self.0.clone().unwrap_or_else(|| PrimeField::Word(WordField::random(rng)))
    }

    /// The characteristic, unless it is zero.
    pub fn prime(&self) -> Option<&BigUint> {
        Some(in_field!(self.prime_field()?, |field| field.characteristic()))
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
