//! Exact real numbers.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::BigUint;
use slp_core::BigRational;
use slp_roots::{Algebraic, Interval};
use slp_transform::Number;

use crate::Polynomial;

/// The significant digits shown when a format asks for no precision.
const DEFAULT_DIGITS: usize = 15;

/// A real algebraic number: a coordinate of a real solution, or a circuit's value there.
///
/// `==` and `<` compare the numbers themselves, however close they are and whichever systems they
/// come from. The right side may also be an integer or a fraction.
///
/// ```
/// use straightline::prelude::*;
///
/// let root = |text| System::parse(text)?.solve()?.all_real()?[1].value("x");
/// assert!(root("x^2 = 2")? < root("(x - 1e-40)^2 = 2")?);
/// assert!(root("x^2 = 2")? == root("x^4 = 4")?);
/// assert!(root("x^2 = 2")? > 1);
/// # Ok::<(), straightline::SolveError>(())
/// ```
///
/// It owns what it needs, and is cheap to clone and to send to other threads. It displays as a short
/// fraction if it is one, or else as [`to_decimal`](Self::to_decimal) with the format's precision.
#[derive(Clone)]
pub struct RealAlgebraic(pub(super) Algebraic);

impl RealAlgebraic {
    /// How it compares with zero. This is known already, and costs nothing.
    pub fn sign(&self) -> Ordering {
        self.0.sign()
    }

    /// The nearest float; infinite or zero beyond the range of floats.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64()
    }

    /// The number correctly rounded to `digits` significant digits, as `1.414` or `1.000e-45`.
    pub fn to_decimal(&self, digits: usize) -> String {
        self.0.to_decimal(digits)
    }

    /// The fraction that it is, or `None` if it is irrational.
    pub fn to_rational(&self) -> Option<BigRational> {
        self.0.to_rational()
    }

    /// An interval around it that is no longer than `2^-bits |x|`.
    pub fn interval(&self, bits: u32) -> Interval {
        self.0.interval(bits.into())
    }

    /// The irreducible polynomial in `T` that it is a zero of, with coprime integer coefficients of
    /// which the first is positive.
    pub fn minimal_polynomial(&self) -> Polynomial {
        let row = self.0.minimal_polynomial().iter().cloned().map(Into::into).collect();
        Polynomial::from_coefficients(row, "T", &BigUint::ZERO)
    }
}

impl<N: Number> From<N> for RealAlgebraic {
    fn from(number: N) -> Self {
        Self(number.to_fraction().into())
    }
}

impl Ord for RealAlgebraic {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.compare(&other.0)
    }
}

impl PartialOrd for RealAlgebraic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for RealAlgebraic {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for RealAlgebraic {}

impl<N: Number> PartialOrd<N> for RealAlgebraic {
    fn partial_cmp(&self, other: &N) -> Option<Ordering> {
        Some(self.0.compare(&other.to_fraction().into()))
    }
}

impl<N: Number> PartialEq<N> for RealAlgebraic {
    fn eq(&self, other: &N) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl fmt::Display for RealAlgebraic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.evident_fraction() {
            Some(value) => f.write_str(&value.to_string()),
            None => f.write_str(&self.to_decimal(f.precision().unwrap_or(DEFAULT_DIGITS))),
        }
    }
}

impl fmt::Debug for RealAlgebraic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
