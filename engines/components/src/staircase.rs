//! The reduced grevlex basis of the relations among some functions, a degree at a time, after Möller
//! and Buchberger, *The construction of multivariate polynomials with preassigned zeros*.
//!
//! The coefficients lie in `k[T]/(p)`. So each monomial comes as one vector over `k` for each power
//! of `T`.

use std::cmp::Reverse;

use slp_arith::{Echelon, Field, Poly};
use slp_core::sparse::{Exponents, Monomial, Sparse};
use slp_run::{Context, Error, Result};

use crate::conjugates::Equation;

/// The most entries of the echelon form, which is a gigabyte of words.
const MAX_CELLS: usize = 1 << 27;
/// Among so few monomials, relations are found in no time: the elimination takes about
/// `500³ / 3` products.
pub(crate) const FEW_MONOMIALS: f64 = 500.0;

/// A monomial that no leading monomial of lower degree divides.
pub(crate) struct Candidate {
    pub exponents: Exponents,
    /// Unless it is 1: a standard monomial, by its rank in the degree below, and a variable.
    pub factors: Option<(usize, usize)>,
}

/// A monic equation: each coefficient is a row of powers of `T`.
pub(crate) type Relation<F> = Sparse<Poly<F>>;

pub(crate) struct Staircase<'a, F: Field> {
    field: &'a F,
    echelon: Echelon<'a, F>,
    /// Which variables may occur.
    is_used: &'a [bool],
    standard: Vec<Exponents>,
    leads: Vec<Exponents>,
}

impl<'a, F: Field> Staircase<'a, F> {
    pub fn new(field: &'a F, is_used: &'a [bool]) -> Self {
        Self {
            field,
            echelon: Echelon::with_relations(field),
            is_used,
            standard: Vec::new(),
            leads: Vec::new(),
        }
    }

    /// The monomials to take in at a degree, in rising order, once the lower ones are in.
    pub fn candidates(&self, degree: usize) -> Vec<Candidate> {
        if degree == 0 {
            return vec![Candidate { exponents: vec![0; self.is_used.len()], factors: None }];
        }
        let parents = self.standard.iter().filter(|m| m.degree() + 1 == degree);
        let mut candidates = Vec::new();
        for (parent, below) in parents.enumerate() {
            let last = below.iter().rposition(|&e| e > 0).unwrap_or(0);
            for variable in (last..below.len()).filter(|&k| self.is_used[k]) {
                let mut exponents = below.clone();
                exponents[variable] += 1;
                let divides = |lead: &Exponents| lead.iter().zip(&exponents).all(|(a, b)| a <= b);
                if !self.leads.iter().any(divides) {
                    candidates.push(Candidate { exponents, factors: Some((parent, variable)) });
                }
            }
        }
        candidates.sort_by_cached_key(|candidate| Reverse(candidate.exponents.key()));
        candidates
    }

    /// Fails if so many more vectors of this length exceed a limit, beside some other bytes.
    pub fn reserve(
        &self,
        vectors: usize,
        length: usize,
        beside: f64,
        context: &Context,
    ) -> Result<()> {
        let rows = self.echelon.rank().saturating_add(vectors);
        if rows.saturating_mul(rows.max(length)) <= MAX_CELLS {
            // The rows and their combinations are triangles that fit together.
            let cells = rows.min(length) * length;
            return context.reserve(cells as f64 * self.field.cell_bytes() + beside);
        }
        Err(Error::limit(format!(
            "the equations of a component need a matrix of {rows} by {}, and the limit is {MAX_CELLS} entries",
            rows.max(length)
        )))
    }

    /// Takes in a monomial by its vectors, and gives the equation that it leads, if there is one.
    pub fn insert(
        &mut self,
        exponents: Exponents,
        mut vectors: impl ExactSizeIterator<Item = Poly<F>>,
    ) -> Result<Option<Relation<F>>> {
        let field = self.field;
        let count = vectors.len();
        let Some(factors) = vectors.next().and_then(|vector| self.echelon.relation(vector)) else {
            // Conjugates have one staircase.
            if vectors.any(|vector| self.echelon.relation(vector).is_some()) {
                return Err(Error::UNLUCKY);
            }
            self.standard.push(exponents);
            return Ok(None);
        };
        let tail = self.standard.iter().zip(factors.chunks(count)).rev();
        let tail = tail.filter(|(_, row)| row.iter().any(|c| !field.is_zero(c)));
        let mut one = vec![field.zero(); count];
        one[0] = field.one();
        let mut terms = vec![(one, exponents.clone())];
        terms.extend(tail.map(|(monomial, row)| (row.to_vec(), monomial.clone())));
        self.leads.push(exponents);
        Ok(Some(Sparse { terms }))
    }

    /// How many entries of the vectors it took to tell the standard monomials apart.
    pub fn depth(&self) -> usize {
        self.echelon.columns().map(|column| column + 1).max().unwrap_or(0)
    }
}

/// The same equation, with integers that stand for the field's elements.
pub(crate) fn lifted<F: Field>(field: &F, relation: &Relation<F>) -> Equation {
    relation.map(|row| field.naturals(row))
}

/// How many monomials have at most this degree.
pub(crate) fn monomial_count(variables: usize, degree: usize) -> f64 {
    (1..=variables).fold(1.0, |count, k| count * (degree + k) as f64 / k as f64)
}

/// The monomials of some equations.
pub(crate) type Layout = Vec<Vec<Exponents>>;

pub(crate) fn layout<F: Field>(relations: &[Relation<F>]) -> Layout {
    relations.iter().map(|relation| relation.monomials().cloned().collect()).collect()
}
