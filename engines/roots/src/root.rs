//! An isolated zero, and its refinement by Newton's method on balls.

use num_bigint::BigInt;
use slp_run::{Context, Result};

use crate::evaluate::{Polynomial, PowerSizes, Powers};
use crate::exact::integer::{derivative, vanishes_at};
use crate::number::{Ball, Complex, Dyadic, Magnitude, bit_length};
use crate::steps::{check_precision, integer_bytes};

/// The squarefree polynomial `q` whose zeros are sought.
pub(crate) struct Squarefree<'a> {
    pub coefficients: &'a [BigInt],
    pub derivative: Vec<BigInt>,
    pub value: Polynomial,
    pub slope: Polynomial,
    /// Whether the limit on the precision holds. A comparison cannot fail, so it has none.
    pub is_limited: bool,
}

impl<'a> Squarefree<'a> {
    pub fn new(coefficients: &'a [BigInt]) -> Self {
        let derivative = derivative(coefficients);
        let (value, slope) = (Polynomial::new(coefficients), Polynomial::new(&derivative));
        Self { coefficients, derivative, value, slope, is_limited: true }
    }

    pub fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// Bits that cover the factors, polynomial in the degree, in the error of an evaluation.
    pub fn guard_bits(&self) -> i64 {
        2 * bit_length(self.degree()) + 8
    }

    /// The powers that evaluate up to this degree on a ball, if the limits allow the precision.
    pub fn powers(&self, point: &Ball, precision: i64, context: &Context) -> Result<Powers> {
        if self.is_limited {
            check_precision(precision, context)?;
        }
        // There are 2.5 √n of them, each with two parts.
        context.reserve(5.0 * (self.degree() as f64).sqrt() * integer_bytes(precision))?;
        Ok(Powers::new(point, self.degree(), precision))
    }

    /// The value at a real point: exactly zero, or a ball that leaves out zero.
    pub fn value_at(&self, x: &Dyadic, context: &Context) -> Result<Ball> {
        if vanishes_at(self.coefficients, &x.to_rational()) {
            return Ok(Ball::exact(Complex::default()));
        }
        let point = Ball::exact(Complex::real(x.clone()));
        let mut precision = 128;
        loop {
            let value = self.powers(&point, precision, context)?.evaluate(&self.value, precision);
            if value.lower().is_some() {
                return Ok(value);
            }
            precision *= 2;
        }
    }
}

/// One zero `r` of `q = (T - r) g`.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    /// Holds `r`. The radius times `repulsion` is at most `2^-CONTRACTION_BITS`.
    pub ball: Ball,
    /// For a real zero, an interval in which it is the only one, and which holds the centre.
    pub bracket: Option<[Dyadic; 2]>,
    /// A bound for `|g'/g|` on the bracket, or else within the first radius of `r`.
    repulsion: Magnitude,
    /// About how many bits cancel when `q'` is evaluated here.
    pub cancellation: i64,
}

/// Isolation goes on until a Newton step is sure to gain about this many bits.
pub(crate) const CONTRACTION_BITS: i64 = 8;

impl Root {
    /// `slope` is an estimate of `|q'(r)|`.
    pub fn new(
        q: &Squarefree,
        ball: Ball,
        bracket: Option<[Dyadic; 2]>,
        repulsion: Magnitude,
        slope: Magnitude,
    ) -> Self {
        let modulus = ball.upper();
        let largest = q.value.largest_term(&PowerSizes::new(modulus, q.degree()));
        let cancellation = (largest - (slope * modulus).top()).max(0) + bit_length(q.degree());
        Self { ball, bracket, repulsion, cancellation }
    }

    /// The number zero, as a zero of `q`.
    pub fn origin() -> Self {
        let (ball, bracket) = (Ball::exact(Complex::default()), Some(Default::default()));
        Self { ball, bracket, repulsion: Magnitude::ZERO, cancellation: 0 }
    }

    /// Shrinks the ball until its radius is at most `2^-bits` of its centre.
    pub fn refine(&mut self, q: &Squarefree, bits: i64, context: &Context) -> Result<()> {
        while !self.ball.radius.is_zero() && self.ball.accuracy() < bits {
            let known = self.ball.accuracy();
            // A step takes b bits to 2 b - lag. Aim so that the last step is a full one.
            let lag = known + (self.ball.radius * self.repulsion).top() + 3;
            let mut aim = bits + 2;
            while aim > 2 * known - lag {
                aim = (aim + lag).div_euclid(2) + 1;
            }
            let aim = aim.max(known + 4);
            let precision = aim + self.cancellation + q.guard_bits();
            let powers = q.powers(&Ball::exact(self.ball.centre.clone()), precision, context)?;
            let value = powers.evaluate(&q.value, precision);
            let slope = powers.evaluate(&q.slope, precision - known.max(0) + 16);
            let step = self.newton_step(&value, slope);
            match step.filter(|ball| ball.radius.scaled(1) < self.ball.radius) {
                Some(ball) => self.ball = ball,
                None => self.cancellation += self.cancellation / 2 + 32,
            }
        }
        Ok(())
    }

    /// From `q` and `q'` at the centre `z`, by `r = z - q / (q' - q g'/g)`.
    fn newton_step(&self, value: &Ball, mut slope: Ball) -> Option<Ball> {
        slope.radius = slope.radius + value.upper() * self.repulsion;
        let step = value.divide(&slope)?;
        let unit = step.radius.top() - 5;
        let mut centre = (&self.ball.centre - &step.centre).floor(unit);
        if let Some([low, high]) = &self.bracket {
            if centre.re.compare(low).is_lt() {
                centre.re = low.clone();
            } else if centre.re.compare(high).is_gt() {
                centre.re = high.clone();
            }
        }
        Some(Ball { centre, radius: step.radius + Magnitude::power_of_two(unit + 1) })
    }
}
