//! Finding a small point at which no divisor vanishes.

use num_bigint::BigUint;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_core::rings::Residues;
use slp_core::{BigInt, BigRational, Builder, Ring, Tape};
use slp_transform::{Extension, TransformError, substitute, vanishing, vanishing_over};

/// Once the box is wider than twice the degree of the divisors, each try works with probability
/// above 1/2 (Schwartz, Zippel). So the point, and with it the constants, seldom grow further.
const TRIES_PER_RADIUS: u32 = 8;
/// The values at the point become constants of the result. If they are too long at one small point
/// they seldom are short at the next.
const TRIES_WITH_LONG_VALUES: u32 = 4;
/// Divisors that vanish on half of so large a field have a degree of `2^63` or more.
const MAX_EXTENSION: usize = 64;

/// The origin, and then integer points from a box that keeps growing. Always the same ones.
pub fn small_points(dimension: usize) -> impl Iterator<Item = Vec<BigInt>> {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let radii = (0..62 * TRIES_PER_RADIUS).map(|attempt| 1_i64 << (attempt / TRIES_PER_RADIUS));
    std::iter::once(0).chain(radii).map(move |radius| {
        (0..dimension).map(|_| random.random_range(-radius..=radius).into()).collect()
    })
}

/// The first of the [`small_points`] that will do.
pub(crate) fn expansion_point(tape: &Tape) -> Result<Vec<BigRational>, TransformError> {
    // This reports a divisor that is zero everywhere, for which the search would be in vain.
    vanishing(tape)?;
    let mut tries_left = TRIES_WITH_LONG_VALUES;
    for point in small_points(tape.input_count()) {
        let point = Vec::from_iter(point.into_iter().map(BigRational::from));
        match vanishes_at(tape, &point) {
            Ok(_) => return Ok(point),
            Err(TransformError::DivisionByZero) => {}
            Err(error) if tries_left == 1 => return Err(error),
            Err(_) => tries_left -= 1,
        }
    }
    Err(TransformError::Limit { what: "the radius of an expansion point", limit: 1 << 61 })
}

/// The modulus of a small extension of the prime field, and a point over that which will do. Always
/// the same ones.
pub(crate) fn expansion_point_modulo(
    tape: &Tape,
    prime: &BigUint,
) -> Result<(Vec<BigUint>, Vec<Vec<BigUint>>), TransformError> {
    vanishing_over(tape, prime)?;
    let base = Residues(prime.clone());
    let mut random = ChaCha8Rng::seed_from_u64(0);
    // The origin comes first, since it gives the shortest circuit.
    let mut point = vec![Vec::new(); tape.input_count()];
    for degree in 1..=MAX_EXTENSION {
        let field = Extension::random(&base, prime, degree, &mut random);
        for _ in 0..TRIES_PER_RADIUS {
            if tape.eval(&field, &point).is_ok() {
                return Ok((field.modulus, point));
            }
            point.fill_with(|| field.sample(&mut random));
        }
    }
    let what = "the degree of a field with an expansion point";
    Err(TransformError::Limit { what, limit: MAX_EXTENSION as u64 })
}

/// Which outputs are zero at a point, exactly, unless the values on the way grow too long.
pub fn vanishes_at(tape: &Tape, point: &[BigRational]) -> Result<Vec<bool>, TransformError> {
    let ring = Builder::new(0);
    let point: Vec<_> = point.iter().map(|value| ring.constant(value.clone())).collect();
    Ok(substitute(&ring, tape, &point)?.iter().map(|value| ring.is_zero(value)).collect())
}
