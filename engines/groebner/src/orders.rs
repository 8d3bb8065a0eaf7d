//! From a grevlex basis to the basis in another order.

use slp_run::Result;

use crate::family::{Family, Sparse};
use crate::job::Job;
use crate::linear::{Scalars, Span};
use crate::monomials::{Monomial, ONE, Order};
use crate::quotient::Quotient;

impl<S: Scalars> Job<'_, S> {
    /// The reduced basis in `order`, from the reduced grevlex basis.
    pub fn converted(&mut self, basis: Family<S::Elem>, order: Order) -> Result<Family<S::Elem>> {
        if order == Order::Grevlex {
            return Ok(basis);
        }
        let mut resorted = basis.renamed(basis.table.variables, order, &|_| ())?;
        let has_same_lead = |(a, b): (&Sparse<_>, &Sparse<_>)| {
            basis.table.words(a.lead()) == resorted.table.words(b.lead())
        };
        if basis.members.iter().zip(&resorted.members).all(has_same_lead) {
            resorted.sort_by_leads();
            Ok(resorted)
        } else if basis.is_finite() {
            self.by_relations(Quotient::new(self, basis)?, order)
        } else {
            self.by_homogenising(&resorted)
        }
    }

    /// The reduced basis in the family's own order, of which it need not be a basis. Made
    /// homogeneous, it is completed degree by degree, and no tail can run away.
    pub fn by_homogenising(&mut self, family: &Family<S::Elem>) -> Result<Family<S::Elem>> {
        let (table, variables) = (&family.table, family.table.variables);
        let mut homogeneous = Family::new(variables + 1, table.order);
        for member in &family.members {
            let degree = member.monomials.iter().map(|&m| table.degree(m)).max().unwrap_or(0);
            let padded = member.terms().map(|(monomial, c)| {
                let mut exponents = table.exponents(monomial);
                exponents.push(degree - table.degree(monomial));
                Ok((homogeneous.table.with_exponents(&exponents)?, c))
            });
            homogeneous.members.push(padded.collect::<Result<_>>()?);
        }
        let basis = self.basis(homogeneous)?;
        self.reduced(
            basis.renamed(variables, table.order, &|exponents| exponents.truncate(variables))?,
        )
    }

    /// Faugère, Gianni, Lazard and Mora, *Efficient computation of zero-dimensional Gröbner bases
    /// by change of ordering*.
    fn by_relations(
        &self,
        mut quotient: Quotient<S::Elem>,
        order: Order,
    ) -> Result<Family<S::Elem>> {
        let (field, variables) = (self.field, quotient.basis.table.variables);
        let mut span = Span::new(self, quotient.dimension())?;
        let mut operators = Vec::new();
        for index in 0..variables {
            let variable = quotient.variable(field, index);
            operators.push(quotient.operator(self, &variable)?);
        }
        let Family { mut table, mut members } = Family::<S::Elem>::new(variables, order);
        let mut staircase: Vec<(Monomial, Vec<S::Elem>)> = Vec::new();
        // From the largest down, each with the step of the staircase and the variable that give it.
        let mut border = vec![(ONE, None::<(usize, usize)>)];
        while let Some((monomial, factors)) = border.pop() {
            if members.iter().any(|member| table.divides(member.lead(), monomial)) {
                continue;
            }
            let vector = match factors {
                Some((step, variable)) => operators[variable].apply(self, &staircase[step].1)?,
                None => quotient.unit(field, 0),
            };
            if let Some(relation) = span.insert(self, &vector)? {
                let tail = staircase.iter().map(|step| step.0).zip(relation).rev();
                let terms = [(monomial, field.one())].into_iter().chain(tail);
                members.push(terms.filter(|term| !field.is_zero(&term.1)).collect());
                continue;
            }
            for index in 0..variables {
                let variable = table.variable(index);
                let next = table.product(monomial, variable)?;
                if let Err(at) = border.binary_search_by(|entry| table.compare(next, entry.0)) {
                    border.insert(at, (next, Some((staircase.len(), index))));
                }
            }
            staircase.push((monomial, vector));
        }
        Ok(Family { table, members })
    }
}
