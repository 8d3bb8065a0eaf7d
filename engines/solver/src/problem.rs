//! What the solver is asked, and how it can fail.

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};
use slp_core::{BigRational, Gate, Tape};

/// The changes of coordinates and the Jacobians are dense matrices of this size.
const MAX_VARIABLES: usize = 1000;

/// A system: the common zeros of some polynomials, where some others do not vanish.
#[derive(Clone, Debug)]
pub struct Problem {
    /// Without division or selection gates. Its outputs are the equations, then the inequations.
    pub tape: Tape,
    /// How many of the outputs are equations.
    pub equation_count: usize,
    /// Zero for the rationals, or a prime.
    pub characteristic: BigUint,
}

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
#[non_exhaustive]
pub enum SolveError {
    /// The question is malformed.
    #[error("{0}")]
    Invalid(String),
    /// The answer lies beyond a stated limit.
    #[error("{0}")]
    Limit(String),
    /// Every attempt met unlucky random choices.
    #[error("the random choices failed in each of {attempts} attempts; try another seed")]
    Unlucky {
        /// How many attempts were made.
        attempts: u32,
    },
    /// The observer asked to stop.
    #[error("cancelled")]
    Cancelled,
    /// The surroundings failed, as a full disk does.
    #[error("{0}")]
    Other(String),
}

impl Problem {
    /// Fails if the system is malformed or has too many variables.
    pub fn validate(&self) -> Result<(), SolveError> {
        if self.tape.input_count() > MAX_VARIABLES {
            let count = self.tape.input_count();
            return Err(SolveError::Limit(format!(
                "the system has {count} variables, and the limit is {MAX_VARIABLES}"
            )));
        }
        let reason = if self.tape.input_count() == 0 {
            "the system has no variables"
        } else if self
            .tape
            .gates()
            .iter()
            .any(|gate| matches!(gate, Gate::Div(..) | Gate::Select(..)))
        {
            "the circuit divides or selects; clear its denominators first"
        } else if self.equation_count > self.tape.outputs().len() {
            "the circuit has fewer outputs than equations"
        } else {
            return Ok(());
        };
        Err(SolveError::Invalid(reason.into()))
    }

    pub(crate) fn constants(&self) -> impl Iterator<Item = &BigRational> {
        self.tape.gates().iter().filter_map(|gate| match gate {
            Gate::Constant(id) => Some(self.tape.constant(*id)),
            _ => None,
        })
    }
}
