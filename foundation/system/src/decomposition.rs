//! The answer of either engine.

use slp_arith::Field;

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

    /// How many isolated points there are.
    pub fn count(&self) -> usize {
        self.degrees.first().copied().unwrap_or(0)
    }
}
