//! Random choices: their source, their field, and how often they are repeated.

use num_bigint::BigUint;
use num_traits::Zero;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_arith::{Field, WordField};
use slp_solver::{PrimeField, Problem, Progress, Resolution, Settings, SolveError};

use crate::Outcome;

/// A smaller field has too few generic points.
const LEAST_BITS: u64 = 15;
const ATTEMPTS: u32 = 16;
/// Votes are counted as if special points filled a hypersurface with `2^SPECIAL_BITS` components,
const SPECIAL_BITS: u64 = 8;
/// and until the odds that all are special are below two to the minus this.
const SAFETY_BITS: u64 = 48;

/// Evaluates an expression in the system's prime field, or in a random one that stands in for Q.
macro_rules! in_field {
    ($search:expr, |$field:ident| $result:expr) => {
        match $search.field() {
            slp_solver::PrimeField::Word($field) => $result,
            slp_solver::PrimeField::Big($field) => $result,
        }
    };
}
pub(crate) use in_field;

/// The surroundings of one question.
pub struct Search<'a> {
    pub(crate) settings: Settings<'a>,
    pub(crate) rng: ChaCha8Rng,
    own_field: Option<PrimeField>,
    votes: usize,
}

impl<'a> Search<'a> {
    /// For systems of this characteristic, unless it is too small.
    pub fn new(characteristic: &BigUint, settings: &Settings<'a>) -> Outcome<Self> {
        let bits = if characteristic.is_zero() { 49 } else { characteristic.bits() };
        if bits < LEAST_BITS {
            return Err(SolveError::Limit(format!(
                "generic points need the characteristic 0 or a prime above {}",
                1 << (LEAST_BITS - 1)
            )));
        }
        let own_field = (!characteristic.is_zero()).then(|| PrimeField::new(characteristic));
        // The many small systems that a question gives rise to are neither saved nor shared.
        let mut settings = *settings;
        (settings.checkpoint, settings.team) = (None, None);
        Ok(Self {
            settings,
            rng: ChaCha8Rng::seed_from_u64(settings.seed),
            own_field: own_field.transpose()?,
            votes: SAFETY_BITS.div_ceil(bits - 1 - SPECIAL_BITS).max(2) as usize,
        })
    }

    /// A search with random choices of its own, for another thread.
    pub(crate) fn fork(&self, seed: u64) -> Self {
        Self { rng: ChaCha8Rng::seed_from_u64(seed), own_field: self.own_field(), ..*self }
    }

    fn own_field(&self) -> Option<PrimeField> {
        self.own_field.as_ref().map(|field| match field {
            PrimeField::Word(field) => PrimeField::Word(field.clone()),
            PrimeField::Big(field) => PrimeField::Big(field.clone()),
        })
    }

    pub(crate) fn field(&mut self) -> PrimeField {
        self.own_field().unwrap_or_else(|| PrimeField::Word(WordField::random(&mut self.rng)))
    }

    pub(crate) fn draw<F: Field>(&mut self, field: &F, count: usize) -> Vec<F::Elem> {
        (0..count).map(|_| field.sample(&mut self.rng)).collect()
    }

    pub(crate) fn report(&self, progress: Progress) -> Outcome<()> {
        self.settings.observer.report(progress).continue_value().ok_or(SolveError::Cancelled)
    }

    /// One run of the solver. Its answer is confirmed by votes, or by the final check.
    pub(crate) fn resolve(&mut self, problem: &Problem) -> Outcome<Resolution> {
        let mut settings = self.settings;
        (settings.seed, settings.is_single_run) = (self.rng.random(), true);
        slp_solver::resolve(problem, &settings)
    }

    /// Repeats an attempt while it is unlucky.
    pub(crate) fn retry<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        for _ in 0..ATTEMPTS {
            match attempt(self) {
                Err(SolveError::Unlucky { .. }) => {}
                settled => return settled,
            }
        }
        Err(SolveError::Unlucky { attempts: ATTEMPTS })
    }

    /// The answer for generic choices: the first that enough independent trials agree on.
    pub(crate) fn vote<T: PartialEq>(
        &mut self,
        mut trial: impl FnMut(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let (mut answers, attempts) = (Vec::new(), 4 * self.votes as u32);
        for _ in 0..attempts {
            let answer = self.retry(&mut trial)?;
            if answers.iter().filter(|&other| *other == answer).count() + 1 == self.votes {
                return Ok(answer);
            }
            answers.push(answer);
        }
        Err(SolveError::Unlucky { attempts })
    }
}
