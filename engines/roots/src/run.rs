//! What every stage shares: errors, cancellation, threads and the limit on precision.

use std::ops::ControlFlow;

use rayon::prelude::*;

/// The highest precision that may be asked for, in bits.
pub const MAX_BITS: u32 = 1 << 22;

/// The highest precision used on the way.
const MAX_WORKING_BITS: i64 = 4 * MAX_BITS as i64;

/// Why there are no boxes.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A block is malformed.
    #[error("block {block}: {reason}")]
    Invalid {
        /// The block's index.
        block: usize,
        /// What is wrong with it.
        reason: &'static str,
    },
    /// More than [`MAX_BITS`] were asked for, or are needed to tell two points apart.
    #[error("enclosing the solutions takes more than the limit of {MAX_BITS} bits of precision")]
    PrecisionLimit,
    /// The search for the complex zeros did not converge.
    #[error("the search for the complex solutions did not converge")]
    NoConvergence,
    /// The callback asked to stop.
    #[error("cancelled")]
    Cancelled,
}

/// One call's surroundings.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub proceed: &'a (dyn Fn() -> ControlFlow<()> + Sync),
    /// Whether the work outweighs waking other threads.
    pub parallel: bool,
}

impl Run<'_> {
    /// Asks the caller whether to go on.
    pub fn check(self) -> Result<(), Error> {
        if (self.proceed)().is_break() { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Asks whether to go on, with a step at the given precision.
    pub fn check_precision(self, bits: i64) -> Result<(), Error> {
        if bits > MAX_WORKING_BITS { Err(Error::PrecisionLimit) } else { self.check() }
    }

    /// Does a job on each item, keeping their order.
    pub fn map<T: Send, U: Send>(
        self,
        items: Vec<T>,
        job: impl Fn(T) -> Result<U, Error> + Send + Sync,
    ) -> Result<Vec<U>, Error> {
        if self.parallel && items.len() > 1 {
            items.into_par_iter().with_max_len(1).map(job).collect()
        } else {
            items.into_iter().map(job).collect()
        }
    }
}
