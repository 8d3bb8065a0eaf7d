//! From a characteristic to its field, and from an exact block to its image there.

use num_bigint::BigUint;
use slp_arith::{BigField, Field, Polynomials, WordField, parallel_map};
use slp_kronecker::{Fibre, Kronecker};

use crate::{Block, SolveError};

/// A prime field of any size.
pub enum PrimeField {
    /// Its elements fit in a word.
    Word(WordField),
    /// They do not.
    Big(BigField),
}

impl PrimeField {
    /// The field with this many elements.
    pub fn new(characteristic: &BigUint) -> Result<Self, SolveError> {
        if characteristic.bits() > BigField::MAX_BITS {
            return Err(SolveError::Limit(format!(
                "the characteristic has more than {} bits",
                BigField::MAX_BITS
            )));
        }
        let field = match u64::try_from(characteristic) {
            Ok(p) => WordField::new(p).map(Self::Word),
            Err(_) => BigField::new(characteristic.clone()).map(Self::Big),
        };
        field.ok_or_else(|| {
            SolveError::Invalid(format!("the characteristic {characteristic} is not prime"))
        })
    }
}

/// Evaluates a `Result` with the field of a characteristic, or gives `None` for zero.
macro_rules! in_prime_field {
    ($characteristic:expr, |$field:ident| $result:expr) => {
        ($characteristic.bits() > 0).then(|| {
            match $crate::fields::PrimeField::new($characteristic)? {
                $crate::fields::PrimeField::Word($field) => $result,
                $crate::fields::PrimeField::Big($field) => $result,
            }
        })
    };
}
pub(crate) use in_prime_field;

impl Block {
    /// The block's points modulo a prime, unless some of them meet or go to infinity.
    pub fn reduced<F: Field>(&self, field: &F) -> Option<Fibre<F>> {
        let scaled = |row: &[_], divisor: &F::Elem| {
            let row = Vec::from_iter(row.iter().map(|c| field.integer(c)));
            Some(Polynomials(field).scaled(&row, &field.inverse(divisor)?))
        };
        let leading = field.integer(self.q.last()?);
        let numerators = self.numerators.iter().zip(&self.denominators);
        let numerators = parallel_map(numerators, 256 / self.q.len() + 1, |(row, divisor)| {
            scaled(row, &field.mul(&leading, &field.integer(divisor)))
        });
        Kronecker {
            q: scaled(&self.q, &leading)?,
            numerators: numerators.into_iter().collect::<Option<_>>()?,
        }
        .fibre(field)
    }
}
