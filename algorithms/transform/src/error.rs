//! Why a transformer gives no circuit.

use slp_core::{BigInt, EvalError};

/// Why a transformer gives no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TransformError {
    /// The circuit, or the result, divides by zero at every point.
    #[error("a divisor is zero at every point")]
    DivisionByZero,
    /// A length that is known only at run time does not fit.
    #[error("expected {expected} {what}, but found {found}")]
    Count {
        /// What was counted.
        what: &'static str,
        /// How many there must be.
        expected: usize,
        /// How many there are.
        found: usize,
    },
    /// Two shapes with as many wires group them differently.
    #[error("the wires are not grouped as the shape requires; `reshape` regroups them")]
    Shape,
    /// A name is that of no input, or of several, or was given twice.
    #[error("`{0}` must name exactly one input, once; `input_names` lists them")]
    InputName(String),
    /// A modulus is no prime.
    #[error("the modulus {0} is not a prime")]
    NotPrime(BigInt),
    /// A polynomial has too few coefficients.
    #[error("a polynomial with at least {0} coefficients is needed")]
    TooFewCoefficients(usize),
    /// An output is not a polynomial, or has a larger degree than stated.
    #[error("output {output} is not a polynomial of degree at most {degree}")]
    NotPolynomial {
        /// The first such output.
        output: usize,
        /// The stated degree.
        degree: usize,
    },
    /// The point given as a solution is none.
    #[error("equation {equation} does not vanish at the given point")]
    NotASolution {
        /// The first equation that fails.
        equation: usize,
    },
    /// The equations divide by zero at the point given as a solution.
    #[error("the equations divide by zero at the given point")]
    Undefined,
    /// The Jacobian matrix has no inverse.
    #[error("the Jacobian matrix of the equations is singular")]
    Singular,
    /// See [`EvalError::UnrecordedZeroTest`].
    #[error("{}", EvalError::UnrecordedZeroTest)]
    UnrecordedZeroTest,
    /// A limit was reached.
    #[error("{what} exceeds the limit of {limit}")]
    Limit {
        /// What grew too large.
        what: &'static str,
        /// The most that is allowed.
        limit: u64,
    },
    /// An equation does not lower the dimension of every component.
    #[error("the equation vanishes on a whole component of the variety, or only points are left")]
    NotRegular,
    /// A float that was given as a constant is infinite or NaN.
    #[error("{}", EvalError::NotFinite)]
    NotFinite,
    /// An expression was given as an input, but is no variable.
    #[error("input {input} is not a variable")]
    NotAVariable {
        /// Its position.
        input: usize,
    },
    /// An output has a variable that is not among the inputs.
    #[error("the variable `{0}` occurs in an output, but is not an input")]
    NotAnInput(String),
    /// The expressions divide or select, which a circuit of the kind asked for cannot.
    #[error("a {0} circuit cannot divide or select as this one does; use `circuit_of_kind`")]
    WrongKind(&'static str),
}

impl From<EvalError> for TransformError {
    fn from(error: EvalError) -> Self {
        match error {
            EvalError::InputCount { expected, found } => {
                Self::Count { what: "inputs", expected, found }
            }
            EvalError::LengthMismatch { expected, found } => {
                Self::Count { what: "wires", expected, found }
            }
            EvalError::NotInvertible => Self::DivisionByZero,
            EvalError::UnrecordedZeroTest => Self::UnrecordedZeroTest,
            EvalError::NotFinite => Self::NotFinite,
            _ => Self::Shape,
        }
    }
}
