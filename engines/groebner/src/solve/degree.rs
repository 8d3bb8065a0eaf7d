//! The degree of a variety of one dimension, without multiplicity: its points on a random slice.

use slp_arith::{Field, Poly, Polynomials};
use slp_run::Result;

use crate::Order;
use crate::family::{Family, Sparse};
use crate::job::Job;
use crate::linear::Scalars;
use crate::monomials::ONE;

/// Slices are drawn until the odds that all are special are below two to the minus this.
const SAFETY_BITS: f64 = 40.0;
/// Each slice comes from a field large enough to give this many of those bits.
const BITS_PER_SLICE: f64 = 5.0;

impl<F: Field + Scalars> Job<'_, F> {
    /// No finite slice has too many points, so the largest count is kept. The slices that have too
    /// few lie on a hypersurface of degree below `2 dimension degree^2`.
    pub(super) fn degree(&mut self, basis: &Family<F::Elem>, dimension: usize) -> Result<usize> {
        // A cylinder has the degree of its base.
        let table = &basis.table;
        let occurs = |&k: &usize| {
            basis.members.iter().flat_map(|f| &f.monomials).any(|&m| table.exponent(m, k) > 0)
        };
        let used = Vec::from_iter((0..table.variables).filter(occurs));
        let dimension = dimension - (table.variables - used.len());
        let base = basis.renamed(used.len(), Order::Grevlex, &|exponents| {
            *exponents = used.iter().map(|&k| exponents[k]).collect()
        })?;
        if dimension == 0 {
            return Ok(self.points(base)?.iter().map(|part| part.0.degree()).sum());
        }
        let (mut degree, mut length, mut safety) = (0, 4, 0.0);
        while safety < SAFETY_BITS {
            let risk = |length: usize| (2.0 * dimension as f64 * (length as f64).powi(2)).log2();
            let extension =
                ((risk(length) + BITS_PER_SLICE) / self.field.size_bits()).ceil() as usize;
            let slice = self.slice(&base, dimension, extension)?;
            if !slice.is_finite() || slice.is_unit() {
                continue;
            }
            // Each point comes with its conjugates.
            let points = self.points(slice)?;
            degree =
                degree.max(points.iter().map(|part| part.0.degree()).sum::<usize>() / extension);
            length = length
                .max(points.iter().map(|part| part.0.degree() * part.1).sum::<usize>() / extension);
            safety += (extension as f64 * self.field.size_bits() - risk(length)).max(0.0);
        }
        Ok(degree)
    }

    /// The basis of a random slice over an extension of the field. The powers `a, a^2, …` of the
    /// extension's generator are further variables, so that every new equation is a quadric.
    fn slice(
        &mut self,
        basis: &Family<F::Elem>,
        dimension: usize,
        extension: usize,
    ) -> Result<Family<F::Elem>> {
        let (field, variables) = (self.field, basis.table.variables);
        let total = variables + extension - 1;
        let mut basis =
            basis.renamed(total, Order::Grevlex, &|exponents| exponents.resize(total, 0))?;
        let table = &mut basis.table;
        let mut with_one = |range: std::ops::Range<usize>| {
            Vec::from_iter([ONE].into_iter().chain(range.map(|k| table.variable(k))))
        };
        let (affine, powers) = (with_one(0..variables), with_one(variables..total));

        let (modulus, mut equations) = (self.irreducible(extension)?, Vec::new());
        for (i, j) in (1..extension).flat_map(|i| (1..=i).map(move |j| (i, j))) {
            let mut power = vec![field.zero(); i + j];
            power.push(field.small(-1));
            let rest = powers.iter().copied().zip(Polynomials(field).rem(&power, &modulus));
            equations.push(Vec::from_iter(
                rest.chain([(table.product(powers[i], powers[j])?, field.one())]),
            ));
        }
        for _ in 0..dimension {
            let pairs = affine.iter().flat_map(|&x| powers.iter().map(move |&a| (x, a)));
            let terms =
                pairs.map(|(x, a)| Ok((table.product(x, a)?, field.sample(&mut self.context.rng))));
            equations.push(terms.collect::<Result<_>>()?);
        }
        equations.iter_mut().for_each(|terms| terms.retain(|term| !field.is_zero(&term.1)));
        let equations = equations.into_iter().map(|terms| Sparse::sorted(table, terms)).collect();
        self.extended(basis, equations)
    }

    fn irreducible(&mut self, degree: usize) -> Result<Poly<F>> {
        loop {
            let mut candidate = self.random_vector(degree);
            candidate.push(self.field.one());
            if Polynomials(self.field).is_squarefree(&candidate)
                && self.factors(&candidate)?.len() == 1
            {
                return Ok(candidate);
            }
        }
    }
}
