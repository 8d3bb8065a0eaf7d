//! The gate list under every circuit.

use std::hash::{Hash, Hasher};

use num_bigint::BigInt;
use num_rational::BigRational;

/// A gate's position on its tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GateId(pub(crate) u32);

impl GateId {
    /// The position in [`Tape::gates`].
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A constant's position in its tape's pool; see [`Tape::constant`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConstantId(pub(crate) u32);

/// One operation. Its operands come before it on the tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gate {
    /// The input with this number.
    Input(u32),
    /// A rational constant.
    Constant(ConstantId),
    /// A sum.
    Add(GateId, GateId),
    /// A difference.
    Sub(GateId, GateId),
    /// A negation.
    Neg(GateId),
    /// A product.
    Mul(GateId, GateId),
    /// A quotient.
    Div(GateId, GateId),
    /// The second operand if the first is zero, else the third.
    Select(GateId, GateId, GateId),
}

const _: () = assert!(size_of::<Gate>() == 16);

impl Gate {
    /// The gates that this one reads.
    pub fn operands(self) -> impl Iterator<Item = GateId> {
        let operands = match self {
            Gate::Input(_) | Gate::Constant(_) => [None; 3],
            Gate::Neg(a) => [Some(a), None, None],
            Gate::Add(a, b) | Gate::Sub(a, b) | Gate::Mul(a, b) | Gate::Div(a, b) => {
                [Some(a), Some(b), None]
            }
            Gate::Select(test, a, b) => [Some(test), Some(a), Some(b)],
        };
        operands.into_iter().flatten()
    }

    pub(crate) fn renumbered(self, new: impl Fn(GateId) -> GateId) -> Gate {
        match self {
            Gate::Input(_) | Gate::Constant(_) => self,
            Gate::Neg(a) => Gate::Neg(new(a)),
            Gate::Add(a, b) => Gate::Add(new(a), new(b)),
            Gate::Sub(a, b) => Gate::Sub(new(a), new(b)),
            Gate::Mul(a, b) => Gate::Mul(new(a), new(b)),
            Gate::Div(a, b) => Gate::Div(new(a), new(b)),
            Gate::Select(test, a, b) => Gate::Select(new(test), new(a), new(b)),
        }
    }
}

/// A straight-line program without shapes: its inputs first, then gates that an output needs.
#[derive(Clone, Debug)]
pub struct Tape {
    pub(crate) input_count: usize,
    pub(crate) gates: Vec<Gate>,
    pub(crate) constants: Vec<BigRational>,
    pub(crate) outputs: Vec<GateId>,
}

impl PartialEq for Tape {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Tape {}

impl Hash for Tape {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl Tape {
    // A fraction's own comparison and hash recurse over its continued fraction.
    fn identity(&self) -> (&[Gate], &[GateId], Vec<(&BigInt, &BigInt)>) {
        let constants = self.constants.iter().map(|value| (value.numer(), value.denom()));
        (&self.gates, &self.outputs, constants.collect())
    }

    /// How many inputs it takes. They are its first gates.
    pub fn input_count(&self) -> usize {
        self.input_count
    }

    /// The gates, each after its operands.
    pub fn gates(&self) -> &[Gate] {
        &self.gates
    }

    /// The value of one of this tape's constants.
    pub fn constant(&self, id: ConstantId) -> &BigRational {
        &self.constants[id.0 as usize]
    }

    /// The gates whose values are the results.
    pub fn outputs(&self) -> &[GateId] {
        &self.outputs
    }

    /// For each output, a bound on the total degrees of a numerator and of a denominator.
    /// The bounds saturate.
    pub fn degree_bounds(&self) -> Vec<u64> {
        let mut degrees: Vec<(u64, u64)> = Vec::with_capacity(self.gates.len());
        let plus = u64::saturating_add;
        for &gate in &self.gates {
            let of = |id: GateId| degrees[id.index()];
            degrees.push(match gate {
                Gate::Input(_) => (1, 0),
                Gate::Constant(_) => (0, 0),
                Gate::Neg(a) => of(a),
                Gate::Add(a, b) | Gate::Sub(a, b) => {
                    (plus(of(a).0, of(b).1).max(plus(of(a).1, of(b).0)), plus(of(a).1, of(b).1))
                }
                Gate::Mul(a, b) => (plus(of(a).0, of(b).0), plus(of(a).1, of(b).1)),
                Gate::Div(a, b) => (plus(of(a).0, of(b).1), plus(of(a).1, of(b).0)),
                Gate::Select(_, a, b) => (of(a).0.max(of(b).0), of(a).1.max(of(b).1)),
            });
        }
        let bound = |id: &GateId| degrees[id.index()].0.max(degrees[id.index()].1);
        self.outputs.iter().map(bound).collect()
    }
}
