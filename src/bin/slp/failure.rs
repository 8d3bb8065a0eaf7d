//! Why a command gave no answer, and the exit status that says so.

use std::io::{self, Write};
use std::process::ExitCode;

use straightline::solving::{ParseError, SolveError, SolveErrorKind};

pub enum Failure {
    /// Bad input or usage.
    Input(String),
    /// A stated limit was reached.
    Limit(String),
    Other(String),
}

impl Failure {
    /// The same failure, blamed on a flag's value.
    pub fn in_flag(mut self, flag: &str) -> Self {
        let (Failure::Input(message) | Failure::Limit(message) | Failure::Other(message)) =
            &mut self;
        *message = format!("{flag}: {message}");
        self
    }

    pub fn report(self) -> ExitCode {
        let (status, message) = match self {
            Failure::Other(message) => (1, message),
            Failure::Input(message) => (2, message),
            Failure::Limit(message) => (3, message),
        };
        // If standard error is closed too, the status is all that can be said.
        let _ = writeln!(io::stderr(), "error: {message}");
        ExitCode::from(status)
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
