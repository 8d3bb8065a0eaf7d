//! Sparse polynomials, and lists of them in one ring.
//!
//! Unlike those of `slp_core::sparse`, their monomials are numbers in a table, which F4 needs to
//! multiply and compare them fast.

use slp_run::Result;

use crate::linear::Scalars;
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

    /// The nonzero entries of a row that has one for each of these monomials.
    pub fn nonzero(field: &impl Scalars<Elem = E>, monomials: &[Monomial], row: Vec<E>) -> Self {
        // With room for a leading term.
        let count = row.iter().filter(|c| !field.is_zero(c)).count() + 1;
        let mut terms = (Vec::with_capacity(count), Vec::with_capacity(count));
        terms.extend(monomials.iter().copied().zip(row).filter(|term| !field.is_zero(&term.1)));
        Self { monomials: terms.0, coefficients: terms.1 }
    }

    /// As the tail of this term.
    pub fn under(mut self, lead: Monomial, coefficient: E) -> Self {
        self.monomials.insert(0, lead);
        self.coefficients.insert(0, coefficient);
        self
    }

    pub fn bytes(&self, field: &impl Scalars) -> usize {
        64 + self.monomials.len() * (4 + field.element_bytes())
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
#[derive(Clone, Debug, PartialEq)]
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

    /// With a table of only the members' monomials, in the order in which they occur.
    pub fn compacted(mut self) -> Result<Self> {
        let mut table = Monomials::new(self.table.variables, self.table.order);
        let mut images = vec![None; self.table.len()];
        for monomial in self.members.iter_mut().flat_map(|member| &mut member.monomials) {
            *monomial = match &mut images[*monomial as usize] {
                Some(image) => *image,
                unknown => *unknown.insert(table.with_words(self.table.words(*monomial))?),
            };
        }
        Ok(Self { table, members: self.members })
    }

    /// The monomials, and the coefficients of each member.
    pub fn split(self) -> (Family<()>, Vec<Vec<E>>) {
        let parts = |Sparse { monomials, coefficients }: Sparse<E>| {
            (Sparse { coefficients: vec![(); monomials.len()], monomials }, coefficients)
        };
        let (members, rows) = self.members.into_iter().map(parts).unzip();
        (Family { table: self.table, members }, rows)
    }

    pub fn sort_by_leads(&mut self) {
        self.members.sort_by(|a, b| self.table.compare(a.lead(), b.lead()));
    }
}
