//! Gates as users read them, apart from how a tape stores them.

use num_rational::BigRational;

use crate::{Gate, Tape};

/// One of a circuit's [`gates`](crate::Circuit::gates). An operand is the position of an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GateView<'a> {
    /// The input wire with this number.
    Input(usize),
    /// A rational constant.
    Constant(&'a BigRational),
    /// A sum.
    Add(usize, usize),
    /// The first operand less the second.
    Sub(usize, usize),
    /// A negation.
    Neg(usize),
    /// A product.
    Mul(usize, usize),
    /// The first operand over the second.
    Div(usize, usize),
    /// The second operand if the first is zero, else the third.
    Select(usize, usize, usize),
}

impl<'a> GateView<'a> {
    pub(crate) fn new(tape: &'a Tape, gate: Gate) -> Self {
        match gate {
            Gate::Input(number) => Self::Input(number as usize),
            Gate::Constant(id) => Self::Constant(tape.constant(id)),
            Gate::Add(a, b) => Self::Add(a.index(), b.index()),
            Gate::Sub(a, b) => Self::Sub(a.index(), b.index()),
            Gate::Neg(a) => Self::Neg(a.index()),
            Gate::Mul(a, b) => Self::Mul(a.index(), b.index()),
            Gate::Div(a, b) => Self::Div(a.index(), b.index()),
            Gate::Select(test, a, b) => Self::Select(test.index(), a.index(), b.index()),
        }
    }
}
