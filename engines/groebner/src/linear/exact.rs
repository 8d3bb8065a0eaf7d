//! The rationals, in the form that is fastest for short fractions.

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_ratio::RBig;
use slp_arith::{from_dashu, to_dashu};
use slp_core::{BigInt, BigRational, Ring};
use slp_run::{Error, Result};

use super::Scalars;
use crate::listed::Coefficients;

/// The longest numerator and denominator, together.
const MAX_FRACTION_BITS: u64 = 1 << 24;

pub(crate) struct Exact;

impl Exact {
    /// The work of a product that has a numerator and a denominator of these lengths. The greatest
    /// common divisors cost most.
    pub fn work(above: u64, below: u64) -> u64 {
        200 + (above / 64).pow(2) / 8 + below * (40 + below / 32)
    }
}

impl Ring for Exact {
    type Elem = RBig;

    fn integer(&self, value: &BigInt) -> RBig {
        to_dashu(value).into()
    }
    fn rational(&self, value: &BigRational) -> Option<RBig> {
        Some(RBig::from_parts(to_dashu(value.numer()), to_dashu(value.denom()).unsigned_abs()))
    }
    fn zero(&self) -> RBig {
        RBig::ZERO
    }
    fn one(&self) -> RBig {
        RBig::ONE
    }
    fn neg(&self, a: &RBig) -> RBig {
        -a
    }
    fn add(&self, a: &RBig, b: &RBig) -> RBig {
        a + b
    }
    fn sub(&self, a: &RBig, b: &RBig) -> RBig {
        a - b
    }
    fn mul(&self, a: &RBig, b: &RBig) -> RBig {
        a * b
    }
    fn inverse(&self, a: &RBig) -> Option<RBig> {
        (!a.is_zero()).then(|| RBig::ONE / a)
    }
    fn is_zero(&self, a: &RBig) -> bool {
        a.is_zero()
    }
}

impl Scalars for Exact {
    fn element_bytes(&self) -> usize {
        256
    }

    fn product_work(&self, a: &RBig) -> Result<usize> {
        let (above, below) = (a.numerator().bit_len() as u64, a.denominator().bit_len() as u64);
        if above + below > MAX_FRACTION_BITS {
            let reason = format!("a coefficient passes the limit of {MAX_FRACTION_BITS} bits");
            return Err(Error::limit(reason));
        }
        Ok(Self::work(above, below) as usize)
    }

    fn exported(&self, row: Vec<RBig>) -> Coefficients {
        let fraction = |c: RBig| {
            let (above, below) = c.into_parts();
            BigRational::new_raw(from_dashu(&above), from_dashu(&below.into()))
        };
        Coefficients::Fractions(row.into_iter().map(fraction).collect())
    }
}
