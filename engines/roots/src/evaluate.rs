//! Values of integer polynomials on a ball, at a chosen precision.
//!
//! A value is `Σ_j z^(m j) Σ_i a[m j + i] z^i`. The few powers are shared by all polynomials at
//! the point, and each product is cut at the same absolute place, so small terms cost little.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::number::{Accumulator, Ball, Complex, Limbs, Magnitude, ZERO_EXPONENT, bit_length};

/// A polynomial with integer coefficients, laid out for evaluation.
pub(crate) struct Polynomial {
    coefficients: Vec<Limbs>,
    /// `|a[k]| < 2^tops[k]`.
    tops: Vec<i64>,
}

impl Polynomial {
    pub fn new(coefficients: &[BigInt]) -> Self {
        let top = |a: &BigInt| if a.is_zero() { ZERO_EXPONENT } else { a.bits() as i64 };
        Self {
            coefficients: coefficients.iter().map(|a| Limbs::new(a, 0)).collect(),
            tops: coefficients.iter().map(top).collect(),
        }
    }

    /// Every term is below `2^result` on the disc that `sizes` describes.
    pub fn largest_term(&self, sizes: &PowerSizes) -> i64 {
        debug_assert!(self.tops.len() <= sizes.tops.len());
        self.tops.iter().zip(&sizes.tops).map(|(a, z)| a + z).fold(ZERO_EXPONENT, i64::max)
    }
}

/// Bounds for the powers of every number up to some modulus.
pub(crate) struct PowerSizes {
    modulus: Magnitude,
    /// `modulus^k < 2^tops[k]`.
    tops: Vec<i64>,
}

impl PowerSizes {
    pub fn new(modulus: Magnitude, degree: usize) -> Self {
        let powers = std::iter::successors(Some(Magnitude::count(1)), |&x| Some(x * modulus));
        Self { modulus, tops: powers.take(degree + 1).map(Magnitude::top).collect() }
    }
}

/// The real and imaginary parts of a number.
type Parts = [Limbs; 2];

/// The powers of a ball's centre `z`. That of exponent `k` is the true one times at most `2 k`
/// factors within `2^-precision / (4 (degree + 1))` of 1.
pub(crate) struct Powers {
    /// `z^i` for `i < m`.
    small: Vec<Parts>,
    /// `z^(m j)`.
    large: Vec<Parts>,
    sizes: PowerSizes,
    radius: Magnitude,
    precision: i64,
}

impl Powers {
    /// Prepares to evaluate up to the given degree and precision.
    pub fn new(point: &Ball, degree: usize, precision: i64) -> Self {
        let z = &point.centre;
        let count = if z.lower().is_zero() { 1 } else { degree + 1 };
        let stride = (4 * count).isqrt().min(count);
        let accuracy = precision + bit_length(degree + 1) + 2;
        let base = [&z.re, &z.im].map(|x| Limbs::new(&x.mantissa, x.exponent));
        let mut small = ladder(&base, z.lower(), stride + 1, accuracy);
        let step = small.pop().unwrap_or_default();
        let large = ladder(&step, join(&step).lower(), count.div_ceil(stride), accuracy);
        let sizes = PowerSizes::new(point.upper(), degree);
        Self { small, large, sizes, radius: point.radius, precision }
    }

    /// Holds every value on the ball. Rounding adds about `2^-precision` of the largest term.
    pub fn evaluate(&self, polynomial: &Polynomial, precision: i64) -> Ball {
        let largest = polynomial.largest_term(&self.sizes);
        if largest < ZERO_EXPONENT / 2 {
            return Ball::exact(Complex::default());
        }
        let tolerance = largest - precision.min(self.precision);
        let stride = self.small.len();
        let (mut inner, mut outer) = <(Accumulator, [Accumulator; 2])>::default();
        outer.iter_mut().for_each(|sum| sum.start(tolerance));
        let rows = polynomial.coefficients.chunks(stride).zip(&self.large);
        for ((row, large), top) in rows.zip(self.sizes.tops.iter().step_by(stride)) {
            let value = [0, 1].map(|part| {
                inner.start(tolerance - top);
                for (a, power) in row.iter().zip(&self.small) {
                    inner.add_product(a, &power[part], false);
                }
                inner.total()
            });
            add_product(&mut outer, &value, large);
        }
        // In units of 2^tolerance, a term is wrong by less than 1 for its powers and 3 for its
        // product, and a row by less than 3 more.
        let terms = Magnitude::count(polynomial.tops.len());
        let mut radius = terms.scaled(tolerance + 3);
        if !self.radius.is_zero() {
            // The derivative is at most Σ k |a[k]| modulus^(k - 1).
            radius =
                radius + (terms * terms * self.radius / self.sizes.modulus).scaled(largest - 1);
        }
        Ball { centre: join(&outer.map(|sum| sum.total())), radius }
    }
}

/// The first `count` powers of `base`, whose modulus is at least `least`. Each multiplication
/// has a relative error below `2^-accuracy`.
fn ladder(base: &Parts, least: Magnitude, count: usize, accuracy: i64) -> Vec<Parts> {
    let mut powers = Vec::with_capacity(count);
    powers.push([Limbs::new(&BigInt::from(1), 0), Limbs::default()]);
    let mut sums = <[Accumulator; 2]>::default();
    let mut size = Magnitude::count(1);
    for k in 1..count {
        size = size.times_down(least);
        sums.iter_mut().for_each(|sum| sum.start(size.top() - accuracy - 4));
        add_product(&mut sums, &powers[k - 1], base);
        powers.push(sums.each_ref().map(Accumulator::total));
    }
    powers
}

fn add_product([re, im]: &mut [Accumulator; 2], a: &Parts, b: &Parts) {
    re.add_product(&a[0], &b[0], false);
    re.add_product(&a[1], &b[1], true);
    im.add_product(&a[0], &b[1], false);
    im.add_product(&a[1], &b[0], false);
}

fn join([re, im]: &Parts) -> Complex {
    Complex { re: re.to_dyadic(), im: im.to_dyadic() }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::number::Dyadic;

    /// Runs of ones and zeros, which provoke carries.
    fn integer(rng: &mut ChaCha8Rng, runs: usize) -> BigInt {
        let count = rng.random_range(0..=runs);
        let run = |n: BigInt, _| (n << rng.random_range(1..90)) + rng.random_range(-1..=1);
        (0..count).fold(BigInt::ZERO, run)
    }

    #[test]
    fn balls_hold_the_exact_values() {
        for seed in 0..1000 {
            let rng = &mut ChaCha8Rng::seed_from_u64(seed);
            let p = Vec::from_iter((0..rng.random_range(1..30)).map(|_| integer(rng, 12)));
            let [re, im] = [5, 3].map(|runs| Dyadic::new(integer(rng, runs), -100));
            let (z, shift) =
                (Complex { re, im }, Dyadic::new(seed % 2, -rng.random_range(90..400)));
            let radius = Magnitude::new((seed % 2) as f64, shift.exponent);
            let ball = Ball { centre: &z - &Complex::real(shift), radius };
            let precision = rng.random_range(1..500);
            let value =
                Powers::new(&ball, p.len(), precision).evaluate(&Polynomial::new(&p), precision);
            let step = |sum: Complex, a: &BigInt| &(&sum * &z) - &Complex::real(Dyadic::new(-a, 0));
            let exact = p.iter().rev().fold(Complex::default(), step);
            assert!((&exact - &value.centre).upper() <= value.radius, "seed {seed}");
        }
    }
}
