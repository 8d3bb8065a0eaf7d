//! The simple points modulo a power of one prime, and the joining of several such strands.
//!
//! One strand is fastest. Several, each lifted part of the way, need less memory at a time, and
//! ranks can lift them at once.

use num_bigint::Sign;
use num_integer::Integer;
use num_traits::One;
use serde::{Deserialize, Serialize};
use slp_arith::{Fractions, Grid, Radix, WordField, parallel_map, release_spare_memory};
use slp_core::BigInt;
use slp_lifting::numerators;
use slp_run::{Error, Result};
use slp_system::Block;

use crate::team::Peers;

/// Digits in base `p`: of the coordinates modulo `q`, and of `q`.
#[derive(Clone, Copy)]
pub(super) struct Strand<'a> {
    pub(super) field: &'a WordField,
    pub(super) point: &'a [Grid<u64>],
    pub(super) q: &'a Grid<u64>,
}

/// One strand's share of the answer's rows, as digits in the base of its prime.
#[derive(Serialize, Deserialize)]
struct Share {
    prime: u64,
    /// What the numbers are to be multiplied by.
    cofactor: BigInt,
    rows: Vec<Vec<u64>>,
}

impl Strand<'_> {
    pub(super) fn bytes(&self) -> f64 {
        (8 * self.q.cells().len() * (self.point.len() + 1)) as f64
    }

    /// Multiplying by the denominator while still in digits leaves little but integers to
    /// recognise. The factor of Chinese remaindering comes free with it.
    fn share(&self, denominator: &BigInt, modulus: &BigInt) -> Option<Share> {
        let prime = self.field.modulus();
        let power = BigInt::from(prime).pow(self.q.height() as u32);
        let (cofactor, inverse) = interpolator(&power, modulus)?;
        let scale = (denominator * inverse).mod_floor(&power);
        let grids = numerators(self.field, Radix::Prime, self.q, self.point, &scale);
        Some(Share { prime, cofactor, rows: grids.into_iter().map(Grid::into_cells).collect() })
    }
}

/// The block that the strands of all ranks stand for, if their joint modulus is large enough.
pub(super) fn join(
    strands: &[Strand],
    denominator: BigInt,
    modulus: &BigInt,
    peers: &Peers,
) -> Result<Option<Block>> {
    let shares = strands.iter().map(|strand| strand.share(&denominator, modulus));
    let shares = shares.collect::<Option<Vec<_>>>().ok_or(Error::UNLUCKY)?;
    release_spare_memory();
    let shares = Vec::from_iter(peers.gather(shares)?.into_iter().flatten());
    let (degree, count) = (strands[0].q.width() - 1, strands[0].point.len() + 1);
    let half = modulus >> 1;
    let recognise = |row: usize| {
        let signed = |column: usize| {
            let term = |share: &Share| {
                let digits =
                    Vec::from_iter(share.rows[row][column..].iter().step_by(degree).copied());
                let value = number(&digits, share.prime);
                if share.cofactor.is_one() { value } else { value * &share.cofactor }
            };
            let mut value: BigInt = shares.iter().map(term).sum();
            while value > half {
                value -= modulus;
            }
            value
        };
        Fractions::reconstruct((0..degree).map(signed), modulus)
    };
    let own = parallel_map((peers.rank()..count).step_by(peers.size()), 1, recognise);
    drop(shares);
    let mut by_rank = Vec::from_iter(peers.gather(own)?.into_iter().map(Vec::into_iter));
    let rows = (0..count).map(|row| by_rank[row % peers.size()].next().flatten());
    let Some(mut rows) = rows.collect::<Option<Vec<_>>>() else { return Ok(None) };
    rows.rotate_right(1);
    let leading = denominator * &rows[0].denominator;
    rows[0].numerators.push(leading);
    Ok(Some(Block::from_fractions(1, rows)))
}

/// Two factors whose product is 1 modulo `part`, and 0 modulo the rest of `modulus`.
pub(super) fn interpolator(part: &BigInt, modulus: &BigInt) -> Option<(BigInt, BigInt)> {
    let cofactor = modulus / part;
    let inverse = cofactor.modinv(part)?;
    Some((cofactor, inverse))
}

/// The number with these digits in base `p`.
pub(super) fn number<D: Copy + Into<u128>>(digits: &[D], p: u64) -> BigInt {
    if digits.len() > 1024 {
        let (low, high) = digits.split_at(digits.len() / 2);
        return number(high, p) * BigInt::from(p).pow(low.len() as u32) + number(low, p);
    }
    // Horner's rule for several digits in one pass, whose chains of carries then overlap.
    const STEPS: usize = 4;
    let mut limbs: Vec<u64> = Vec::with_capacity(digits.len() + 2 * STEPS);
    for group in digits.chunks(STEPS).rev() {
        let mut carries = [0u128; STEPS];
        carries.iter_mut().zip(group).for_each(|(carry, &digit)| *carry = digit.into());
        limbs.resize(limbs.len() + STEPS + 1, 0);
        for limb in &mut limbs {
            for carry in carries.iter_mut().rev() {
                *carry += u128::from(*limb) * u128::from(p);
                (*limb, *carry) = (*carry as u64, *carry >> 64);
            }
        }
        limbs.truncate(limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1));
    }
    BigInt::new(
        Sign::Plus,
        limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect(),
    )
}
