//! Evaluation at many points at once: one pass over the gates serves a block of points, so the
//! cost of interpreting is shared and each gate is a few vector instructions.

mod lanes;
mod program;

use std::fmt::Debug;
use std::sync::Arc;

use slp_core::{BigRational, Tape};

use lanes::{Bits, Floats, Montgomery32, Montgomery64};
use program::Program;

/// Why a batch cannot be prepared or evaluated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BatchError {
    /// The modulus is not a prime.
    #[error("the modulus {0} is not a prime")]
    NotPrime(u64),
    /// A constant is too large for `f64`, or the modulus divides its denominator.
    #[error("the constant {0} has no value in the batch's number type")]
    Constant(Box<BigRational>),
    /// A point has the wrong number of coordinates.
    #[error("the circuit takes {expected} inputs, but point {point} has {found}")]
    InputCount {
        /// The point's position, from 0.
        point: usize,
        /// How many inputs the circuit takes.
        expected: usize,
        /// How many coordinates the point has.
        found: usize,
    },
    /// Modulo a prime, an output depends on a division by zero at a point.
    #[error("the circuit divides by zero at point {point}")]
    DivisionByZero {
        /// The position of the first such point, from 0.
        point: usize,
    },
}

trait Evaluator<T>: Debug + Send + Sync {
    fn eval(&self, points: &mut dyn Iterator<Item = &[T]>) -> Result<Vec<T>, BatchError>;
}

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
        if !slp_syntax::is_prime(&prime.into()) {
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
