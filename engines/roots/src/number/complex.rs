//! Exact complex numbers.

use std::ops::{Mul, Sub};

use super::Dyadic;

/// An exact complex number. Real numbers stay exactly real, at little extra cost.
#[derive(Clone, Debug, Default)]
pub(crate) struct Complex {
    pub re: Dyadic,
    pub im: Dyadic,
}

impl Complex {
    pub fn real(re: Dyadic) -> Self {
        Self { re, im: Dyadic::default() }
    }

    pub fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: -&self.im }
    }

    /// Moves by less than `2^(unit + 1)`, to multiples of `2^unit`.
    pub fn floor(&self, unit: i64) -> Self {
        Self { re: self.re.floor(unit), im: self.im.floor(unit) }
    }

    /// Within `2^(unit + 1)` of the quotient.
    pub fn divide(&self, divisor: &Self, unit: i64) -> Self {
        let by = |z: &Self, x| Self { re: z.re.divide(x, unit), im: z.im.divide(x, unit) };
        if divisor.im.is_zero() {
            return by(self, &divisor.re);
        }
        let conjugate = divisor.conjugate();
        by(&(self * &conjugate), &(divisor * &conjugate).re)
    }
}

impl Sub for &Complex {
    type Output = Complex;
    fn sub(self, other: Self) -> Complex {
        Complex { re: &self.re - &other.re, im: &self.im - &other.im }
    }
}

impl Mul for &Complex {
    type Output = Complex;
    fn mul(self, other: Self) -> Complex {
        Complex {
            re: &(&self.re * &other.re) - &(&self.im * &other.im),
            im: &(&self.re * &other.im) + &(&self.im * &other.re),
        }
    }
}
