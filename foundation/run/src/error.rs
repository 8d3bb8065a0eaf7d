//! Why there is no answer.

use serde::{Deserialize, Serialize};

use crate::memory::describe_bytes;

/// A value, or why there is none.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no answer. Having no solution is an answer, never an error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
pub enum Error {
    /// The question is malformed.
    #[error("{0}")]
    Invalid(String),
    /// The answer lies beyond a stated limit.
    #[error("{0}")]
    Limit(Limit),
    /// Random choices were not generic. [`Context::retry`](crate::Context::retry) catches this.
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

/// A limit. Those that another engine or schedule may get around have a variant of their own.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
pub enum Limit {
    /// The memory limit.
    #[error(
        "the next stage needs about {} of memory, and the limit is {}",
        describe_bytes(*.needed as f64),
        describe_bytes(*.limit as f64)
    )]
    Memory {
        /// In bytes.
        needed: u64,
        /// In bytes.
        limit: u64,
    },
    /// The degree of a variety in the geometric engine.
    #[error("an intermediate degree may reach {degree}, and the limit is {limit}")]
    Degree {
        /// A bound on the degree.
        degree: u64,
        /// The most that is allowed.
        limit: u64,
    },
    /// The field has too few elements for the geometric engine's random choices.
    #[error(
        "the characteristic is too small for the geometric method: at degree {degree} it must exceed {least}"
    )]
    Characteristic {
        /// The degree of the variety.
        degree: u64,
        /// What the characteristic would have to exceed.
        least: u128,
    },
    /// The work that a caller granted.
    #[error("the budget of work has run out")]
    Work,
    /// Any other, in words that name it.
    #[error("{0}")]
    Other(String),
}

impl Error {
    /// One unlucky attempt.
    pub const UNLUCKY: Self = Self::Unlucky { attempts: 1 };

    /// A malformed question.
    pub fn invalid(reason: impl ToString) -> Self {
        Self::Invalid(reason.to_string())
    }

    /// A limit, in words that name it.
    pub fn limit(reason: impl ToString) -> Self {
        Self::Limit(Limit::Other(reason.to_string()))
    }

    /// For a question that is known to be valid over the rationals, and was asked modulo a random
    /// prime: if it is invalid there, the prime divides a denominator.
    pub fn blame_prime(self) -> Self {
        if matches!(self, Self::Invalid(_)) { Self::UNLUCKY } else { self }
    }
}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}
