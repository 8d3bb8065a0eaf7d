//! The common denominator of several p-adic numbers, from little more than half of the digits that
//! each would need alone.
//!
//! The vectors `c` with `c · (1, a[0], a[1], …) = 0 mod p^k` form a lattice, which is kept reduced
//! as digits arrive. If the `d` numbers are fractions of `H` bits, `d` of its basis vectors stop
//! changing once `p^k` has `H (d + 1) / d` bits. They are exact relations, and their minors are
//! the denominator and the numerators. Floating point only steers: the basis stays exact. Powers
//! of several primes serve as well as a power of one.

use num_bigint::Sign;
use num_traits::{Signed, ToPrimitive, Zero};
use slp_arith::{Bareiss, WordField};
use slp_core::{BigInt, Ring};

/// How many numbers are followed at once.
pub(super) const PROBES: usize = 8;
const SIZE: usize = PROBES + 1;
/// Rounding can keep a reduction from ending. This is far more rounds than a sound one takes.
const MOST_ROUNDS: usize = 20_000;

pub(super) struct Lattice {
    /// Each row is a vector `c`, then for each prime `c · (1, a…) / p^k`.
    rows: Vec<Vec<BigInt>>,
}

pub(super) enum Finding {
    Nothing,
    Denominator(BigInt),
    /// The numbers have short relations of their own, and floating point cannot cope.
    Stuck,
}

impl Lattice {
    pub(super) fn new() -> Self {
        let row = |index: usize| (0..SIZE).map(|column| u8::from(column == index).into()).collect();
        Self { rows: (0..SIZE).map(row).collect() }
    }

    /// Takes the next digit of each number modulo the prime with this index, where primes are
    /// counted as they first appear. A digit may exceed `p`.
    pub(super) fn push(
        &mut self,
        field: &WordField,
        prime: usize,
        digits: [u128; PROBES],
    ) -> Finding {
        let carry = SIZE + prime;
        let (is_fresh, width) = (carry == self.rows[0].len(), self.rows[0].len().max(carry + 1));
        let digits = Vec::from_iter([u128::from(is_fresh)].into_iter().chain(digits));
        for row in &mut self.rows {
            let step: BigInt = row.iter().zip(&digits).map(|(c, digit)| c * digit).sum();
            row.resize(width, BigInt::ZERO);
            row[carry] += step;
        }
        let residues = Vec::from_iter(self.rows.iter().map(|row| field.integer(&row[carry])));
        let broken = Vec::from_iter((0..SIZE).filter(|&index| residues[index] != 0));
        if !is_fresh && let [odd_one] = broken[..] {
            let relations = self.rows.iter().enumerate().filter(|row| row.0 != odd_one);
            let minor =
                Bareiss::new(relations.map(|(_, row)| row[1..SIZE].to_vec()).collect()).volume();
            return if minor.is_zero() { Finding::Stuck } else { Finding::Denominator(minor) };
        }

        let mut change: Change =
            std::array::from_fn(|row| std::array::from_fn(|column| i128::from(row == column)));
        if let Some(&pivot) = broken.first() {
            let scale = field.inverse(&residues[pivot]).expect("not zero");
            for (row, residue) in change.iter_mut().zip(&residues) {
                row[pivot] = -i128::from(field.mul(residue, &scale));
            }
            change[pivot][pivot] = field.modulus().into();
        }
        if self.approximation().and_then(|basis| reduce(&mut change, &basis)).is_none() {
            return Finding::Stuck;
        }
        let row = |factors: &[i128; SIZE]| {
            (0..width)
                .map(|column| combination(factors, self.rows.iter().map(|row| &row[column])))
                .collect()
        };
        let Some(rows) = change.iter().map(row).collect() else { return Finding::Stuck };
        self.rows = rows;
        self.rows.iter_mut().for_each(|row| row[carry] /= field.modulus());
        Finding::Nothing
    }

    /// The basis in floating point, to a common scale, unless its lengths are too unequal.
    fn approximation(&self) -> Option<[[f64; SIZE]; SIZE]> {
        let lengths = self.rows.iter().filter_map(|row| row[..SIZE].iter().map(BigInt::bits).max());
        let (shortest, longest) = (lengths.clone().min()?, lengths.max()?);
        let entry = |row: usize, column: usize| {
            (&self.rows[row][column] >> shortest.saturating_sub(64)).to_f64().unwrap_or(0.0)
        };
        (longest - shortest < 100)
            .then(|| std::array::from_fn(|row| std::array::from_fn(|column| entry(row, column))))
    }
}

/// `Σ factor * value` with a single carry chain, unless a factor is too long for that.
fn combination<'a>(
    factors: &[i128; SIZE],
    values: impl Iterator<Item = &'a BigInt> + Clone,
) -> Option<BigInt> {
    let length = values.clone().map(|value| value.iter_u64_digits().len()).max()?;
    let mut sums = vec![0i128; length + 1];
    for (&factor, value) in factors.iter().zip(values) {
        // Nine products of so many bits and a word stay below 2^127.
        if factor.unsigned_abs() >> 59 != 0 {
            return None;
        }
        let factor = if value.is_negative() { -factor } else { factor };
        for (sum, word) in sums.iter_mut().zip(value.iter_u64_digits()) {
            *sum += factor * i128::from(word);
        }
    }
    let is_negative = sums.iter().fold(0, |carry, sum| (carry + sum) >> 64) < 0;
    let (mut halves, mut carry) = (Vec::with_capacity(2 * sums.len()), 0);
    for sum in sums {
        carry += if is_negative { -sum } else { sum };
        halves.extend([carry as u32, (carry >> 32) as u32]);
        carry >>= 64;
    }
    Some(BigInt::new(if is_negative { Sign::Minus } else { Sign::Plus }, halves))
}

/// New basis vectors as combinations of the old.
type Change = [[i128; SIZE]; SIZE];

/// The reduction of Lenstra, Lenstra and Lovász, with each vector recomputed from exact factors
/// whenever it changes, as Schnorr and Euchner do.
fn reduce(change: &mut Change, basis: &[[f64; SIZE]; SIZE]) -> Option<()> {
    let dot = |a: &[f64; SIZE], b: &[f64; SIZE]| a.iter().zip(b).map(|(x, y)| x * y).sum::<f64>();
    let (mut orthogonal, mut squares, mut ratios) =
        ([[0.0; SIZE]; SIZE], [0.0; SIZE], [[0.0; SIZE]; SIZE]);
    let mut k = 0;
    for _ in 0..MOST_ROUNDS {
        let mut vector = [0.0; SIZE];
        for (&factor, row) in change[k].iter().zip(basis) {
            let factor = i64::try_from(factor).ok()? as f64;
            vector.iter_mut().zip(row).for_each(|(sum, entry)| *sum += factor * entry);
        }
        for j in 0..k {
            ratios[k][j] = dot(&vector, &orthogonal[j]) / squares[j];
            vector
                .iter_mut()
                .zip(&orthogonal[j])
                .for_each(|(rest, entry)| *rest -= ratios[k][j] * entry);
        }
        if ratios[k][..k].iter().any(|ratio| ratio.abs() > 0.6) {
            for j in (0..k).rev() {
                let multiple = ratios[k][j].round();
                for column in 0..SIZE {
                    change[k][column] = change[k][column]
                        .checked_sub(change[j][column].checked_mul((multiple as i64).into())?)?;
                    ratios[k][column] -=
                        if column < j { multiple * ratios[j][column] } else { 0.0 };
                }
            }
            continue;
        }
        (orthogonal[k], squares[k]) = (vector, dot(&vector, &vector).max(f64::MIN_POSITIVE));
        if k > 0 && squares[k] < (0.75 - ratios[k][k - 1].powi(2)) * squares[k - 1] {
            change.swap(k, k - 1);
            k -= 1;
        } else if k + 1 == SIZE {
            return Some(());
        } else {
            k += 1;
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use num_integer::Integer;
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    fn random_integer(bits: u64, rng: &mut ChaCha8Rng) -> BigInt {
        let bytes = Vec::from_iter((0..=bits / 8).map(|_| rng.random::<u8>()));
        BigInt::from_signed_bytes_le(&bytes) >> (7 - bits % 8)
    }

    #[test]
    fn the_denominator_appears_soon_after_its_own_length() {
        for seed in 0..20 {
            let rng = &mut ChaCha8Rng::seed_from_u64(seed);
            let (field, bits) = (WordField::random(rng), 100 + 150 * seed);
            let (denominator, p) = (random_integer(bits, rng).abs(), BigInt::from(field.modulus()));
            let numerators = [0; PROBES].map(|_| random_integer(bits, rng));
            let common = numerators.iter().fold(denominator.clone(), |common, n| common.gcd(n));
            let digits = (bits * 9 / 8 / 48 + 4) as u32;
            let reciprocal = denominator.modinv(&p.pow(digits)).unwrap();
            let mut lattice = Lattice::new();
            let found = (0..digits).find_map(|k| {
                let digit = |n: &BigInt| {
                    (n * &reciprocal).div_floor(&p.pow(k)).mod_floor(&p).try_into().unwrap()
                };
                match lattice.push(&field, 0, numerators.each_ref().map(digit)) {
                    Finding::Denominator(found) => Some(found),
                    Finding::Nothing => None,
                    Finding::Stuck => panic!("stuck at seed {seed}"),
                }
            });
            assert_eq!(found, Some(denominator / common), "seed {seed}");
        }
    }
}
