//! Reads system files and circuit files into tapes, as written: nothing is expanded.
//!
//! ```
//! let file = slp_syntax::parse_system("x² + y² = 4\nx·y = 1".as_bytes())?;
//! assert_eq!(file.variables, ["x", "y"]);
//! assert_eq!(file.equation_count, 2);
//! # Ok::<(), slp_syntax::ParseError>(())
//! ```

mod decode;
mod error;
mod expression;
mod header;
mod lexer;
pub mod limits;
mod recorder;
mod statements;

use num_bigint::BigUint;
use slp_core::Tape;

use crate::error::Fault;
pub use crate::error::ParseError;
use crate::expression::{Parser, Purpose};
use crate::header::Header;
use crate::lexer::{Kind, Lexer};

/// What a system file says.
#[derive(Clone, Debug)]
pub struct SystemFile {
    /// The names of the tape's inputs.
    pub variables: Vec<String>,
    /// Zero, or a prime that divides no denominator of a constant.
    pub characteristic: BigUint,
    /// The equations, the inequations, then every divisor that is not a constant.
    /// It may have division gates.
    pub tape: Tape,
    /// How many of the outputs are equations.
    pub equation_count: usize,
}

/// What a circuit file says.
#[derive(Clone, Debug)]
pub struct CircuitFile {
    /// The names of the tape's inputs.
    pub variables: Vec<String>,
    /// Zero, or a prime that divides no denominator of a constant.
    pub characteristic: BigUint,
    /// One output for each statement that is not a definition; `a = b` and `a != b` give `a - b`.
    pub tape: Tape,
}

/// Reads a system in msolve's format, in PHCpack's, or as a bare list of equations.
pub fn parse_system(bytes: &[u8]) -> Result<SystemFile, ParseError> {
    let (CircuitFile { variables, characteristic, tape }, equation_count) =
        parse_file(bytes, Purpose::System)?;
    Ok(SystemFile { variables, characteristic, tape, equation_count })
}

/// Reads a circuit: the syntax of a system, and `ifzero(test, a, b)` as well.
pub fn parse_circuit(bytes: &[u8]) -> Result<CircuitFile, ParseError> {
    Ok(parse_file(bytes, Purpose::Circuit)?.0)
}

/// Reads one polynomial in the given variables, as a tape with one output and no division gate.
///
/// The characteristic must be zero or a prime.
pub fn parse_polynomial(
    text: &str,
    variables: &[String],
    characteristic: &BigUint,
) -> Result<Tape, ParseError> {
    let header = Header::given(variables, characteristic);
    let mut parser = Parser::new(Lexer::new(text), &header, Purpose::Polynomial);
    let mut read = || {
        let value = parser.expression()?;
        if parser.token.kind != Kind::End {
            return Err(parser.unexpected("the end of the polynomial"));
        }
        parser.node(value, parser.token.span)
    };
    let output = read().map_err(|fault| fault.locate(text))?;
    Ok(parser.recorder.tape(&[output]))
}

/// Whether a file can use this text as the name of a variable.
pub fn is_name(text: &str) -> bool {
    let token = Lexer::new(text).next_token();
    token.kind == Kind::Name && token.span.of(text) == text
}

fn parse_file(bytes: &[u8], purpose: Purpose) -> Result<(CircuitFile, usize), ParseError> {
    let text = decode::decode(bytes)?;
    let read = || -> Result<_, Fault> {
        let mut lexer = Lexer::new(&text);
        let header = Header::read(&mut lexer)?;
        let (tape, equation_count) = statements::read(Parser::new(lexer, &header, purpose))?;
        let variables = header.variables.iter().map(|&name| name.to_owned()).collect();
        Ok((CircuitFile { variables, characteristic: header.characteristic, tape }, equation_count))
    };
    read().map_err(|fault| fault.locate(&text))
}
