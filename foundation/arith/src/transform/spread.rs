//! The way from field elements to their residues modulo the transform primes.

use super::basis::Basis;
use super::buffer::Buffer;
use crate::field::Field;

/// Conversions take so many columns at a time, which keeps a dozen rows in the first-level cache.
pub(super) const BLOCK: usize = 256;

/// Elements that are ready to be reduced modulo each prime of a basis.
pub(super) struct Operand<'a, E> {
    pub(super) cells: &'a [E],
    /// Elements beyond a word are cut into digits once, and these are combined on vectors for each
    /// prime. The digits are ordered by block, then by place.
    digits: Option<Buffer>,
}

impl<E> Basis<E> {
    pub(super) fn operand<'a, F: Field<Elem = E>>(
        &self,
        field: &F,
        cells: &'a [E],
    ) -> Operand<'a, E> {
        let digits = self.place_values.first().map(|values| {
            let places = values.len();
            let mut digits = Buffer::new(places * cells.len().next_multiple_of(BLOCK));
            for (block, words) in cells.chunks(BLOCK).zip(digits.chunks_exact_mut(places * BLOCK)) {
                field.write_digits(block, &mut words[..places * block.len()]);
            }
            digits
        });
        Operand { cells, digits }
    }

    /// Starts a row with words below `2^49` that are congruent to the cells modulo one prime.
    pub(super) fn spread<F: Field<Elem = E>>(
        &self,
        field: &F,
        operand: &Operand<E>,
        prime: usize,
        row: &mut [u64],
    ) {
        let modulus = &self.primes[prime].modulus;
        let Some(digits) = &operand.digits else {
            return field.write_residues(operand.cells, modulus.value(), row);
        };
        let values = &self.place_values[prime];
        let blocks = digits.chunks_exact(values.len() * BLOCK);
        let mut terms = Vec::with_capacity(values.len());
        for (words, digits) in row[..operand.cells.len()].chunks_mut(BLOCK).zip(blocks) {
            terms.clear();
            terms.extend(digits.chunks_exact(words.len()).zip(values.iter().copied()));
            words.copy_from_slice(terms[0].0);
            modulus.combine(words, None, &terms[1..], 0);
        }
    }
}
