//! Decimal text in which every digit is right.

use num_bigint::{BigInt, BigUint, Sign};
use num_rational::BigRational;
use num_traits::{Pow, Signed, Zero};

use crate::exact::fraction::compare;
use crate::steps::MAX_BITS;

/// The longest rounding, of at most `digits` significant digits, on which both ends agree.
pub(crate) fn text(lower: &BigRational, upper: &BigRational, digits: usize) -> String {
    if lower.is_zero() && upper.is_zero() {
        return "0".to_owned();
    }
    let exact = compare(lower, upper).is_eq();
    let larger = if compare(&lower.abs(), &upper.abs()).is_gt() { lower } else { upper };
    let digits = digits.clamp(1, MAX_BITS as usize) as i64;
    let mut place = leading_place(larger) + 1 - digits;
    if !exact {
        let width = upper.numer() * lower.denom() - lower.numer() * upper.denom();
        let width = BigRational::new_raw(width, lower.denom() * upper.denom());
        place = place.max(leading_place(&width));
    }
    let mut rounded = round(lower, place);
    while rounded != round(upper, place) {
        place += 1;
        rounded = round(lower, place);
    }
    if rounded.is_zero() {
        return format!("0e{place}");
    }
    let mut figures = rounded.magnitude().to_string();
    let leading = place + figures.len() as i64 - 1;
    figures.truncate(digits as usize);
    let terminates = exact && {
        let (numerator, denominator) = in_units(lower, place);
        (numerator % denominator).is_zero()
    };
    let known = figures.len();
    if terminates {
        figures.truncate(figures.trim_end_matches('0').len());
    }
    let sign = if rounded.is_negative() { "-" } else { "" };
    format!("{sign}{}", layout(&figures, leading, known as i64))
}

/// Places the point, given the place of the first figure and how many figures are known.
fn layout(figures: &str, leading: i64, known: i64) -> String {
    let split = |at: usize| match figures.split_at_checked(at) {
        Some((whole, fraction)) if !fraction.is_empty() => format!("{whole}.{fraction}"),
        _ => format!("{figures}{}", "0".repeat(at - figures.len())),
    };
    match leading {
        -5..0 => format!("0.{}{figures}", "0".repeat((-leading - 1) as usize)),
        0.. if leading < known => split(leading as usize + 1),
        _ => format!("{}e{leading}", split(1)),
    }
}

/// The numerator and denominator of `|x| / 10^place`.
fn in_units(x: &BigRational, place: i64) -> (BigUint, BigUint) {
    let power = |k: i64| BigUint::from(10u8).pow(k.max(0) as u64);
    (x.numer().magnitude() * power(-place), x.denom().magnitude() * power(place))
}

/// The nearest integer to `x / 10^place`, with ties away from zero.
fn round(x: &BigRational, place: i64) -> BigInt {
    let (numerator, denominator) = in_units(x, place);
    let sign = if x.is_negative() { Sign::Minus } else { Sign::Plus };
    BigInt::from_biguint(sign, (numerator * 2u8 + &denominator) / (denominator * 2u8))
}

/// `floor(log10 |x|)`, for `x` other than zero.
fn leading_place(x: &BigRational) -> i64 {
    let bits = x.numer().bits() as f64 - x.denom().bits() as f64;
    let mut place = ((bits + 1.0) * std::f64::consts::LOG10_2).floor() as i64 + 1;
    loop {
        let (numerator, denominator) = in_units(x, place);
        if numerator >= denominator {
            return place;
        }
        place -= 1;
    }
}
