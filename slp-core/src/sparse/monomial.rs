//! The two ways to write a monomial.

use std::cmp::Reverse;

use crate::Ring;

/// One exponent for each variable. Their order is grevlex.
pub type Exponents = Vec<u32>;

/// Only the variables that occur, in rising order, each with its exponent. Their order is graded
/// lexicographic. This suits circuits with very many inputs.
pub type Powers = Vec<(usize, u64)>;

/// A product of powers of variables. Its own `Ord` serves only to find it in a map.
pub trait Monomial: Clone + Ord {
    /// See [`Monomial::key`].
    type Key: Ord;

    /// Sorts the larger monomial first.
    fn key(&self) -> Self::Key;
    /// The variables that occur, each with its exponent.
    fn powers(&self) -> impl Iterator<Item = (usize, u64)>;
    /// The product, unless an exponent overflows.
    fn times(&self, other: &Self) -> Option<Self>;

    /// The total degree. It saturates.
    fn degree(&self) -> usize {
        let degree = self.powers().map(|power| power.1).fold(0, u64::saturating_add);
        usize::try_from(degree).unwrap_or(usize::MAX)
    }

    /// Its value at a point. A builder records it.
    fn eval<R: Ring>(&self, ring: &R, point: &[R::Elem]) -> R::Elem {
        let mut product = ring.one();
        for (variable, exponent) in self.powers() {
            product = ring.mul(&product, &ring.pow(&point[variable], exponent));
        }
        product
    }
}

impl Monomial for Exponents {
    type Key = (Reverse<usize>, Vec<u32>);

    fn key(&self) -> Self::Key {
        (Reverse(self.degree()), self.iter().rev().copied().collect())
    }

    fn powers(&self) -> impl Iterator<Item = (usize, u64)> {
        self.iter().map(|&exponent| u64::from(exponent)).enumerate().filter(|power| power.1 > 0)
    }

    fn times(&self, other: &Self) -> Option<Self> {
        let mut product = self.clone();
        for (sum, &exponent) in product.iter_mut().zip(other) {
            *sum = sum.checked_add(exponent)?;
        }
        Some(product)
    }
}

impl Monomial for Powers {
    type Key = (Reverse<u128>, Vec<(usize, Reverse<u64>)>);

    fn key(&self) -> Self::Key {
        let degree = self.iter().map(|power| u128::from(power.1)).sum();
        let powers = self.iter().map(|&(variable, exponent)| (variable, Reverse(exponent)));
        (Reverse(degree), powers.collect())
    }

    fn powers(&self) -> impl Iterator<Item = (usize, u64)> {
        self.iter().copied()
    }

    fn times(&self, other: &Self) -> Option<Self> {
        let mut product = self.clone();
        for &(variable, exponent) in other {
            match product.binary_search_by_key(&variable, |power| power.0) {
                Ok(at) => product[at].1 = product[at].1.checked_add(exponent)?,
                Err(at) => product.insert(at, (variable, exponent)),
            }
        }
        Some(product)
    }
}
