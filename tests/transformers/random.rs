//! Seeded random circuits and points.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_core::{BigRational, Builder, Circuit, Kind, Layout, Node, Ring, Shape, Wire};

use super::oracle::integer;

pub type Flat<K> = Circuit<Vec<Wire>, Vec<Wire>, K>;

pub struct Random(pub ChaCha8Rng);

/// Runs a test once for each seed, and names the seed that fails.
pub fn for_seeds(count: u64, mut test: impl FnMut(&mut Random)) {
    for seed in 0..count {
        println!("seed {seed}");
        test(&mut Random(ChaCha8Rng::seed_from_u64(seed)));
    }
}

/// The circuit whose outputs are its inputs.
pub fn unknowns<S: Shape>(layout: Layout) -> Circuit<S, S> {
    Circuit::trace(layout, |_, inputs| Ok(inputs)).unwrap()
}

pub fn flat<K: Kind>(
    inputs: usize,
    program: impl FnOnce(&Builder, Vec<Node>) -> Vec<Node>,
) -> Flat<K> {
    Flat::trace(Layout::wires(inputs), |ring, x| Ok(program(ring, x))).unwrap()
}

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0.random_range(0..bound)
    }

    pub fn fraction(&mut self) -> BigRational {
        integer(self.0.random_range(-9..=9)) / integer([1, 1, 1, 11][self.below(4)])
    }

    pub fn point(&mut self, length: usize) -> Vec<BigRational> {
        (0..length).map(|_| self.fraction()).collect()
    }

    /// Uses every gate that the kind allows, and keeps the formal degree within a bound.
    pub fn circuit<K: Kind>(&mut self, inputs: usize, outputs: usize, degree: u64) -> Flat<K> {
        flat(inputs, |ring, mut nodes| {
            for _ in 0..10 + self.below(40) {
                // Mostly recent nodes, so that few gates are dead.
                let mut pick = || {
                    let window = [4, nodes.len()][self.below(2)].min(nodes.len());
                    nodes[nodes.len() - 1 - self.below(window)]
                };
                let (a, b, c) = (pick(), pick(), pick());
                let node = match self.below(12) {
                    0 | 1 => ring.add(&a, &b),
                    2 | 3 => ring.sub(&a, &b),
                    4 => ring.neg(&a),
                    5 => ring.add(&a, &ring.constant(self.fraction())),
                    6 => ring.mul(&a, &ring.constant(self.fraction())),
                    7 | 8 if K::DIVIDES => ring.div(&a, &b).unwrap_or(a),
                    9 if K::SELECTS => ring.select(&a, &b, &c),
                    _ => ring.mul(&a, &b),
                };
                if ring.tape(&[node]).degree_bounds()[0] <= degree {
                    nodes.push(node);
                }
            }
            nodes.into_iter().rev().cycle().take(outputs).collect()
        })
    }
}
