//! How a run is made, and how its attempts are retried.

use std::ops::ControlFlow;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use slp_noether::{Failure, MAX_DEGREE, Run, Step};

use crate::{Method, Observer, Progress, SolveError, memory};

const ATTEMPTS: u32 = 24;

/// What a run may use.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Settings<'a> {
    /// Determines every random choice.
    pub seed: u64,
    /// The engine of the modular stage.
    pub method: Method,
    /// Hears of the progress, and may cancel.
    pub observer: &'a dyn Observer,
    /// The bytes that a stage may plan to use. By default, what the system offers.
    pub memory_limit: Option<u64>,
    /// For tests: the first attempts draw from `0..range`, so that they are often unlucky.
    pub sampling_range: Option<u32>,
}

impl<'a> Settings<'a> {
    /// The defaults.
    pub fn new(seed: u64, observer: &'a dyn Observer) -> Self {
        Self { seed, method: Method::Auto, observer, memory_limit: None, sampling_range: None }
    }

    pub(crate) fn report(&self, progress: Progress) -> Result<(), Failure> {
        match self.observer.report(progress) {
            ControlFlow::Break(()) => Err(Failure::Cancelled),
            ControlFlow::Continue(()) => Ok(()),
        }
    }

    /// Repeats an attempt while it is unlucky. `equations` is for the progress reports.
    pub(crate) fn persist<T>(
        &self,
        equations: usize,
        mut attempt: impl FnMut(&mut Run) -> Result<T, Failure>,
    ) -> Result<T, SolveError> {
        let observer = |Step { equation, degree, precision }| {
            self.observer.report(Progress::Intersecting { equation, equations, degree, precision })
        };
        let memory_limit = self.memory_limit.unwrap_or_else(memory::available) as f64;
        let mut run = Run {
            rng: ChaCha8Rng::seed_from_u64(self.seed),
            sampling_range: None,
            memory_limit,
            observer: &observer,
        };
        for count in 0..ATTEMPTS {
            run.sampling_range = self.sampling_range.filter(|_| count < ATTEMPTS / 2);
            let limit = match attempt(&mut run) {
                Ok(result) => return Ok(result),
                Err(Failure::Unlucky) => continue,
                Err(Failure::Cancelled) => return Err(SolveError::Cancelled),
                Err(Failure::Limit(limit)) => limit,
                Err(Failure::Degree(degree)) => {
                    format!(
                        "an intermediate degree may reach {degree}, and the limit is {MAX_DEGREE}"
                    )
                }
                Err(Failure::SmallCharacteristic(degree)) => format!(
                    "the characteristic is too small for the geometric method: at degree {degree} it must exceed {}",
                    64 * degree as u128
                ),
                Err(Failure::Memory(bytes)) => {
                    format!(
                        "the next stage needs about {:.1} GB of memory, and {:.1} GB are available",
                        bytes / 1e9,
                        memory_limit / 1e9
                    )
                }
            };
            return Err(SolveError::Limit(limit));
        }
        Err(SolveError::Unlucky { attempts: ATTEMPTS })
    }
}
