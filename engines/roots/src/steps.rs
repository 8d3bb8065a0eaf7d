//! What every stage does between its steps: report, mind the precision, and share out work.

use num_bigint::BigInt;
use rayon::prelude::*;
use slp_run::{Context, Error, Progress, Result};

/// The highest precision that may be asked for, in bits.
pub const MAX_BITS: u32 = 1 << 22;

/// The highest precision used on the way.
const MAX_WORKING_BITS: i64 = 4 * MAX_BITS as i64;

/// Below this degree, at a modest precision, other threads are not worth waking. A rough crossover.
pub(crate) const PARALLEL_DEGREE: usize = 24;

/// More than [`MAX_BITS`] were asked for, or are needed to tell two points apart.
pub(crate) fn precision_limit() -> Error {
    Error::limit(format!(
        "enclosing the solutions takes more than the limit of {MAX_BITS} bits of precision"
    ))
}

/// Asks whether to go on, with a step at the given precision.
pub(crate) fn check_precision(bits: i64, context: &Context) -> Result<()> {
    if bits > MAX_WORKING_BITS {
        return Err(precision_limit());
    }
    context.report(Progress::Isolating)
}

/// The memory that an integer of so many bits takes, with its header and the allocator's.
pub(crate) fn integer_bytes(bits: i64) -> f64 {
    48.0 + bits.max(0) as f64 / 8.0
}

/// The memory that these integers take.
pub(crate) fn total_bytes<'a>(integers: impl IntoIterator<Item = &'a BigInt>) -> f64 {
    integers.into_iter().map(|n| integer_bytes(n.bits() as i64)).sum()
}

/// Does a job on each item, keeping their order, and stops at an error.
pub(crate) fn try_map<T: Send, U: Send>(
    items: Vec<T>,
    is_parallel: bool,
    job: impl Fn(T) -> Result<U> + Send + Sync,
) -> Result<Vec<U>> {
    if is_parallel && items.len() > 1 {
        items.into_par_iter().with_max_len(1).map(job).collect()
    } else {
        items.into_iter().map(job).collect()
    }
}
