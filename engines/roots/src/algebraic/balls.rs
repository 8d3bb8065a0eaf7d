//! Real balls as a ring, in which a tape encloses its value.

use num_bigint::BigInt;
use num_rational::BigRational;
use slp_core::Ring;

use crate::interval::Interval;
use crate::number::{Ball, Complex, Dyadic, Magnitude};

/// Exponents stay within this bound, far from an overflow.
const RANGE: i64 = 1 << 40;

/// Centres keep so many significant bits. The element `None` is the whole line.
pub(super) struct Balls(i64);

impl Balls {
    /// For inputs of this accuracy, beside whose errors the roundings are small.
    pub fn for_accuracy(bits: i64) -> Self {
        Self(bits + 16)
    }

    pub fn fraction(&self, value: &BigRational) -> Ball {
        let [above, below] = [value.numer(), value.denom()].map(|n| Dyadic::new(n.clone(), 0));
        if above.is_zero() {
            return Ball::exact(Complex::default());
        }
        let unit = above.top() - below.top() - self.0;
        let centre = Complex::real(above.divide(&below, unit));
        Ball { centre, radius: Magnitude::power_of_two(unit) }
    }

    /// The place at which to cut numbers below `2^top`.
    fn unit(&self, top: i64) -> i64 {
        (top - self.0).max(-RANGE)
    }

    fn rounded(&self, centre: &Dyadic, radius: Magnitude) -> Option<Ball> {
        let top = centre.top().max(radius.top());
        let unit = self.unit(top);
        // The exponent of a zero would double with each squaring.
        let centre = Some(centre.floor(unit)).filter(|x| !x.is_zero()).unwrap_or_default();
        let radius = radius + Magnitude::power_of_two(unit);
        (top < RANGE).then(|| Ball { centre: Complex::real(centre), radius })
    }
}

impl Ring for Balls {
    type Elem = Option<Ball>;

    fn integer(&self, value: &BigInt) -> Option<Ball> {
        self.rounded(&Dyadic::new(value.clone(), 0), Magnitude::ZERO)
    }

    fn rational(&self, value: &BigRational) -> Option<Option<Ball>> {
        Some(Some(self.fraction(value)))
    }

    fn add(&self, a: &Option<Ball>, b: &Option<Ball>) -> Option<Ball> {
        let (a, b) = (a.as_ref()?, b.as_ref()?);
        // Cutting first keeps a tiny term from making the sum long.
        let unit = self.unit(a.centre.re.top().max(b.centre.re.top()));
        let sum = &a.centre.re.floor(unit) + &b.centre.re.floor(unit);
        self.rounded(&sum, a.radius + b.radius + Magnitude::power_of_two(unit + 1))
    }

    fn neg(&self, a: &Option<Ball>) -> Option<Ball> {
        a.as_ref().map(|a| Ball { centre: Complex::real(-&a.centre.re), radius: a.radius })
    }

    fn sub(&self, a: &Option<Ball>, b: &Option<Ball>) -> Option<Ball> {
        self.add(a, &self.neg(b))
    }

    fn mul(&self, a: &Option<Ball>, b: &Option<Ball>) -> Option<Ball> {
        let (a, b) = (a.as_ref()?, b.as_ref()?);
        let radius = a.upper() * b.radius + b.centre.upper() * a.radius;
        self.rounded(&(&a.centre.re * &b.centre.re), radius)
    }

    fn inverse(&self, a: &Option<Ball>) -> Option<Option<Ball>> {
        Some(a.as_ref().and_then(|a| {
            let least = a.lower()?;
            let unit = -a.centre.re.top() - self.0;
            let centre = Dyadic::new(1, 0).divide(&a.centre.re, unit);
            self.rounded(&centre, a.radius / least / least + Magnitude::power_of_two(unit))
        }))
    }

    /// No ball shows that.
    fn is_zero(&self, _: &Option<Ball>) -> bool {
        false
    }
}

/// A ball that holds both of these.
pub(super) fn hull(a: &Ball, b: &Ball) -> Ball {
    let distance = (&a.centre - &b.centre).upper();
    Ball { centre: a.centre.clone(), radius: a.radius + distance + b.radius }
}

/// A ball that holds the interval.
pub(super) fn around(side: &Interval) -> Ball {
    let ends = [side.lower(), side.upper()];
    let length = ends[0].numer().bits().max(ends[1].numer().bits());
    let ring = Balls::for_accuracy(length as i64 + super::FIRST_BITS);
    hull(&ring.fraction(ends[0]), &ring.fraction(ends[1]))
}
