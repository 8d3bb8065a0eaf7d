//! Telling one system from another.

use num_bigint::{BigInt, BigUint, Sign};
use sha2::{Digest, Sha256};
use slp_arith::{BigField, Field};
use slp_core::Ring;
use slp_system::Problem;

use crate::encoding::encode;

pub(crate) type Fingerprint = [u8; 32];

/// A hash of the polynomials' values at one fixed point, modulo a prime of 256 bits. Unlike a hash
/// of the gates, it outlasts changes to the file's layout and to the way that circuits are built.
pub(crate) fn fingerprint(problem: &Problem) -> Fingerprint {
    let Problem { tape, equation_count, characteristic } = problem;
    let coordinate =
        |index: u64| BigInt::from_bytes_le(Sign::Plus, &Sha256::digest(index.to_le_bytes()));
    // The first prime above 2^255 that divides no denominator.
    let candidates = (95u64..).step_by(2).map(|offset| (BigUint::from(1u8) << 255) + offset);
    let values = candidates.filter_map(BigField::new).find_map(|field| {
        let point = (0..tape.input_count() as u64).map(|index| field.integer(&coordinate(index)));
        let values = tape.eval(&field, &Vec::from_iter(point)).ok()?;
        Some(Vec::from_iter(values.iter().map(|value| field.natural(value))))
    });
    Sha256::digest(encode(&(characteristic, tape.input_count(), equation_count, values))).into()
}
