//! Rows of fractions, from their images modulo more and more primes.
//!
//! The images stay words until a row is recognised. A common denominator then costs one product
//! for each prime, where on the joined numbers it would cost a long division.

use num_bigint::BigInt;
use num_traits::{One, Zero};
use slp_core::{Ring, Word};

use super::fraction::Fractions;
use crate::long::from_bytes;
use crate::{Field, WordField, parallel_map, thread_count};

/// What a big integer takes beside its digits, as a numerator and once more in the caller's hands.
const BYTES_PER_NUMBER: f64 = 200.0;
/// So many primes are joined by a table of their cofactors, which has the square of that many words.
const LEAF_PRIMES: usize = 128;

/// What one more image has brought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// More are needed.
    Open,
    /// Every row has fractions that fit the images so far.
    Recognised,
    /// They had those already, and this image agrees.
    Confirmed,
}

/// Images of one shape.
#[derive(Default)]
pub struct Residues {
    images: Vec<Image>,
    /// The fractions of the first rows. They are kept unless a confirmation fails.
    recognised: Vec<Fractions>,
    /// With so many images, reconstruction is tried again.
    next_try: usize,
}

struct Image {
    field: WordField,
    /// The product of the other primes.
    cofactor: u64,
    rows: Vec<Vec<u64>>,
}

/// One prime's part in a row.
struct Part<'a> {
    word: Word,
    /// One over the prime.
    share: f64,
    /// The denominator so far, over the product of the other primes.
    weight: u64,
    row: &'a [u64],
}

impl Residues {
    /// The length of the product of the primes.
    pub fn bits(&self) -> u64 {
        self.images.iter().map(|image| image.field.size_bits()).sum::<f64>() as u64 + 1
    }

    /// The memory that the images and their fractions take.
    pub fn bytes(&self) -> f64 {
        let count: usize = self.images.first().map_or(0, |i| i.rows.iter().map(Vec::len).sum());
        count as f64 * (BYTES_PER_NUMBER + 24.0 * self.images.len() as f64)
    }

    /// The fractions, as far as they are recognised.
    pub fn fractions(&self) -> &[Fractions] {
        &self.recognised
    }

    /// The same, owned.
    pub fn into_fractions(self) -> Vec<Fractions> {
        self.recognised
    }

    /// Takes in an image. A prime that was used before adds nothing and confirms nothing.
    pub fn include(&mut self, field: &WordField, rows: Vec<Vec<u64>>) -> Status {
        if self.images.iter().any(|image| image.field.modulus() == field.modulus()) {
            return Status::Open;
        }
        let count = rows.len();
        if self.recognised.len() == count && !self.images.is_empty() {
            let pairs = self.recognised.iter().zip(&rows);
            let agree = parallel_map(pairs, 4, |(known, row)| known.has_image(field, row));
            match agree.iter().position(|agrees| !agrees) {
                None => return Status::Confirmed,
                Some(first_wrong) => self.recognised.truncate(first_wrong),
            }
        }
        let mut cofactor = 1;
        for Image { field: other, cofactor: theirs, .. } in &mut self.images {
            *theirs = other.mul(theirs, &field.modulus());
            cofactor = field.mul(&cofactor, &other.modulus());
        }
        self.images.push(Image { field: field.clone(), cofactor, rows });
        // With growth by a sixteenth between tries, failures take a bounded share of the time.
        if self.images.len() >= self.next_try {
            self.next_try = self.images.len() + self.images.len() / 16;
            self.recognise(count);
        }
        if self.recognised.len() == count { Status::Recognised } else { Status::Open }
    }

    fn recognise(&mut self, count: usize) {
        let primes = Vec::from_iter(self.images.iter().map(|image| image.field.modulus()));
        let tree = Tree::new(&primes);
        let weight = |image: &Image| image.field.inverse(&image.cofactor).expect("primes differ");
        let weights = Vec::from_iter(self.images.iter().map(weight));
        // Most tries fail at their first row, so that one goes alone.
        let mut stride = 1;
        while self.recognised.len() < count {
            let rows = self.recognised.len()..count.min(self.recognised.len() + stride);
            for row in parallel_map(rows, 1, |row| self.row(row, &tree, &weights)) {
                let Some(fractions) = row else { return };
                self.recognised.push(fractions);
            }
            stride = (2 * stride).min(4 * thread_count() - 3);
        }
    }

    fn row<'a>(&'a self, row: usize, tree: &Tree, weights: &[u64]) -> Option<Fractions> {
        let part = |(image, &weight): (&'a Image, &u64)| {
            let word = Word::new(image.field.modulus());
            Part { word, share: 1.0 / word.modulus() as f64, weight, row: &image.rows[row] }
        };
        let mut parts = Vec::from_iter(self.images.iter().zip(weights).map(part));
        let (mut scale, mut digits) = (BigInt::one(), weights.to_vec());
        let mut indices = 0..parts[0].row.len();
        Fractions::from_multiples(&tree.modulus, |denominator| {
            let index = indices.next()?;
            if *denominator != scale {
                let factor = denominator / std::mem::replace(&mut scale, denominator.clone());
                for Part { word, weight, .. } in &mut parts {
                    *weight = word.mul(*weight, word.reduce_integer(&factor));
                }
            }
            // The sum is so many times the modulus, and taking that away leaves the least number.
            let mut turns = 0.5;
            for (digit, part) in digits.iter_mut().zip(&parts) {
                *digit = part.word.mul(part.weight, part.row[index]);
                turns += *digit as f64 * part.share;
            }
            Some(tree.sum(&digits) - &tree.modulus * turns as u64)
        })
    }
}

/// Some primes, prepared for sums of multiples of their cofactors.
struct Tree {
    count: usize,
    modulus: BigInt,
    branches: Branches,
}

enum Branches {
    /// The lowest word of each cofactor, then the next word of each, and so on.
    Leaf(Vec<u64>),
    Pair(Box<[Tree; 2]>),
}

impl Tree {
    fn new(primes: &[u64]) -> Self {
        let count = primes.len();
        if count > LEAF_PRIMES {
            let halves = [&primes[..count / 2], &primes[count / 2..]].map(Self::new);
            let modulus = &halves[0].modulus * &halves[1].modulus;
            return Self { count, modulus, branches: Branches::Pair(Box::new(halves)) };
        }
        let modulus: BigInt = primes.iter().product();
        let mut words = vec![0; count * modulus.iter_u64_digits().len()];
        for (index, prime) in primes.iter().enumerate() {
            for (place, word) in (&modulus / prime).iter_u64_digits().enumerate() {
                words[place * count + index] = word;
            }
        }
        Self { count, modulus, branches: Branches::Leaf(words) }
    }

    /// `Σ digit * modulus / prime`.
    fn sum(&self, digits: &[u64]) -> BigInt {
        match &self.branches {
            Branches::Pair(halves) => {
                let [low, high] = &**halves;
                let (first, second) = digits.split_at(low.count);
                low.sum(first) * &high.modulus + high.sum(second) * &low.modulus
            }
            Branches::Leaf(words) => {
                let mut sum = Vec::with_capacity(self.count + 2);
                let mut carry = 0u128;
                for column in words.chunks_exact(self.count) {
                    let mut overflows = 0u64;
                    for (&word, &digit) in column.iter().zip(digits) {
                        let overflow;
                        (carry, overflow) =
                            carry.overflowing_add(u128::from(word) * u128::from(digit));
                        overflows += u64::from(overflow);
                    }
                    sum.push((carry as u64).to_le_bytes());
                    carry = carry >> 64 | u128::from(overflows) << 64;
                }
                debug_assert!((carry >> 64).is_zero());
                sum.push((carry as u64).to_le_bytes());
                from_bytes(sum.as_flattened()).into()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_chacha::ChaCha8Rng;
    use slp_core::BigRational;

    use super::*;

    #[test]
    fn fractions_of_any_length_come_back_in_lowest_terms() {
        let rng = &mut ChaCha8Rng::seed_from_u64(1);
        for (power, prime_bits) in [(0, 49), (9, 20), (150, 63), (4000, 49)] {
            let long = BigRational::new(BigInt::from(-7).pow(power), BigInt::from(6).pow(power));
            let small = |a: i32, b: i32| BigRational::new(a.into(), b.into());
            let row = vec![small(1, 1), &long * small(4, 5), small(0, 1), &long * small(-3, 1)];
            let rows = [Vec::new(), vec![small(5, 9)], row, vec![long.recip(); 40]];
            let mut residues = Residues::default();
            let mut statuses = Vec::new();
            while statuses.last() != Some(&Status::Confirmed) {
                let field = WordField::random_of_length(prime_bits, rng);
                let image = |row: &Vec<_>| row.iter().map(|c| field.rational(c).unwrap()).collect();
                let images = Vec::from_iter(rows.iter().map(image));
                statuses.push(residues.include(&field, images.clone()));
                if statuses.last() != Some(&Status::Confirmed) {
                    assert_eq!(residues.include(&field, images), Status::Open);
                }
            }
            assert!(statuses.ends_with(&[Status::Recognised, Status::Confirmed]));
            let found = residues.into_fractions().into_iter().map(Fractions::into_rationals);
            assert_eq!(Vec::from_iter(found), rows);
        }
    }
}
