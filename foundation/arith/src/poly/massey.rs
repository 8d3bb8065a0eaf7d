//! The shortest linear recurrence of a sequence, by Berlekamp and Massey's algorithm.

use super::Poly;
use crate::field::Field;

/// Follows a sequence term by term.
#[derive(Debug)]
pub struct Massey<'a, F: Field> {
    field: &'a F,
    terms: Poly<F>,
    polynomial: Poly<F>,
    /// The polynomial before the order last grew, the inverse of its error, and the term it missed.
    previous: Option<(Poly<F>, F::Elem, usize)>,
}

impl<'a, F: Field> Massey<'a, F> {
    /// For the empty sequence.
    pub fn new(field: &'a F) -> Self {
        Self { field, terms: Vec::new(), polynomial: vec![field.one()], previous: None }
    }

    /// The monic polynomial of the shortest recurrence of a whole sequence.
    pub fn of(field: &'a F, terms: &[F::Elem]) -> Poly<F> {
        let mut recurrence = Self::new(field);
        terms.iter().for_each(|term| recurrence.push(term.clone()));
        recurrence.polynomial
    }

    /// The monic `m` of least degree with `Σ m[j] s[k + j] = 0` throughout the terms so far.
    pub fn polynomial(&self) -> &[F::Elem] {
        &self.polynomial
    }

    /// Takes in the next term.
    #[inline(never)]
    pub fn push(&mut self, term: F::Elem) {
        let (field, index, order) = (self.field, self.terms.len(), self.polynomial.len() - 1);
        self.terms.push(term);
        let error = field.dot_rows(&self.polynomial, &self.terms[index - order..]);
        let Some(unit) = field.inverse(&error) else { return };
        let grown = order.max(index + 1 - order);
        let mut next = vec![field.zero(); grown - order];
        next.extend_from_slice(&self.polynomial);
        if let Some((earlier, their_unit, missed)) = &self.previous {
            let end = next.len() - (index - missed);
            let factor = field.neg(&field.mul(&error, their_unit));
            field.add_scaled(&mut next[end - earlier.len()..end], [(earlier, &factor)]);
        }
        let replaced = std::mem::replace(&mut self.polynomial, next);
        if grown > order {
            self.previous = Some((replaced, unit, index));
        }
    }
}
