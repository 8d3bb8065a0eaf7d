//! A solution set, as equations that can be rewritten without changing it.

use std::collections::BTreeSet;

use num_traits::Zero;
use slp_core::{Builder, Gate, GateId, Node, Ring, Tape};
use slp_system::Problem;

/// The common zeros of some polynomials over the rationals, where some others do not vanish.
#[derive(Clone)]
pub(crate) struct Set(pub Problem);

/// A set's circuit on a builder whose first inputs are new unknowns.
pub(crate) struct Recording {
    pub ring: Builder,
    pub unknowns: Vec<Node>,
    pub x: Vec<Node>,
    pub equations: Vec<Node>,
    pub inequations: Vec<Node>,
    /// The value of each gate.
    pub values: Vec<Node>,
}

impl Set {
    /// Keeps once each factor that the circuit shows more than once, as in `u^2 * v`.
    pub fn new(problem: &Problem) -> Self {
        let (tape, copy) = (&problem.tape, Self(problem.clone()).record(0));
        let product = |factors: BTreeSet<GateId>| {
            let factors = factors.into_iter().map(|id| copy.values[id.index()]);
            factors.fold(copy.ring.one(), |product, factor| copy.ring.mul(&product, &factor))
        };
        let (equations, inequations) = tape.outputs().split_at(problem.equation_count);
        let equations = Vec::from_iter(equations.iter().map(|&id| product(factors(tape, &[id]))));
        let inequation = (!inequations.is_empty()).then(|| product(factors(tape, inequations)));
        Self::of(&copy.ring, &equations, inequation.as_slice())
    }

    pub fn of(ring: &Builder, equations: &[Node], inequations: &[Node]) -> Self {
        let tape = ring.tape(&[equations, inequations].concat());
        Self(Problem { tape, equation_count: equations.len(), characteristic: Zero::zero() })
    }

    pub fn variables(&self) -> usize {
        self.0.tape.input_count()
    }

    pub fn equations(&self) -> usize {
        self.0.equation_count
    }

    pub fn is_closed(&self) -> bool {
        self.0.tape.outputs().len() == self.equations()
    }

    pub fn record(&self, unknowns: usize) -> Recording {
        let (tape, ring) = (&self.0.tape, Builder::new(unknowns + self.variables()));
        let mut unknowns = ring.inputs();
        let x = unknowns.split_off(unknowns.len() - self.variables());
        let values = tape.eval_gates(&ring, &x).expect("a builder runs any polynomial");
        let mut equations = Vec::from_iter(tape.outputs().iter().map(|id| values[id.index()]));
        let inequations = equations.split_off(self.equations());
        Recording { ring, unknowns, x, equations, inequations, values }
    }

    /// The same set without one equation, and the part of that where the equation fails.
    pub fn without(&self, index: usize) -> [Self; 2] {
        let Recording { ring, mut equations, inequations, .. } = self.record(0);
        let failing = [&inequations[..], &[equations.remove(index)]].concat();
        [inequations, failing].map(|inequations| Self::of(&ring, &equations, &inequations))
    }

    /// A closed set with the same components: each `g != 0` becomes `t g = 1`, with `t` first.
    pub fn closed(&self) -> Self {
        let count = self.0.tape.outputs().len() - self.equations();
        let Recording { ring, unknowns, mut equations, inequations, .. } = self.record(count);
        let inverts = |(t, g)| ring.sub(&ring.mul(t, g), &ring.one());
        equations.extend(unknowns.iter().zip(&inequations).map(inverts));
        Self::of(&ring, &equations, &[])
    }

    /// The closed set of some of the equations, in the order given.
    pub fn with_only(&self, indices: &[usize]) -> Self {
        let Recording { ring, equations, .. } = self.record(0);
        Self::of(&ring, &Vec::from_iter(indices.iter().map(|&index| equations[index])), &[])
    }

    /// The same real points, of a closed set, by the first `count` equations and one more.
    pub fn with_squares_after(&self, count: usize) -> Self {
        let Recording { ring, mut equations, .. } = self.record(0);
        if equations.len() > count + 1 {
            let rest = equations.split_off(count);
            equations.push(ring.dot(rest.iter().zip(&rest)));
        }
        Self::of(&ring, &equations, &[])
    }
}

/// The distinct gates that these are products of, without constants other than zero.
fn factors(tape: &Tape, products: &[GateId]) -> BTreeSet<GateId> {
    let (mut pending, mut found) = (BTreeSet::from_iter(products.iter().copied()), BTreeSet::new());
    // Operands come before their gate, so none is met again once it has been taken.
    while let Some(id) = pending.pop_last() {
        match tape.gates()[id.index()] {
            gate @ (Gate::Mul(..) | Gate::Neg(_)) => pending.extend(gate.operands()),
            Gate::Constant(constant) if !tape.constant(constant).is_zero() => {}
            _ => drop(found.insert(id)),
        }
    }
    found
}
