//! Field elements that are either known now or left to a circuit, so that one routine both
//! measures and records.

use std::cell::{Cell, OnceCell};

use num_bigint::BigUint;
use num_traits::Zero;
use slp_core::rings::{Rationals, Residues};
use slp_core::{BigInt, BigRational, Builder, Node, Ring, Tape};
use slp_transform::{TransformError, check};

/// Operations on short numbers; long ones count for more. It is chosen as 20 for each gate that
/// is allowed, so that a run which folds everything and records nothing ends too.
const MAX_WORK: u64 = 100_000_000;
/// Half of what a circuit file may hold.
const MAX_GATES: u64 = 5_000_000;
/// The caller is asked after about every `2^ASK_BITS` units of work, which record 5 MB at most.
const ASK_BITS: u32 = 16;
/// What a constant takes beside its digits: two integers, in the builder twice and on the tape.
const BYTES_PER_CONSTANT: f64 = 300.0;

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

/// What a recording has taken so far.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    gates: u64,
    work: u64,
    /// Roughly its memory.
    pub bytes: f64,
}

impl Usage {
    /// Refuses a circuit that is too large, or too slow to make.
    pub fn check(self) -> Result<(), TransformError> {
        check::limit("the number of gates in the circuit", MAX_GATES, self.gates)?;
        check::limit("the number of operations to make the circuit", MAX_WORK, self.work)
    }
}

/// A builder that folds its constants in the system's field.
///
/// Once it is told to stop, every result is zero.
pub struct Scalars<'a> {
    /// What has been recorded.
    pub builder: Builder,
    /// `None` over the rationals.
    residues: Option<Residues>,
    may_go_on: &'a dyn Fn(Usage) -> bool,
    work: Cell<u64>,
    constant_bytes: Cell<f64>,
    is_stopped: Cell<bool>,
}

impl Scalars<'_> {
    /// Runs a job on an empty program with this many inputs. Now and then `watch` is asked whether
    /// to go on, and its error takes the place of the job's result.
    pub fn run<T, E>(
        inputs: usize,
        characteristic: &BigUint,
        watch: impl Fn(Usage) -> Result<(), E>,
        job: impl FnOnce(&Scalars) -> T,
    ) -> Result<T, E> {
        let refusal = OnceCell::new();
        let result = job(&Scalars {
            builder: Builder::new(inputs),
            residues: (!characteristic.is_zero()).then(|| Residues(characteristic.clone())),
            may_go_on: &|usage| watch(usage).map_err(|error| refusal.set(error)).is_ok(),
            work: Cell::new(0),
            constant_bytes: Cell::new(0.0),
            is_stopped: Cell::new(false),
        });
        refusal.into_inner().map_or(Ok(result), Err)
    }

    /// Zero for the rationals, or else the prime.
    pub fn characteristic(&self) -> BigUint {
        self.residues.as_ref().map_or(BigUint::ZERO, |residues| residues.0.clone())
    }

    /// The inputs, in order.
    pub fn inputs(&self) -> Vec<Scalar> {
        self.builder.inputs().into_iter().map(Scalar::Wire).collect()
    }

    /// The builder's node for a value.
    pub fn node(&self, a: &Scalar) -> Node {
        match a {
            Scalar::Zero => self.builder.zero(),
            Scalar::Known(value) => {
                let before = self.builder.gate_count();
                let node = self.builder.constant(value.clone());
                if self.builder.gate_count() > before {
                    let digits = (value.numer().bits() + value.denom().bits()) as f64 / 8.0;
                    self.constant_bytes.update(|sum| sum + BYTES_PER_CONSTANT + 3.0 * digits);
                }
                node
            }
            Scalar::Wire(node) => *node,
        }
    }

    /// The program that computes `outputs`.
    pub fn tape(&self, outputs: &[Scalar]) -> Tape {
        self.builder.tape(&Vec::from_iter(outputs.iter().map(|output| self.node(output))))
    }

    /// Counts work, and says whether to go on.
    pub fn affords(&self, work: u64) -> bool {
        let before = self.work.replace(self.work.get().saturating_add(work));
        if before >> ASK_BITS != self.work.get() >> ASK_BITS {
            return self.has_room(0.0);
        }
        !self.is_stopped.get()
    }

    /// Whether to go on to a step that takes so many bytes beside what is recorded.
    pub fn has_room(&self, bytes: f64) -> bool {
        let gates = self.builder.gate_count() as u64;
        let bytes = bytes + gates as f64 * check::BYTES_PER_GATE + self.constant_bytes.get();
        let usage = Usage { gates, work: self.work.get(), bytes };
        let goes_on = !self.is_stopped.get() && (self.may_go_on)(usage);
        self.is_stopped.set(!goes_on);
        goes_on
    }

    /// A number whose denominator is 1 unless the characteristic is zero.
    fn known(&self, mut value: BigRational) -> Scalar {
        if let Some(residues) = &self.residues {
            value = BigInt::from(residues.integer(value.numer())).into();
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
        let Some(residues) = &self.residues else { return Some(self.known(value.recip())) };
        Some(self.integer(&residues.inverse(value.numer().magnitude())?.into()))
    }

    fn is_zero(&self, a: &Scalar) -> bool {
        a.is_zero()
    }
}
