//! Zero tests and minimal polynomials in the number field of a point, by its images modulo primes.
//!
//! Each tape here has one output and no selection, and none of its divisors vanishes at the point.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex};

use num_bigint::BigInt;
use slp_arith::{
    Algebra, BaseField, Field, Images, Poly, Polynomials, WordField, checked_by_primes, in_field,
};
use slp_core::{Builder, Ring, Tape};
use slp_system::{Block, Fibre};

use super::{height, locked, surely};

/// Up to this height a zero is proved, by some 250 primes. The limit is a chosen wait.
const PROVED_BITS: f64 = 12_000.0;
/// Beyond it, one prime decides that is this much longer than the height's logarithm. Fewer than
/// one in `2^100` of those divide a number that is not zero.
const SAFETY_BITS: u64 = 128;
/// So many answers are kept of each kind. That serves a few questions asked of many points.
const REMEMBERED: usize = 256;

/// `Q[T]` modulo an irreducible factor of a block's `q`.
pub(super) struct NumberField {
    block: Arc<Block>,
    pub modulus: Vec<BigInt>,
    zeros: Mutex<HashMap<Tape, bool>>,
    minimal: Mutex<HashMap<Tape, Arc<[BigInt]>>>,
}

impl NumberField {
    pub fn new(block: Arc<Block>, modulus: Vec<BigInt>) -> Self {
        Self { block, modulus, zeros: Mutex::default(), minimal: Mutex::default() }
    }

    /// Whether the value is zero. The answer `false` is always proved.
    pub fn vanishes(&self, tape: &Tape) -> bool {
        remembered(&self.zeros, tape, || self.test(tape))
    }

    /// The value's minimal polynomial: primitive, with a positive leading coefficient.
    pub fn minimal_polynomial(&self, tape: &Tape) -> Arc<[BigInt]> {
        remembered(&self.minimal, tape, || self.reconstruct(tape).into())
    }

    fn test(&self, tape: &Tape) -> bool {
        let height = height::of_value(tape, height::of_point(&self.block, &self.modulus));
        let rng = &mut slp_transform::unseeded();
        let mut primes = HashSet::new();
        let mut bits = 0;
        while bits as f64 <= height {
            let field = WordField::random(rng);
            let Some(is_zero) = self.vanishes_in(&field, tape) else { continue };
            if !is_zero {
                return false;
            }
            if height > PROVED_BITS {
                return self.test_by_one_prime(tape, height.log2() as u64 + SAFETY_BITS);
            }
            if primes.insert(field.characteristic().clone()) {
                bits += field.characteristic().bits() - 1;
            }
        }
        true
    }

    fn test_by_one_prime(&self, tape: &Tape, bits: u64) -> bool {
        let rng = &mut slp_transform::unseeded();
        loop {
            let field = BaseField::random(bits, rng).or_random(rng);
            if let Some(is_zero) = in_field!(&field, |field| self.vanishes_in(field, tape)) {
                return is_zero;
            }
        }
    }

    fn vanishes_in<F: Field>(&self, field: &F, tape: &Tape) -> Option<bool> {
        let value = self.image(field, tape)?;
        Some(value.coordinates[0].iter().all(|c| field.is_zero(c)))
    }

    /// No image has more distinct conjugates than the value, so a guess that vanishes is minimal.
    fn reconstruct(&self, tape: &Tape) -> Vec<BigInt> {
        let images: &mut Images<usize> = &mut |field, _, _| {
            let Some(value) = self.image(field, tape) else { return Ok(None) };
            let ring = Polynomials(field);
            let all = Fibre::characteristic_polynomial(field, &[value], &[field.one()]);
            let distinct = ring.quotient(&all, &ring.gcd(&all, &ring.derivative(&all)));
            Ok(Some((distinct.len(), vec![distinct])))
        };
        surely(|context| {
            checked_by_primes(context, images, |_, mut rows, _| {
                let guess = rows.remove(0).reduced().numerators;
                Ok(self.test(&composed(&guess, tape)).then_some(guess))
            })
        })
    }

    /// The value at each zero of the modulus, unless the prime divides a denominator on the way.
    #[inline(never)]
    fn image<F: Field>(&self, field: &F, tape: &Tape) -> Option<Fibre<F>> {
        let (ring, Block { q, numerators, denominators, .. }) = (Polynomials(field), &*self.block);
        let divided = |row: &[BigInt], divisor: &BigInt| -> Option<Poly<F>> {
            Some(ring.scaled(&field.residues(row), &field.inverse(&field.integer(divisor))?))
        };
        let modulus = divided(&self.modulus, self.modulus.last()?)?;
        let algebra = Algebra::new(field, &modulus);
        let scale = algebra.inverse(&algebra.polynomial(&ring.derivative(&field.residues(q))))?;
        let mut point = vec![algebra.zero(); tape.input_count()];
        let read = tape.gates().iter().flat_map(|gate| gate.operands());
        let read = read.chain(tape.outputs().iter().copied()).map(|id| id.index());
        for index in HashSet::<usize>::from_iter(read.filter(|&index| index < numerators.len())) {
            let numerator = divided(&numerators[index], &denominators[index])?;
            point[index] = algebra.mul(&algebra.polynomial(&numerator), &scale);
        }
        let value = tape.eval(&algebra, &point).ok()?.remove(0);
        Some(Fibre { q: modulus, coordinates: vec![value.row().to_vec()] })
    }
}

/// The polynomial at the tape's output.
fn composed(polynomial: &[BigInt], tape: &Tape) -> Tape {
    let ring = Builder::new(tape.input_count());
    let x = tape.eval(&ring, &ring.inputs()).expect("no divisor is zero")[0];
    let step = |sum, c| ring.add(&ring.mul(&sum, &x), &ring.integer(c));
    ring.tape(&[polynomial.iter().rev().fold(ring.zero(), step)])
}

/// It computes outside the lock, since a threaded transform may take up a job that needs it.
fn remembered<T: Clone>(
    answers: &Mutex<HashMap<Tape, T>>,
    tape: &Tape,
    compute: impl FnOnce() -> T,
) -> T {
    if let Some(answer) = locked(answers).get(tape) {
        return answer.clone();
    }
    let answer = compute();
    let mut answers = locked(answers);
    if answers.len() >= REMEMBERED {
        answers.clear();
    }
    answers.insert(tape.clone(), answer.clone());
    answer
}
