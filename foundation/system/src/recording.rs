//! Recording a circuit over a system's field, within the limits of a run.

use num_bigint::BigUint;
use slp_division::{Scalars, Usage};
use slp_run::{Context, Error, Progress, Result};

/// Runs a job on an empty program, unless it is cancelled or exceeds a limit.
pub fn with_scalars<T>(
    inputs: usize,
    characteristic: &BigUint,
    context: &Context,
    job: impl FnOnce(&Scalars) -> T,
) -> Result<T> {
    let watch = |usage: Usage| {
        context.report(Progress::Certifying)?;
        usage.check().map_err(Error::limit)?;
        context.reserve(usage.bytes)
    };
    Scalars::run(inputs, characteristic, watch, job)
}
