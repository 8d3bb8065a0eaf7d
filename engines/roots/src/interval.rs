//! The sides of a box.

use std::fmt;

use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use crate::decimal;
use crate::exact::fraction::compare;
use crate::number::{Dyadic, Magnitude};

/// The significant digits shown when a format asks for no precision.
const DEFAULT_DIGITS: usize = 15;

/// A closed interval that holds a real number: a single fraction, or else with dyadic ends.
///
/// It displays as that fraction, or as [`Interval::to_decimal`] with the format's precision.
///
/// **`==` compares the ends, not the numbers.** It can be true for √2 and √2 + 10^-40, and false for
/// two boxes around one number. To compare numbers, take a solution's `Point::value`, which is exact.
#[derive(Clone, Debug)]
pub struct Interval {
    lower: BigRational,
    upper: BigRational,
}

impl Interval {
    /// A single fraction.
    #[doc(hidden)]
    pub fn point(value: BigRational) -> Self {
        Self { lower: value.clone(), upper: value }
    }

    /// With these ends, if they are in order.
    #[doc(hidden)]
    pub fn between(lower: BigRational, upper: BigRational) -> Option<Self> {
        compare(&lower, &upper).is_le().then_some(Self { lower, upper })
    }

    /// Whether the two have a number in common.
    #[doc(hidden)]
    pub fn meets(&self, other: &Self) -> bool {
        self.contains(&other.lower) || other.contains(&self.lower)
    }

    /// Rounds the ends outwards to multiples of `2^unit`.
    pub(crate) fn around(centre: &Dyadic, radius: Magnitude, unit: i64) -> Self {
        let reach = Dyadic::from_magnitude(radius);
        let lower = (centre - &reach).floor(unit);
        let upper = -&(&-centre - &reach).floor(unit);
        Self { lower: lower.to_rational(), upper: upper.to_rational() }
    }

    pub(crate) fn negated(&self) -> Self {
        Self { lower: -&self.upper, upper: -&self.lower }
    }

    /// The lower end.
    pub fn lower(&self) -> &BigRational {
        &self.lower
    }

    /// The upper end.
    pub fn upper(&self) -> &BigRational {
        &self.upper
    }

    /// The number itself, if it was proved to be this fraction.
    pub fn exact(&self) -> Option<&BigRational> {
        same(&self.lower, &self.upper).then_some(&self.lower)
    }

    /// Whether `x` lies in the interval.
    pub fn contains(&self, x: &BigRational) -> bool {
        compare(&self.lower, x).is_le() && compare(x, &self.upper).is_le()
    }

    /// The float nearest to the middle; infinite or zero beyond the range of floats.
    pub fn to_f64(&self) -> f64 {
        let (a, b) = (&self.lower, &self.upper);
        let sum = a.numer() * b.denom() + b.numer() * a.denom();
        BigRational::new_raw(sum, a.denom() * b.denom() * 2).to_f64().unwrap_or(f64::NAN)
    }

    /// The number correctly rounded to `digits` significant digits, as `1.414` or `1.000e-45`.
    ///
    /// Fewer digits are given if the interval does not decide them all, and an exact number that
    /// needs fewer has no trailing zeros. An inexact interval around zero, which only a part of
    /// a complex number can be, gives `0e-20` for a number that rounds to zero at that place.
    pub fn to_decimal(&self, digits: usize) -> String {
        decimal::text(&self.lower, &self.upper, digits)
    }

    fn is_zero(&self) -> bool {
        self.lower.is_zero() && self.upper.is_zero()
    }
}

/// Equality of fractions in lowest terms, without the recursion of `==`.
fn same(a: &BigRational, b: &BigRational) -> bool {
    a.numer() == b.numer() && a.denom() == b.denom()
}

impl PartialEq for Interval {
    fn eq(&self, other: &Self) -> bool {
        same(&self.lower, &other.lower) && same(&self.upper, &other.upper)
    }
}

impl Eq for Interval {}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.exact() {
            Some(value) => f.write_str(&value.to_string()),
            None => f.write_str(&self.to_decimal(f.precision().unwrap_or(DEFAULT_DIGITS))),
        }
    }
}

/// A closed rectangle that holds a complex number. It displays as `1/2 - 0.866025403784439i`.
///
/// Like that of an [`Interval`], its `==` compares the corners and not the numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rectangle {
    pub(crate) re: Interval,
    pub(crate) im: Interval,
}

impl Rectangle {
    /// With these sides.
    #[doc(hidden)]
    pub fn new(re: Interval, im: Interval) -> Self {
        Self { re, im }
    }

    pub(crate) fn real(re: Interval) -> Self {
        Self { re, im: Interval::point(BigRational::zero()) }
    }

    pub(crate) fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: self.im.negated() }
    }

    /// The real part.
    pub fn re(&self) -> &Interval {
        &self.re
    }

    /// The imaginary part.
    pub fn im(&self) -> &Interval {
        &self.im
    }

    /// Whether the imaginary part is known to be exactly zero.
    pub fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    /// Both parts as by [`Interval::to_decimal`], leaving out one that is exactly zero.
    pub fn to_decimal(&self, digits: usize) -> String {
        self.join(|part| part.to_decimal(digits))
    }

    fn join(&self, text: impl Fn(&Interval) -> String) -> String {
        let (re, im) = (text(&self.re), text(&self.im));
        let (sign, size) = im.strip_prefix('-').map_or(("+", &im[..]), |size| ("-", size));
        let size = match size {
            "1" if self.im.exact().is_some_and(BigRational::is_integer) => String::new(),
            _ if size.contains('/') => format!("({size})"),
            _ => size.to_owned(),
        };
        match (self.re.is_zero(), self.im.is_zero()) {
            (_, true) => re,
            (true, _) => format!("{}{size}i", sign.trim_matches('+')),
            _ => format!("{re} {sign} {size}i"),
        }
    }
}

impl fmt::Display for Rectangle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = f.precision().unwrap_or(DEFAULT_DIGITS);
        f.write_str(&self.join(|part| format!("{part:.digits$}")))
    }
}
