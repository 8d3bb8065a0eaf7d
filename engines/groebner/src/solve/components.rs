//! Splitting off the components of positive dimension, after Gianni, Trager and Zacharias,
//! *Gröbner bases and primary decomposition of polynomial ideals*.

use slp_arith::Field;
use slp_run::{Result, progress};

use crate::Order;
use crate::family::{Family, Sparse};
use crate::job::Job;
use crate::linear::Scalars;
use crate::monomials::ONE;

impl<F: Field + Scalars> Job<'_, F> {
    /// The degree in each positive dimension, and the basis of the isolated points. Away from a
    /// hypersurface that holds no component, the ideal has this many generators.
    #[allow(clippy::type_complexity)]
    pub(super) fn positive_part(
        &mut self,
        mut basis: Family<F::Elem>,
        generators: usize,
    ) -> Result<(Vec<usize>, Family<F::Elem>)> {
        let mut degrees = Vec::new();
        while !basis.is_finite() {
            let bound = self.bound_variables(&basis)?;
            let dimension = basis.table.variables - bound.len();
            if degrees.is_empty() {
                self.context.report(progress::dimension(dimension))?;
            }
            degrees.resize(degrees.len().max(dimension + 1), 0);
            // By Krull's theorem no component is smaller.
            if bound.len() == generators {
                degrees[dimension] += self.degree(&basis, dimension)?;
                basis.members = vec![Sparse::from_iter([(ONE, self.field.one())])];
            } else {
                let top = self.dominant_part(&basis, &bound)?;
                degrees[dimension] += self.degree(&top, dimension)?;
                basis = self.saturated(&basis, &top)?;
            }
        }
        Ok((degrees, basis))
    }

    /// A smallest set of variables that meets every leading monomial. The others are independent.
    fn bound_variables(&self, basis: &Family<F::Elem>) -> Result<Vec<usize>> {
        let (table, all) = (&basis.table, 0..basis.table.variables);
        let support = |member: &Sparse<_>| {
            Vec::from_iter(all.clone().filter(|&k| table.exponent(member.lead(), k) > 0))
        };
        let supports = Vec::from_iter(basis.members.iter().map(support));
        // Each branch has chosen some variables and ruled out others.
        let (mut best, mut branches) = (Vec::from_iter(all), vec![(Vec::new(), Vec::new())]);
        while let Some((chosen, mut excluded)) = branches.pop() {
            if chosen.len() >= best.len() {
                continue;
            }
            self.spend(supports.len() * (20 + 4 * table.variables))?;
            let unmet =
                supports.iter().filter(|support| !support.iter().any(|k| chosen.contains(k)));
            let options = unmet.map(|support| {
                Vec::from_iter(support.iter().copied().filter(|k| !excluded.contains(k)))
            });
            let Some(options) = options.min_by_key(Vec::len) else {
                best = chosen;
                continue;
            };
            let first = branches.len();
            for variable in options {
                branches.insert(first, ([&chosen[..], &[variable]].concat(), excluded.clone()));
                excluded.push(variable);
            }
        }
        best.sort_unstable();
        Ok(best)
    }

    /// The components on which the other variables `u` are independent. They are what is left once
    /// the leading coefficients of a basis over `k(u)` are inverted.
    fn dominant_part(
        &mut self,
        basis: &Family<F::Elem>,
        bound: &[usize],
    ) -> Result<Family<F::Elem>> {
        let (variables, count) = (basis.table.variables, bound.len());
        let free = Vec::from_iter((0..variables).filter(|k| !bound.contains(k)));
        let permute = |exponents: &mut Vec<u32>| {
            *exponents = bound.iter().chain(&free).map(|&k| exponents[k]).collect()
        };
        let permuted = self.basis(basis.renamed(variables, Order::Grevlex, &permute)?)?;
        let Family { table, members } = self.converted(permuted, Order::Elimination(count))?;

        let (mut top, mut heads) = (basis.clone(), Vec::<Vec<u32>>::new());
        let mut coefficients = Family { table, members: Vec::new() };
        for member in members {
            let head = |monomial| {
                Vec::from_iter((0..count).map(|k| coefficients.table.exponent(monomial, k)))
            };
            let own = head(member.lead());
            if !heads.iter().any(|other| other.iter().zip(&own).all(|(a, b)| a <= b)) {
                coefficients
                    .members
                    .push(member.terms().take_while(|term| head(term.0) == own).collect());
                heads.push(own);
            }
        }
        let Family { table, mut members } =
            coefficients.renamed(variables, Order::Grevlex, &|exponents| {
                let powers = std::mem::replace(exponents, vec![0; variables]);
                free.iter().zip(&powers[count..]).for_each(|(&k, &power)| exponents[k] = power);
            })?;
        members.sort_by(|a, b| table.compare(a.lead(), b.lead()));
        members.dedup();
        for member in members.into_iter().filter(|member| member.lead() != ONE) {
            top = self.saturated(&top, &Family { table: table.clone(), members: vec![member] })?;
        }
        Ok(top)
    }
}
