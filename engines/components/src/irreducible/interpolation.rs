//! The equations of one orbit, by rising degree until they cut it out.

use std::collections::HashSet;

use slp_arith::Field;
use slp_core::{Builder, Ring};
use slp_groebner::Effort;
use slp_run::{Error, Result};

use super::arcs::{Arcs, SPARE_TERMS};
use super::chart::Chart;
use super::constants::Orbit;
use super::sheet::Sheet;
use crate::Conjugates;
use crate::ideals::Positions;
use crate::images::naturals;
use crate::staircase::{Layout, Relation, Span, Staircase, equation};
use crate::task::Task;

/// An irreducible system keeps its own equations, unless so few monomials give simpler ones.
const FEW_MONOMIALS: f64 = 500.0;

pub(super) struct Interpolation<'a, 'b, F: Field> {
    pub chart: &'a Chart<F>,
    /// Of a set of witnesses that holds the orbit's.
    pub sheet: &'a mut Sheet<'b, F>,
    pub orbit: &'a Orbit<F>,
    /// Which variables may occur in the equations.
    pub is_used: &'a [bool],
}

impl<F: Field> Interpolation<'_, '_, F> {
    /// Minimal generators of the prime ideal, up to the least degree at which they cut out the
    /// component. If it is the whole variety, `None` may stand for the system's own equations.
    pub fn equations(
        &mut self,
        is_alone: bool,
        task: &mut Task,
    ) -> Result<Option<Vec<Relation<F>>>> {
        let (field, orbit) = (&self.chart.field, self.orbit);
        let (mut kept, mut done) = (Vec::new(), 0);
        // Cones over a variety cut it out, and they have its degree.
        while done < orbit.degree() {
            // Linear equations cost little, and tell much about the degree of the others.
            let degree = if done == 0 { 1 } else { self.least_degree(&kept).max(done + 1) };
            if is_alone && degree > 1 && !is_simpler(task, self.used(), degree) {
                return Ok(None);
            }
            let mut precision = self.precision(degree);
            let found = loop {
                let mut staircase = Staircase::new(field, self.is_used);
                let arc = self.arc(&staircase, precision, task)?;
                let found = arc.relations(&mut staircase, degree as u32, task)?;
                if arc.is_long_enough(&staircase) {
                    break found;
                }
                precision += precision / 2;
            };
            let count = kept.len();
            for relations in found.into_iter().skip(done + 1) {
                kept.extend(self.independent(&kept, relations, task)?);
            }
            if kept.len() > count && self.suffices(&kept, task)? {
                return Ok(Some(kept));
            }
            done = degree;
        }
        Err(Error::UNLUCKY)
    }

    /// The least degree at which further equations can bring Bézout's bound up to the component's
    /// degree.
    fn least_degree(&self, kept: &[Relation<F>]) -> usize {
        let missing = self.chart.codimension().saturating_sub(kept.len()) as u32;
        let bound = bezout::<F>(kept);
        let reaches =
            |&d: &usize| d.saturating_pow(missing).saturating_mul(bound) >= self.orbit.degree();
        if missing == 0 {
            1
        } else {
            (1..self.orbit.degree()).find(reaches).unwrap_or(self.orbit.degree())
        }
    }

    /// The equations, if their monomials are those of exactly one of the layouts that another image
    /// had. That takes no other monomials, and no proof that the equations suffice.
    pub fn replayed<'l>(
        &mut self,
        layouts: impl Iterator<Item = &'l Layout> + Clone,
        task: &mut Task,
    ) -> Result<Option<Vec<Relation<F>>>> {
        let need = |layout: &Layout| {
            let degree = layout.iter().map(|terms| terms[0].iter().sum::<u32>()).max().unwrap_or(0);
            let monomials =
                HashSet::<&Vec<u32>>::from_iter(layout.iter().flat_map(|terms| &terms[1..]));
            self.precision(degree as usize).min(monomials.len() + SPARE_TERMS)
        };
        let Some(mut precision) = layouts.clone().map(need).max() else { return Ok(None) };
        let (field, is_used) = (&self.chart.field, self.is_used);
        'longer: loop {
            let mut arc = self.arc(&Staircase::new(field, is_used), precision, task)?;
            let mut fitting = Vec::new();
            for layout in layouts.clone() {
                let mut staircase = Staircase::new(field, is_used);
                fitting.extend(arc.fit(&mut staircase, layout, task)?);
                if !arc.is_long_enough(&staircase) {
                    precision += precision / 2;
                    continue 'longer;
                }
            }
            return Ok(fitting.pop().filter(|_| fitting.is_empty()));
        }
    }

    fn used(&self) -> usize {
        self.is_used.iter().filter(|&&is_used| is_used).count()
    }

    /// It takes this many terms to tell apart the polynomials in the free variables alone.
    fn precision(&self, degree: usize) -> usize {
        let free = self.used().saturating_sub(self.chart.codimension());
        monomials(free, degree).min(1e9) as usize + SPARE_TERMS
    }

    fn arc(
        &mut self,
        staircase: &Staircase<F>,
        precision: usize,
        task: &mut Task,
    ) -> Result<Arcs<F>> {
        let orbit = self.orbit;
        staircase
            .reserve(precision * orbit.count(), precision.saturating_mul(orbit.q.len() - 1))?;
        Ok(Arcs::new(&self.chart.field, orbit, &self.sheet.series(&orbit.q, precision, task)?))
    }

    fn conjugates(&self, relations: &[Relation<F>]) -> Conjugates {
        let field = &self.chart.field;
        let equations = relations.iter().map(|relation| equation(field, relation)).collect();
        Conjugates { equations, p: naturals(field, &self.orbit.p) }
    }

    /// Those new equations that do not follow from the earlier ones.
    fn independent(
        &self,
        kept: &[Relation<F>],
        mut new: Vec<Relation<F>>,
        task: &mut Task,
    ) -> Result<Vec<Relation<F>>> {
        // With coprime leading monomials, the kept equations are a basis of their ideal.
        let sharers = |k: usize| kept.iter().filter(|relation| relation[0].0[k] > 0).count();
        if new.is_empty() || (0..task.variables()).all(|k| sharers(k) < 2) {
            return Ok(new);
        }
        let (field, count) = (&self.chart.field, self.orbit.count());
        let builder = Builder::new(task.variables() + 1);
        let mut point = builder.inputs();
        let t = point.remove(task.variables());
        let mut targets = Vec::new();
        for relation in &new {
            let value = equation(field, relation).eval(&builder, &point, &t);
            targets.extend((0..count as u64).map(|k| builder.mul(&value, &builder.pow(&t, k))));
        }
        let ideal = self.conjugates(kept).ideal(&builder, &point, t);
        let effort = Effort::UNLIMITED;
        let rests =
            task.remainders(field.characteristic(), &builder, [&ideal, &targets], effort)?;
        let (mut span, mut positions) = (Span::new(field), Positions::default());
        let mut is_independent = |rest| span.insert(positions.vector(field, [rest])).is_none();
        let mut rests = rests.chunks(count);
        new.retain(|_| rests.next().is_some_and(|rests| rests.iter().all(&mut is_independent)));
        Ok(new)
    }

    /// Whether the equations have no zero beyond the component.
    fn suffices(&self, relations: &[Relation<F>], task: &mut Task) -> Result<bool> {
        let (dimension, degree) = (self.chart.dimension(), self.orbit.degree());
        if relations.len() < self.chart.codimension() {
            return Ok(false);
        }
        // A component that attains Bézout's bound leaves room for no other.
        if bezout::<F>(relations) == degree {
            return Ok(true);
        }
        let builder = Builder::new(task.variables() + 1);
        let mut point = builder.inputs();
        let t = point.remove(task.variables());
        let ideal = self.conjugates(relations).ideal(&builder, &point, t);
        let p = self.chart.field.characteristic();
        let degrees = task.solve(builder.tape(&ideal), ideal.len(), p, false)?.degrees;
        let mut expected = vec![0; dimension];
        expected.push(self.orbit.q.len() - 1);
        Ok(degrees == expected)
    }
}

/// How many monomials have at most this degree.
pub(super) fn monomials(variables: usize, degree: usize) -> f64 {
    (1..=variables).fold(1.0, |count, k| count * (degree + k) as f64 / k as f64)
}

/// The product of the degrees.
fn bezout<F: Field>(relations: &[Relation<F>]) -> usize {
    let degrees = relations.iter().map(|relation| relation[0].0.iter().sum::<u32>() as usize);
    degrees.fold(1, usize::saturating_mul)
}

/// Whether equations of this degree would be simpler than the system's own, and cheap to find.
fn is_simpler(task: &Task, variables: usize, degree: usize) -> bool {
    let bounds = &task.problem.tape.degree_bounds()[..task.problem.equation_count];
    bounds.iter().any(|&bound| bound > degree as u64)
        && monomials(variables, degree) <= FEW_MONOMIALS
}
