//! The equations of a component, from a short piece of curve on it.
//!
//! The *witnesses* of a component are its points on a random slice. As the slice moves with a
//! parameter `t`, each witness traces an *arc*, whose coordinates are series in `t`. A polynomial
//! vanishes on the component just if it vanishes along the arc. So the equations are the linear
//! relations among the series of the monomials:
//!
//! ```text
//!                 1   t   t²  t³  t⁴  t⁵  t⁶  t⁷     <- the *precision* is 8
//!       1       [ 1   0   0   0   0   0   0   0 ]
//!       y       [ 1   2   1   0   0   0   0   0 ]    The arc x = 1 + t, y = (1 + t)²
//!       x       [ 1   1   0   0   0   0   0   0 ]    lies on a parabola.
//!       y²      [ 1   4   6   4   1   0   0   0 ]
//!       x y     [ 1   3   3   1   0   0   0   0 ]
//!       x²      [ 1   2   1   0   0   0   0   0 ]    = the row of y, so x² - y = 0
//! ```
//!
//! The monomials are taken in rising order by a [`Staircase`], which gives a *relation* for each
//! row that depends on earlier ones. Too short an arc would give false relations. It is long enough
//! when its last few columns tell no more rows apart, and is made longer until they do not.
//!
//! An *orbit* is a set of components that are conjugate over the prime field. They are handled
//! together: the coefficients of a relation are polynomials in a number `T`, which has one value
//! for each of them.
//!
//! The first prime must search for the equations, a degree at a time, and prove that it has enough
//! ([`Interpolation::equations`]). Later primes know their *layout*, that is, which monomials occur,
//! and solve only for the coefficients ([`Interpolation::replayed`]).

use std::collections::HashSet;

use slp_arith::{Echelon, Field};
use slp_core::sparse::{Monomial, Sparse};
use slp_core::{Ring, Tape};
use slp_groebner::Effort;
use slp_run::{Context, Error, Result};
use slp_system::Problem;

use super::arcs::{Arcs, SPARE_TERMS};
use super::chart::Chart;
use super::constants::Orbit;
use super::sheet::Sheet;
use crate::conjugates::{Conjugates, value};
use crate::ideals::{Positions, remainders};
use crate::staircase::{Layout, Relation, Staircase, lifted, monomial_count};
use crate::systems::{recorded, solve, with_parameter};

/// The work for a basis that may spare the solver a run, which seldom takes less.
const SHORT_EFFORT: Effort = Effort::up_to(20_000_000);

/// The search for the equations of one orbit.
pub(super) struct Interpolation<'a, 'b, F: Field> {
    pub chart: &'a Chart<F>,
    /// The source of the arcs. It follows a set of witnesses that holds the orbit's.
    pub sheet: &'a mut Sheet<'b, F>,
    pub orbit: &'a Orbit<F>,
    /// Which variables may occur in the equations.
    pub is_used: &'a [bool],
    /// Equations whose zeros are known to be the orbit's one component, if there are such.
    pub exact: Option<&'a Tape>,
}

impl<F: Field> Interpolation<'_, '_, F> {
    /// Minimal generators of the prime ideal, up to the least degree at which they cut out the
    /// component. `None` if the search comes to a degree above 1 that is not `worthwhile`.
    pub fn equations(
        &mut self,
        worthwhile: &dyn Fn(usize) -> bool,
        context: &mut Context,
    ) -> Result<Option<Vec<Relation<F>>>> {
        let mut kept = Vec::new();
        let mut searched = 0;
        // Cones over a variety cut it out, and they have its degree. So the search can end there.
        while searched < self.orbit.degree() {
            // Linear equations cost little, and tell much about the degree of the others.
            let degree = if searched == 0 { 1 } else { self.least_degree(&kept).max(searched + 1) };
            if degree > 1 && !worthwhile(degree) {
                return Ok(None);
            }
            let known = kept.len();
            for relations in self.relations(degree, context)?.into_iter().skip(searched + 1) {
                kept.extend(self.independent(&kept, relations, context)?);
            }
            if kept.len() > known && self.suffices(&kept, context)? {
                return Ok(Some(kept));
            }
            searched = degree;
        }
        Err(Error::UNLUCKY)
    }

    /// The equations, if their monomials are those of exactly one of the layouts that another prime
    /// had. That takes no other monomials, and no proof that the equations suffice.
    pub fn replayed(
        &mut self,
        layouts: &[Layout],
        context: &mut Context,
    ) -> Result<Option<Vec<Relation<F>>>> {
        let precisions = layouts.iter().map(|layout| self.layout_precision(layout));
        let Some(mut precision) = precisions.max() else { return Ok(None) };
        'longer: loop {
            let mut arcs = self.arcs(precision, context)?;
            let mut fitting = Vec::new();
            for layout in layouts {
                let mut staircase = Staircase::new(&self.chart.field, self.is_used);
                fitting.extend(arcs.fit(&mut staircase, layout, context)?);
                if !arcs.is_long_enough(&staircase) {
                    precision = longer(precision);
                    continue 'longer;
                }
            }
            return Ok(if fitting.len() == 1 { fitting.pop() } else { None });
        }
    }

    /// For each degree from 0 to the highest, the relations of that degree.
    fn relations(
        &mut self,
        highest: usize,
        context: &mut Context,
    ) -> Result<Vec<Vec<Relation<F>>>> {
        let mut precision = self.least_precision(highest);
        loop {
            let arcs = self.arcs(precision, context)?;
            let mut staircase = Staircase::new(&self.chart.field, self.is_used);
            let relations = arcs.relations(&mut staircase, highest, context)?;
            if arcs.is_long_enough(&staircase) {
                return Ok(relations);
            }
            precision = longer(precision);
        }
    }

    fn arcs(&mut self, precision: usize, context: &mut Context) -> Result<Arcs<F>> {
        let field = &self.chart.field;
        let orbit = self.orbit;
        // There will be about a row for each column. Lifting is in vain if they cannot fit.
        let rows = precision.saturating_mul(orbit.count());
        let length = precision.saturating_mul(orbit.q.len() - 1);
        Staircase::new(field, self.is_used).reserve(rows, length, 0.0, context)?;
        Ok(Arcs::new(field, orbit, &self.sheet.series(&orbit.q, precision, context)?))
    }

    /// The least degree at which further equations can bring Bézout's bound up to the component's
    /// degree. It takes at least as many equations as its codimension.
    fn least_degree(&self, kept: &[Relation<F>]) -> usize {
        let missing = self.chart.codimension().saturating_sub(kept.len()) as u32;
        if missing == 0 {
            return 1;
        }
        let goal = self.orbit.degree();
        let bound = bezout_bound::<F>(kept);
        let reaches = |degree: &usize| degree.saturating_pow(missing).saturating_mul(bound) >= goal;
        (1..goal).find(reaches).unwrap_or(goal)
    }

    /// Some variables are free on the component, and their monomials have no relation. It takes a
    /// column for each to tell them apart.
    fn least_precision(&self, degree: usize) -> usize {
        let free = self.used_variables().saturating_sub(self.chart.codimension());
        (monomial_count(free, degree) as usize).saturating_add(SPARE_TERMS)
    }

    /// A sparse layout needs only a column for each monomial that leads no equation.
    fn layout_precision(&self, layout: &Layout) -> usize {
        let degree = layout.iter().map(|monomials| monomials[0].degree()).max().unwrap_or(0);
        let tails: HashSet<_> = layout.iter().flat_map(|monomials| &monomials[1..]).collect();
        self.least_precision(degree).min(tails.len() + SPARE_TERMS)
    }

    fn used_variables(&self) -> usize {
        self.is_used.iter().filter(|&&is_used| is_used).count()
    }

    /// The varieties that some relations define.
    fn conjugates(&self, relations: &[Relation<F>]) -> Conjugates {
        let field = &self.chart.field;
        let equations = relations.iter().map(|relation| lifted(field, relation)).collect();
        Conjugates { equations, p: field.naturals(&self.orbit.p) }
    }

    /// Those new relations that follow neither from the kept ones nor from each other.
    ///
    /// The staircase gives a Gröbner basis, which may be longer than the ideal needs. A relation is
    /// needed if its remainder by the kept ones is no combination of the earlier remainders.
    fn independent(
        &self,
        kept: &[Relation<F>],
        new: Vec<Relation<F>>,
        context: &mut Context,
    ) -> Result<Vec<Relation<F>>> {
        // With coprime leading monomials, the kept ones are a basis, and the new their own remainders.
        let variables = self.chart.variables();
        let leads_with =
            |k: usize| kept.iter().filter(|relation| relation.terms[0].1[k] > 0).count();
        if new.is_empty() || (0..variables).all(|k| leads_with(k) <= 1) {
            return Ok(new);
        }
        // The factors of a combination are polynomials in `T`, so each power of `T` gives a row.
        let field = &self.chart.field;
        let count = self.orbit.count();
        let (builder, point, t) = with_parameter(variables);
        let mut multiples = Vec::new();
        for relation in &new {
            let value = value(&builder, &lifted(field, relation), &point, &t);
            multiples.extend((0..count as u64).map(|k| builder.mul(&value, &builder.pow(&t, k))));
        }
        let ideal = self.conjugates(kept).ideal(&builder, &point, t);
        let rests = remainders(field, &builder, [&ideal, &multiples], Effort::UNLIMITED, context)?;

        let mut span = Echelon::new(field, []);
        let mut positions = Positions::default();
        let mut needed = Vec::new();
        for (relation, rests) in new.into_iter().zip(rests.chunks(count)) {
            if rests.iter().all(|rest| span.insert(positions.vector(field, [rest]))) {
                needed.push(relation);
            }
        }
        Ok(needed)
    }

    /// Whether the relations have no zero beyond the component.
    fn suffices(&self, relations: &[Relation<F>], context: &mut Context) -> Result<bool> {
        if relations.len() < self.chart.codimension() {
            return Ok(false);
        }
        // A component that attains Bézout's bound leaves room for no other.
        if bezout_bound::<F>(relations) == self.orbit.degree() {
            return Ok(true);
        }
        let (builder, point, t) = with_parameter(self.chart.variables());
        let ideal = self.conjugates(relations).ideal(&builder, &point, t);
        if let Some(exact) = self.exact {
            let targets = recorded(exact, &builder, &point);
            match remainders(&self.chart.field, &builder, [&ideal, &targets], SHORT_EFFORT, context)
            {
                Ok(rests) if rests.iter().all(Sparse::is_zero) => return Ok(true),
                Ok(_) | Err(Error::Limit(_)) => {}
                Err(failure) => return Err(failure),
            }
        }
        // Otherwise the solver must find the orbit's degree in its dimension, and nothing else.
        let problem = Problem {
            tape: builder.tape(&ideal),
            equation_count: ideal.len(),
            characteristic: self.chart.field.characteristic().clone(),
        };
        let mut expected = vec![0; self.chart.dimension()];
        expected.push(self.orbit.q.len() - 1);
        Ok(solve(&problem, false, context)?.degrees == expected)
    }
}

/// The precision to try next. Growing by a half keeps the failed tries within a fixed share of the
/// cubic work, and overshoots less than doubling.
fn longer(precision: usize) -> usize {
    precision + precision / 2
}

/// The product of the degrees, which bounds the degree of the common zeros.
fn bezout_bound<F: Field>(relations: &[Relation<F>]) -> usize {
    relations.iter().map(|relation| relation.degree()).fold(1, usize::saturating_mul)
}
