//! Evaluation at many points at once: one pass over the gates serves a block of points, so the
//! cost of interpreting is shared and each gate is a few vector instructions.

mod error;
mod lanes;
mod program;

use std::sync::Arc;

use slp_core::{Tape, is_prime_word};

pub use error::BatchError;
use lanes::{Bits, Floats, Montgomery32, Montgomery64};
use program::{Evaluator, Program};

/// A circuit prepared for evaluation at many points, over `f64` or modulo a prime.
///
/// The vector instructions are chosen when it runs. Threads can share one batch.
#[derive(Clone, Debug)]
pub struct Batch<T>(Arc<dyn Evaluator<T>>);

impl Batch<f64> {
    pub(crate) fn floats(tape: &Tape) -> Result<Self, BatchError> {
        Ok(Self(Arc::new(Program::new(Floats, tape)?)))
    }
}

impl Batch<u64> {
    pub(crate) fn residues(tape: &Tape, prime: u64) -> Result<Self, BatchError> {
        if !is_prime_word(prime) {
            return Err(BatchError::NotPrime(prime));
        }
        Ok(Self(match u32::try_from(prime) {
            Ok(2) => Arc::new(Program::new(Bits, tape)?),
            Ok(small) => Arc::new(Program::new(Montgomery32::new(small), tape)?),
            Err(_) => Arc::new(Program::new(Montgomery64::new(prime), tape)?),
        }))
    }
}

impl<T> Batch<T> {
    /// The outputs at the first point, then those at the second, and so on.
    ///
    /// A point is an array, a vector or a slice; for a flat buffer pass its `chunks`.
    pub fn eval<'a, P: AsRef<[T]> + ?Sized + 'a>(
        &self,
        points: impl IntoIterator<Item = &'a P>,
    ) -> Result<Vec<T>, BatchError>
    where
        T: 'a,
    {
        self.0.eval(&mut points.into_iter().map(AsRef::as_ref))
    }
}
