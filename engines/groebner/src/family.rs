//! Sparse polynomials, and lists of them in one ring.
//!
//! Unlike those of `slp_core::sparse`, their monomials are numbers in a table, which F4 needs to
//! multiply and compare them fast.

use slp_run::Result;

use crate::monomials::{Monomial, Monomials, ONE, Order};

/// Nonzero terms, from the largest monomial down.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sparse<E> {
    pub monomials: Vec<Monomial>,
    pub coefficients: Vec<E>,
}

impl<E> FromIterator<(Monomial, E)> for Sparse<E> {
    fn from_iter<I: IntoIterator<Item = (Monomial, E)>>(terms: I) -> Self {
        let (monomials, coefficients) = terms.into_iter().unzip();
        Self { monomials, coefficients }
    }
}

impl<E: Clone> Sparse<E> {
    /// From nonzero terms with distinct monomials, in any order.
    pub fn sorted(table: &Monomials, mut terms: Vec<(Monomial, E)>) -> Self {
        terms.sort_by(|a, b| table.compare(b.0, a.0));
        terms.into_iter().collect()
    }

    pub fn lead(&self) -> Monomial {
        self.monomials[0]
    }

    pub fn is_zero(&self) -> bool {
        self.monomials.is_empty()
    }

    pub fn terms(&self) -> impl Iterator<Item = (Monomial, E)> {
        self.monomials.iter().copied().zip(self.coefficients.iter().cloned())
    }
}

/// Polynomials with the table of their monomials.
#[derive(Clone, Debug)]
pub(crate) struct Family<E> {
    pub table: Monomials,
    pub members: Vec<Sparse<E>>,
}

impl<E: Clone> Family<E> {
    pub fn new(variables: usize, order: Order) -> Self {
        Self { table: Monomials::new(variables, order), members: Vec::new() }
    }

    /// Whether a reduced basis is that of the whole ring.
    pub fn is_unit(&self) -> bool {
        self.members.first().is_some_and(|first| first.lead() == ONE)
    }

    /// The members, written in another table. `rename` rewrites exponents, and must keep the
    /// monomials of each member apart.
    pub fn written_in(
        &self,
        table: &mut Monomials,
        rename: &dyn Fn(&mut Vec<u32>),
    ) -> Result<Vec<Sparse<E>>> {
        let mut images = vec![None; self.table.len()];
        let mut members = Vec::new();
        for member in &self.members {
            let mut terms = Vec::from_iter(member.terms());
            for (monomial, _) in &mut terms {
                let image = &mut images[*monomial as usize];
                if image.is_none() {
                    let mut exponents = self.table.exponents(*monomial);
                    rename(&mut exponents);
                    *image = Some(table.with_exponents(&exponents)?);
                }
                *monomial = image.unwrap_or(ONE);
            }
            members.push(Sparse::sorted(table, terms));
        }
        Ok(members)
    }

    /// The members in another ring; see [`Family::written_in`].
    pub fn renamed(
        &self,
        variables: usize,
        order: Order,
        rename: &dyn Fn(&mut Vec<u32>),
    ) -> Result<Self> {
        let mut table = Monomials::new(variables, order);
        Ok(Self { members: self.written_in(&mut table, rename)?, table })
    }

    pub fn sort_by_leads(&mut self) {
        self.members.sort_by(|a, b| self.table.compare(a.lead(), b.lead()));
    }
}
