//! Points modulo a power of one prime, and the joining of several such strands.
//!
//! One strand is fastest. Several, each lifted part of the way, need less memory at a time, and
//! ranks can lift them at once.

use std::borrow::Cow;

use num_bigint::Sign;
use serde::{Deserialize, Serialize};
use slp_arith::{Fractions, Places, parallel_map};
use slp_core::BigInt;
use slp_run::{Error, Result};
use slp_system::Block;

use crate::team::Peers;

/// So many digits share one table of their places, which grows with the square of their count.
const TABLE_DIGITS: usize = 1024;

/// Kronecker's form, by digits. Checkpoint files hold these fields in this order.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Strand {
    pub(super) prime: u64,
    /// For each power of the prime: `q` without its leading term, then each numerator, end to end.
    pub(super) digits: Vec<Vec<u64>>,
}

impl Strand {
    pub(super) fn bytes(&self) -> f64 {
        8.0 * self.digits.iter().map(Vec::len).sum::<usize>() as f64
    }

    pub(super) fn modulus(&self) -> BigInt {
        BigInt::from(self.prime).pow(self.digits.len() as u32)
    }
}

/// The block that the strands of all ranks stand for, if their joint modulus is large enough.
pub(super) fn join(
    strands: &[Strand],
    degree: usize,
    denominator: BigInt,
    peers: &Peers,
) -> Result<Option<Block>> {
    let by_rank = peers.gather(Cow::from(strands))?;
    let strands = Vec::from_iter(by_rank.iter().flat_map(|strands| strands.iter()));
    let modulus = &strands.iter().map(|strand| strand.modulus()).product();
    let count = strands[0].digits[0].len() / degree;
    let share = |rank: usize| rank * count / peers.size() * degree;
    let start = share(peers.rank());
    let mut values = vec![BigInt::ZERO; share(peers.rank() + 1) - start];
    for strand in strands {
        // The denominator and the factor of Chinese remaindering go into the value of each place.
        // That leaves little but integers to recognise.
        let mut place = &denominator * interpolator(&strand.modulus(), modulus)? % modulus;
        for digits in strand.digits.chunks(TABLE_DIGITS) {
            let mut places = Places::default();
            for _ in digits {
                places.push(&Places::cut(place.magnitude()));
                place = place * strand.prime % modulus;
            }
            add_numbers(&mut values, start, digits, &places, modulus);
        }
    }
    let own = parallel_map(values.chunks_mut(degree), 1, |row| {
        Fractions::reconstruct(row.iter_mut().map(std::mem::take), modulus)
    });
    let rows: Option<Vec<_>> = peers.gather(own)?.into_iter().flatten().collect();
    let Some(mut rows) = rows else { return Ok(None) };
    let leading = denominator * &rows[0].denominator;
    rows[0].numerators.push(leading);
    Ok(Some(Block::from_fractions(1, rows)))
}

/// Adds the numbers in the columns from `start` on to the values, and keeps those least in size.
fn add_numbers(
    values: &mut [BigInt],
    start: usize,
    digits: &[Vec<u64>],
    places: &Places,
    modulus: &BigInt,
) {
    let half = modulus >> 1;
    let batches = values.chunks_mut(Places::BATCH).zip((start..).step_by(Places::BATCH));
    parallel_map(batches, 256 / digits.len(), |(values, column)| {
        let line = |row: &Vec<u64>| std::array::from_fn(|i| *row.get(column + i).unwrap_or(&0));
        let sums = places.convert(&Vec::from_iter(digits.iter().map(line)));
        for (value, sums) in values.iter_mut().zip(sums) {
            *value = (carried(&sums) + &*value) % modulus;
            if *value > half {
                *value -= modulus;
            }
        }
    });
}

/// The number with these limbs of [`Places::cut`], which may be too large.
fn carried(sums: &[u128]) -> BigInt {
    let mut words = Vec::with_capacity(2 * sums.len() + 4);
    let (mut carry, mut window, mut filled) = (0, 0u128, 0);
    for sum in sums.iter().chain(&[0; 3]) {
        carry += sum;
        window |= (carry % (1 << Places::BITS)) << filled;
        carry >>= Places::BITS;
        filled += Places::BITS;
        if filled >= 64 {
            words.extend([window as u32, (window >> 32) as u32]);
            window >>= 64;
            filled -= 64;
        }
    }
    BigInt::new(Sign::Plus, words)
}

/// The number that is 1 modulo `part`, and 0 modulo the rest of `modulus`.
pub(super) fn interpolator(part: &BigInt, modulus: &BigInt) -> Result<BigInt> {
    let cofactor = modulus / part;
    Ok(cofactor.modinv(part).ok_or(Error::UNLUCKY)? * cofactor)
}
