//! The exact numbers of a program that do not depend on a wire: sizes, indices and constants.

use std::cmp::Ordering;
use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use crate::error::{Result, defined};
use crate::rings::Rationals;
use crate::{EvalError, Ring};

/// The most bits that arithmetic on numbers may give a numerator or a denominator.
pub const MAX_CONSTANT_BITS: u64 = 1 << 20;

/// A rational number.
#[derive(Clone, Debug)]
pub enum Number {
    /// An integer that fits.
    Small(i64),
    /// Anything else.
    Large(Rc<BigRational>),
}

/// An operation on two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Arithmetic {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    Min,
    Max,
    /// Of integers, with the divisor's sign.
    Rem,
    /// Of integers.
    DivFloor,
    /// Of integers.
    DivCeil,
    /// How many integers the range `a..b` holds.
    Count,
}

impl From<BigRational> for Number {
    fn from(value: BigRational) -> Self {
        match value.numer().to_i64() {
            Some(small) if value.is_integer() => Self::Small(small),
            _ => Self::Large(Rc::new(value)),
        }
    }
}

impl Number {
    /// A length or a counter.
    #[inline]
    pub fn of(size: usize) -> Self {
        i64::try_from(size).map_or_else(|_| Self::integer(size.into()), Self::Small)
    }

    #[cold]
    pub(crate) fn integer(value: BigInt) -> Self {
        BigRational::from(value).into()
    }

    /// Reads a decimal as Rust writes one, such as `-2.5e-3`.
    pub fn decimal(digits: &str) -> Result<Self> {
        if let Ok(small) = digits.parse() {
            return Ok(Self::Small(small));
        }
        let integer = |digits: &str| Self::integer(digits.parse().expect("Rust's digits"));
        let (mantissa, exponent) = digits.split_once(['e', 'E']).unwrap_or((digits, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let shift = integer(exponent).apply(Arithmetic::Sub, &Self::of(fraction.len()))?;
        let (operation, places) = match shift.compare(&Self::Small(0)).is_lt() {
            true => (Arithmetic::Div, Self::Small(0).apply(Arithmetic::Sub, &shift)?),
            false => (Arithmetic::Mul, shift),
        };
        integer(&format!("{whole}{fraction}"))
            .apply(operation, &Self::Small(10).apply(Arithmetic::Pow, &places)?)
    }

    /// Its value.
    pub fn exact(&self) -> BigRational {
        match self {
            Self::Small(value) => BigInt::from(*value).into(),
            Self::Large(value) => (**value).clone(),
        }
    }

    /// Its image in a ring.
    #[inline]
    pub fn embed<R: Ring>(&self, ring: &R) -> Result<R::Elem> {
        match self {
            Self::Small(value) => Ok(ring.small(*value)),
            Self::Large(value) => defined(ring.rational(value)),
        }
    }

    /// Its value as an exponent.
    #[inline]
    pub fn natural(&self) -> Result<u64> {
        match self {
            Self::Small(value) => u64::try_from(*value).map_err(|_| EvalError::Negative),
            Self::Large(value) if !value.is_integer() => Err(EvalError::NotAnInteger),
            Self::Large(value) if value.is_negative() => Err(EvalError::Negative),
            Self::Large(value) => value.numer().to_u64().ok_or(EvalError::TooLarge),
        }
    }

    /// Its value as a length.
    #[inline]
    pub fn size(&self) -> Result<usize> {
        usize::try_from(self.natural()?).map_err(|_| EvalError::TooLarge)
    }

    /// Its value as an index into so many items.
    #[inline]
    pub fn index(&self, length: usize) -> Result<usize> {
        let index = self.size()?;
        if index < length { Ok(index) } else { Err(EvalError::OutOfRange { index, length }) }
    }

    /// Orders two numbers.
    #[inline]
    pub fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => a.cmp(b),
            _ => Self::compare_large(self.exact(), other.exact()),
        }
    }

    #[cold]
    fn compare_large(a: BigRational, b: BigRational) -> Ordering {
        (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
    }

    /// Applies an operation.
    #[inline(always)]
    pub fn apply(&self, operation: Arithmetic, other: &Self) -> Result<Self> {
        if let (&Self::Small(a), &Self::Small(b)) = (self, other) {
            let small = match operation {
                Arithmetic::Add => a.checked_add(b),
                Arithmetic::Sub => a.checked_sub(b),
                Arithmetic::Mul => a.checked_mul(b),
                Arithmetic::Min => Some(a.min(b)),
                Arithmetic::Max => Some(a.max(b)),
                Arithmetic::Count => b.checked_sub(a).map(|count| count.max(0)),
                Arithmetic::Rem if b > 0 => Some(a.rem_euclid(b)),
                Arithmetic::DivFloor if b > 0 => Some(a.div_euclid(b)),
                _ => None,
            };
            if let Some(small) = small {
                return Ok(Self::Small(small));
            }
        }
        self.clone().apply_large(operation, other.clone())
    }

    #[cold]
    fn apply_large(self, operation: Arithmetic, other: Self) -> Result<Self> {
        let (a, b) = (self.exact(), other.exact());
        let bits = |value: &BigRational| value.numer().bits().max(value.denom().bits());
        let value = match operation {
            Arithmetic::Add => Rationals.add(&a, &b),
            Arithmetic::Sub => Rationals.sub(&a, &b),
            Arithmetic::Mul => Rationals.mul(&a, &b),
            Arithmetic::Div => defined(Rationals.div(&a, &b))?,
            Arithmetic::Pow => {
                let exponent = other.natural()?;
                if (bits(&a) - 1).saturating_mul(exponent) > MAX_CONSTANT_BITS {
                    return Err(EvalError::TooLarge);
                }
                Rationals.pow(&a, exponent)
            }
            Arithmetic::Min => return Ok(if self.compare(&other).is_le() { self } else { other }),
            Arithmetic::Max => return Ok(if self.compare(&other).is_ge() { self } else { other }),
            _ if !a.is_integer() || !b.is_integer() => return Err(EvalError::NotAnInteger),
            Arithmetic::Count => (b.numer() - a.numer()).max(BigInt::ZERO).into(),
            _ if Rationals.is_zero(&b) => return Err(EvalError::NotInvertible),
            Arithmetic::Rem => a.numer().mod_floor(b.numer()).into(),
            Arithmetic::DivFloor => a.numer().div_floor(b.numer()).into(),
            Arithmetic::DivCeil => a.numer().div_ceil(b.numer()).into(),
        };
        // Longer constants than the limit may be written out or spliced in, and then used.
        if bits(&value) > MAX_CONSTANT_BITS.max(bits(&a)).max(bits(&b)) {
            return Err(EvalError::TooLarge);
        }
        Ok(value.into())
    }
}
