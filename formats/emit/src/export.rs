//! What the exports share: the characteristic and the errors.

use num_bigint::BigUint;
use num_traits::Zero;
use slp_core::{BigRational, Gate, Tape};
use slp_transform::Number;

/// Why a circuit cannot be exported as asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// The function's name is malformed, or reserved by the language.
    #[error(
        "{0:?} cannot name the function: start with a letter, go on with letters, digits and `_`, \
         and avoid reserved words"
    )]
    FunctionName(String),
    /// An input's name is repeated, or is not one that a circuit file can hold.
    #[error("{0:?} cannot name an input in a circuit file; `with_input_names` renames the inputs")]
    InputName(String),
    /// A circuit file declares at least one variable.
    #[error("a circuit file needs at least one input")]
    NoInputs,
    /// The modulus is not a prime.
    #[error("the modulus {0} is not a prime")]
    NotPrime(Box<BigRational>),
    /// Generated code computes in 64-bit words.
    #[error("generated code needs a modulus below 2^64")]
    LargeModulus,
    /// A constant is too large for `f64`, or the modulus divides its denominator.
    #[error("the constant {0} has no value in the number type of the export")]
    Constant(Box<BigRational>),
}

/// A circuit on its way out as a circuit file, Rust, C or Graphviz.
#[derive(Clone, Debug)]
pub struct Export<'a> {
    pub(crate) tape: &'a Tape,
    pub(crate) names: &'a [String],
    pub(crate) modulus: Option<BigUint>,
}

impl Export<'_> {
    /// Works modulo a prime: the circuit file states it, and generated code computes with
    /// 64-bit residues instead of floats.
    pub fn modulo(self, prime: impl Number) -> Result<Self, ExportError> {
        let prime = (prime.to_natural().filter(slp_core::is_prime))
            .ok_or_else(|| ExportError::NotPrime(prime.to_fraction().into()))?;
        for &gate in self.tape.gates() {
            if let Gate::Constant(id) = gate
                && (self.tape.constant(id).denom().magnitude() % &prime).is_zero()
            {
                return Err(ExportError::Constant(self.tape.constant(id).clone().into()));
            }
        }
        Ok(Self { modulus: Some(prime), ..self })
    }
}
