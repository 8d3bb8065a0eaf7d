//! Exact numbers as arguments.

use num_bigint::BigUint;
use slp_core::{BigInt, BigRational, Constant};

use crate::Sealed;

/// An integer of any primitive type, a `BigInt`, a `BigUint` or a `BigRational`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an exact number",
    note = "pass an integer, a `BigInt` or a `BigRational`"
)]
pub trait Number: Sealed + Constant + Clone {
    /// The number as a fraction.
    fn to_fraction(&self) -> BigRational;

    /// The number, if it is a whole one and not negative.
    fn to_natural(&self) -> Option<BigUint> {
        Some(self.to_fraction()).filter(BigRational::is_integer)?.numer().to_biguint()
    }
}

impl Sealed for BigRational {}
impl Number for BigRational {
    fn to_fraction(&self) -> BigRational {
        self.clone()
    }
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Sealed for $integer {}
        impl Number for $integer {
            fn to_fraction(&self) -> BigRational {
                BigInt::from(self.clone()).into()
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize BigInt BigUint);
