//! Correct test sequences (Heintz, Schnorr, "Testing polynomials which are easy to compute"), with
//! the bounds quoted by Fitchas, Giusti and Smietanski, "Sur la complexité du théorème des zéros".

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};
use rand::SeedableRng;
use rand_chacha::ChaCha12Rng;
use slp_core::kind::DivisionFree;
use slp_core::rings::Rationals;
use slp_core::{BigInt, BigRational, Circuit, Tape};

use crate::extension::below;
use crate::{TransformError, check};

/// The evaluation is exact, so the numbers grow with the degree.
const MAX_DEGREE: u64 = 1 << 16;
const MAX_SIZE: u64 = 1 << 14;

/// Points, drawn once, at which no nonzero polynomial of a whole class vanishes throughout.
///
/// The class is that of the circuits with `n` inputs, nonscalar size at most `L` and degree bound
/// at most `d`. The sequence has `m = 6 (L + n) (L + n + 1)` points with coordinates from 1 to
/// `N = 2 L (d + 1)^2`. A draw fails to serve *every* circuit of the class with probability at
/// most `N^(-m/6)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TestSequence {
    inputs: usize,
    nonscalar_size: usize,
    degree: u64,
    seed: u64,
}

impl TestSequence {
    /// Draws the sequence from a seed. `n` and `L` are at most `2^14`, and `d` at most `2^16`;
    /// an `L` or `d` of 0 counts as 1.
    pub fn new(
        inputs: usize,
        nonscalar_size: usize,
        degree: u64,
        seed: u64,
    ) -> Result<Self, TransformError> {
        check::limit("the number of inputs", MAX_SIZE, inputs as u64)?;
        check::limit("the nonscalar size", MAX_SIZE, nonscalar_size as u64)?;
        check::limit("the degree", MAX_DEGREE, degree)?;
        Ok(Self { inputs, nonscalar_size: nonscalar_size.max(1), degree: degree.max(1), seed })
    }

    /// The points, the same at every call.
    pub fn points(&self) -> impl ExactSizeIterator<Item = Vec<BigInt>> + use<> {
        let (inputs, range) = (self.inputs, self.range());
        let mut random = ChaCha12Rng::seed_from_u64(self.seed);
        let weight = self.nonscalar_size + inputs;
        (0..6 * weight * (weight + 1)).map(move |_| {
            (0..inputs).map(|_| BigInt::from(below(&range, &mut random) + 1_u32)).collect()
        })
    }

    /// A draw fails with probability at most 2 to the minus this.
    pub fn confidence_bits(&self) -> f64 {
        let range = self.range().to_f64().unwrap_or(f64::MAX);
        range.log2() * self.points().len() as f64 / 6.0
    }

    /// Whether all outputs are identically zero. A circuit outside the class is an error.
    pub fn is_zero<I, O, K: DivisionFree>(
        &self,
        circuit: &Circuit<I, O, K>,
    ) -> Result<bool, TransformError> {
        self.admit(&[circuit.tape()])?;
        self.holds(|point| Ok(circuit.tape().eval(&Rationals, point)?.iter().all(Zero::is_zero)))
    }

    /// Whether two circuits compute the same polynomials. Their nonscalar sizes add up.
    pub fn are_identical<I, O, K: DivisionFree>(
        &self,
        left: &Circuit<I, O, K>,
        right: &Circuit<I, O, K>,
    ) -> Result<bool, TransformError> {
        let (left, right) = (left.tape(), right.tape());
        check::count("outputs", left.outputs().len(), right.outputs().len())?;
        self.admit(&[left, right])?;
        self.holds(|point| Ok(left.eval(&Rationals, point)? == right.eval(&Rationals, point)?))
    }

    fn range(&self) -> BigUint {
        BigUint::from(self.degree + 1).pow(2) * 2_u32 * self.nonscalar_size
    }

    fn admit(&self, tapes: &[&Tape]) -> Result<(), TransformError> {
        let mut size = 0;
        for tape in tapes {
            let cost = tape.cost();
            size += cost.nonscalar_size as u64;
            check::count("inputs", self.inputs, tape.input_count())?;
            check::limit("the degree bound", self.degree, cost.degree_bound)?;
        }
        check::limit("the nonscalar size", self.nonscalar_size as u64, size)
    }

    fn holds(
        &self,
        test: impl Fn(&[BigRational]) -> Result<bool, TransformError>,
    ) -> Result<bool, TransformError> {
        for point in self.points() {
            if !test(&point.into_iter().map(Into::into).collect::<Vec<_>>())? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
