//! The way back from residues to field elements or p-adic digits.

use super::basis::Basis;
use super::spread::BLOCK;
use crate::field::Field;

impl<E> Basis<E> {
    /// The field elements with these residues, which are overwritten.
    pub(super) fn collect<F: Field<Elem = E>>(
        &self,
        field: &F,
        rows: &mut [&mut [u64]],
        out: &mut [E],
    ) {
        if self.has_own_prime {
            return field.read_words(rows[0], out);
        }
        // Words have few rows, which fit in the cache at a greater length.
        let size = if self.place_values.is_empty() { 4 * BLOCK } else { BLOCK };
        for (out, start) in out.chunks_mut(size).zip((0..).step_by(size)) {
            let mut block =
                Vec::from_iter(rows.iter_mut().map(|row| &mut row[start..][..out.len()]));
            self.garner.convert(&self.primes, &mut block);
            field.read_digits(&block, &self.radices, &self.correction, out);
        }
    }

    /// Adds the carries to the integers with these residues, splits off their lowest digits in
    /// base `p` into the first row, and keeps the rest as the new carries, which are residues too.
    pub(super) fn split_digits<F: Field<Elem = E>>(
        &self,
        field: &F,
        rows: &mut [&mut [u64]],
        carries: &mut [&mut [u64]],
    ) {
        let (own, others) = (&self.primes[0].modulus, &self.primes[1..]);
        let (digits, rows) = rows.split_first_mut().expect("the own prime is first");
        own.combine(digits, None, &[(carries[0], own.factor(1))], 0);
        for (index, (row, prime)) in rows.iter_mut().zip(others).enumerate() {
            let modulus = &prime.modulus;
            let plus = modulus.factor(self.reciprocals[index]);
            let minus = modulus.factor(modulus.word.neg(self.reciprocals[index]));
            modulus.combine(row, Some(plus), &[(carries[index + 1], plus), (digits, minus)], 0);
            carries[index + 1].copy_from_slice(row);
        }
        self.garner.convert(others, rows);
        let word = |element: &E| {
            let mut word = [0];
            field.write_residues(std::slice::from_ref(element), own.value(), &mut word);
            word[0]
        };
        let radices = self.radices[1..].iter().map(|radix| own.factor(word(radix)));
        let terms: Vec<_> = rows[1..].iter().map(|row| &**row).zip(radices).collect();
        carries[0].copy_from_slice(rows[0]);
        own.combine(carries[0], Some(own.factor(1)), &terms, word(&self.correction));
    }
}
