//! Why a system got no answer.

use slp_core::EvalError;
use slp_emit::{BatchError, ExportError};
use slp_run::Error;
use slp_syntax::ParseError;
use slp_transform::TransformError;

/// Why a system could not be made or solved. Having no solution is an answer, never an error.
///
/// Every other error of this crate converts into it with `?`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct SolveError {
    kind: SolveErrorKind,
    message: String,
}

/// The broad cause of a [`SolveError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SolveErrorKind {
    /// The system or an option is malformed.
    Invalid,
    /// The answer lies beyond a stated limit.
    Limit,
    /// The random choices failed in every attempt. Another seed may succeed.
    Unlucky,
    /// The observer asked to stop.
    Cancelled,
    /// Anything else, such as a thread that could not be started.
    Other,
}

impl SolveError {
    /// The broad cause.
    pub fn kind(&self) -> SolveErrorKind {
        self.kind
    }

    pub(crate) fn new(kind: SolveErrorKind, message: impl ToString) -> Self {
        Self { kind, message: message.to_string() }
    }

    pub(crate) fn invalid(message: impl ToString) -> Self {
        Self::new(SolveErrorKind::Invalid, message)
    }

    fn refusal(is_limit: bool, message: impl ToString) -> Self {
        Self::new(if is_limit { SolveErrorKind::Limit } else { SolveErrorKind::Invalid }, message)
    }

    pub(crate) fn from_engine(error: Error) -> Self {
        let kind = match error {
            Error::Invalid(_) => SolveErrorKind::Invalid,
            Error::Limit(_) => SolveErrorKind::Limit,
            Error::Unlucky { .. } => SolveErrorKind::Unlucky,
            Error::Cancelled => SolveErrorKind::Cancelled,
            Error::Other(_) => SolveErrorKind::Other,
        };
        Self::new(kind, error)
    }
}

impl From<ParseError> for SolveError {
    fn from(error: ParseError) -> Self {
        Self::refusal(error.is_limit(), error)
    }
}

impl From<EvalError> for SolveError {
    fn from(error: EvalError) -> Self {
        Self::refusal(error == EvalError::TooLarge, error)
    }
}

impl From<TransformError> for SolveError {
    fn from(error: TransformError) -> Self {
        Self::refusal(matches!(error, TransformError::Limit { .. }), error)
    }
}

impl From<ExportError> for SolveError {
    fn from(error: ExportError) -> Self {
        Self::refusal(matches!(error, ExportError::LargeModulus | ExportError::Constant(_)), error)
    }
}

impl From<BatchError> for SolveError {
    fn from(error: BatchError) -> Self {
        Self::refusal(matches!(error, BatchError::Constant(_)), error)
    }
}
