//! The operations on long integers at which `dashu` is many times faster than `num-bigint`.

use dashu_int::ops::Gcd;
use dashu_int::{IBig, UBig};
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::Signed;

/// The same integer as `dashu` holds it.
pub fn to_dashu(value: &BigInt) -> IBig {
    let words = Vec::from_iter(value.iter_u64_digits().map(u64::to_le_bytes));
    let size = IBig::from(UBig::from_le_bytes(words.as_flattened()));
    if value.is_negative() { -size } else { size }
}

/// The inverse of [`to_dashu`].
pub fn from_dashu(value: &IBig) -> BigInt {
    let (sign, words) = value.as_sign_words();
    let sign = if sign == dashu_int::Sign::Negative { Sign::Minus } else { Sign::Plus };
    let bytes = Vec::from_iter(words.iter().map(|word| word.to_le_bytes()));
    BigInt::from_biguint(sign, from_bytes(bytes.as_flattened()))
}

/// From whole words, lowest first. [`BigUint::from_bytes_le`] takes a step for each byte.
pub(crate) fn from_bytes(bytes: &[u8]) -> BigUint {
    BigUint::new(bytes.as_chunks().0.iter().map(|&half| u32::from_le_bytes(half)).collect())
}

/// The greatest common divisor of two numbers that are not both zero.
pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    from_dashu(&to_dashu(a).gcd(&to_dashu(b)).into())
}
