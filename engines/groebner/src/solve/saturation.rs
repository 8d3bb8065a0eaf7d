//! Removing from an ideal the components inside a variety, by eliminating one more variable.

use slp_arith::Field;
use slp_run::Result;

use crate::Order;
use crate::expansion::Terms;
use crate::family::{Family, Sparse};
use crate::job::Job;
use crate::linear::Scalars;
use crate::monomials::{Monomials, ONE};

/// Random combinations miss a given component with odds below two to the minus this.
const SAFETY_BITS: f64 = 48.0;

/// The members, times this power of a new first variable.
fn lifted<E: Clone>(
    family: &Family<E>,
    table: &mut Monomials,
    power: u32,
) -> Result<Vec<Sparse<E>>> {
    family.written_in(table, &|exponents| exponents.insert(0, power))
}

impl<F: Field + Scalars> Job<'_, F> {
    /// The reduced basis of `I : J^∞`, from that of `I` and generators of `J`, all in grevlex order.
    pub(super) fn saturated(
        &mut self,
        basis: &Family<F::Elem>,
        by: &Family<F::Elem>,
    ) -> Result<Family<F::Elem>> {
        let (field, variables) = (self.field, basis.table.variables);
        let enough = (SAFETY_BITS / field.size_bits()).ceil() as usize;
        let mut by = by.clone();
        if by.members.len() > enough {
            by.members = (0..enough).map(|_| self.random_combination(&by)).collect();
        }
        let mut wider = Family::new(variables + 1, Order::Grevlex);
        wider.members = lifted(basis, &mut wider.table, 0)?;
        let mut result = Family::new(variables, Order::Grevlex);
        result.members.push(Sparse::from_iter([(ONE, field.one())]));
        for product in lifted(&by, &mut wider.table, 1)? {
            let inverse = product.terms().chain([(ONE, field.small(-1))]).collect();
            let localised = self.extended(wider.clone(), vec![inverse])?;
            let part = self.without_first(localised)?;
            result = self.intersection(result, part)?;
        }
        Ok(result)
    }

    fn random_combination(&mut self, family: &Family<F::Elem>) -> Sparse<F::Elem> {
        let (field, mut sum) = (self.field, Terms::default());
        for member in &family.members {
            let factor = field.sample(&mut self.context.rng);
            if !field.is_zero(&factor) {
                member.terms().for_each(|(monomial, c)| {
                    self.accumulate(&mut sum, monomial, field.mul(&c, &factor))
                });
            }
        }
        Sparse::sorted(&family.table, sum.into_iter().collect())
    }

    /// Eliminates `z` from `z A + (z - 1) B`.
    fn intersection(&mut self, a: Family<F::Elem>, b: Family<F::Elem>) -> Result<Family<F::Elem>> {
        if a.is_unit() {
            return Ok(b);
        }
        if b.is_unit() || b.written_in(&mut a.table.clone(), &|_| ())? == a.members {
            return Ok(a);
        }
        let mut table = Monomials::new(a.table.variables + 1, Order::Grevlex);
        let mut members = lifted(&a, &mut table, 1)?;
        for (high, low) in lifted(&b, &mut table, 1)?.iter().zip(lifted(&b, &mut table, 0)?) {
            let terms =
                high.terms().chain(low.terms().map(|(monomial, c)| (monomial, self.field.neg(&c))));
            members.push(Sparse::sorted(&table, terms.collect()));
        }
        let basis = self.basis(Family { table, members })?;
        self.without_first(basis)
    }

    fn without_first(&mut self, basis: Family<F::Elem>) -> Result<Family<F::Elem>> {
        let mut basis = self.converted(basis, Order::Elimination(1))?;
        basis.members.retain(|member| basis.table.exponent(member.lead(), 0) == 0);
        basis.renamed(basis.table.variables - 1, Order::Grevlex, &|exponents| {
            drop(exponents.drain(..1))
        })
    }
}
