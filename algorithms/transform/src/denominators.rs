//! Clearing denominators: every gate becomes a numerator and a denominator.

use std::collections::HashSet;

use slp_core::{Builder, Gate, GateId, Node, Ring, Tape};

/// A program that divides, as three that do not. All three take the original's inputs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cleared<C = Tape, N = Tape> {
    /// A numerator for each output.
    pub numerators: C,
    /// A denominator for each output. The fractions need not be in lowest terms.
    pub denominators: C,
    /// Over a field, the original is defined exactly where none of these vanishes. No
    /// denominator vanishes there.
    pub nonzero: N,
}

/// Splits a tape without selections into numerators and denominators, with at most four gates
/// for each of its own.
pub fn clear_denominators(tape: &Tape) -> Cleared {
    let ring = Builder::new(tape.input_count());
    let (inputs, one) = (ring.inputs(), ring.one());
    let mut fractions: Vec<(Node, Node)> = Vec::with_capacity(tape.gates().len());
    let mut nonzero = Vec::new();
    let mut listed = HashSet::from([one, ring.neg(&one)]);
    for &gate in tape.gates() {
        let of = |id: GateId| fractions[id.index()];
        let cross = |(a, b): (Node, Node), (c, d): (Node, Node)| match b == d {
            true => (a, c),
            false => (ring.mul(&a, &d), ring.mul(&c, &b)),
        };
        let common = |b: Node, d: Node| if b == d { b } else { ring.mul(&b, &d) };
        fractions.push(match gate {
            Gate::Input(index) => (inputs[index as usize], one),
            Gate::Constant(id) => (ring.constant(tape.constant(id).clone()), one),
            Gate::Neg(a) => (ring.neg(&of(a).0), of(a).1),
            Gate::Add(a, b) => {
                let (left, right) = cross(of(a), of(b));
                (ring.add(&left, &right), common(of(a).1, of(b).1))
            }
            Gate::Sub(a, b) => {
                let (left, right) = cross(of(a), of(b));
                (ring.sub(&left, &right), common(of(a).1, of(b).1))
            }
            Gate::Mul(a, b) => (ring.mul(&of(a).0, &of(b).0), ring.mul(&of(a).1, &of(b).1)),
            Gate::Div(a, b) => {
                if listed.insert(of(b).0) {
                    nonzero.push(of(b).0);
                }
                cross(of(a), of(b))
            }
            Gate::Select(..) => unreachable!("the kinds keep networks out"),
        });
    }
    let (numerators, denominators): (Vec<_>, Vec<_>) =
        tape.outputs().iter().map(|id| fractions[id.index()]).unzip();
    Cleared {
        numerators: ring.tape(&numerators),
        denominators: ring.tape(&denominators),
        nonzero: ring.tape(&nonzero),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_divisor_that_cancels_is_still_listed() {
        let ring = Builder::new(1);
        let x = ring.inputs()[0];
        let twice_inverted = ring.inverse(&ring.inverse(&x).unwrap()).unwrap();
        let cleared = clear_denominators(&ring.tape(&[twice_inverted]));
        assert_eq!(cleared.numerators, ring.tape(&[x]));
        assert_eq!(cleared.denominators, ring.tape(&[ring.one()]));
        assert_eq!(cleared.nonzero, ring.tape(&[x]));
    }
}
