//! Recording with a bound on folded constants. Forty squarings of a constant would fill any memory.

use std::cell::Cell;

use slp_core::rings::Rationals;
use slp_core::{BigInt, BigRational, Builder, Node, Ring, Tape};

use crate::{TransformError, check};

/// Records a tape at inputs of which some may be constants.
pub fn substitute(
    ring: &Builder,
    tape: &Tape,
    inputs: &[Node],
) -> Result<Vec<Node>, TransformError> {
    let folding = Folding::new(ring);
    let outputs = tape.eval(&folding, inputs);
    folding.check()?;
    Ok(outputs?)
}

/// A builder that, once a constant has grown too long, folds no more. What it records is then
/// meaningless, and `check` says so.
pub(crate) struct Folding<'a> {
    pub builder: &'a Builder,
    longest: Cell<u64>,
}

impl<'a> Folding<'a> {
    pub(crate) fn new(builder: &'a Builder) -> Self {
        Self { builder, longest: Cell::new(0) }
    }

    pub(crate) fn check(&self) -> Result<(), TransformError> {
        check::constant_bits(self.longest.get())
    }

    fn apply(
        &self,
        a: &Node,
        b: &Node,
        record: fn(&Builder, &Node, &Node) -> Node,
        fold: fn(&Rationals, &BigRational, &BigRational) -> BigRational,
    ) -> Node {
        if self.check().is_err() {
            return *a;
        }
        let constant = |node: &Node| self.builder.as_constant(*node);
        let Some((x, y)) = constant(a).and_then(|x| Some((x, constant(b)?))) else {
            return record(self.builder, a, b);
        };
        let value = fold(&Rationals, &x, &y);
        self.longest.set(self.longest.get().max(check::bits(&value)));
        self.builder.constant(value)
    }
}

impl Ring for Folding<'_> {
    type Elem = Node;

    fn integer(&self, value: &BigInt) -> Node {
        self.builder.integer(value)
    }

    fn rational(&self, value: &BigRational) -> Option<Node> {
        self.builder.rational(value)
    }

    fn add(&self, a: &Node, b: &Node) -> Node {
        self.apply(a, b, Builder::add, Rationals::add)
    }

    fn sub(&self, a: &Node, b: &Node) -> Node {
        self.apply(a, b, Builder::sub, Rationals::sub)
    }

    fn mul(&self, a: &Node, b: &Node) -> Node {
        self.apply(a, b, Builder::mul, Rationals::mul)
    }

    fn inverse(&self, a: &Node) -> Option<Node> {
        self.builder.inverse(a)
    }

    fn div(&self, a: &Node, b: &Node) -> Option<Node> {
        match self.builder.as_constant(*b) {
            Some(divisor) => {
                Some(self.mul(a, &self.builder.constant(Rationals.inverse(&divisor)?)))
            }
            None => self.builder.div(a, b),
        }
    }

    fn is_zero(&self, a: &Node) -> bool {
        self.builder.is_zero(a)
    }

    fn select(&self, test: &Node, if_zero: &Node, otherwise: &Node) -> Node {
        self.builder.select(test, if_zero, otherwise)
    }
}
