//! Any type with arithmetic operators, as a ring.

use std::ops::{Add, Mul, Sub};

use num_bigint::{BigInt, Sign};

use crate::Ring;

/// The ring of a type that has `+`, `-`, `*`, `==` and `From<i32>`, such as `i128` or your own.
#[derive(Clone, Copy, Debug)]
pub struct Operators<T> {
    inverse: Option<fn(&T) -> Option<T>>,
}

impl<T> Operators<T> {
    /// The ring in which only 1 and -1 can be divided by.
    pub const fn new() -> Self {
        Self { inverse: None }
    }

    /// The ring that divides by means of `inverse`, which returns `None` where there is none.
    pub const fn with_inverse(inverse: fn(&T) -> Option<T>) -> Self {
        Self { inverse: Some(inverse) }
    }
}

impl<T> Default for Operators<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Ring for Operators<T>
where
    T: Clone + PartialEq + From<i32> + Add<Output = T> + Sub<Output = T> + Mul<Output = T>,
{
    type Elem = T;

    fn integer(&self, value: &BigInt) -> T {
        // The most whole bytes that an `i32` holds.
        const DIGIT_BYTES: usize = 3;
        let (sign, bytes) = value.to_bytes_be();
        let unit = if sign == Sign::Minus { -1 } else { 1 };
        let digit = |bytes: &[u8]| bytes.iter().fold(0, |high, &byte| high << 8 | i32::from(byte));
        let mut digits = bytes.rchunks(DIGIT_BYTES).rev().map(|bytes| T::from(unit * digit(bytes)));
        let top = digits.next().expect("zero has one byte");
        if bytes.len() <= DIGIT_BYTES {
            return top;
        }
        let radix = T::from(1 << (8 * DIGIT_BYTES));
        digits.fold(top, |high, digit| high * radix.clone() + digit)
    }

    fn small(&self, value: i64) -> T {
        i32::try_from(value).map_or_else(|_| self.integer(&value.into()), T::from)
    }

    fn add(&self, a: &T, b: &T) -> T {
        a.clone() + b.clone()
    }

    fn sub(&self, a: &T, b: &T) -> T {
        a.clone() - b.clone()
    }

    fn mul(&self, a: &T, b: &T) -> T {
        a.clone() * b.clone()
    }

    fn inverse(&self, a: &T) -> Option<T> {
        match self.inverse {
            Some(inverse) => inverse(a),
            None => (*a == T::from(1) || *a == T::from(-1)).then(|| a.clone()),
        }
    }

    fn is_zero(&self, a: &T) -> bool {
        *a == T::from(0)
    }
}
