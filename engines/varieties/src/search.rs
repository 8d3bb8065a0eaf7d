//! Random choices: their source, their field, and how often they are repeated.

use num_bigint::BigUint;
use num_traits::Zero;
use slp_arith::{BaseField, Field, PrimeField};
use slp_run::{Context, Error, Progress, Result};
use slp_solver::Options;
use slp_system::{Problem, Resolution};

/// A smaller field has too few generic points.
const LEAST_BITS: u64 = 15;
/// Votes are counted as if special points filled a hypersurface with `2^SPECIAL_BITS` components,
const SPECIAL_BITS: u64 = 8;
/// and until the odds that all are special are below two to the minus this.
const SAFETY_BITS: u64 = 48;

/// One question, with the field and the number of votes that its random choices need.
pub struct Search<'a> {
    /// Its surroundings.
    pub context: Context<'a>,
    base: BaseField,
    votes: usize,
}

impl<'a> Search<'a> {
    /// For systems of this characteristic, unless it is too small.
    pub fn new(characteristic: &BigUint, context: &Context<'a>) -> Result<Self> {
        let bits = if characteristic.is_zero() { 49 } else { characteristic.bits() };
        if bits < LEAST_BITS {
            return Err(Error::limit(format!(
                "generic points need the characteristic 0 or a prime above {}",
                1 << (LEAST_BITS - 1)
            )));
        }
        Ok(Self {
            context: context.clone(),
            base: BaseField::new(characteristic)?,
            votes: SAFETY_BITS.div_ceil(bits - 1 - SPECIAL_BITS).max(2) as usize,
        })
    }

    /// A search with random choices of its own, for another thread.
    pub(crate) fn fork(&self, seed: u64) -> Self {
        Self { context: self.context.with_seed(seed), base: self.base.clone(), votes: self.votes }
    }

    /// The system's prime field, or a random one that stands in for the rationals.
    pub(crate) fn field(&mut self) -> PrimeField {
        self.base.or_random(&mut self.context.rng)
    }

    pub(crate) fn draw<F: Field>(&mut self, field: &F, count: usize) -> Vec<F::Elem> {
        field.samples(count, &mut self.context.rng)
    }

    pub(crate) fn report(&self, progress: Progress) -> Result<()> {
        self.context.report(progress)
    }

    /// One run of the solver. Its answer is confirmed by votes, or by the final check.
    pub(crate) fn resolve(&mut self, problem: &Problem) -> Result<Resolution> {
        let options = Options { is_single_run: true, ..Options::default() };
        slp_solver::resolve_with(problem, options, &mut self.context)
    }

    /// Repeats an attempt while it is unlucky.
    pub(crate) fn retry<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.context.clone().retry(|_| attempt(self))
    }

    /// The answer for generic choices: the first that enough independent trials agree on.
    pub(crate) fn vote<T: PartialEq>(
        &mut self,
        mut trial: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let (mut answers, attempts) = (Vec::new(), 4 * self.votes as u32);
        for _ in 0..attempts {
            let answer = self.retry(&mut trial)?;
            if answers.iter().filter(|&other| *other == answer).count() + 1 == self.votes {
                return Ok(answer);
            }
            answers.push(answer);
        }
        Err(Error::Unlucky { attempts })
    }
}
