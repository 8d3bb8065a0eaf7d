//! Bounds on Weil's height, in bits.
//!
//! If a number is not zero, the primes modulo which it and all its conjugates vanish have a product
//! of at most `2^height`. That is the product formula.

use num_bigint::BigInt;
use slp_core::{Gate, GateId, Tape};
use slp_system::Block;

fn longest<'a>(integers: impl IntoIterator<Item = &'a BigInt>) -> f64 {
    integers.into_iter().map(BigInt::bits).max().unwrap_or(0) as f64
}

/// That of the projective point `(1 : x)` at a zero of this irreducible factor of `q`.
///
/// Its coordinates are integer polynomials of degree below `n` in the zero, whose own height is the
/// logarithm of the factor's Mahler measure over its degree.
pub(super) fn of_point(block: &Block, factor: &[BigInt]) -> f64 {
    let n = block.q.len() as f64;
    let denominators: u64 = block.denominators.iter().map(BigInt::bits).sum();
    let coefficients = longest(block.numerators.iter().flatten().chain(&block.q));
    let zero = (longest(factor) + n.log2()) / (factor.len() - 1) as f64;
    coefficients + denominators as f64 + 2.0 * n.log2() + n * zero
}

/// That of the one output of a tape without selections, at a point of this height.
///
/// With its constants as further coordinates, the output is a quotient of integer polynomials. Their
/// *size* bounds both the degree times the point's height, and the length of their coefficients' sum.
pub(super) fn of_value(tape: &Tape, point: f64) -> f64 {
    let constants = tape.gates().iter().filter_map(|gate| match *gate {
        Gate::Constant(id) => Some(tape.constant(id)),
        _ => None,
    });
    let denominators: u64 = constants.clone().map(|c| c.denom().bits()).sum();
    let leaf = point + denominators as f64 + longest(constants.map(|c| c.numer()));

    let mut sizes: Vec<(f64, f64)> = Vec::with_capacity(tape.gates().len());
    for &gate in tape.gates() {
        let above = |id: GateId| sizes[id.index()].0;
        let below = |id: GateId| sizes[id.index()].1;
        sizes.push(match gate {
            Gate::Input(_) | Gate::Constant(_) => (leaf, 0.0),
            Gate::Neg(a) => (above(a), below(a)),
            Gate::Add(a, b) | Gate::Sub(a, b) => {
                let larger = f64::max(above(a) + below(b), below(a) + above(b));
                (larger + 1.0, below(a) + below(b))
            }
            Gate::Mul(a, b) => (above(a) + above(b), below(a) + below(b)),
            Gate::Div(a, b) => (above(a) + below(b), below(a) + above(b)),
            Gate::Select(..) => unreachable!("a value's tape holds only the branches taken"),
        });
    }
    let (above, below) = sizes[tape.outputs()[0].index()];
    2.0 * above.max(below)
}
