//! The surroundings of one question.

use std::ops::ControlFlow;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::engine::EngineLog;
use crate::error::{Error, Limit, Result};
use crate::memory::available_memory;
use crate::progress::{Observer, Progress};

/// How often [`Context::retry`] tries. Each algorithm asks for a field in which an attempt works at
/// least every other time, so bad luck alone ends a run with probability below `2^-40`.
pub const ATTEMPTS: u32 = 40;

/// When a nested retry gives up, the fault is almost surely in a choice of the enclosing attempt.
/// That is drawn again only so many times, which keeps nested loops from multiplying their counts.
const NESTED_ATTEMPTS: u32 = 4;

/// Which engine solves the system. All give the same solutions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Whichever wins a race that is decided by counted work. Small systems go to Gröbner bases.
    #[default]
    Auto,
    /// Newton lifting and intersection, one equation at a time. It never expands the circuit.
    Geometric,
    /// Gröbner bases, by sparse linear algebra. It expands the circuit, and serves every prime
    /// field, however small.
    Groebner,
}

/// What a computation may use. It runs on the current rayon pool.
///
/// Random choices need `&mut`, so threads can share a context only to report and to reserve. That
/// keeps every result independent of the number of threads.
#[derive(Clone)]
pub struct Context<'a> {
    /// The source of all random choices.
    pub rng: ChaCha8Rng,
    /// Hears of the progress, and may cancel.
    pub observer: &'a dyn Observer,
    /// The bytes that the computation may take.
    pub memory_limit: u64,
    /// The engine for every system that the question gives rise to.
    pub method: Method,
    /// The engines that have served the question. Subproblems share it.
    pub engines: EngineLog,
    /// The part of the memory limit that enclosing stages are using.
    held: u64,
    failures: u32,
}

impl<'a> Context<'a> {
    /// Without a limit, the computation may take the memory that is free now.
    pub fn new(seed: u64, observer: &'a dyn Observer, memory_limit: Option<u64>) -> Self {
        Self {
            rng: ChaCha8Rng::seed_from_u64(seed),
            observer,
            memory_limit: memory_limit.unwrap_or_else(available_memory),
            method: Method::Auto,
            engines: EngineLog::default(),
            held: 0,
            failures: 0,
        }
    }

    /// A context that nobody watches.
    pub fn unobserved(seed: u64) -> Self {
        Self::new(seed, &|_| ControlFlow::Continue(()), None)
    }

    /// The same surroundings with independent random choices, for a subproblem or another thread.
    pub fn fork(&mut self) -> Self {
        let seed = self.rng.random();
        self.with_seed(seed)
    }

    /// The same surroundings with the random choices of this seed.
    pub fn with_seed(&self, seed: u64) -> Self {
        Self {
            rng: ChaCha8Rng::seed_from_u64(seed),
            failures: 0,
            engines: self.engines.clone(),
            ..*self
        }
    }

    /// Runs a stage under another observer.
    pub fn watching<T>(
        &mut self,
        observer: &dyn Observer,
        stage: impl FnOnce(&mut Context) -> T,
    ) -> T {
        let mut inner = Context { observer, ..self.clone() };
        let outcome = stage(&mut inner);
        self.rng = inner.rng;
        outcome
    }

    /// The bytes that a stage may take.
    pub fn spare_memory(&self) -> f64 {
        self.memory_limit.saturating_sub(self.held) as f64
    }

    /// Tells the observer, and fails if it asks to stop.
    pub fn report(&self, progress: Progress) -> Result<()> {
        self.observer.report(progress).continue_value().ok_or(Error::Cancelled)
    }

    /// Fails unless a stage may take so many bytes in all. Call it before allocating them.
    pub fn reserve(&self, bytes: f64) -> Result<()> {
        let needed = self.held.saturating_add(bytes as u64);
        if needed > self.memory_limit {
            return Err(Limit::Memory { needed, limit: self.memory_limit }.into());
        }
        Ok(())
    }

    /// Runs a stage while the caller keeps so many bytes, which count against the limit.
    pub fn holding<T>(&mut self, bytes: f64, stage: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.held;
        self.held = before.saturating_add(bytes as u64);
        let outcome = stage(self);
        self.held = before;
        outcome
    }

    /// Repeats an attempt while it is unlucky.
    pub fn retry<T>(&mut self, mut attempt: impl FnMut(&mut Self) -> Result<T>) -> Result<T> {
        let enclosing = std::mem::take(&mut self.failures);
        let mut exhausted = 0;
        let mut outcome = Err(Error::Unlucky { attempts: ATTEMPTS });
        while self.failures < ATTEMPTS && exhausted < NESTED_ATTEMPTS {
            match attempt(self) {
                Err(Error::Unlucky { attempts }) => exhausted += u32::from(attempts >= ATTEMPTS),
                settled => {
                    outcome = settled;
                    break;
                }
            }
            self.failures += 1;
        }
        self.failures = enclosing;
        outcome
    }

    /// How many attempts of the innermost [`Context::retry`] have failed. An attempt can use it to
    /// widen its choices.
    pub fn failures(&self) -> u32 {
        self.failures
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nested_retries_do_not_multiply_and_keep_their_own_counts() {
        let context = &mut Context::unobserved(1);
        let mut calls = 0;
        let hopeless = context.retry(|context| {
            context.retry(|_| {
                calls += 1;
                Err::<(), _>(Error::UNLUCKY)
            })
        });
        assert_eq!(hopeless, Err(Error::Unlucky { attempts: ATTEMPTS }));
        assert_eq!(calls, NESTED_ATTEMPTS * ATTEMPTS);

        let third = |context: &mut Context| match context.failures() {
            2 => Ok(2),
            _ => Err(Error::UNLUCKY),
        };
        assert_eq!(context.retry(|context| context.retry(third).and(third(context))), Ok(2));
    }

    #[test]
    fn held_memory_counts_in_subproblems_until_the_stage_ends() {
        let context = &mut Context::unobserved(1);
        context.memory_limit = 100;
        let refusal = context.holding(60.0, |context| context.fork().reserve(50.0));
        assert_eq!(refusal, Err(Limit::Memory { needed: 110, limit: 100 }.into()));
        assert_eq!(context.reserve(100.0), Ok(()));
    }
}
