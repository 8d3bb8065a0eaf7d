//! Files as people type and save them, checked by evaluating what was read.

mod accepted;
mod random;
mod refused;

use slp_core::{BigInt, BigRational, Builder, Ring, Tape};

/// The outputs at a point with integer coordinates.
fn values(tape: &Tape, point: &[i64]) -> Vec<BigRational> {
    let ring = Builder::new(0);
    let point: Vec<_> = point.iter().map(|&x| ring.small(x)).collect();
    let outputs = tape.eval(&ring, &point).unwrap();
    outputs.into_iter().map(|node| ring.as_constant(node).unwrap()).collect()
}

fn integer(value: impl Into<BigInt>) -> BigRational {
    value.into().into()
}
