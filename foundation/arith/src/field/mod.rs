//! Prime fields.

mod big;
mod choice;
mod limbs;
mod residue;
mod wide;
mod word;

use std::fmt::Debug;

use num_bigint::{BigInt, BigUint};
use rand::Rng;
use slp_core::Ring;

pub use big::BigField;
pub use choice::{BaseField, PrimeField};
pub use residue::BigResidue;
pub use word::WordField;

use crate::kernel::TILE;
use crate::transform::Transforms;

/// The length of the digits that [`Field::write_digits`] writes: below every transform prime.
pub(crate) const DIGIT_BITS: usize = 48;

/// A row of tiles, and a factor for each place of a tile.
type Scaled<'a, E> = (&'a [E], &'a [E]);

/// A prime field with fast operations on rows of elements. Clones are cheap.
pub trait Field:
    Ring<Elem: Debug + PartialEq + Send + Sync + 'static> + Clone + Debug + Send + Sync
{
    /// Up to this length of the shorter factor, the schoolbook product is the faster.
    const SCHOOLBOOK_LENGTH: usize;

    /// The number of elements.
    fn characteristic(&self) -> &BigUint;
    /// An upper bound on the binary logarithm of the characteristic.
    fn size_bits(&self) -> f64;
    /// Roughly the cycles of one multiplication in a row of elements.
    fn scalar_cost(&self) -> f64;
    /// The representative in `0..p`.
    fn natural(&self, a: &Self::Elem) -> BigUint;
    /// A uniformly random element.
    fn sample(&self, rng: &mut impl Rng) -> Self::Elem;
    /// The dot product, as far as the shorter row goes.
    fn dot_rows(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Self::Elem;
    /// Adds `factor * row` to `sum` for each term. No row is shorter than the sum.
    fn add_scaled<const N: usize>(
        &self,
        sum: &mut [Self::Elem],
        terms: [(&[Self::Elem], &Self::Elem); N],
    );

    /// The transform primes.
    fn transforms(&self) -> &Transforms<Self::Elem>;
    /// Writes words below `2^49` that are congruent to the elements modulo a transform prime.
    fn write_residues(&self, elements: &[Self::Elem], prime: u64, words: &mut [u64]);
    /// Writes the 48-bit digits of the representatives in `0..p`: a row of all the lowest digits,
    /// then a row of the next, as far as the words go.
    fn write_digits(&self, elements: &[Self::Elem], words: &mut [u64]);
    /// Reads elements from words in `0..p`.
    fn read_words(&self, words: &[u64], elements: &mut [Self::Elem]);
    /// Reads the elements `constant + Σ radices[j] * digits[j][..]`, from digits below `2^49`.
    fn read_digits(
        &self,
        digits: &[&mut [u64]],
        radices: &[Self::Elem],
        constant: &Self::Elem,
        elements: &mut [Self::Elem],
    );

    /// The memory that one element takes, with any digits on the heap.
    fn cell_bytes(&self) -> f64 {
        size_of::<Self::Elem>() as f64
    }

    /// `data = own * data + Σ factor * row`, for at most two rows with their factors. Rows are whole
    /// tiles of 16 elements, and factors are one tile: each place has its own.
    fn combine_across(
        &self,
        data: &mut [Self::Elem],
        own: &[Self::Elem],
        terms: &[Scaled<Self::Elem>],
    ) {
        combine_each(self, data, own, terms);
    }

    /// Multiplies each element by the one in its place of a row that is no shorter.
    fn multiply_rows(&self, data: &mut [Self::Elem], by: &[Self::Elem]) {
        let (tiles, rest) = data.as_chunks_mut::<TILE>();
        let mut factors = by.chunks(TILE);
        tiles
            .iter_mut()
            .zip(&mut factors)
            .for_each(|(tile, by)| self.combine_across(tile, by, &[]));
        combine_each(self, rest, factors.next().unwrap_or_default(), &[]);
    }

    /// So many uniformly random elements.
    fn samples(&self, count: usize, rng: &mut impl Rng) -> Vec<Self::Elem> {
        (0..count).map(|_| self.sample(rng)).collect()
    }

    /// The images of some integers.
    fn residues(&self, row: &[BigInt]) -> Vec<Self::Elem> {
        row.iter().map(|c| self.integer(c)).collect()
    }

    /// The representatives in `0..p` of some elements.
    fn naturals(&self, row: &[Self::Elem]) -> Vec<BigInt> {
        row.iter().map(|c| self.natural(c).into()).collect()
    }

    /// The representative of least size.
    fn centred(&self, a: &Self::Elem) -> BigInt {
        let (value, p) = (self.natural(a), self.characteristic());
        if &value << 1 > *p { -BigInt::from(p - value) } else { value.into() }
    }

    /// `1, f[0], f[0] f[1], …`, to as many terms as there are factors.
    fn running_products(&self, factors: impl IntoIterator<Item = Self::Elem>) -> Vec<Self::Elem> {
        let mut product = self.one();
        let advance = |factor| {
            let next = self.mul(&product, &factor);
            std::mem::replace(&mut product, next)
        };
        factors.into_iter().map(advance).collect()
    }

    /// The inverses of nonzero elements, for one inversion and three products each.
    fn inverses(&self, values: &[Self::Elem]) -> Option<Vec<Self::Elem>> {
        let mut product = self.one();
        let mut result = Vec::with_capacity(values.len());
        for value in values {
            result.push(product.clone());
            product = self.mul(&product, value);
        }
        let mut inverse = self.inverse(&product)?;
        for (prefix, value) in result.iter_mut().zip(values).rev() {
            *prefix = self.mul(prefix, &inverse);
            inverse = self.mul(&inverse, value);
        }
        Some(result)
    }
}

/// [`Field::combine_across`], one element at a time.
fn combine_each<R: Ring>(
    ring: &R,
    data: &mut [R::Elem],
    own: &[R::Elem],
    terms: &[Scaled<R::Elem>],
) {
    for (index, value) in data.iter_mut().enumerate() {
        let others = terms.iter().map(|(row, factors)| (&row[index], &factors[index % TILE]));
        *value = ring.dot([(&*value, &own[index % TILE])].into_iter().chain(others));
    }
}

#[cfg(test)]
mod tests;
