//! Field elements that are either known now or left to a circuit, so that one routine both
//! measures and records.

use std::cell::{Cell, OnceCell};

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};
use slp_core::rings::Rationals;
use slp_core::{BigInt, BigRational, Builder, Node, Ring, Tape};
use slp_run::{Context, Error, Progress, Result};

/// Operations on short numbers. Long ones count for more.
const MAX_WORK: u64 = 100_000_000;
/// Half of what a circuit file may hold.
const MAX_GATES: usize = 5_000_000;
/// The observer hears after about every `2^REPORT_BITS` units of work.
const REPORT_BITS: u32 = 16;

/// A number, or a function of the inputs.
#[derive(Clone, Debug)]
pub enum Scalar {
    /// Zero.
    Zero,
    /// Any other number.
    Known(BigRational),
    /// A recorded value.
    Wire(Node),
}

impl Scalar {
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Self::Zero)
    }
}

/// A builder that folds its constants in the system's field.
///
/// Once a limit is reached, every result is zero and [`Scalars::finish`] tells why.
pub struct Scalars<'a> {
    /// What has been recorded.
    pub builder: Builder,
    characteristic: BigInt,
    context: Context<'a>,
    work: Cell<u64>,
    stop: OnceCell<Error>,
}

impl<'a> Scalars<'a> {
    /// An empty program with this many inputs.
    pub fn new(inputs: usize, characteristic: &BigUint, context: &Context<'a>) -> Self {
        let (builder, characteristic) = (Builder::new(inputs), characteristic.clone().into());
        Self {
            builder,
            characteristic,
            context: context.clone(),
            work: Cell::new(0),
            stop: OnceCell::new(),
        }
    }

    /// The inputs, in order.
    pub fn inputs(&self) -> Vec<Scalar> {
        self.builder.inputs().into_iter().map(Scalar::Wire).collect()
    }

    /// The builder's node for a value.
    pub fn node(&self, a: &Scalar) -> Node {
        match a {
            Scalar::Zero => self.builder.zero(),
            Scalar::Known(value) => self.builder.constant(value.clone()),
            Scalar::Wire(node) => *node,
        }
    }

    /// The program that computes `outputs`.
    pub fn tape(&self, outputs: &[Scalar]) -> Tape {
        self.builder.tape(&Vec::from_iter(outputs.iter().map(|output| self.node(output))))
    }

    /// The result, unless a limit was reached on the way to it.
    pub fn finish<T>(&self, result: T) -> Result<T> {
        self.stop.get().cloned().map_or(Ok(result), Err)
    }

    /// Counts work, and says whether to go on.
    pub fn affords(&self, work: u64) -> bool {
        let before = self.work.replace(self.work.get().saturating_add(work));
        if before >> REPORT_BITS != self.work.get() >> REPORT_BITS {
            if self.context.report(Progress::Certifying).is_err() {
                self.stop.get_or_init(|| Error::Cancelled);
            } else if self.work.get() > MAX_WORK || self.builder.gate_count() > MAX_GATES {
                self.stop.get_or_init(|| {
                    Error::limit(format!(
                        "the circuit needs more than {MAX_GATES} gates or {MAX_WORK} operations"
                    ))
                });
            }
        }
        self.stop.get().is_none()
    }

    /// A number whose denominator is 1 unless the characteristic is zero.
    fn known(&self, mut value: BigRational) -> Scalar {
        if !self.characteristic.is_zero() {
            value = value.numer().mod_floor(&self.characteristic).into();
        }
        let words = (value.numer().bits() + value.denom().bits()) / 64;
        let is_kept = self.affords(words + words * words / 8) && !value.is_zero();
        if is_kept { Scalar::Known(value) } else { Scalar::Zero }
    }

    fn apply(
        &self,
        (a, b): (&Scalar, &Scalar),
        now: fn(&Rationals, &BigRational, &BigRational) -> BigRational,
        later: fn(&Builder, &Node, &Node) -> Node,
    ) -> Scalar {
        match (a, b) {
            _ if !self.affords(1) => Scalar::Zero,
            (Scalar::Known(a), Scalar::Known(b)) => self.known(now(&Rationals, a, b)),
            _ => {
                let node = later(&self.builder, &self.node(a), &self.node(b));
                self.builder.as_constant(node).map_or(Scalar::Wire(node), |value| self.known(value))
            }
        }
    }
}

impl Ring for Scalars<'_> {
    type Elem = Scalar;

    fn integer(&self, value: &BigInt) -> Scalar {
        self.known(value.clone().into())
    }

    fn add(&self, a: &Scalar, b: &Scalar) -> Scalar {
        match (a, b) {
            (Scalar::Zero, other) | (other, Scalar::Zero) => other.clone(),
            pair => self.apply(pair, Rationals::add, Builder::add),
        }
    }

    fn sub(&self, a: &Scalar, b: &Scalar) -> Scalar {
        match (a, b) {
            (_, Scalar::Zero) => a.clone(),
            (Scalar::Zero, Scalar::Known(value)) => self.known(-value),
            pair => self.apply(pair, Rationals::sub, Builder::sub),
        }
    }

    fn mul(&self, a: &Scalar, b: &Scalar) -> Scalar {
        match (a, b) {
            (Scalar::Zero, _) | (_, Scalar::Zero) => Scalar::Zero,
            pair => self.apply(pair, Rationals::mul, Builder::mul),
        }
    }

    /// Only what is known can be divided by, so the circuit has no division.
    fn inverse(&self, a: &Scalar) -> Option<Scalar> {
        let Scalar::Known(value) = a else { return None };
        if self.characteristic.is_zero() || value.is_one() {
            return Some(self.known(value.recip()));
        }
        Some(self.integer(&value.numer().modinv(&self.characteristic)?))
    }

    fn is_zero(&self, a: &Scalar) -> bool {
        a.is_zero()
    }
}
