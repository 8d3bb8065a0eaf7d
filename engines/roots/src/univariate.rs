//! One polynomial with integer coefficients, listed from the constant term.

use num_bigint::BigInt;
use num_integer::Integer;
use slp_run::{Context, Result};

use crate::exact::gcd::{Shared, shared_zeros};
use crate::exact::integer::{combination, derivative, trimmed};
use crate::{Block, Interval, real_points};

/// The primitive polynomial with the same zeros, all simple. Zero gives an empty list.
pub fn squarefree_part(p: &[BigInt], context: &Context) -> Result<Vec<BigInt>> {
    let mut p = trimmed(p).to_vec();
    if p.len() > 2
        && let Shared::Some { rest, .. } = shared_zeros(&p, &derivative(&p), context)?
    {
        p = rest;
    }
    let content = p.iter().fold(BigInt::ZERO, |content, c| content.gcd(c));
    Ok(p.into_iter().map(|c| c / &content).collect())
}

/// The distinct real zeros of a polynomial that is not zero, in order, as by [`real_points`].
pub fn real_zeros(p: &[BigInt], bits: u32, context: &Context) -> Result<Vec<Interval>> {
    let q = squarefree_part(p, context)?;
    if q.len() == 1 {
        return Ok(Vec::new());
    }
    // Modulo q, T q' is T q' - n q.
    let shifted = [vec![BigInt::ZERO], derivative(&q)].concat();
    let one = [BigInt::from(1)];
    let numerator = [combination(&one[0], &shifted, &(&one[0] - q.len()), &q)];
    let numerator = numerator.map(|row| trimmed(&row).to_vec());
    let points = real_points(&[Block::new(&q, &numerator, &one)], bits, context)?;
    Ok(points.into_iter().flat_map(|point| point.into_coordinates()).collect())
}
