//! Sums, products and exact quotients.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::monomial::{Exponents, Monomial};
use super::polynomial::Sparse;
use crate::Ring;

/// A polynomial under construction: the nonzero coefficient of each monomial.
#[derive(Clone, Debug)]
pub struct Sum<C, M = Exponents> {
    /// The terms, in no monomial order.
    pub terms: BTreeMap<M, C>,
}

impl<C, M> Default for Sum<C, M> {
    fn default() -> Self {
        Self { terms: BTreeMap::new() }
    }
}

impl<C, M: Monomial> Sum<C, M> {
    /// The sum of any terms.
    pub fn of(ring: &impl Ring<Elem = C>, terms: impl IntoIterator<Item = (C, M)>) -> Self {
        let mut sum = Self::default();
        for (coefficient, monomial) in terms {
            sum.add(ring, coefficient, monomial);
        }
        sum
    }

    /// Adds a term.
    pub fn add(&mut self, ring: &impl Ring<Elem = C>, coefficient: C, monomial: M) {
        match self.terms.entry(monomial) {
            Entry::Vacant(_) if ring.is_zero(&coefficient) => {}
            Entry::Vacant(entry) => {
                entry.insert(coefficient);
            }
            Entry::Occupied(mut entry) => {
                entry.insert(ring.add(entry.get(), &coefficient));
                if ring.is_zero(entry.get()) {
                    entry.remove();
                }
            }
        }
    }

    /// Adds the product of a term and another sum, unless an exponent overflows.
    #[must_use]
    pub fn add_multiple(
        &mut self,
        ring: &impl Ring<Elem = C>,
        factor: &C,
        shift: &M,
        other: &Self,
    ) -> Option<()> {
        for (monomial, coefficient) in &other.terms {
            self.add(ring, ring.mul(factor, coefficient), shift.times(monomial)?);
        }
        Some(())
    }

    /// The finished polynomial.
    pub fn finish(self) -> Sparse<C, M> {
        Sparse::sorted(self.terms.into_iter().map(|(monomial, c)| (c, monomial)).collect())
    }
}

impl<C: Clone> Sparse<C> {
    /// The product, in grevlex order. Its exponents must fit 32 bits.
    pub fn product(&self, ring: &impl Ring<Elem = C>, other: &Self) -> Self {
        let other = Sum::of(ring, other.terms.iter().cloned());
        let mut product = Sum::default();
        for (coefficient, monomial) in &self.terms {
            product.add_multiple(ring, coefficient, monomial, &other).expect("the exponents fit");
        }
        product.finish()
    }

    /// The quotient over a field, in grevlex order, if it is a polynomial.
    pub fn exact_quotient(&self, ring: &impl Ring<Elem = C>, divisor: &Self) -> Option<Self> {
        // The maps are in lexicographic order, which is a monomial order too.
        let mut rest = Sum::of(ring, self.terms.iter().cloned());
        let mut tail = Sum::of(ring, divisor.terms.iter().cloned());
        let (top, leading) = tail.terms.pop_last()?;
        let unit = ring.inverse(&leading)?;
        let degree = self.degree().saturating_sub(divisor.degree());
        let mut quotient = Vec::new();
        while let Some((mut shift, coefficient)) = rest.terms.pop_last() {
            for (exponent, &removed) in shift.iter_mut().zip(&top) {
                *exponent = exponent.checked_sub(removed)?;
            }
            if shift.degree() > degree {
                return None;
            }
            let factor = ring.mul(&coefficient, &unit);
            rest.add_multiple(ring, &ring.neg(&factor), &shift, &tail)?;
            quotient.push((factor, shift));
        }
        Some(Self::sorted(quotient))
    }
}
