//! The points of a block whose coordinates lie in the base field.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};
use rand_chacha::ChaCha8Rng;
use slp_arith::{BaseField, Field, Polynomials, WordField, fraction, in_field, parallel_map};
use slp_core::{BigInt, BigRational, Ring};
use slp_run::{Context, Result};
use slp_system::Block;

/// The block's points with all coordinates in the base field, sorted. Modulo `p` the coordinates
/// lie in `0..p`. None is missed: the seed affects only the time taken.
pub fn rational_points(
    block: &Block,
    characteristic: &BigUint,
    context: &mut Context,
) -> Result<Vec<Vec<BigRational>>> {
    let rng = &mut context.rng;
    let mut points = match BaseField::new(characteristic)?.prime_field() {
        Some(field) => in_field!(field, |field| modular_points(field, block, rng)),
        None => exact_points(block, rng),
    };
    // Cross-multiplied, because a fraction's own comparison recurses through its continued fraction.
    let compare = |(a, b): (&BigRational, &BigRational)| {
        (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
    };
    points.sort_by(|a, b| {
        a.iter()
            .zip(b)
            .map(compare)
            .find(|order| order.is_ne())
            .unwrap_or(std::cmp::Ordering::Equal)
    });
    Ok(points)
}

fn modular_points<F: Field>(
    field: &F,
    block: &Block,
    rng: &mut ChaCha8Rng,
) -> Vec<Vec<BigRational>> {
    let (ring, Some(fibre)) = (Polynomials(field), block.reduced(field)) else { return Vec::new() };
    let point = |root: &F::Elem| {
        fibre
            .coordinates
            .iter()
            .map(|row| BigInt::from(field.natural(&ring.eval(row, root))).into())
            .collect()
    };
    ring.roots(&fibre.q, rng).iter().map(point).collect()
}

fn exact_points(block: &Block, rng: &mut ChaCha8Rng) -> Vec<Vec<BigRational>> {
    // A rational zero is a zero modulo every prime. The prime with the fewest has the fewest others.
    let images = std::iter::repeat_with(|| {
        let field = WordField::random(rng);
        let (ring, q) =
            (Polynomials(&field), Vec::from_iter(block.q.iter().map(|c| field.integer(c))));
        (q.last() != Some(&0) && ring.is_squarefree(&q))
            .then(|| (field.modulus(), ring.roots(&q, rng)))
    });
    let tries = if block.q.len() > 64 { 3 } else { 1 };
    let (p, roots) =
        images.flatten().take(tries).min_by_key(|(_, roots)| roots.len()).expect("a prime");
    let slope = Vec::from_iter(block.q.iter().zip(0u32..).skip(1).map(|(c, power)| c * power));
    let point = |&root: &u64| {
        let (a, b) = rational_zero(&block.q, &slope, p, root)?;
        let divisor = homogeneous_value(&slope, &a, &b);
        let coordinate = |(row, scale): (&Vec<BigInt>, &BigInt)| {
            BigRational::new(homogeneous_value(row, &a, &b), &divisor * scale)
        };
        Some(block.numerators.iter().zip(&block.denominators).map(coordinate).collect())
    };
    parallel_map(&roots, 1, point).into_iter().flatten().collect()
}

/// The rational zero of `q` that has a given simple zero modulo `p`, by Hensel lifting.
fn rational_zero(q: &[BigInt], slope: &[BigInt], p: u64, root: u64) -> Option<(BigInt, BigInt)> {
    let leading = q.last()?;
    // By Cauchy's bound, a rational zero times the leading coefficient is an integer this short.
    let enough = q.iter().map(BigInt::bits).max()? + 3;
    let (mut root, mut modulus) = (BigInt::from(root), BigInt::from(p));
    let value = |row: &[BigInt], x: &BigInt, modulus: &BigInt| {
        row.iter().rev().fold(BigInt::zero(), |sum, c| (sum * x + c) % modulus)
    };
    let mut reciprocal = value(slope, &root, &modulus).modinv(&modulus)?;
    loop {
        let candidate = if modulus.bits() > enough {
            let scaled = (&root * leading).mod_floor(&modulus);
            Some(
                BigRational::new(
                    if &scaled << 1 > modulus { scaled - &modulus } else { scaled },
                    leading.clone(),
                )
                .into_raw(),
            )
        } else {
            fraction(&root, &modulus)
        };
        let is_zero = |(a, b): &(BigInt, BigInt)| {
            leading.is_multiple_of(b)
                && (q[0].is_zero() || !a.is_zero() && q[0].is_multiple_of(a))
                && homogeneous_value(q, a, b).is_zero()
        };
        let zero = candidate.filter(is_zero);
        if zero.is_some() || modulus.bits() > enough {
            return zero;
        }
        reciprocal = &reciprocal * (2 - value(slope, &root, &modulus) * &reciprocal) % &modulus;
        modulus = &modulus * &modulus;
        root = (&root - value(q, &root, &modulus) * &reciprocal).mod_floor(&modulus);
    }
}

/// `b^(length - 1)` times the row's value at `a / b`.
fn homogeneous_value(row: &[BigInt], a: &BigInt, b: &BigInt) -> BigInt {
    let (mut sum, mut power) = (BigInt::zero(), BigInt::one());
    for c in row.iter().rev() {
        sum = sum * a + c * &power;
        power *= b;
    }
    sum
}
