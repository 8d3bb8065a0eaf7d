//! The relations among the monomials along a random arc.
//!
//! On a generic arc at a generic point, each further term tells more polynomials apart, until only
//! those that vanish on the component are left.

use std::cmp::Reverse;
use std::collections::HashMap;

use slp_arith::{Algebra, Element, Field, Grid};
use slp_core::Ring;
use slp_core::sparse::Monomial;
use slp_run::{Context, Progress, Result};

use super::constants::Orbit;
use crate::staircase::{Layout, Relation, Staircase};

/// So many terms in a row must tell no more polynomials apart. On a generic arc one would
/// do, and the others guard against a term that does not by chance.
pub(super) const SPARE_TERMS: usize = 3;

/// One arc through each of an orbit's witnesses.
pub(super) struct Arcs<F: Field> {
    algebra: Algebra<F>,
    precision: usize,
    point: Vec<Element<F::Elem>>,
    /// The value of `T`, and how many values it has.
    label: (Element<F::Elem>, usize),
    /// The monomials that have been asked for by name.
    values: HashMap<Vec<u32>, Element<F::Elem>>,
}

impl<F: Field> Arcs<F> {
    pub fn new(field: &F, orbit: &Orbit<F>, series: &[Grid<F::Elem>]) -> Self {
        let precision = series[0].height();
        let algebra = Algebra::fixed(field, &orbit.q, precision.next_power_of_two(), 0.0);
        Self {
            precision,
            point: series.iter().map(|x| algebra.element(x)).collect(),
            label: (algebra.polynomial(&orbit.label), orbit.count()),
            values: HashMap::from([(vec![0; series.len()], algebra.one())]),
            algebra,
        }
    }

    /// Whether the staircase's relations hold beyond the arc's known terms.
    pub fn is_long_enough(&self, staircase: &Staircase<F>) -> bool {
        staircase.depth().div_ceil(self.algebra.degree()) + SPARE_TERMS <= self.precision
    }

    /// The members of the reduced basis of each degree up to the highest.
    pub fn relations(
        &self,
        staircase: &mut Staircase<F>,
        highest: usize,
        context: &Context,
    ) -> Result<Vec<Vec<Relation<F>>>> {
        let mut below = Vec::new();
        let mut found = Vec::new();
        for degree in 0..=highest {
            let candidates = staircase.candidates(degree);
            self.reserve(staircase, candidates.len(), below.len(), context)?;
            let mut standard = Vec::new();
            let mut relations = Vec::new();
            for candidate in candidates {
                let value = match candidate.factors {
                    Some((parent, variable)) => {
                        self.algebra.mul(&below[parent], &self.point[variable])
                    }
                    None => self.algebra.one(),
                };
                match self.insert(staircase, candidate.exponents, &value, context)? {
                    Some(relation) => relations.push(relation),
                    None => standard.push(value),
                }
            }
            below = standard;
            found.push(relations);
        }
        Ok(found)
    }

    /// The relations that have exactly the monomials of a layout, if there are such.
    pub fn fit(
        &mut self,
        staircase: &mut Staircase<F>,
        layout: &Layout,
        context: &Context,
    ) -> Result<Option<Vec<Relation<F>>>> {
        let mut monomials = Vec::from_iter(layout.iter().flatten());
        monomials.sort_by_cached_key(|monomial| Reverse(monomial.key()));
        monomials.dedup();
        self.reserve(staircase, monomials.len(), self.values.len(), context)?;
        let mut found = Vec::new();
        for exponents in monomials {
            let value = self.value(exponents);
            let relation = self.insert(staircase, exponents.clone(), &value, context)?;
            let expected = layout.get(found.len()).filter(|terms| terms[0] == *exponents);
            match (relation, expected) {
                (None, None) => {}
                (Some(relation), Some(terms)) if relation.monomials().eq(terms) => {
                    found.push(relation)
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(found))
    }

    /// Fails unless some new monomials fit, beside the values of some old ones.
    fn reserve(
        &self,
        staircase: &Staircase<F>,
        new: usize,
        old: usize,
        context: &Context,
    ) -> Result<()> {
        let values = (self.point.len() + old + new) as f64 * self.algebra.element_bytes();
        staircase.reserve(new * self.label.1, self.length(), values, context)
    }

    fn length(&self) -> usize {
        self.precision * self.algebra.degree()
    }

    fn value(&mut self, exponents: &[u32]) -> Element<F::Elem> {
        let mut monomial = exponents.to_vec();
        let mut missing = Vec::new();
        while !self.values.contains_key(&monomial) {
            let variable = monomial.iter().rposition(|&e| e > 0).expect("1 is known");
            monomial[variable] -= 1;
            missing.push(variable);
        }
        let mut value = self.values[&monomial].clone();
        for variable in missing.into_iter().rev() {
            monomial[variable] += 1;
            value = self.algebra.mul(&value, &self.point[variable]);
            self.values.insert(monomial.clone(), value.clone());
        }
        value
    }

    fn insert(
        &self,
        staircase: &mut Staircase<F>,
        exponents: Vec<u32>,
        value: &Element<F::Elem>,
        context: &Context,
    ) -> Result<Option<Relation<F>>> {
        context.report(Progress::Splitting)?;
        let mut multiple = value.clone();
        let vectors = (0..self.label.1).map(|power| {
            if power > 0 {
                multiple = self.algebra.mul(&multiple, &self.label.0);
            }
            multiple.grid().cells()[..self.length()].to_vec()
        });
        staircase.insert(exponents, vectors)
    }
}
