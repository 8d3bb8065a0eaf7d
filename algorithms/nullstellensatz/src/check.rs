//! Checking `g = Σ p f` by evaluation at one random point of a large field.

use num_bigint::BigUint;
use slp_core::{Builder, Ring, Tape};
use slp_run::{Error, Result};
use slp_transform::{TransformError, vanishing_over};

use crate::recording::{from_transform, record};

/// Whether `target = Σ cofactors[i] generators[i]` as polynomials. `false` is certain, and `true`
/// is wrong with probability below `2^-100`.
///
/// The point is drawn afresh, never from a seed, so no certificate can be made to suit it.
pub fn is_combination(
    generators: &Tape,
    cofactors: &Tape,
    target: &Tape,
    characteristic: &BigUint,
) -> Result<bool> {
    let (expected, found) = (generators.outputs().len(), cofactors.outputs().len());
    if expected != found {
        let message = format!("expected {expected} cofactors, one for each equation, not {found}");
        return Err(Error::Invalid(message));
    }
    let ring = Builder::new(generators.input_count());
    let values = |tape| record(&ring, tape, &ring.inputs());
    let sum = ring.dot(values(cofactors)?.iter().zip(&values(generators)?));
    let error = ring.tape(&[ring.sub(&sum, &values(target)?[0])]);
    match vanishing_over(&error, characteristic) {
        Ok(is_zero) => Ok(is_zero[0]),
        Err(TransformError::DivisionByZero) => {
            Err(Error::invalid("the characteristic divides the denominator of a constant"))
        }
        Err(error) => Err(from_transform(error)),
    }
}
