//! Random trials: their field, and how many must agree.

use num_bigint::BigUint;
use num_traits::Zero;
use rand::Rng;
use slp_arith::{BaseField, PrimeField};
use slp_core::BigInt;
use slp_run::{Context, Error, Result};
use slp_solver::Options;
use slp_system::{Problem, Resolution};

/// The length of the random primes that stand in for the rationals.
const RANDOM_PRIME_BITS: u64 = 49;
/// A smaller field has too few generic points. This one takes eight votes, and admits 32003.
const LEAST_BITS: u64 = 15;
/// Votes are counted as if special points filled a hypersurface with `2^SPECIAL_BITS` components,
const SPECIAL_BITS: u64 = 8;
/// and until the odds that all are special are below two to the minus this. Both are assumptions.
const SAFETY_BITS: u64 = 48;
/// The bound on random integers that leave no trace in the answer, or are taken modulo a prime.
pub(crate) const WIDE_RANGE: i64 = 1 << 40;

/// What the random choices about one system need.
#[derive(Clone, Debug)]
pub(crate) struct Trials {
    base: BaseField,
    votes: usize,
}

impl Trials {
    /// For systems of this characteristic, unless it is too small.
    pub fn new(characteristic: &BigUint) -> Result<Self> {
        let bits = if characteristic.is_zero() { RANDOM_PRIME_BITS } else { characteristic.bits() };
        if bits < LEAST_BITS {
            return Err(Error::limit(format!(
                "generic points need the characteristic 0 or a prime above {}",
                1 << (LEAST_BITS - 1)
            )));
        }
        Ok(Self {
            base: BaseField::new(characteristic)?,
            votes: SAFETY_BITS.div_ceil(bits - 1 - SPECIAL_BITS).max(2) as usize,
        })
    }

    /// The system's own field.
    pub fn base(&self) -> &BaseField {
        &self.base
    }

    /// The system's prime field, or a random one that stands in for the rationals.
    pub fn field(&self, context: &mut Context) -> PrimeField {
        self.base.or_random(&mut context.rng)
    }

    /// The answer for generic choices: the first that enough independent trials agree on. If not
    /// even a quarter of them do, the choices are not generic.
    pub fn vote<T: PartialEq>(
        &self,
        context: &mut Context,
        mut trial: impl FnMut(&mut Context) -> Result<T>,
    ) -> Result<T> {
        let attempts = 4 * self.votes as u32;
        let mut answers = Vec::new();
        for _ in 0..attempts {
            let answer = context.retry(&mut trial)?;
            if answers.iter().filter(|&other| *other == answer).count() + 1 == self.votes {
                return Ok(answer);
            }
            answers.push(answer);
        }
        Err(Error::Unlucky { attempts })
    }
}

/// One run of the solver. Its answer is confirmed by votes, or by the final check.
pub(crate) fn resolve(problem: &Problem, context: &mut Context) -> Result<Resolution> {
    let options = Options { is_single_run: true, ..Options::default() };
    slp_solver::resolve_with(problem, options, context)
}

pub(crate) fn integers(count: usize, range: i64, context: &mut Context) -> Vec<BigInt> {
    (0..count).map(|_| context.rng.random_range(-range..=range).into()).collect()
}
