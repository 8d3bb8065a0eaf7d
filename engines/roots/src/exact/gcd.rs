//! The gcd of integer polynomials: guessed from primes, proved by division.

use num_bigint::BigInt;
use slp_arith::{Field, Fractions, Images, Polynomials, checked_by_primes};
use slp_run::{Context, Progress, Result};

use super::integer::{exact_quotient, trimmed};

/// How the zeros of `q` relate to another polynomial.
pub(crate) enum Shared {
    None,
    All,
    /// `q = common rest`, and the shared zeros are those of `common`.
    Some {
        common: Vec<BigInt>,
        rest: Vec<BigInt>,
    },
}

/// Which zeros of `q`, whose leading coefficient is not zero, are zeros of `other`. The answer
/// `All` means that `q` divides `other` over the rationals.
///
/// No image has a lower degree than the gcd, so a common divisor of an image's degree is the gcd.
pub(crate) fn shared_zeros(q: &[BigInt], other: &[BigInt], context: &Context) -> Result<Shared> {
    if trimmed(other).is_empty() {
        return Ok(Shared::All);
    }
    let images: &mut Images<usize> = &mut |field, _, context| {
        context.report(Progress::Isolating)?;
        let [a, b] = [q, other].map(|p| field.residues(p));
        if a.last() == Some(&0) {
            return Ok(None);
        }
        let image = Polynomials(field).gcd(&a, &b);
        Ok(Some((image.len(), vec![image])))
    };
    // The answer does not depend on the primes, so a copy of the context may draw them.
    context.clone().retry(|context| {
        checked_by_primes(context, images, |_, mut rows, _| Ok(proved(q, other, rows.remove(0))))
    })
}

/// The answer, if a guess at the monic gcd divides both polynomials.
fn proved(q: &[BigInt], other: &[BigInt], guess: Fractions) -> Option<Shared> {
    let common = guess.reduced().numerators;
    if common.len() == 1 {
        return Some(Shared::None);
    }
    let rest = exact_quotient(q, &common)?;
    exact_quotient(other, &common)?;
    Some(if rest.len() == 1 { Shared::All } else { Shared::Some { common, rest } })
}
