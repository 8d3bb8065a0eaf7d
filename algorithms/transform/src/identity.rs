//! Identity testing at a random point modulo a random prime.
//!
//! Let `N` be the numerator of a difference of outputs, and `w` bound its degree and the bit
//! length of its coefficients. If `N` is not zero, a random prime of `b` bits divides its leading
//! coefficient with probability below `w 2^(3-b)`, and otherwise it vanishes at a random point
//! with probability below `w 2^(1-b)` (Schwartz, Zippel). The same holds for the product of the
//! divisors. So `b = log2(w) + 110` leaves an error below `2^-100`.
//!
//! Over a prime field the point is drawn from an extension with at least `2^b` elements. So
//! polynomials are compared, and not their values: `x^p` differs from `x`.

use std::hash::{BuildHasher, RandomState};

use num_bigint::BigUint;
use num_traits::{One, Zero};
use rand::{RngCore, SeedableRng};
use rand_chacha::ChaCha12Rng;
use slp_core::rings::{IntegersMod, Residues};
use slp_core::{Builder, Gate, GateId, Ring, Tape, is_prime, passes_miller_rabin};

use crate::extension::{Extension, below};
use crate::{TransformError, check};

/// The 110 of the bound above: 100 bits, and 10 for its small factors.
const MARGIN_BITS: u64 = 110;
/// The weight is an `f64`, which overflows at `2^1024`.
const MAX_WEIGHT_BITS: u64 = 1000;
/// `is_prime` has no proved error bound, so random rounds follow it. A composite passes one with
/// probability below 1/4, and some hundreds are tried: `2^10 4^-58 = 2^-106`.
const MILLER_RABIN_ROUNDS: usize = 58;

/// For each output, whether two tapes without selections agree as rational functions over Q.
///
/// `false` is certain. `true`, and a report of a division by zero, are wrong with probability
/// below `2^-100`.
pub fn agreement(left: &Tape, right: &Tape) -> Result<Vec<bool>, TransformError> {
    agreement_over(left, right, &BigUint::ZERO)
}

/// [`agreement`] over the prime field of this characteristic, or over Q if it is zero.
pub fn agreement_over(
    left: &Tape,
    right: &Tape,
    characteristic: &BigUint,
) -> Result<Vec<bool>, TransformError> {
    check::count("inputs", left.input_count(), right.input_count())?;
    check::count("outputs", left.outputs().len(), right.outputs().len())?;
    let weight_bits = (weight(left) + weight(right) + 1.0).log2().ceil() as u64;
    let what = "the bit length of the bound on degrees and heights";
    check::limit(what, MAX_WEIGHT_BITS, weight_bits)?;

    let bits = weight_bits + MARGIN_BITS;
    if characteristic.is_zero() {
        let (field, point) = random_point(bits, left.input_count());
        return compare(&field, [left, right], &point);
    }
    match u64::try_from(characteristic).ok().and_then(IntegersMod::new) {
        Some(base) => compare_above(&base, characteristic, bits, [left, right]),
        None => {
            compare_above(&Residues(characteristic.clone()), characteristic, bits, [left, right])
        }
    }
}

/// Compares at a random point over a field with at least `2^bits` elements.
fn compare_above<R: Ring>(
    base: &R,
    prime: &BigUint,
    bits: u64,
    tapes: [&Tape; 2],
) -> Result<Vec<bool>, TransformError> {
    let mut degree = 1;
    while prime.pow(degree).bits() <= bits {
        degree += 1;
    }
    let mut random = unseeded();
    let field = Extension::random(base, prime, degree as usize, &mut random);
    let point = Vec::from_iter((0..tapes[0].input_count()).map(|_| field.sample(&mut random)));
    compare(&field, tapes, &point)
}

fn compare<R: Ring>(
    field: &R,
    [left, right]: [&Tape; 2],
    point: &[R::Elem],
) -> Result<Vec<bool>, TransformError> {
    let left = left.eval(field, point)?;
    let right = right.eval(field, point)?;
    Ok(left.iter().zip(&right).map(|(a, b)| field.is_zero(&field.sub(a, b))).collect())
}

/// Random choices that no circuit can have been made to suit.
pub fn unseeded() -> ChaCha12Rng {
    let entropy = RandomState::new();
    ChaCha12Rng::from_seed(std::array::from_fn(|i| entropy.hash_one(i) as u8))
}

/// A random prime field of so many bits, and a random point over it. No seed determines them.
pub fn random_point(bits: u64, dimension: usize) -> (Residues, Vec<BigUint>) {
    let mut random = unseeded();
    let field = Residues(random_prime(bits, &mut random));
    let point = (0..dimension).map(|_| below(&field.0, &mut random)).collect();
    (field, point)
}

/// For each output, whether it is identically zero, as [`agreement`] decides it.
pub fn vanishing(tape: &Tape) -> Result<Vec<bool>, TransformError> {
    vanishing_over(tape, &BigUint::ZERO)
}

/// [`vanishing`] over the prime field of this characteristic, or over Q if it is zero.
pub fn vanishing_over(tape: &Tape, characteristic: &BigUint) -> Result<Vec<bool>, TransformError> {
    let ring = Builder::new(tape.input_count());
    agreement_over(tape, &ring.tape(&vec![ring.zero(); tape.outputs().len()]), characteristic)
}

/// Bounds the degree, and the logarithm of the sum of the coefficients' absolute values, of any
/// output's numerator times its denominator times all divisors' numerators.
///
/// A fractional constant counts as an integer times a variable that stands for one over the
/// product of all denominators. Otherwise the bound would double with every sum.
fn weight(tape: &Tape) -> f64 {
    let constants = tape.gates().iter().filter_map(|gate| match gate {
        Gate::Constant(id) => Some(tape.constant(*id)),
        _ => None,
    });
    let common_bits: u64 = constants.filter(|c| !c.is_integer()).map(|c| c.denom().bits()).sum();
    let mut weights: Vec<(f64, f64)> = Vec::with_capacity(tape.gates().len());
    let mut divisors = 0.0;
    for &gate in tape.gates() {
        let of = |id: GateId| weights[id.index()];
        weights.push(match gate {
            Gate::Input(_) => (1.0, 0.0),
            Gate::Constant(id) => {
                let value = tape.constant(id);
                let scaling = if value.is_integer() { 0 } else { 2 * common_bits };
                ((value.numer().bits() + scaling) as f64, 0.0)
            }
            Gate::Neg(a) => of(a),
            Gate::Add(a, b) | Gate::Sub(a, b) => {
                ((of(a).0 + of(b).1).max(of(a).1 + of(b).0) + 1.0, of(a).1 + of(b).1)
            }
            Gate::Mul(a, b) => (of(a).0 + of(b).0, of(a).1 + of(b).1),
            Gate::Div(a, b) => {
                divisors += of(b).0;
                (of(a).0 + of(b).1, of(a).1 + of(b).0)
            }
            Gate::Select(..) => unreachable!("the kinds keep networks out"),
        });
    }
    let outputs = tape.outputs().iter().map(|id| weights[id.index()]);
    let heaviest = outputs.map(|(above, below)| above + below).fold(0.0, f64::max);
    // Doubled, because putting the denominators back adds the degree in that variable once more.
    2.0 * (heaviest + divisors + common_bits as f64)
}

fn random_prime(bits: u64, random: &mut impl RngCore) -> BigUint {
    let least = BigUint::one() << (bits - 1);
    loop {
        let candidate = (below(&least, random) + &least) | BigUint::one();
        let minus_one = &candidate - 1_u32;
        let mut bases = (0..MILLER_RABIN_ROUNDS).map(|_| below(&minus_one, random) + 1_u32);
        if is_prime(&candidate) && bases.all(|base| passes_miller_rabin(&candidate, &base)) {
            return candidate;
        }
    }
}
