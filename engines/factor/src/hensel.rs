//! Hensel's lifting of a factorization from one prime to its powers, along a binary tree.

use std::cmp::Reverse;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;
use slp_arith::{Polynomials, parallel_map};
use slp_core::Ring;
use slp_run::{Context, Progress, Result};

use crate::integers::IntegerPolynomials;
use crate::local::LocalFactors;
use crate::product::{integer_bytes, product, product_bytes};
use crate::residues::Residues;

/// A node that is the product of two earlier ones.
struct Fork {
    children: [usize; 2],
    /// The inverse of each child's sibling, modulo that child.
    inverses: [Vec<BigInt>; 2],
}

/// Monic factors of `f` modulo `p^digits`.
pub(crate) struct Lifting<'a> {
    f: &'a [BigInt],
    prime: BigInt,
    digits: u32,
    /// The inverses lag behind, since the last step does not need them.
    inverse_digits: u32,
    /// The factors, then one product for each fork.
    nodes: Vec<Vec<BigInt>>,
    forks: Vec<Fork>,
}

impl<'a> Lifting<'a> {
    pub fn new(f: &'a [BigInt], local: LocalFactors) -> Self {
        let ring = Polynomials(&local.field);
        let mut nodes = local.factors;
        let mut forks = Vec::new();
        let integers = |row: &Vec<u64>| Vec::from_iter(row.iter().map(|&c| BigInt::from(c)));
        let mut roots = Vec::from_iter(0..nodes.len());
        loop {
            roots.sort_by_key(|&root| Reverse(nodes[root].len()));
            let (Some(a), Some(b)) = (roots.pop(), roots.pop()) else { break };
            let inverses = [(b, a), (a, b)].map(|(sibling, child)| {
                integers(&ring.inverse_and_norm(&nodes[sibling], &nodes[child]).expect("coprime").0)
            });
            forks.push(Fork { children: [a, b], inverses });
            roots.push(nodes.len());
            nodes.push(ring.product(&nodes[a], &nodes[b]));
        }
        let prime = local.field.modulus().into();
        let nodes = nodes.iter().map(integers).collect();
        Self { f, prime, digits: 1, inverse_digits: 1, nodes, forks }
    }

    pub fn factors(&self) -> &[Vec<BigInt>] {
        &self.nodes[..=self.forks.len()]
    }

    pub fn residues(&self) -> Residues {
        Residues(self.prime.pow(self.digits))
    }

    /// The inverse of a unit, by Newton's iteration.
    pub fn inverse(&self, unit: &BigInt) -> BigInt {
        let modulus = self.residues().0;
        let mut known = self.prime.clone();
        let mut inverse = unit.mod_floor(&known).modinv(&known).expect("a unit");
        while known < modulus {
            known = (&known * &known).min(modulus.clone());
            inverse = ((2u8 - unit % &known * &inverse) * inverse).mod_floor(&known);
        }
        inverse
    }

    /// Lifts until the modulus has at least this many bits.
    pub fn lift(&mut self, bits: u64, context: &Context) -> Result<()> {
        let wanted = (bits as f64 / self.digit_bits()).ceil() as u32;
        context.reserve(self.bytes(bits))?;
        while self.digits < wanted {
            let mut next = wanted;
            while next > 2 * self.digits {
                next = next.div_ceil(2);
            }
            self.step(next, context)?;
        }
        Ok(())
    }

    /// The nodes and their inverses at a length of the modulus, and the products at the root.
    pub fn bytes(&self, bits: u64) -> f64 {
        let cells: usize = self.nodes.iter().map(Vec::len).sum();
        integer_bytes(2 * cells, bits) + product_bytes(2 * self.f.len(), bits)
    }

    fn digit_bits(&self) -> f64 {
        u64::try_from(&self.prime).map_or(64.0, |prime| (prime as f64).log2())
    }

    /// At most doubles the digits. Corrections are computed to the gain in digits only.
    fn step(&mut self, digits: u32, context: &Context) -> Result<()> {
        let old = self.residues();
        let known = self.prime.pow(self.inverse_digits);
        let gain = Residues(self.prime.pow(digits - self.digits));
        let lag = Residues(self.prime.pow(self.digits - self.inverse_digits));
        (self.inverse_digits, self.digits) = (self.digits, digits);
        let root = self.nodes.len() - 1;
        let leaves = self.forks.len() + 1;
        let unit = self.inverse(&self.f[self.f.len() - 1]);
        let new = self.residues();
        self.nodes[root] = new.scaled(&new.reduced(self.f), &unit);
        for (index, fork) in self.forks.iter_mut().enumerate().rev() {
            context.report(Progress::Factoring)?;
            let ([g, h], [s, t]) = (fork.children.map(|child| &self.nodes[child]), &fork.inverses);
            let excess = |ring: &Residues, row: Vec<BigInt>, divisor: &BigInt| {
                ring.map(&row, |c| (c / divisor).mod_floor(&ring.0))
            };
            let ring = IntegerPolynomials;
            let error =
                excess(&gain, ring.sub(&self.nodes[leaves + index], &product(g, h)), &old.0);
            let defect = if lag.0.is_one() {
                Vec::new()
            } else {
                let sum = ring.add(&product(s, h), &product(t, g));
                excess(&lag, ring.sub(&ring.one(), &sum), &known)
            };
            let length = g.len() + h.len();
            let grain = if length as u64 * old.0.bits() > 1 << 15 { 1 } else { 2 };
            let lifted = parallel_map([(g, s), (h, t)], grain, |(child, inverse)| {
                let reciprocal = old.reciprocal(child, child.len().max(length - child.len()));
                // Adds scale * (row * inverse mod child).
                let corrected = |value, ring: &Residues, row, inverse, scale: &BigInt| {
                    let child = ring.reduced(child);
                    let reciprocal = ring.reduced(&reciprocal);
                    let multiple =
                        product(&ring.rem(row, &child, &reciprocal), &ring.reduced(inverse));
                    let change = ring.rem(&multiple, &child, &reciprocal);
                    IntegerPolynomials.add(value, &change.iter().map(|c| c * scale).collect())
                };
                let inverse = corrected(inverse, &lag, &defect, inverse, &known);
                (corrected(child, &gain, &error, &inverse, &old.0), inverse)
            });
            for (side, (child, inverse)) in lifted.into_iter().enumerate() {
                (self.nodes[fork.children[side]], fork.inverses[side]) = (child, inverse);
            }
        }
        Ok(())
    }
}
