//! Discs in the complex plane that are known to hold a number.

use std::ops::{Mul, Sub};

use super::{Dyadic, Magnitude, Wide};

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

    /// An upper bound for the modulus.
    pub fn upper(&self) -> Magnitude {
        Wide::near(self).modulus().raised()
    }

    /// A lower bound for the modulus.
    pub fn lower(&self) -> Magnitude {
        Wide::near(self).modulus().lowered()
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

/// A closed disc.
#[derive(Clone, Debug)]
pub(crate) struct Ball {
    pub centre: Complex,
    pub radius: Magnitude,
}

impl Ball {
    pub fn exact(centre: Complex) -> Self {
        Self { centre, radius: Magnitude::ZERO }
    }

    /// An upper bound for the modulus of every member.
    pub fn upper(&self) -> Magnitude {
        self.centre.upper() + self.radius
    }

    /// A positive lower bound for the modulus of every member, unless zero may be one.
    pub fn lower(&self) -> Option<Magnitude> {
        self.centre.lower().minus(self.radius)
    }

    /// A number of bits `b` with `radius <= 2^-b |centre|`.
    pub fn accuracy(&self) -> i64 {
        self.centre.lower().top() - 1 - self.radius.top()
    }

    /// Holds every quotient of members. `None` if the divisor may be zero.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        let least = divisor.lower()?;
        let size = self.centre.upper() / divisor.centre.lower();
        let spread = (self.radius + size * divisor.radius) / least;
        if spread.is_zero() && size.is_zero() {
            return Some(self.clone());
        }
        let unit = if spread.is_zero() { size.top() - 64 } else { spread.top() - 5 };
        let centre = self.centre.divide(&divisor.centre, unit);
        Some(Self { centre, radius: spread + Magnitude::power_of_two(unit + 1) })
    }

    /// Holds every member times `factor`.
    pub fn times(&self, factor: &Complex) -> Self {
        Self { centre: &self.centre * factor, radius: self.radius * factor.upper() }
    }
}
