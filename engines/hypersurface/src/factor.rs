//! A factor, in its normal form.

use std::cmp::Ordering;

use slp_arith::{BaseField, Field, cleared};
use slp_core::sparse::{Monomial, Sparse};
use slp_core::{BigInt, BigRational, Ring};
use slp_factor::primitive;

/// A factor, or a set of conjugate factors.
#[derive(Clone, Debug, PartialEq)]
pub struct Factor<E = BigRational> {
    /// An irreducible polynomial in `T`, constant term first, with one zero for each conjugate.
    pub minimal: Vec<E>,
    /// If there are several conjugates, each monomial ends in an exponent of `T`, and the leading
    /// coefficient is 1.
    pub polynomial: Sparse<E>,
    /// How often each conjugate divides.
    pub multiplicity: usize,
}

impl<E: Clone> Factor<E> {
    /// A factor with coefficients in the base field.
    pub(crate) fn alone(
        ring: &impl Ring<Elem = E>,
        polynomial: Sparse<E>,
        multiplicity: usize,
    ) -> Self {
        Self { minimal: vec![ring.zero(), ring.one()], polynomial, multiplicity }
    }

    /// The degree of each conjugate in its variables, of which there are so many.
    pub fn degree(&self, variables: usize) -> usize {
        self.polynomial.terms[0].1[..variables].iter().sum::<u32>() as usize
    }
}

/// By degree, then with earlier variables first, then by coefficients.
pub(crate) fn compare(a: &Factor, b: &Factor) -> Ordering {
    let [a, b] = [&a.polynomial, &b.polynomial];
    let [a_terms, b_terms] = [a, b].map(|f| f.terms.iter().map(|(c, m)| (m.key(), c.numer())));
    a.degree().cmp(&b.degree()).then_with(|| a_terms.cmp(b_terms))
}

/// Primitive with a positive leading coefficient over the rationals, and else monic.
pub(crate) fn normalized(field: &BaseField, f: &Sparse) -> Sparse {
    if field.prime().is_some() {
        return f.monic(field).expect("it is not zero");
    }
    let integers = primitive(cleared(f.coefficients().rev()));
    f.with_coefficients(integers.into_iter().rev().map(Into::into))
}

/// How the base field writes an element of its fast arithmetic.
pub(crate) fn fraction<F: Field>(field: &F, c: &F::Elem) -> BigRational {
    BigInt::from(field.natural(c)).into()
}
