//! Seeded circuits with every kind of gate.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use straightline_circuits::kind::Network;
use straightline_circuits::prelude::*;
use straightline_circuits::{Layout, Node};

pub type Flat = Circuit<Vec<Wire>, Vec<Wire>, Network>;

pub const INPUTS: usize = 4;

pub fn seeded(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub fn pick<T: Clone>(random: &mut impl Rng, items: &[T]) -> T {
    items[random.random_range(0..items.len())].clone()
}

pub fn fraction(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

/// Its outputs may repeat, and be inputs or constants. Some divisions are guarded by a zero test.
pub fn network(random: &mut impl Rng, gates: usize, outputs: usize) -> Flat {
    let circuit = Flat::trace(Layout::wires(INPUTS), |ring, inputs| {
        let mut nodes: Vec<Node> = inputs;
        for _ in 0..gates {
            let [a, b, c] = [(); 3].map(|()| pick(random, &nodes));
            nodes.push(match random.random_range(0..16) {
                0 => ring.constant(fraction(random.random_range(-9..9), random.random_range(1..4))),
                1..=3 => ring.add(&a, &b),
                4..=6 => ring.sub(&a, &b),
                7..=10 => ring.mul(&a, &b),
                11 => ring.neg(&a),
                12 => ring.div(&a, &b).unwrap_or(c),
                13 => ring.select(&b, &c, &ring.div(&a, &b).unwrap_or(c)),
                _ => ring.select(&a, &b, &c),
            });
        }
        Ok((0..outputs).map(|_| pick(random, &nodes)).collect())
    });
    circuit.unwrap()
}

/// `rounds` times three gates, none of which overflows.
pub fn chain(rounds: usize) -> Circuit<[Wire; 2], Wire> {
    let circuit = Circuit::trace(Layout::wires(2), |ring, [x, y]: [Node; 2]| {
        Ok((0..rounds).fold(x, |z, _| ring.sub(&ring.add(&ring.mul(&z, &y), &x), &y)))
    });
    circuit.unwrap()
}

pub fn float(random: &mut impl Rng) -> f64 {
    let special = [0.0, 0.0, -0.0, 1.0, -1.0, 2.0, 1e300, 5e-324, f64::INFINITY, f64::NAN];
    if random.random() { pick(random, &special) } else { random.random_range(-2.0..2.0) }
}

/// Not always reduced.
pub fn word(random: &mut impl Rng, modulus: u64) -> u64 {
    let special = [0, 0, 1, modulus - 1, modulus - 2, modulus, u64::MAX];
    if random.random() { pick(random, &special) } else { random.random() }
}

/// Checks an evaluator against `Circuit::eval` at many points, and counts the values and the errors.
/// The text of a value tells 0 from -0, and equates NaNs.
pub fn compare<R: Ring<Elem: std::fmt::Debug>>(
    circuit: &Flat,
    ring: &R,
    mut coordinate: impl FnMut() -> R::Elem,
    mut evaluate: impl FnMut(&Vec<R::Elem>) -> [Result<Vec<R::Elem>, EvalError>; 2],
    tally: &mut [usize; 2],
) {
    for _ in 0..10 {
        let point = (0..INPUTS).map(|_| coordinate()).collect();
        let expected = circuit.eval(ring, &point);
        for found in evaluate(&point) {
            assert_eq!(format!("{found:?}"), format!("{expected:?}"), "{circuit:?} at {point:?}");
        }
        tally[usize::from(expected.is_err())] += 1;
    }
}
