//! What can go wrong in running or recording a program.

/// Why a program or a circuit has no value, or a circuit could not be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EvalError {
    /// A divisor, or the denominator of a constant, is not a unit of the ring. In a ring of floats
    /// with the default [`Ring::rational`](crate::Ring::rational), a part of a fraction may also
    /// have overflowed.
    #[error("division by an element that has no inverse")]
    NotInvertible,
    /// The point has the wrong number of coordinates.
    #[error("the circuit takes {expected} inputs, but {found} were given")]
    InputCount {
        /// What the circuit takes.
        expected: usize,
        /// What it was given.
        found: usize,
    },
    /// Two lengths that must agree differ.
    #[error("expected a length of {expected}, found {found}")]
    LengthMismatch {
        /// The length that was needed.
        expected: usize,
        /// The length that was there.
        found: usize,
    },
    /// An index, or an end of a slice, is out of range.
    #[error("index {index} is out of range for a length of {length}")]
    OutOfRange {
        /// The index.
        index: usize,
        /// The length that it was checked against.
        length: usize,
    },
    /// An index, a length or an exponent is negative.
    #[error("an index, a length or an exponent is negative")]
    Negative,
    /// A fraction stands where only an integer can.
    #[error("an index, a length, a bound or an exponent is not an integer")]
    NotAnInteger,
    /// A size or a constant is beyond what can be stored.
    #[error("a size or a constant is too large")]
    TooLarge,
    /// The wires are not grouped as the circuit's shape says.
    #[error("the wires are not grouped as the circuit's shape says")]
    WrongShape,
    /// The gates are not all allowed in a circuit of the kind asked for.
    #[error("the program divides by a wire or selects in a way that the kind `{kind}` forbids")]
    WrongKind {
        /// The kind's name.
        kind: &'static str,
    },
    /// While a circuit was traced, `is_zero` was asked about a value that depends on its inputs.
    #[error(
        "`is_zero` was asked about a value that depends on the inputs; record the test with \
         `select`, which a ring over the builder must pass on, or use `Builder::as_constant`"
    )]
    UnrecordedZeroTest,
    /// A float that was given as a constant is infinite or NaN.
    #[error("a constant is infinite or NaN")]
    NotFinite,
}

impl EvalError {
    #[inline]
    pub(crate) fn check_length(expected: usize, found: usize) -> Result<()> {
        if expected == found { Ok(()) } else { Err(Self::LengthMismatch { expected, found }) }
    }
}

/// What a program returns.
pub type Result<T> = std::result::Result<T, EvalError>;

/// The result of a division.
#[inline]
pub fn defined<T>(value: Option<T>) -> Result<T> {
    value.ok_or(EvalError::NotInvertible)
}
