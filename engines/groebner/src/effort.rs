//! What a computation may use, and how it can end early.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use slp_kronecker::describe_bytes;

use crate::MAX_DEGREE;

/// The observer hears after about every `2^REPORT_BITS` units of work.
const REPORT_BITS: u32 = 22;

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The question is malformed.
    #[error("{0}")]
    Invalid(String),
    /// The answer lies beyond a stated limit.
    #[error("{0}")]
    Limit(String),
    /// The [budget](Settings::budget) has run out.
    #[error("the budget of work has run out")]
    Budget,
    /// The observer asked to stop.
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    pub(crate) fn degree() -> Self {
        Self::Limit(format!("a degree passes the Gröbner method's limit of {MAX_DEGREE}"))
    }
}

/// What a computation may use. It runs on the current rayon pool.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Settings<'a> {
    /// Determines every random choice. The answer does not depend on it.
    pub seed: u64,
    /// Called between short steps, possibly from several threads. `Break` cancels.
    pub observer: &'a (dyn Fn() -> ControlFlow<()> + Sync),
    /// The bytes that a step may plan to use. The default is 4 GB.
    pub memory_limit: u64,
    /// The most work to do, counted in units of roughly a nanosecond. No limit by default.
    pub budget: u64,
    /// Whether to avoid every step that is only probably right, whatever that costs.
    pub prove: bool,
}

impl<'a> Settings<'a> {
    /// The defaults.
    pub fn new(seed: u64, observer: &'a (dyn Fn() -> ControlFlow<()> + Sync)) -> Self {
        Self { seed, observer, memory_limit: 4_000_000_000, budget: u64::MAX, prove: false }
    }
}

/// One computation over one field.
pub(crate) struct Context<'a, S> {
    pub field: &'a S,
    pub settings: Settings<'a>,
    pub rng: ChaCha8Rng,
    /// Whether some step so far was only probably right.
    pub has_gambled: bool,
    spent: AtomicU64,
}

impl<'a, S> Context<'a, S> {
    pub fn new(field: &'a S, settings: Settings<'a>) -> Self {
        let rng = ChaCha8Rng::seed_from_u64(settings.seed);
        Self { field, settings, rng, has_gambled: false, spent: AtomicU64::new(0) }
    }

    /// A generator for use while the context is borrowed.
    pub fn fork(&mut self) -> ChaCha8Rng {
        ChaCha8Rng::from_rng(&mut self.rng)
    }

    pub fn spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }

    /// Counts work, and gives the observer its turn.
    pub fn spend(&self, work: usize) -> Result<(), Error> {
        let before = self.spent.fetch_add(work as u64, Relaxed);
        let after = before + work as u64;
        let is_due = before == 0 || before >> REPORT_BITS != after >> REPORT_BITS;
        if is_due && (self.settings.observer)().is_break() {
            return Err(Error::Cancelled);
        }
        if after > self.settings.budget { Err(Error::Budget) } else { Ok(()) }
    }

    /// Fails if so many bytes are beyond the limit.
    pub fn reserve(&self, bytes: usize) -> Result<(), Error> {
        if bytes as u64 <= self.settings.memory_limit {
            return Ok(());
        }
        Err(Error::Limit(format!(
            "the Gröbner method needs at least {} of memory, and the limit is {}",
            describe_bytes(bytes as f64),
            describe_bytes(self.settings.memory_limit as f64)
        )))
    }
}
