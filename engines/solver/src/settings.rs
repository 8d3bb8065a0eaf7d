//! How a run is made, and how its attempts are retried.

use std::ops::ControlFlow;
use std::path::Path;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use slp_kronecker::{Failure, MAX_DEGREE, Run, Step, describe_bytes};

use crate::team::Peers;
use crate::{Method, Observer, Progress, SolveError, Team, memory};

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
    /// The folder in which to save the state of [`resolve`](crate::resolve), and to resume from.
    pub checkpoint: Option<&'a Path>,
    /// The processes that call [`resolve`](crate::resolve) together.
    pub team: Option<&'a dyn Team>,
    /// For tests: the first attempts draw from `0..range`, so that they are often unlucky.
    pub sampling_range: Option<u32>,
    /// Whether to go without second runs, for a caller that confirms the answer in its own way.
    pub is_single_run: bool,
}

impl<'a> Settings<'a> {
    /// The defaults.
    pub fn new(seed: u64, observer: &'a dyn Observer) -> Self {
        Self {
            seed,
            method: Method::Auto,
            observer,
            memory_limit: None,
            checkpoint: None,
            team: None,
            sampling_range: None,
            is_single_run: false,
        }
    }

    /// The settings for one of many systems that a question gives rise to.
    pub fn auxiliary(&self) -> Self {
        let Self { method, memory_limit, .. } = *self;
        Self { method, memory_limit, ..Self::new(self.seed, self.observer) }
    }

    /// Tells the observer, and fails if it asks to stop.
    pub fn report(&self, progress: Progress) -> Result<(), Failure> {
        match self.observer.report(progress) {
            ControlFlow::Break(()) => Err(Failure::Cancelled),
            ControlFlow::Continue(()) => Ok(()),
        }
    }

    /// Repeats an attempt while it is unlucky. `equations` is for the progress reports.
    pub(crate) fn persist<T>(
        &self,
        equations: usize,
        attempt: impl FnMut(&mut Run) -> Result<T, Failure>,
    ) -> Result<T, SolveError> {
        self.persist_with(&Peers::default(), equations, attempt)
    }

    /// The same on all ranks at once, each with a random stream of its own.
    pub(crate) fn persist_with<T>(
        &self,
        peers: &Peers,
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
        run.rng.set_stream(peers.rank() as u64);
        for count in 0..ATTEMPTS {
            run.sampling_range = self.sampling_range.filter(|_| count < ATTEMPTS / 2);
            match peers.settle(attempt(&mut run).map_err(|failure| error(failure, memory_limit))) {
                Err(SolveError::Unlucky { .. }) => {}
                outcome => return outcome,
            }
        }
        Err(SolveError::Unlucky { attempts: ATTEMPTS })
    }
}

fn error(failure: Failure, memory_limit: f64) -> SolveError {
    SolveError::Limit(match failure {
        Failure::Unlucky => return SolveError::Unlucky { attempts: 1 },
        Failure::Cancelled => return SolveError::Cancelled,
        Failure::Other(cause) => return SolveError::Other(cause),
        Failure::Limit(limit) => limit,
        Failure::Degree(degree) => {
            format!("an intermediate degree may reach {degree}, and the limit is {MAX_DEGREE}")
        }
        Failure::SmallCharacteristic(degree) => format!(
            "the characteristic is too small for the geometric method: at degree {degree} it must exceed {}",
            64 * degree as u128
        ),
        Failure::Memory(bytes) => format!(
            "the next stage needs about {} of memory, and the limit is {}",
            describe_bytes(bytes),
            describe_bytes(memory_limit)
        ),
    })
}
