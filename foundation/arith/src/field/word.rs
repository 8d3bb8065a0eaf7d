//! Prime fields of up to 64 bits.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint, Sign};
use rand::Rng;
use slp_core::{Kernel, Ring, Word, is_prime_word};

use super::wide::Wide;
use super::{DIGIT_BITS, Field};
use crate::kernel::{MODULUS_BITS, Modulus, Scheme};
use crate::transform::Transforms;

/// The integers modulo a prime of up to 64 bits, as words in `0..p`.
#[derive(Clone, Debug)]
pub struct WordField {
    word: Word,
    shared: Arc<Shared>,
}

#[derive(Debug)]
struct Shared {
    characteristic: BigUint,
    /// Present if the prime is small enough for the vector kernels.
    vector: Option<Modulus>,
    /// Present in the same case.
    scheme: Option<Scheme>,
    /// The scalar arithmetic on rows, if the prime is too large for them.
    wide: Option<Wide>,
    transforms: Transforms<u64>,
}

impl WordField {
    /// The longest transform in a field from [`WordField::random`].
    pub const MAX_TRANSFORM: usize = 1 << 20;

    /// The field with `p` elements, if `p` is prime.
    pub fn new(p: u64) -> Option<Self> {
        Self::with_kernel(p, Kernel::preferred())
    }

    /// Like [`WordField::new`], on a chosen instruction set.
    pub fn with_kernel(p: u64, kernel: Kernel) -> Option<Self> {
        let word = is_prime_word(p).then(|| Word::new(p))?;
        let vector = (p >> MODULUS_BITS == 0).then(|| Modulus::new(p, kernel));
        let shared = Shared {
            characteristic: p.into(),
            scheme: vector.as_ref().map(Scheme::new),
            vector,
            wide: (p >> MODULUS_BITS != 0).then(|| Wide::new(word)),
            transforms: Transforms::new(Some(p), kernel),
        };
        Some(Self { word, shared: Arc::new(shared) })
    }

    /// One of about eight million fields of 49 bits whose prime is its own transform prime.
    pub fn random(rng: &mut impl Rng) -> Self {
        // An odd cofactor keeps the prime apart from the auxiliary ones.
        let step = Self::MAX_TRANSFORM as u64;
        loop {
            let cofactor =
                rng.random_range((1 << (MODULUS_BITS - 1)) / step..(1 << MODULUS_BITS) / step);
            if let Some(field) = Self::new((cofactor | 1) * step + 1) {
                return field;
            }
        }
    }

    /// The field of a uniformly random prime of so many bits, from 2 to 63.
    pub fn random_of_length(bits: u32, rng: &mut impl Rng) -> Self {
        loop {
            if let Some(field) = Self::new(rng.random_range(1 << (bits - 1)..1 << bits) | 1) {
                return field;
            }
        }
    }

    /// The sum of the products of any words.
    #[inline]
    pub(crate) fn dot_words(&self, pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
        let (overflows, total) = pairs.fold((0, 0u128), |(overflows, total), (x, y)| {
            let (total, overflow) = total.overflowing_add(u128::from(x) * u128::from(y));
            (overflows + u64::from(overflow), total)
        });
        self.word.reduce_digits([overflows, (total >> 64) as u64, total as u64])
    }

    /// The prime.
    #[inline]
    pub fn modulus(&self) -> u64 {
        self.word.modulus()
    }

    /// Whether the prime is short enough for [`WordField::subtract_sparse`].
    pub fn has_vector_kernels(&self) -> bool {
        self.shared.vector.is_some()
    }

    /// `table[columns[j]][lane] -= Σ multipliers[i][lane] * rows[i][j]`, with as many lanes as one
    /// of [`TABLE_WIDTHS`](crate::TABLE_WIDTHS). The table is left for [`WordField::settle_sums`].
    #[inline]
    pub fn subtract_sparse(
        &self,
        table: &mut [u64],
        columns: &[u32],
        multipliers: &[u64],
        rows: &[&[u64]],
    ) {
        let Shared { vector: Some(vector), scheme: Some(scheme), .. } = &*self.shared else {
            panic!("the prime is too long for the vector kernels");
        };
        vector.subtract_products(scheme, table, columns, multipliers, rows);
    }

    /// Makes residues of whole places of such a table.
    #[inline]
    pub fn settle_sums(&self, sums: &mut [u64]) {
        if let Shared { vector: Some(vector), scheme: Some(Scheme::Short(short)), .. } =
            &*self.shared
        {
            vector.settle_sums(short, sums);
        }
    }

    /// A function that reduces integers of up to so many bits. Its dot product with the powers of
    /// `2^64` is far faster than a division for each digit.
    pub(crate) fn reducer(&self, bits: u64) -> impl Fn(&BigInt) -> u64 {
        let radix = self.word.reduce_digits([1, 0]);
        let powers = self.running_products((0..=bits / 64).map(|_| radix));
        move |value| {
            let residue = self.dot_words(value.iter_u64_digits().zip(powers.iter().copied()));
            if value.sign() == Sign::Minus { self.neg(&residue) } else { residue }
        }
    }

    fn add_scalars(&self, sum: &mut [u64], row: &[u64], factor: u64) {
        if let Some(wide) = &self.shared.wide {
            return wide.add_scaled(sum, row, factor);
        }
        for (total, &value) in sum.iter_mut().zip(row) {
            *total = self.word.add(*total, self.word.mul(value, factor));
        }
    }
}

impl Ring for WordField {
    type Elem = u64;

    fn integer(&self, value: &BigInt) -> u64 {
        self.word.reduce_integer(value)
    }
    #[inline]
    fn small(&self, value: i64) -> u64 {
        let rest = self.word.reduce(value.unsigned_abs());
        if value < 0 { self.word.neg(rest) } else { rest }
    }
    #[inline]
    fn zero(&self) -> u64 {
        0
    }
    #[inline]
    fn one(&self) -> u64 {
        1
    }
    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.word.add(*a, *b)
    }
    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.word.sub(*a, *b)
    }
    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.word.mul(*a, *b)
    }
    fn inverse(&self, a: &u64) -> Option<u64> {
        self.word.inverse(*a)
    }
    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }
}

impl Field for WordField {
    // A rough crossover: one tile, below which a transform gets no cheaper.
    const SCHOOLBOOK_LENGTH: usize = 16;

    fn characteristic(&self) -> &BigUint {
        &self.shared.characteristic
    }

    fn size_bits(&self) -> f64 {
        (self.modulus() as f64).log2() + 1e-9
    }

    fn scalar_cost(&self) -> f64 {
        // Estimates. A scalar product with its reduction is three multiplications and some carries.
        if self.shared.vector.is_some() { 1.0 } else { 4.0 }
    }

    fn natural(&self, a: &u64) -> BigUint {
        (*a).into()
    }

    fn residues(&self, row: &[BigInt]) -> Vec<u64> {
        row.iter().map(self.reducer(row.iter().map(BigInt::bits).max().unwrap_or(0))).collect()
    }

    fn sample(&self, rng: &mut impl Rng) -> u64 {
        rng.random_range(0..self.modulus())
    }

    fn dot_rows(&self, a: &[u64], b: &[u64]) -> u64 {
        let length = a.len().min(b.len());
        let Some(vector) = &self.shared.vector else {
            return self.dot_words(a.iter().copied().zip(b.iter().copied()));
        };
        let total = vector.dot(&a[..length], &b[..length]);
        self.word.reduce_digits([(total >> 64) as u64, total as u64])
    }

    #[inline]
    fn add_scaled<const N: usize>(&self, sum: &mut [u64], terms: [(&[u64], &u64); N]) {
        match &self.shared.vector {
            // A row shorter than the widest vector does not repay the factors' quotients.
            Some(vector) if sum.len() >= 8 => {
                vector.combine(
                    sum,
                    None,
                    &terms.map(|(row, &factor)| (row, vector.factor(factor))),
                    0,
                );
            }
            _ => terms.iter().for_each(|term| self.add_scalars(sum, term.0, *term.1)),
        }
    }

    fn combine_across(&self, data: &mut [u64], own: &[u64], terms: &[(&[u64], &[u64])]) {
        match &self.shared.vector {
            Some(vector) if self.modulus() > 2 => {
                vector.combine_across(data, own, terms, vector.factor(vector.sum_radix()));
            }
            _ => super::combine_each(self, data, own, terms),
        }
    }

    fn transforms(&self) -> &Transforms<u64> {
        &self.shared.transforms
    }

    fn write_residues(&self, elements: &[u64], prime: u64, words: &mut [u64]) {
        if self.shared.vector.is_some() {
            return words[..elements.len()].copy_from_slice(elements);
        }
        // Barrett's estimate of the quotient is short by at most one.
        let reciprocal = u128::from(u64::MAX / prime);
        for (word, &element) in words.iter_mut().zip(elements) {
            let rest = element - ((u128::from(element) * reciprocal) >> 64) as u64 * prime;
            *word = rest.min(rest.wrapping_sub(prime));
        }
    }

    fn write_digits(&self, elements: &[u64], words: &mut [u64]) {
        for (place, row) in words.chunks_exact_mut(elements.len().max(1)).enumerate() {
            for (digit, element) in row.iter_mut().zip(elements) {
                *digit = element.unbounded_shr((place * DIGIT_BITS) as u32) % (1 << DIGIT_BITS);
            }
        }
    }

    fn read_words(&self, words: &[u64], elements: &mut [u64]) {
        elements.copy_from_slice(words);
    }

    fn read_digits(
        &self,
        digits: &[&mut [u64]],
        radices: &[u64],
        constant: &u64,
        elements: &mut [u64],
    ) {
        if let Some(vector) = &self.shared.vector {
            let factors = radices.iter().map(|&radix| vector.factor(radix));
            let terms: Vec<_> = digits.iter().map(|row| &**row).zip(factors).collect();
            elements.fill(0);
            return vector.combine(elements, None, &terms, *constant);
        }
        let wide = self.shared.wide.as_ref().expect("a prime is narrow or wide");
        wide.read_digits(digits, radices, *constant, elements);
    }
}
