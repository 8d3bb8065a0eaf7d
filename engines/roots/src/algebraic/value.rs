//! One real algebraic number.

use std::cmp::Ordering;
use std::f64::consts::LOG2_10;
use std::sync::{Arc, Mutex};

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::ToPrimitive;
use slp_core::{Builder, Node, Ring, Tape};

use super::balls::{Balls, hull};
use super::{FIRST_BITS, Site, TIE_BITS, locked, sharper};
use crate::evaluate::{Polynomial, Powers};
use crate::exact::fraction::{compare, guess};
use crate::exact::integer::derivative;
use crate::interval::Interval;
use crate::number::Ball;
use crate::steps::MAX_BITS;

/// Bits of accuracy beyond those asked for, so that rounding the ends outwards does no harm.
const SPARE_BITS: i64 = 4;
/// The accuracy at which a short fraction is looked for, to print it as one.
const SEARCH_BITS: i64 = 128;

/// A real algebraic number. Its clones share what has been found about it.
#[derive(Clone)]
pub struct Algebraic(Arc<Form>);

enum Form {
    Fraction(BigRational),
    /// It is not zero, but may be another fraction.
    Value(Value),
}

struct Value {
    site: Arc<Site>,
    /// It has one output and no selection, and none of its divisors vanishes.
    tape: Tape,
    /// The best ball so far, which leaves out zero, and the accuracy that the point had for it.
    known: Mutex<(Ball, i64)>,
}

impl From<BigRational> for Algebraic {
    fn from(value: BigRational) -> Self {
        Self(Arc::new(Form::Fraction(value)))
    }
}

impl Algebraic {
    pub(super) fn at(site: &Arc<Site>, tape: Tape, ball: Ball, bits: i64) -> Self {
        let known = Mutex::new((ball, bits));
        Self(Arc::new(Form::Value(Value { site: site.clone(), tape, known })))
    }

    /// How it compares with zero.
    pub fn sign(&self) -> Ordering {
        let sign = match &*self.0 {
            Form::Fraction(value) => value.numer().sign(),
            Form::Value(value) => locked(&value.known).0.centre.re.sign(),
        };
        sign.cmp(&Sign::NoSign)
    }

    /// An interval around it that is at most `2^-bits` times as long as its modulus.
    pub fn interval(&self, bits: i64) -> Interval {
        if let Form::Fraction(value) = &*self.0 {
            return Interval::point(value.clone());
        }
        let Ball { centre, radius } = self.ball(bits + SPARE_BITS);
        Interval::around(&centre.re, radius, centre.re.top() - bits - SPARE_BITS)
    }

    /// From the constant term up: primitive, with a positive leading coefficient.
    pub fn minimal_polynomial(&self) -> Arc<[BigInt]> {
        match &*self.0 {
            Form::Fraction(value) => [-value.numer(), value.denom().clone()].into(),
            Form::Value(value) => value.site.field().minimal_polynomial(&value.tape),
        }
    }

    /// The fraction that it is, if any.
    pub fn to_rational(&self) -> Option<BigRational> {
        let [constant, leading] = &*self.minimal_polynomial() else { return None };
        Some(BigRational::new_raw(-constant, leading.clone()))
    }

    /// The same without the minimal polynomial's cost, but it may miss a long one.
    pub fn evident_fraction(&self) -> Option<BigRational> {
        if let Form::Fraction(value) = &*self.0 {
            return Some(value.clone());
        }
        let ball = self.ball(SEARCH_BITS);
        let value = guess(&ball.centre.re, ball.radius, SEARCH_BITS)?;
        self.compare(&value.clone().into()).is_eq().then_some(value)
    }

    /// The nearest float.
    pub fn to_f64(&self) -> f64 {
        self.rounded(FIRST_BITS, |x| x.to_f64().expect("a fraction is a number"))
    }

    /// Correctly rounded to so many significant digits.
    pub fn to_decimal(&self, digits: usize) -> String {
        let text = |x: &BigRational| Interval::point(x.clone()).to_decimal(digits);
        let bits = digits.min(MAX_BITS as usize) as f64 * LOG2_10;
        match self.evident_fraction() {
            Some(value) => text(&value),
            None => self.rounded(bits as i64 + 16, text),
        }
    }

    /// The order of the two numbers.
    pub fn compare(&self, other: &Self) -> Ordering {
        if let (Form::Fraction(a), Form::Fraction(b)) = (&*self.0, &*other.0) {
            return compare(a, b);
        }
        if self.sign() != other.sign() {
            return self.sign().cmp(&other.sign());
        }
        if Arc::ptr_eq(&self.0, &other.0) {
            return Ordering::Equal;
        }
        let mut bits = FIRST_BITS;
        loop {
            let (a, b) = (Some(self.ball(bits)), Some(other.ball(bits)));
            let gap = Balls::for_accuracy(bits).sub(&a, &b);
            if let Some(gap) = gap.filter(|gap| gap.lower().is_some()) {
                return gap.centre.re.sign().cmp(&Sign::NoSign);
            }
            if bits >= TIE_BITS && self.proves_equal(other, bits) {
                return Ordering::Equal;
            }
            bits = sharper(bits);
        }
    }

    /// For equal numbers it is true from some accuracy on.
    fn proves_equal(&self, other: &Self, bits: i64) -> bool {
        let site = match (&*self.0, &*other.0) {
            (Form::Value(a), Form::Value(b)) if !Arc::ptr_eq(&a.site, &b.site) => {
                return self.proves_same_zero(other, bits);
            }
            (Form::Value(value), _) | (_, Form::Value(value)) => &value.site,
            (Form::Fraction(a), Form::Fraction(b)) => return compare(a, b).is_eq(),
        };
        let ring = Builder::new(site.sides.len());
        let difference = ring.sub(&self.record(&ring), &other.record(&ring));
        ring.decide_zero(&difference)
            .unwrap_or_else(|| site.field().vanishes(&ring.tape(&[difference])))
    }

    /// Two zeros of a polynomial are one if it is monotone between them.
    fn proves_same_zero(&self, other: &Self, bits: i64) -> bool {
        let minimal = self.minimal_polynomial();
        if minimal != other.minimal_polynomial() {
            return false;
        }
        let both = hull(&self.ball(bits), &other.ball(bits));
        let slope = Polynomial::new(&derivative(&minimal));
        Powers::new(&both, minimal.len(), bits).evaluate(&slope, bits).lower().is_some()
    }

    fn record(&self, ring: &Builder) -> Node {
        match &*self.0 {
            Form::Fraction(value) => ring.constant(value.clone()),
            Form::Value(value) => {
                value.tape.eval(ring, &ring.inputs()).expect("no divisor is zero")[0]
            }
        }
    }

    /// What a monotone rounding gives. Only a fraction can lie on one of its steps.
    fn rounded<T: PartialEq>(&self, mut bits: i64, round: impl Fn(&BigRational) -> T) -> T {
        let tie_bits = bits + TIE_BITS;
        loop {
            let interval = self.interval(bits);
            let lower = round(interval.lower());
            if lower == round(interval.upper()) {
                return lower;
            }
            if bits >= tie_bits
                && let Some(value) = self.to_rational()
            {
                return round(&value);
            }
            bits *= 2;
        }
    }

    /// A ball of at least this accuracy, unless the number is zero.
    fn ball(&self, accuracy: i64) -> Ball {
        let Value { site, tape, known } = match &*self.0 {
            Form::Fraction(value) => return Balls::for_accuracy(accuracy).fraction(value),
            Form::Value(value) => value,
        };
        let (best, bits) = &mut *locked(known);
        while best.accuracy() < accuracy {
            // The tape loses about as many bits at any accuracy.
            let lost = (*bits - best.accuracy()).max(0);
            *bits = accuracy + lost + SPARE_BITS;
            let point = Vec::from_iter(site.balls(*bits).into_iter().map(Some));
            let outputs = tape.eval(&Balls::for_accuracy(*bits), &point);
            let ball = outputs.ok().and_then(|mut outputs| outputs.remove(0));
            if let Some(ball) = ball.filter(|ball| ball.accuracy() > best.accuracy()) {
                *best = ball;
            }
        }
        best.clone()
    }
}
