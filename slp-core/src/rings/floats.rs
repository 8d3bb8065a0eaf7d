//! Double and single precision.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use crate::Ring;
use crate::literal::Literal;

/// `f64`, with its rounding. Division by zero is an error, not an infinity.
#[derive(Clone, Copy, Debug, Default)]
pub struct Floats;

/// `f32`, with its rounding. Division by zero is an error, not an infinity.
#[derive(Clone, Copy, Debug, Default)]
pub struct Floats32;

macro_rules! float_arithmetic {
    ($float:ty) => {
        type Elem = $float;

        #[inline]
        fn small(&self, value: i64) -> $float {
            value as $float
        }

        #[inline]
        fn add(&self, a: &$float, b: &$float) -> $float {
            a + b
        }

        #[inline]
        fn sub(&self, a: &$float, b: &$float) -> $float {
            a - b
        }

        #[inline]
        fn neg(&self, a: &$float) -> $float {
            -a
        }

        #[inline]
        fn mul(&self, a: &$float, b: &$float) -> $float {
            a * b
        }

        #[inline]
        fn inverse(&self, a: &$float) -> Option<$float> {
            self.div(&1.0, a)
        }

        #[inline]
        fn div(&self, a: &$float, b: &$float) -> Option<$float> {
            (*b != 0.0).then(|| a / b)
        }

        #[inline]
        fn is_zero(&self, a: &$float) -> bool {
            *a == 0.0
        }
    };
}

impl Ring for Floats {
    float_arithmetic!(f64);

    fn integer(&self, value: &BigInt) -> f64 {
        value.to_f64().unwrap_or(f64::NAN)
    }

    fn rational(&self, value: &BigRational) -> Option<f64> {
        value.to_f64()
    }

    #[inline]
    fn literal(&self, literal: &Literal) -> Option<f64> {
        Some(literal.nearest)
    }
}

impl Ring for Floats32 {
    float_arithmetic!(f32);

    fn integer(&self, value: &BigInt) -> f32 {
        nearest_single(float_bounds(&value.clone().into()))
    }

    fn rational(&self, value: &BigRational) -> Option<f32> {
        Some(nearest_single(float_bounds(value)))
    }

    #[inline]
    fn literal(&self, literal: &Literal) -> Option<f32> {
        Some(nearest_single(literal.bounds))
    }
}

/// The nearest `f64` may lie halfway between two `f32`s where the number does not. Of the two
/// around the number, the one whose last bit is set never does.
#[inline]
fn nearest_single([lower, upper]: [f64; 2]) -> f32 {
    (if lower.to_bits() & 1 == 1 { lower } else { upper }) as f32
}

/// The greatest float that is at most `value`, and the least that is at least `value`.
pub fn float_bounds(value: &BigRational) -> [f64; 2] {
    let compare = |float: f64| match BigRational::from_float(float) {
        Some(exact) => (exact.numer() * value.denom()).cmp(&(value.numer() * exact.denom())),
        None => float.total_cmp(&0.0),
    };
    let nearest = value.to_f64().expect("a denominator is not zero");
    match compare(nearest) {
        Ordering::Less => [nearest, nearest.next_up()],
        Ordering::Equal => [nearest, nearest],
        Ordering::Greater => [nearest.next_down(), nearest],
    }
}
