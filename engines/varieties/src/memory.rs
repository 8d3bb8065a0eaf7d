//! What things take in memory. The sizes are counted from the types, and rounded up.

use num_bigint::BigUint;
use slp_arith::Field;
use slp_division::{Scalars, Usage};
use slp_run::{Context, Error, Progress, Result};

/// An element of the field, with its digits if they are on the heap.
pub(crate) fn element_bytes<F: Field>(field: &F) -> f64 {
    match size_of::<F::Elem>() {
        8 => 8.0,
        size => size as f64 + 16.0 + field.size_bits() / 8.0,
    }
}

/// A term during interpolation: its coefficient, and its exponents among the candidates and among
/// the known terms. A list of exponents takes 24 bytes, and 16 more on the heap.
pub(crate) fn term_bytes<F: Field>(field: &F, variables: usize) -> f64 {
    2.0 * (element_bytes(field) + 40.0 + 4.0 * variables as f64)
}

/// Runs a job on an empty program, unless it is cancelled or exceeds a limit.
pub(crate) fn with_scalars<T>(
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
