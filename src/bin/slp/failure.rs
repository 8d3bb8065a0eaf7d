//! Why a command gave no answer, and the exit status that says so.

use std::io::{self, Write};
use std::process::ExitCode;

use slp_syntax::ParseError;

pub enum Failure {
    /// Bad input or usage.
    Input(String),
    /// A stated limit was reached.
    Limit(String),
    Other(String),
}

impl Failure {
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

impl From<ParseError> for Failure {
    fn from(error: ParseError) -> Self {
        let kind = if error.is_limit() { Failure::Limit } else { Failure::Input };
        kind(error.to_string())
    }
}
