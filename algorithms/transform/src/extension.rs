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

    /// The quotient and the remainder. `scale` is the inverse of the divisor's last coefficient.
    fn divide(&self, mut a: Poly<R>, divisor: &[R::Elem], scale: &R::Elem) -> (Poly<R>, Poly<R>) {
        let degree = divisor.len() - 1;
        for top in (degree..a.len()).rev() {
            if self.base.is_zero(&a[top]) {
                continue;
            }
            let lead = self.base.mul(&a[top], scale);
            for (slot, c) in a[top - degree..top].iter_mut().zip(divisor) {
                *slot = self.base.sub(slot, &self.base.mul(&lead, c));
            }
            a[top] = lead;
        }
        let quotient = a.split_off(degree.min(a.len()));
        (quotient, self.polynomials().element(a))
    }

    /// Euclid's algorithm on the modulus and `a`. If they are coprime: its quotients, and the inverse
    /// of the last remainder.
    fn euclid(&self, a: &Poly<R>) -> Option<(Vec<Poly<R>>, R::Elem)> {
        let mut long = self.modulus.clone();
        let mut short = a.clone();
        let mut quotients = Vec::new();
        loop {
            let scale = self.base.inverse(short.last()?)?;
            if short.len() == 1 {
                return Some((quotients, scale));
            }
            let (quotient, rest) = self.divide(long, &short, &scale);
            quotients.push(quotient);
            long = std::mem::replace(&mut short, rest);
        }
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
            if self.euclid(&self.sub(&power, &generator)).is_none() {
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
        self.divide(self.polynomials().mul(a, b), &self.modulus, &self.base.one()).1
    }

    fn inverse(&self, a: &Poly<R>) -> Option<Poly<R>> {
        let ring = self.polynomials();
        let (quotients, scale) = self.euclid(a)?;
        // The multiples of `a` that two successive remainders are, times the scale.
        let mut earlier = ring.zero();
        let mut multiple = vec![scale];
        for quotient in &quotients {
            let next = ring.sub(&earlier, &ring.mul(quotient, &multiple));
            earlier = std::mem::replace(&mut multiple, next);
        }
        Some(multiple)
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
