//! The points of an answer whose coordinates lie in the base field.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;
use slp_arith::{
    BaseField, Field, Polynomials, WordField, confirmed_among, fraction, in_field, parallel_map,
};
use slp_core::{BigInt, BigRational, Ring};
use slp_run::{Context, Progress, Result};
use slp_system::{Block, Resolution};

use crate::check::fresh_field;

/// A multiplicity, and the coordinates of a point that has it. Modulo `p` they lie in `0..p`.
pub type FieldPoint = (usize, Vec<BigRational>);

/// The isolated points with all coordinates in the base field, in no order. None is missed.
pub fn rational_points(
    resolution: &Resolution,
    characteristic: &BigUint,
    context: &mut Context,
) -> Result<Vec<FieldPoint>> {
    let (base, mut points) = (BaseField::new(characteristic)?, Vec::new());
    for block in &resolution.blocks {
        let found = match base.prime_field() {
            Some(field) => in_field!(field, |field| modular_points(field, block, context))?,
            None => exact_points(block, context)?,
        };
        points.extend(found.into_iter().map(|point| (block.multiplicity, point)));
    }
    Ok(points)
}

fn modular_points<F: Field>(
    field: &F,
    block: &Block,
    context: &mut Context,
) -> Result<Vec<Vec<BigRational>>> {
    let roots = Polynomials(field).watched_roots(&field.residues(&block.q), context)?;
    let points = points_at(field, block, &roots).expect("a block has simple zeros");
    Ok(points.iter().map(|x| field.naturals(x).into_iter().map(Into::into).collect()).collect())
}

/// The block's points at some zeros of `q`, unless a denominator vanishes.
fn points_at<F: Field>(field: &F, block: &Block, roots: &[F::Elem]) -> Option<Vec<Vec<F::Elem>>> {
    if roots.is_empty() {
        return Some(Vec::new());
    }
    let slope = Polynomials(field).derivative(&field.residues(&block.q));
    let numerators = Vec::from_iter(block.numerators.iter().map(|row| field.residues(row)));
    let units = field.inverses(&field.residues(&block.denominators))?;
    let point = |root: &F::Elem| {
        let powers = field.running_products(std::iter::repeat_n(root.clone(), block.q.len()));
        let scale = field.inverse(&field.dot_rows(&slope, &powers))?;
        let coordinate = |(row, unit): (&Vec<_>, _)| {
            field.mul(&field.dot_rows(row, &powers), &field.mul(unit, &scale))
        };
        Some(numerators.iter().zip(&units).map(coordinate).collect())
    };
    parallel_map(roots, 64, point).into_iter().collect()
}

/// A point is far shorter than the block, so its coordinates come from their residues.
fn exact_points(block: &Block, context: &mut Context) -> Result<Vec<Vec<BigRational>>> {
    let zeros = rational_zeros(&block.q, context)?;
    if zeros.is_empty() {
        return Ok(Vec::new());
    }
    let draw = |context: &mut Context| fresh_field(&mut context.rng);
    let (_, points) = confirmed_among(draw, context, &mut |field, _, context| {
        context.report(Progress::Factoring)?;
        let roots: Option<Vec<_>> = zeros.iter().map(|zero| field.rational(zero)).collect();
        Ok(roots.and_then(|roots| points_at(field, block, &roots)).map(|points| ((), points)))
    })?;
    Ok(points.into_iter().map(|point| point.into_rationals()).collect())
}

/// The rational zeros of a squarefree polynomial, by Hensel lifting of its zeros modulo a prime.
fn rational_zeros(q: &[BigInt], context: &mut Context) -> Result<Vec<BigRational>> {
    let (p, roots) = fewest_roots(q, context)?;
    let (mut zeros, mut rest, mut modulus) = (Vec::new(), q.to_vec(), BigInt::from(p));
    let slope = Vec::from_iter(q.iter().zip(0u32..).skip(1).map(|(c, power)| c * power));
    let reduced =
        |row: &[BigInt], modulus: &BigInt| Vec::from_iter(row.iter().map(|c| c % modulus));
    // Each zero comes with the reciprocal of the slope there.
    let first_slope = reduced(&slope, &modulus);
    let mut roots = parallel_map(roots, 1, |root| {
        let root = BigInt::from(root);
        let reciprocal = value(&first_slope, &root, &modulus).modinv(&modulus);
        (root, reciprocal.expect("a simple zero"))
    });
    while !roots.is_empty() {
        // By Cauchy's bound, a rational zero times the leading coefficient is an integer this short.
        let is_last = rest.iter().all(|c| modulus.bits() > c.bits() + 3);
        let leading = rest[rest.len() - 1].clone();
        let candidate = |(root, _): &(BigInt, BigInt)| {
            if !is_last {
                return fraction(root, &modulus);
            }
            let scaled =
                (root * &leading + (&modulus >> 1u8)).mod_floor(&modulus) - (&modulus >> 1u8);
            Some(BigRational::new(scaled, leading.clone()).into_raw())
        };
        let candidates = parallel_map(&roots, 1, candidate);
        for (root, candidate) in std::mem::take(&mut roots).into_iter().zip(candidates) {
            context.report(Progress::Factoring)?;
            match candidate.and_then(|zero| Some((without_zero(&rest, &zero)?, zero))) {
                Some((quotient, (a, b))) => {
                    rest = quotient;
                    zeros.push(BigRational::new(a, b));
                }
                None => roots.extend((!is_last).then_some(root)),
            }
        }
        let square = &modulus * &modulus;
        let (q, slope) = (reduced(q, &square), reduced(&slope, &modulus));
        roots = parallel_map(roots, 1, |(root, reciprocal): (BigInt, BigInt)| {
            let reciprocal: BigInt =
                &reciprocal * (2 - value(&slope, &root, &modulus) * &reciprocal) % &modulus;
            let step = value(&q, &root, &square) * &reciprocal;
            ((root - step).mod_floor(&square), reciprocal)
        });
        modulus = square;
    }
    Ok(zeros)
}

/// A rational zero is a zero modulo every prime. The prime with the fewest has the fewest others.
fn fewest_roots(q: &[BigInt], context: &mut Context) -> Result<(u64, Vec<u64>)> {
    let mut images = Vec::<(u64, Vec<u64>)>::new();
    let is_settled =
        |roots: &[u64]| q.len() <= 64 || roots.is_empty() || roots.len() == q.len() - 1;
    while images.len() < 3 && !images.iter().any(|image| is_settled(&image.1)) {
        let field = WordField::random(&mut context.rng);
        let (ring, q) = (Polynomials(&field), field.residues(q));
        if q.last() != Some(&0) && ring.is_squarefree(&q) {
            images.push((field.modulus(), ring.watched_roots(&q, context)?));
        }
    }
    Ok(images.into_iter().min_by_key(|image| image.1.len()).expect("a prime"))
}

fn value(row: &[BigInt], x: &BigInt, modulus: &BigInt) -> BigInt {
    row.iter().rev().fold(BigInt::zero(), |sum, c| (sum * x + c) % modulus)
}

/// `q / (b T - a)`, if that is exact.
fn without_zero(q: &[BigInt], (a, b): &(BigInt, BigInt)) -> Option<Vec<BigInt>> {
    if !q[0].is_multiple_of(a) {
        return None;
    }
    let (mut quotient, mut carry) = (Vec::new(), BigInt::zero());
    for c in q[1..].iter().rev() {
        let (digit, rest) = (carry + c).div_rem(b);
        carry = &digit * a;
        quotient.push(rest.is_zero().then_some(digit)?);
    }
    quotient.reverse();
    (carry + &q[0]).is_zero().then_some(quotient)
}
