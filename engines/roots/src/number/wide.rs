//! Complex floats of unlimited range.

use std::ops::{Add, Mul, Sub};

use super::{Complex, Dyadic, Magnitude, ZERO_EXPONENT, exponent_of, power_of_two};

/// `(re + im i) 2^exponent`, the larger part in `[1, 2)` or zero. Rounds to nearest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wide {
    re: f64,
    im: f64,
    exponent: i64,
}

impl Wide {
    pub const ZERO: Self = Self { re: 0.0, im: 0.0, exponent: ZERO_EXPONENT };

    pub fn new(re: f64, im: f64, exponent: i64) -> Self {
        let larger = re.abs().max(im.abs());
        if larger < f64::MIN_POSITIVE {
            return Self::ZERO;
        }
        let shift = exponent_of(larger);
        let scale = power_of_two(-shift);
        Self { re: re * scale, im: im * scale, exponent: exponent + shift }
    }

    /// Within `2^-52 |z|` of `z`.
    pub fn near(z: &Complex) -> Self {
        let exponent = z.re.top().max(z.im.top());
        Self::new(z.re.in_units(exponent), z.im.in_units(exponent), exponent)
    }

    /// The modulus, to within three roundings.
    pub fn modulus(self) -> Magnitude {
        Magnitude::new((self.re * self.re + self.im * self.im).sqrt(), self.exponent)
    }

    pub fn to_complex(self) -> Complex {
        let part = |x: f64| Dyadic::new((x * power_of_two(52)) as i64, self.exponent - 52);
        if self.is_zero() {
            Complex::default()
        } else {
            Complex { re: part(self.re), im: part(self.im) }
        }
    }

    pub fn is_zero(self) -> bool {
        self.exponent == ZERO_EXPONENT
    }

    /// `2^exponent <= |self| < 2^(exponent + 2)`.
    pub fn exponent(self) -> i64 {
        self.exponent
    }

    pub fn conjugate(self) -> Self {
        Self { im: -self.im, ..self }
    }

    /// The inverse, or zero for zero.
    pub fn inverse(self) -> Self {
        if self.is_zero() {
            return self;
        }
        let scale = 1.0 / (self.re * self.re + self.im * self.im);
        Self::new(self.re * scale, -self.im * scale, -self.exponent)
    }
}

impl Complex {
    /// An upper bound for the modulus.
    pub fn upper(&self) -> Magnitude {
        Wide::near(self).modulus().raised()
    }

    /// A lower bound for the modulus.
    pub fn lower(&self) -> Magnitude {
        Wide::near(self).modulus().lowered()
    }
}

impl Add for Wide {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let [a, b] = [self, other].map(|z| power_of_two(z.exponent - exponent));
        Self::new(self.re * a + other.re * b, self.im * a + other.im * b, exponent)
    }
}

impl Sub for Wide {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + Self { re: -other.re, im: -other.im, ..other }
    }
}

impl Mul for Wide {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let re = self.re * other.re - self.im * other.im;
        Self::new(re, self.re * other.im + self.im * other.re, self.exponent + other.exponent)
    }
}
