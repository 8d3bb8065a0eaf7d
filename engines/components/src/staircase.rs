//! The reduced grevlex basis of the relations among some functions, a degree at a time, after Möller
//! and Buchberger, *The construction of multivariate polynomials with preassigned zeros*.
//!
//! The coefficients lie in `k[T]/(p)`. So each monomial comes as one vector over `k` for each power
//! of `T`.

use std::cmp::Ordering;

use slp_arith::{Field, Poly, Polynomials};
use slp_run::{Error, Result};

/// The most entries of the echelon form.
const MAX_CELLS: usize = 1 << 27;

/// Finds the linear relations in a sequence of vectors, whose lengths may grow.
pub(crate) struct Span<'a, F: Field> {
    field: &'a F,
    /// The position of a leading 1, the row from there on, and the combination that gives it.
    rows: Vec<(usize, Poly<F>, Poly<F>)>,
}

impl<'a, F: Field> Span<'a, F> {
    pub fn new(field: &'a F) -> Self {
        Self { field, rows: Vec::new() }
    }

    /// Takes in an independent vector. For any other, gives the factors `c` of the vectors taken
    /// so far for which `vector + Σ c[k] taken[k] = 0`.
    pub fn insert(&mut self, mut vector: Poly<F>) -> Option<Poly<F>> {
        let (field, ring) = (self.field, Polynomials(self.field));
        let mut factors = vec![field.zero(); self.rows.len()];
        for (position, row, combination) in &self.rows {
            if !field.is_zero(&vector[*position]) {
                let factor = field.neg(&vector[*position]);
                field.add_scaled(&mut vector[*position..][..row.len()], [(row, &factor)]);
                field.add_scaled(&mut factors[..combination.len()], [(combination, &factor)]);
            }
        }
        let pivot = vector.iter().enumerate().find(|(_, c)| !field.is_zero(c));
        let Some((position, unit)) = pivot.and_then(|(k, c)| Some((k, field.inverse(c)?))) else {
            return Some(factors);
        };
        factors.push(field.one());
        let [row, factors] = [&vector[position..], &factors].map(|row| ring.scaled(row, &unit));
        self.rows.push((position, row, factors));
        None
    }
}

pub(crate) fn grevlex(a: &[u32], b: &[u32]) -> Ordering {
    let [left, right] = [a, b].map(|exponents| exponents.iter().sum::<u32>());
    left.cmp(&right).then_with(|| b.iter().rev().cmp(a.iter().rev()))
}

/// A monomial that no leading monomial of lower degree divides.
pub(crate) struct Candidate {
    pub exponents: Vec<u32>,
    /// Unless it is 1: a standard monomial, by its rank in the degree below, and a variable.
    pub factors: Option<(usize, usize)>,
}

/// A monic equation: its monomials from the largest down, each with a row of powers of `T`.
pub(crate) type Relation<F> = Vec<(Vec<u32>, Poly<F>)>;

pub(crate) struct Staircase<'a, F: Field> {
    span: Span<'a, F>,
    /// Which variables may occur.
    is_used: &'a [bool],
    standard: Vec<Vec<u32>>,
    leads: Vec<Vec<u32>>,
}

impl<'a, F: Field> Staircase<'a, F> {
    pub fn new(field: &'a F, is_used: &'a [bool]) -> Self {
        Self { span: Span::new(field), is_used, standard: Vec::new(), leads: Vec::new() }
    }

    /// The monomials to take in at a degree, in rising order, once the lower ones are in.
    pub fn candidates(&self, degree: u32) -> Vec<Candidate> {
        if degree == 0 {
            return vec![Candidate { exponents: vec![0; self.is_used.len()], factors: None }];
        }
        let parents = self.standard.iter().filter(|m| m.iter().sum::<u32>() + 1 == degree);
        let mut candidates = Vec::new();
        for (parent, below) in parents.enumerate() {
            let last = below.iter().rposition(|&e| e > 0).unwrap_or(0);
            for variable in (last..below.len()).filter(|&k| self.is_used[k]) {
                let mut exponents = below.clone();
                exponents[variable] += 1;
                let divides = |lead: &Vec<u32>| lead.iter().zip(&exponents).all(|(a, b)| a <= b);
                if !self.leads.iter().any(divides) {
                    candidates.push(Candidate { exponents, factors: Some((parent, variable)) });
                }
            }
        }
        candidates.sort_by(|a, b| grevlex(&a.exponents, &b.exponents));
        candidates
    }

    /// Fails if so many more vectors of this length are beyond the limit.
    pub fn reserve(&self, vectors: usize, length: usize) -> Result<()> {
        let rows = self.span.rows.len() + vectors;
        if rows.saturating_mul(rows.max(length)) <= MAX_CELLS {
            return Ok(());
        }
        Err(Error::limit(format!(
            "the equations of a component need a matrix of {rows} by {}, and the limit is {MAX_CELLS} entries",
            rows.max(length)
        )))
    }

    /// Takes in a monomial by its vectors, and gives the equation that it leads, if there is one.
    pub fn insert(
        &mut self,
        exponents: Vec<u32>,
        mut vectors: impl ExactSizeIterator<Item = Poly<F>>,
    ) -> Result<Option<Relation<F>>> {
        let (field, count) = (self.span.field, vectors.len());
        let Some(factors) = vectors.next().and_then(|vector| self.span.insert(vector)) else {
            // Conjugates have one staircase.
            if vectors.any(|vector| self.span.insert(vector).is_some()) {
                return Err(Error::UNLUCKY);
            }
            self.standard.push(exponents);
            return Ok(None);
        };
        let tail = self.standard.iter().zip(factors.chunks(count)).rev();
        let tail = tail.filter(|(_, row)| row.iter().any(|c| !field.is_zero(c)));
        let mut one = vec![field.zero(); count];
        one[0] = field.one();
        let mut relation = vec![(exponents.clone(), one)];
        relation.extend(tail.map(|(monomial, row)| (monomial.clone(), row.to_vec())));
        self.leads.push(exponents);
        Ok(Some(relation))
    }

    /// How many entries of the vectors it took to tell the standard monomials apart.
    pub fn depth(&self) -> usize {
        self.span.rows.iter().map(|row| row.0 + 1).max().unwrap_or(0)
    }
}

/// The same equation, with integers that stand for the field's elements.
pub(crate) fn equation<F: Field>(field: &F, relation: &Relation<F>) -> crate::Equation {
    let term = |(exponents, row): &(Vec<u32>, Poly<F>)| {
        (exponents.clone(), crate::images::naturals(field, row))
    };
    crate::Equation { terms: relation.iter().map(term).collect() }
}

/// The monomials of some equations.
pub(crate) type Layout = Vec<Vec<Vec<u32>>>;

pub(crate) fn layout<F: Field>(relations: &[Relation<F>]) -> Layout {
    relations.iter().map(|terms| terms.iter().map(|term| term.0.clone()).collect()).collect()
}
