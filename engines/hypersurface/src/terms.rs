//! Polynomials as lists of terms.

use std::cmp::{Ordering, Reverse};
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use slp_arith::{BaseField, Field, Poly};
use slp_core::{BigInt, BigRational, Ring};
use slp_factor::{cleared, primitive};

/// Nonzero coefficients with their exponents, from the largest monomial in grevlex order down.
pub type Terms<E> = Vec<(E, Vec<u32>)>;

/// Sorts the larger monomial first, and adds when monomials are multiplied.
type Key = (Reverse<u32>, Vec<u32>);

fn key(monomial: &[u32]) -> Key {
    (Reverse(monomial.iter().sum()), monomial.iter().rev().copied().collect())
}

pub(crate) fn sorted<E>(mut terms: Terms<E>) -> Terms<E> {
    terms.sort_by_cached_key(|term| key(&term.1));
    terms
}

/// The total degree of a nonzero polynomial.
pub(crate) fn degree<E>(f: &Terms<E>) -> usize {
    f[0].1.iter().sum::<u32>() as usize
}

/// By degree, then with earlier variables first, then by coefficients.
pub(crate) fn compare(a: &Terms<BigRational>, b: &Terms<BigRational>) -> Ordering {
    fn keys(f: &Terms<BigRational>) -> impl Iterator<Item = (Key, &BigInt)> {
        f.iter().map(|(c, monomial)| (key(monomial), c.numer()))
    }
    degree(a).cmp(&degree(b)).then_with(|| keys(a).cmp(keys(b)))
}

/// Of a polynomial in one variable, from the constant term.
pub(crate) fn coefficients<R: Ring>(ring: &R, f: &[(R::Elem, Vec<u32>)]) -> Vec<R::Elem> {
    let mut row = vec![ring.zero(); f[0].1[0] as usize + 1];
    f.iter().for_each(|(c, monomial)| row[monomial[0] as usize] = c.clone());
    row
}

pub(crate) fn from_coefficients<R: Ring>(ring: &R, row: Vec<R::Elem>) -> Terms<R::Elem> {
    let terms = row.into_iter().enumerate().rev().filter(|term| !ring.is_zero(&term.1));
    terms.map(|(power, c)| (c, vec![power as u32])).collect()
}

pub(crate) fn monic<R: Ring>(ring: &R, f: Terms<R::Elem>) -> Terms<R::Elem> {
    let unit = ring.inverse(&f[0].0).expect("coefficients are not zero");
    f.into_iter().map(|(c, monomial)| (ring.mul(&c, &unit), monomial)).collect()
}

/// Primitive with a positive leading coefficient over the rationals, and else monic.
pub(crate) fn normalized(field: &BaseField, f: Terms<BigRational>) -> Terms<BigRational> {
    if field.prime().is_some() {
        return monic(field, f);
    }
    let integers = primitive(cleared(f.iter().rev().map(|term| &term.0)));
    integers.into_iter().rev().map(Into::into).zip(f.into_iter().map(|term| term.1)).collect()
}

/// The image in a prime field, unless a term is lost.
pub(crate) fn image<F: Field>(field: &F, f: &Terms<BigRational>) -> Option<Terms<F::Elem>> {
    let term = |(c, monomial): &(_, Vec<u32>)| {
        Some((field.rational(c).filter(|c| !field.is_zero(c))?, monomial.clone()))
    };
    f.iter().map(term).collect()
}

pub(crate) fn naturals<F: Field>(field: &F, row: &[F::Elem]) -> Vec<BigRational> {
    row.iter().map(|c| BigInt::from(field.natural(c)).into()).collect()
}

/// The values of monomials at one point.
pub(crate) struct Powers<'a, F: Field>(&'a F, Vec<Poly<F>>);

impl<'a, F: Field> Powers<'a, F> {
    pub fn new(field: &'a F, point: &[F::Elem], degree: usize) -> Self {
        let powers = |x: &F::Elem| {
            let powers =
                std::iter::successors(Some(field.one()), |power| Some(field.mul(power, x)));
            powers.take(degree + 1).collect()
        };
        Self(field, point.iter().map(powers).collect())
    }

    /// `c` times the monomial. Exponents beyond the point's coordinates are ignored.
    pub fn term(&self, c: &F::Elem, monomial: &[u32]) -> F::Elem {
        let powers = self.1.iter().zip(monomial).filter(|power| *power.1 > 0);
        powers.fold(c.clone(), |value, (powers, &e)| self.0.mul(&value, &powers[e as usize]))
    }
}

/// A polynomial under construction, largest monomial first.
struct Sum<E>(BTreeMap<Key, E>);

impl<E: Clone> Sum<E> {
    fn add_multiple(&mut self, ring: &impl Ring<Elem = E>, f: &[(E, Vec<u32>)], c: &E, by: &[u32]) {
        for (x, monomial) in f {
            let monomial = Vec::from_iter(monomial.iter().zip(by).rev().map(|(a, b)| a + b));
            match self.0.entry((Reverse(monomial.iter().sum()), monomial)) {
                Entry::Vacant(entry) => drop(entry.insert(ring.mul(x, c))),
                Entry::Occupied(mut entry) => {
                    entry.insert(ring.add(entry.get(), &ring.mul(x, c)));
                }
            }
        }
    }

    fn pop(&mut self, ring: &impl Ring<Elem = E>) -> Option<(E, Vec<u32>)> {
        let mut terms = std::iter::from_fn(|| self.0.pop_first());
        let ((_, mut monomial), c) = terms.find(|term| !ring.is_zero(&term.1))?;
        monomial.reverse();
        Some((c, monomial))
    }
}

/// `a b`.
pub(crate) fn product<R: Ring>(ring: &R, a: &Terms<R::Elem>, b: &Terms<R::Elem>) -> Terms<R::Elem> {
    let mut sum = Sum(BTreeMap::new());
    b.iter().for_each(|(c, monomial)| sum.add_multiple(ring, a, c, monomial));
    std::iter::from_fn(|| sum.pop(ring)).collect()
}

/// `a / b` over a field, if that is a polynomial.
pub fn exact_quotient<R: Ring>(
    ring: &R,
    a: &Terms<R::Elem>,
    b: &Terms<R::Elem>,
) -> Option<Terms<R::Elem>> {
    let ((leading, top), lower) = b.split_first()?;
    let (unit, mut quotient) = (ring.inverse(leading)?, Vec::new());
    let mut rest = Sum(a.iter().map(|(c, monomial)| (key(monomial), c.clone())).collect());
    while let Some((c, monomial)) = rest.pop(ring) {
        let shift: Option<Vec<_>> =
            monomial.iter().zip(top).map(|(a, &b)| a.checked_sub(b)).collect();
        let (c, shift) = (ring.mul(&c, &unit), shift?);
        rest.add_multiple(ring, lower, &ring.neg(&c), &shift);
        quotient.push((c, shift));
    }
    Some(quotient)
}
