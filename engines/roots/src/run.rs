//! What every stage shares: cancellation, threads and the limit on precision.

use slp_run::{Context, Error, Progress, Result};

use rayon::prelude::*;

/// The highest precision that may be asked for, in bits.
pub const MAX_BITS: u32 = 1 << 22;

/// The highest precision used on the way.
const MAX_WORKING_BITS: i64 = 4 * MAX_BITS as i64;

/// More than [`MAX_BITS`] were asked for, or are needed to tell two points apart.
pub(crate) fn precision_limit() -> Error {
    Error::limit(format!(
        "enclosing the solutions takes more than the limit of {MAX_BITS} bits of precision"
    ))
}

/// A block that is malformed.
pub(crate) fn invalid(block: usize, reason: &str) -> Error {
    Error::Other(format!("block {block}: {reason}"))
}

/// One call's surroundings.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub context: &'a Context<'a>,
    /// Whether the work outweighs waking other threads.
    pub parallel: bool,
}

impl Run<'_> {
    /// Asks the caller whether to go on.
    pub fn check(self) -> Result<()> {
        self.context.report(Progress::Isolating)
    }

    /// Asks whether to go on, with a step at the given precision.
    pub fn check_precision(self, bits: i64) -> Result<()> {
        if bits > MAX_WORKING_BITS { Err(precision_limit()) } else { self.check() }
    }

    /// Does a job on each item, keeping their order.
    pub fn map<T: Send, U: Send>(
        self,
        items: Vec<T>,
        job: impl Fn(T) -> Result<U> + Send + Sync,
    ) -> Result<Vec<U>> {
        if self.parallel && items.len() > 1 {
            items.into_par_iter().with_max_len(1).map(job).collect()
        } else {
            items.into_iter().map(job).collect()
        }
    }
}
