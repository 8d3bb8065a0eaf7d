//! From any tape at a point to its values, with its divisors and zero tests decided.

use std::cell::Cell;
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use slp_core::{Builder, Node, Ring, Tape};
use slp_run::{Error, Result};

use super::balls::{Balls, around};
use super::{Algebraic, FIRST_BITS, Site, TIE_BITS, height, sharper};
use crate::number::Ball;

/// The longest fraction that a gate may compute, the largest exponent of any other value, and the
/// highest accuracy. It is the language's limit on a constant.
const MAX_LENGTH: i64 = 1 << 20;
/// A value's degree as a formula stays below about `2^500`, so that its height is a finite float.
const MAX_DEGREE_BITS: f64 = 500.0;

impl Site {
    /// One coordinate.
    pub fn coordinate(self: &Arc<Self>, index: usize) -> Algebraic {
        let side = &self.sides[index];
        if let Some(value) = side.exact() {
            return value.clone().into();
        }
        let ring = Builder::new(self.sides.len());
        Algebraic::at(self, ring.tape(&[ring.inputs()[index]]), around(side), 0)
    }

    /// The outputs of a tape whose inputs are the coordinates at these places.
    pub fn eval(self: &Arc<Self>, tape: &Tape, places: &[usize]) -> Result<Vec<Algebraic>> {
        let mut bits = FIRST_BITS;
        while bits <= MAX_LENGTH {
            let ring = Deciding {
                site: self,
                builder: Builder::new(self.sides.len()),
                balls: Balls::for_accuracy(bits),
                bits,
                trouble: Cell::new(None),
            };
            let values = ring.eval(tape, places);
            match ring.trouble.get() {
                None => {
                    let undefined = || Error::invalid("the circuit divides by zero at this point");
                    return values.ok_or_else(undefined);
                }
                Some(Trouble::Coarse) => bits = sharper(bits),
                Some(Trouble::Long) => break,
                Some(Trouble::Degree) => {
                    return Err(Error::limit(format!(
                        "the circuit's degree exceeds the limit of 2^{MAX_DEGREE_BITS}"
                    )));
                }
            }
        }
        Err(Error::limit(format!("a value of the circuit exceeds the limit of {MAX_LENGTH} bits")))
    }
}

/// Why a run is of no use.
#[derive(Clone, Copy)]
enum Trouble {
    /// A ball holds zero, and its number may not be zero.
    Coarse,
    Long,
    Degree,
}

/// Records each gate and encloses it. After the first trouble its results mean nothing.
struct Deciding<'a> {
    site: &'a Arc<Site>,
    builder: Builder,
    balls: Balls,
    bits: i64,
    trouble: Cell<Option<Trouble>>,
}

type Gate = (Node, Option<Ball>);

impl Deciding<'_> {
    fn eval(&self, tape: &Tape, places: &[usize]) -> Option<Vec<Algebraic>> {
        let (nodes, balls) = (self.builder.inputs(), self.site.balls(self.bits));
        let input = |&place: &usize| match self.site.sides[place].exact() {
            Some(value) => self.constant(value),
            None => (nodes[place], Some(balls[place].clone())),
        };
        let outputs = tape.eval(self, &Vec::from_iter(places.iter().map(input))).ok()?;
        outputs.into_iter().map(|output| self.value(output)).collect()
    }

    fn value(&self, output: Gate) -> Option<Algebraic> {
        if let Some(value) = self.builder.as_constant(output.0) {
            return Some(value.into());
        }
        if self.is_zero(&output) {
            return Some(BigRational::zero().into());
        }
        Some(Algebraic::at(self.site, self.tape(output.0)?, output.1?, self.bits))
    }

    fn tape(&self, node: Node) -> Option<Tape> {
        if self.trouble.get().is_some() {
            return None;
        }
        let tape = self.builder.tape(&[node]);
        if height::of_value(&tape, 1.0).log2() > MAX_DEGREE_BITS {
            self.report(Trouble::Degree);
            return None;
        }
        Some(tape)
    }

    fn report(&self, trouble: Trouble) {
        self.trouble.set(self.trouble.get().or(Some(trouble)));
    }

    fn constant(&self, value: &BigRational) -> Gate {
        (self.builder.constant(value.clone()), Some(self.balls.fraction(value)))
    }

    /// A value that is too long is replaced, so that later gates do not grow from it.
    fn checked(&self, node: Node, ball: Option<Ball>) -> Gate {
        let constant = self.builder.as_constant(node);
        let length = match &constant {
            Some(value) => value.numer().bits().max(value.denom().bits()) as i64,
            None => ball.as_ref().and_then(Ball::lower).map_or(0, |least| least.top().abs()),
        };
        if length > MAX_LENGTH {
            self.report(Trouble::Long);
            return self.one();
        }
        (node, constant.map(|value| self.balls.fraction(&value)).or(ball))
    }
}

impl Ring for Deciding<'_> {
    type Elem = Gate;

    fn integer(&self, value: &BigInt) -> Gate {
        self.constant(&value.clone().into())
    }

    fn rational(&self, value: &BigRational) -> Option<Gate> {
        Some(self.constant(value))
    }

    fn add(&self, a: &Gate, b: &Gate) -> Gate {
        self.checked(self.builder.add(&a.0, &b.0), self.balls.add(&a.1, &b.1))
    }

    fn sub(&self, a: &Gate, b: &Gate) -> Gate {
        self.checked(self.builder.sub(&a.0, &b.0), self.balls.sub(&a.1, &b.1))
    }

    fn mul(&self, a: &Gate, b: &Gate) -> Gate {
        self.checked(self.builder.mul(&a.0, &b.0), self.balls.mul(&a.1, &b.1))
    }

    fn inverse(&self, a: &Gate) -> Option<Gate> {
        if self.is_zero(a) {
            return None;
        }
        Some(self.checked(self.builder.inverse(&a.0)?, self.balls.inverse(&a.1)?))
    }

    fn is_zero(&self, (node, ball): &Gate) -> bool {
        if let Some(is_zero) = self.builder.decide_zero(node) {
            return is_zero;
        }
        if ball.as_ref().and_then(Ball::lower).is_some() {
            return false;
        }
        let is_zero = self.bits >= TIE_BITS
            && self.tape(*node).is_some_and(|tape| self.site.field().vanishes(&tape));
        if !is_zero {
            self.report(Trouble::Coarse);
        }
        is_zero
    }
}
