//! One computation over one field, and the work that it has done.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use slp_run::{Context, Limit, Progress, Result};

/// The observer hears after about every `2^REPORT_BITS` units of work, or four milliseconds.
const REPORT_BITS: u32 = 22;

/// How hard to try.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// The most work to do, in units of roughly a nanosecond. More is a [`Limit::Work`].
    pub budget: u64,
    /// Whether to avoid every step that is only probably right, whatever that costs.
    pub prove: bool,
}

impl Effort {
    /// As much work as it takes.
    pub const UNLIMITED: Self = Self::up_to(u64::MAX);

    /// At most so much work.
    pub const fn up_to(budget: u64) -> Self {
        Self { budget, prove: false }
    }
}

pub(crate) struct Job<'a, S> {
    pub field: &'a S,
    pub effort: Effort,
    pub context: Context<'a>,
    /// Whether some step so far was only probably right.
    pub has_gambled: bool,
    spent: AtomicU64,
}

impl<'a, S> Job<'a, S> {
    pub fn new(field: &'a S, effort: Effort, context: Context<'a>) -> Self {
        Self { field, effort, context, has_gambled: false, spent: AtomicU64::new(0) }
    }

    pub fn spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }

    /// Counts work, and gives the observer its turn.
    pub fn spend(&self, work: usize) -> Result<()> {
        let before = self.spent.fetch_add(work as u64, Relaxed);
        let after = before + work as u64;
        if before == 0 || before >> REPORT_BITS != after >> REPORT_BITS {
            self.context.report(Progress::Eliminating)?;
        }
        if after > self.effort.budget { Err(Limit::Work.into()) } else { Ok(()) }
    }

    /// Fails if so many bytes are beyond the limit.
    pub fn reserve(&self, bytes: usize) -> Result<()> {
        self.context.reserve(bytes as f64)
    }
}
