//! Recording with a bound on folded constants. Forty squarings of a constant would fill any memory.

use std::cell::Cell;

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
    builder: &'a Builder,
    longest: Cell<u64>,
}

impl<'a> Folding<'a> {
    pub(crate) fn new(builder: &'a Builder) -> Self {
        Self { builder, longest: Cell::new(0) }
    }

    pub(crate) fn check(&self) -> Result<(), TransformError> {
        check::constant_bits(self.longest.get())
    }

    fn apply(&self, a: &Node, b: &Node, operation: fn(&Builder, &Node, &Node) -> Node) -> Node {
        if self.check().is_err() {
            return *a;
        }
        self.measured(operation(self.builder, a, b))
    }

    fn measured(&self, node: Node) -> Node {
        if let Some(value) = self.builder.as_constant(node) {
            self.longest.set(self.longest.get().max(check::bits(&value)));
        }
        node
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
        self.apply(a, b, Builder::add)
    }

    fn sub(&self, a: &Node, b: &Node) -> Node {
        self.apply(a, b, Builder::sub)
    }

    fn mul(&self, a: &Node, b: &Node) -> Node {
        self.apply(a, b, Builder::mul)
    }

    fn inverse(&self, a: &Node) -> Option<Node> {
        self.builder.inverse(a)
    }

    fn div(&self, a: &Node, b: &Node) -> Option<Node> {
        self.check().ok()?;
        Some(self.measured(self.builder.div(a, b)?))
    }

    fn is_zero(&self, a: &Node) -> bool {
        self.builder.is_zero(a)
    }

    fn decide_zero(&self, a: &Node) -> Option<bool> {
        self.builder.decide_zero(a)
    }

    fn select(&self, test: &Node, if_zero: &Node, otherwise: &Node) -> Node {
        self.builder.select(test, if_zero, otherwise)
    }
}
