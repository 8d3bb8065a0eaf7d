//! The answer of either engine.

use slp_arith::Field;
use slp_run::{Context, Result};

use crate::fibre::Fibre;

/// A solution set modulo a prime.
#[derive(Debug)]
pub struct Decomposition<F: Field> {
    /// Entry `k` is the degree of the components of dimension `k`. Empty if there is no solution.
    pub degrees: Vec<usize>,
    /// The isolated points by rising multiplicity, as disjoint sets for each.
    pub points: Vec<(usize, Vec<Fibre<F>>)>,
    /// The largest product of a fibre's degree and that of a polynomial that cut it or vanished on
    /// it. It measures the work and the risk.
    pub largest_bound: usize,
}

impl<F: Field> Decomposition<F> {
    /// No solution.
    pub fn empty() -> Self {
        Self { degrees: Vec::new(), points: Vec::new(), largest_bound: 1 }
    }

    /// Counts the witnesses of some components, and keeps them if they are isolated points.
    pub fn include(&mut self, dimension: usize, witnesses: Fibre<F>, multiplicity: usize) {
        self.degrees.resize(self.degrees.len().max(dimension + 1), 0);
        self.degrees[dimension] += witnesses.degree();
        if dimension == 0 {
            match self.points.binary_search_by_key(&multiplicity, |group| group.0) {
                Ok(index) => self.points[index].1.push(witnesses),
                Err(index) => self.points.insert(index, (multiplicity, vec![witnesses])),
            }
        }
    }

    /// Counts the components of positive dimension of a disjoint set, and its risk.
    pub fn include_components(&mut self, other: &Self) {
        for (dimension, degree) in other.degrees.iter().enumerate().skip(1) {
            self.degrees.resize(self.degrees.len().max(dimension + 1), 0);
            self.degrees[dimension] += degree;
        }
        self.largest_bound = self.largest_bound.max(other.largest_bound);
    }

    /// The same with each set of isolated points replaced by some of its parts.
    pub fn with_parts<I: IntoIterator<Item = Fibre<F>>>(
        self,
        mut parts: impl FnMut(Fibre<F>) -> Result<I>,
    ) -> Result<Self> {
        let mut found = Self::empty();
        found.include_components(&self);
        for (multiplicity, fibre) in self.into_fibres() {
            parts(fibre)?.into_iter().for_each(|part| found.include(0, part, multiplicity));
        }
        Ok(found)
    }

    /// The same with only those isolated points that lie in the field, each as a set of its own.
    pub fn rational_part(self, field: &F, context: &mut Context) -> Result<Self> {
        self.with_parts(|fibre| {
            let points = fibre.rational_points(field, context)?;
            Ok(points.into_iter().map(|point| Fibre::of_point(field, point)))
        })
    }

    /// Each set of isolated points, after its multiplicity.
    pub fn fibres(&self) -> impl Iterator<Item = (usize, &Fibre<F>)> {
        self.points.iter().flat_map(|group| group.1.iter().map(|fibre| (group.0, fibre)))
    }

    /// The same by value.
    pub fn into_fibres(self) -> impl Iterator<Item = (usize, Fibre<F>)> {
        let fibres = |(multiplicity, fibres): (usize, Vec<_>)| {
            fibres.into_iter().map(move |fibre| (multiplicity, fibre))
        };
        self.points.into_iter().flat_map(fibres)
    }

    /// How many isolated points there are.
    pub fn count(&self) -> usize {
        self.degrees.first().copied().unwrap_or(0)
    }
}
