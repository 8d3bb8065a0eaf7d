//! Dense polynomials in several variables, whose missing parts cost nothing.

use serde::{Deserialize, Serialize};
use slp_arith::Field;

/// At depth 0 a row of coefficients. Otherwise the coefficients of the powers of one more
/// variable, which lie one level less deep. Zero is empty at every depth.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Nested<E> {
    pub(crate) row: Vec<E>,
    pub(crate) parts: Vec<Nested<E>>,
}

impl<E> Default for Nested<E> {
    fn default() -> Self {
        Self::of_parts(Vec::new())
    }
}

impl<E> Nested<E> {
    pub(crate) fn of_parts(parts: Vec<Self>) -> Self {
        Self { row: Vec::new(), parts }
    }

    pub(crate) fn of_row(row: Vec<E>) -> Self {
        Self { row, parts: Vec::new() }
    }

    /// The same shape with other coefficients.
    pub fn map<T>(&self, change: &impl Fn(&E) -> T) -> Nested<T> {
        let parts = self.parts.iter().map(|part| part.map(change)).collect();
        Nested { row: self.row.iter().map(change).collect(), parts }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.row.is_empty() && self.parts.is_empty()
    }

    /// The coefficient of a power of the outermost variable, which is made if it is missing.
    pub(crate) fn part(&mut self, power: usize) -> &mut Self {
        if self.parts.len() <= power {
            self.parts.resize_with(power + 1, Self::default);
        }
        &mut self.parts[power]
    }

    /// The highest weight of a term, given those of the variables from the innermost on.
    pub(crate) fn weight(&self, weights: &[f64]) -> f64 {
        let (own, inner) = weights.split_last().expect("one weight for each variable");
        let parts = self.parts.iter().enumerate().filter(|part| !part.1.is_zero());
        let weights = parts.map(|(power, part)| power as f64 * own + part.weight(inner));
        weights.fold(self.row.len().saturating_sub(1) as f64 * own, f64::max)
    }
}

impl<E: Clone> Nested<E> {
    /// The cells of the row from `start` on, which is lengthened to have so many.
    pub(crate) fn cells<F: Field<Elem = E>>(
        &mut self,
        field: &F,
        start: usize,
        count: usize,
    ) -> &mut [E] {
        if self.row.len() < start + count {
            self.row.resize(start + count, field.zero());
        }
        &mut self.row[start..start + count]
    }

    /// Adds a term, whose exponents go from the innermost variable on.
    pub(crate) fn add_term<F: Field<Elem = E>>(&mut self, field: &F, c: &E, exponents: &[usize]) {
        let leaf = exponents[1..].iter().rev().fold(self, |node, &power| node.part(power));
        let cell = &mut leaf.cells(field, exponents[0], 1)[0];
        *cell = field.add(cell, c);
    }

    pub(crate) fn add_scaled<F: Field<Elem = E>>(&mut self, field: &F, other: &Self, factor: &E) {
        if !other.row.is_empty() {
            field.add_scaled(self.cells(field, 0, other.row.len()), [(&other.row, factor)]);
        }
        for (power, part) in other.parts.iter().enumerate().rev() {
            self.part(power).add_scaled(field, part, factor);
        }
    }

    /// Drops the zeros at the top of each row and each list.
    pub(crate) fn trim<F: Field<Elem = E>>(&mut self, field: &F) {
        while self.row.pop_if(|c| field.is_zero(c)).is_some() {}
        self.parts.iter_mut().for_each(|part| part.trim(field));
        while self.parts.pop_if(|part| part.is_zero()).is_some() {}
    }
}
