//! Finite fields of any size above a prime field, which may itself have too few points.

use num_bigint::BigUint;
use rand::RngCore;
use slp_core::rings::Series;
use slp_core::{BigInt, BigRational, Ring};

/// Coefficients from the constant term up, without trailing zeros.
type Poly<R> = Vec<<R as Ring>::Elem>;

/// Polynomials in `T` over a prime field, modulo an irreducible one.
pub struct Extension<'a, R: Ring> {
    base: &'a R,
    prime: &'a BigUint,
    /// It is monic.
    pub modulus: Poly<R>,
}

impl<'a, R: Ring> Extension<'a, R> {
    /// A field of this positive degree over `base`, which is the integers modulo `prime`.
    pub fn random(
        base: &'a R,
        prime: &'a BigUint,
        degree: usize,
        random: &mut impl RngCore,
    ) -> Self {
        let mut field = Self { base, prime, modulus: vec![base.one(); degree + 1] };
        loop {
            let lower = field.coefficients(random);
            field.modulus.splice(..degree, lower);
            if field.is_field() {
                return field;
            }
        }
    }

    /// A uniform element.
    pub fn sample(&self, random: &mut impl RngCore) -> Poly<R> {
        self.polynomials().element(self.coefficients(random))
    }

    fn coefficients(&self, random: &mut impl RngCore) -> Vec<R::Elem> {
        let sample = |_| self.base.integer(&below(self.prime, random).into());
        (1..self.modulus.len()).map(sample).collect()
    }

    fn polynomials(&self) -> Series<&R> {
        Series::trimmed(self.base, usize::MAX)
    }

    /// The quotient and the remainder.
    fn divide(&self, mut a: Poly<R>, monic: &[R::Elem]) -> (Poly<R>, Poly<R>) {
        let degree = monic.len() - 1;
        for top in (degree..a.len()).rev() {
            let (lower, lead) = a.split_at_mut(top);
            if !self.base.is_zero(&lead[0]) {
                for (slot, c) in lower[top - degree..].iter_mut().zip(monic) {
                    *slot = self.base.sub(slot, &self.base.mul(&lead[0], c));
                }
            }
        }
        let quotient = a.split_off(degree.min(a.len()));
        (quotient, self.polynomials().element(a))
    }

    /// Ben-Or's test: a factor of degree `i` would divide `T^(p^i) - T`.
    fn is_field(&self) -> bool {
        let generator = vec![self.base.zero(), self.base.one()];
        let mut power = generator.clone();
        for _ in 0..(self.modulus.len() - 1) / 2 {
            let previous = power.clone();
            for bit in (0..self.prime.bits() - 1).rev() {
                power = self.mul(&power, &power);
                if self.prime.bit(bit) {
                    power = self.mul(&power, &previous);
                }
            }
            if self.inverse(&self.sub(&power, &generator)).is_none() {
                return false;
            }
        }
        true
    }
}

impl<R: Ring> Ring for Extension<'_, R> {
    type Elem = Poly<R>;

    fn integer(&self, value: &BigInt) -> Poly<R> {
        self.polynomials().integer(value)
    }

    fn rational(&self, value: &BigRational) -> Option<Poly<R>> {
        self.polynomials().rational(value)
    }

    fn add(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        self.polynomials().add(a, b)
    }

    fn sub(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        self.polynomials().sub(a, b)
    }

    fn mul(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        self.divide(self.polynomials().mul(a, b), &self.modulus).1
    }

    /// By Euclid's algorithm.
    fn inverse(&self, a: &Poly<R>) -> Option<Poly<R>> {
        let ring = self.polynomials();
        // Each is a remainder, and the multiple of `a` that it is.
        let mut long = [self.modulus.clone(), ring.zero()];
        let mut short = [a.clone(), ring.one()];
        loop {
            let scale = vec![self.base.inverse(short[0].last()?)?];
            let [divisor, multiple] = short.map(|part| ring.mul(&part, &scale));
            if divisor.len() == 1 {
                return Some(multiple);
            }
            let [dividend, earlier] = long;
            let (quotient, rest) = self.divide(dividend, &divisor);
            short = [rest, ring.sub(&earlier, &ring.mul(&quotient, &multiple))];
            long = [divisor, multiple];
        }
    }

    fn is_zero(&self, a: &Poly<R>) -> bool {
        a.is_empty()
    }
}

/// A uniform integer in `[0, bound)`.
pub(crate) fn below(bound: &BigUint, random: &mut impl RngCore) -> BigUint {
    let mut bytes = vec![0; bound.bits().div_ceil(8) as usize];
    let excess = 8 * bytes.len() as u64 - bound.bits();
    loop {
        random.fill_bytes(&mut bytes);
        let candidate = BigUint::from_bytes_le(&bytes) >> excess;
        if candidate < *bound {
            return candidate;
        }
    }
}
