//! Why a command gave no answer, and the exit status that says so.

use straightline::solving::{ParseError, SolveError, SolveErrorKind};

pub const LIMIT_STATUS: i32 = 3;

pub enum Failure {
    /// Bad input or usage.
    Input(String),
    /// A stated limit was reached.
    Limit(String),
    Other(String),
}

impl Failure {
    /// The same failure, blamed on a flag's value or on a rank.
    pub fn about(mut self, source: &str) -> Self {
        let (Failure::Input(message) | Failure::Limit(message) | Failure::Other(message)) =
            &mut self;
        *message = format!("{source}: {message}");
        self
    }

    /// The exit status and the message.
    pub fn into_parts(self) -> (i32, String) {
        match self {
            Failure::Other(message) => (1, message),
            Failure::Input(message) => (2, message),
            Failure::Limit(message) => (LIMIT_STATUS, message),
        }
    }
}

impl From<SolveError> for Failure {
    fn from(error: SolveError) -> Self {
        let kind = match error.kind() {
            SolveErrorKind::Invalid => Failure::Input,
            SolveErrorKind::Limit => Failure::Limit,
            _ => Failure::Other,
        };
        kind(error.to_string())
    }
}

impl From<ParseError> for Failure {
    fn from(error: ParseError) -> Self {
        SolveError::from(error).into()
    }
}
