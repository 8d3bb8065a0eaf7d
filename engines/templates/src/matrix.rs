//! One matrix of a template, modulo a prime.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};
use slp_arith::{Echelon, Field, WordField};
use slp_core::Ring;
use slp_run::Result;

use crate::monomial::Monomial;
use crate::trace::too_large;

/// The most entries of a matrix before its useless rows are dropped.
const MAX_ENTRIES: usize = 1 << 23;

/// One that a matrix has made is monic, and has its largest monomial first.
#[derive(Clone, Default)]
pub struct Polynomial {
    pub monomials: Vec<Monomial>,
    pub values: Vec<u64>,
}

impl Polynomial {
    pub fn lead(&self) -> Monomial {
        self.monomials[0]
    }
}

/// A monomial times the polynomial with this index.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Multiple {
    pub origin: usize,
    pub shift: Monomial,
}

impl Multiple {
    pub fn monomials(self, known: &[Polynomial]) -> impl ExactSizeIterator<Item = Monomial> {
        known[self.origin].monomials.iter().map(move |monomial| monomial.times(self.shift))
    }
}

/// The multiple of the newest divisor that has this lead, which has the most reduced tail.
pub fn reducer(known: &[Polynomial], divisors: &[usize], lead: Monomial) -> Option<Multiple> {
    let &origin = divisors.iter().rfind(|&&origin| known[origin].lead().divides(lead))?;
    Some(Multiple { origin, shift: lead.over(known[origin].lead()) })
}

pub struct Matrix {
    pub rows: Vec<Multiple>,
    /// By falling lead. Those are the first columns.
    pub reducers: Vec<(Monomial, Multiple)>,
    /// The other columns, falling.
    pub standard: Vec<Monomial>,
}

impl Matrix {
    /// The rows, with the multiples of the divisors that reduce them.
    pub fn new(known: &[Polynomial], divisors: &[usize], rows: Vec<Multiple>) -> Result<Self> {
        let (mut reducers, mut standard) = (BTreeMap::new(), BTreeSet::new());
        let (mut seen, mut unread) = (FxHashSet::default(), rows.clone());
        while let Some(multiple) = unread.pop() {
            for monomial in multiple.monomials(known).filter(|&monomial| seen.insert(monomial)) {
                if let Some(reducer) = reducer(known, divisors, monomial) {
                    reducers.insert(Reverse(monomial), reducer);
                    unread.push(reducer);
                } else {
                    standard.insert(monomial);
                }
            }
            if seen.len() * rows.len().max(100) > MAX_ENTRIES {
                return Err(too_large(format!("a matrix has over {MAX_ENTRIES} entries")));
            }
        }
        let reducers = reducers.into_iter().map(|(lead, reducer)| (lead.0, reducer)).collect();
        Ok(Self { rows, reducers, standard: standard.into_iter().rev().collect() })
    }

    /// The place of each column, with the standard ones in this order.
    pub fn columns(&self, standard: &[Monomial]) -> FxHashMap<Monomial, usize> {
        let leads = self.reducers.iter().map(|(lead, _)| lead);
        leads.chain(standard).copied().zip(0..).collect()
    }

    /// How many terms the reducers have.
    pub fn reducer_terms(&self, known: &[Polynomial]) -> usize {
        self.reducers.iter().map(|(_, reducer)| known[reducer.origin].values.len()).sum()
    }

    /// The reduced rows, in the standard columns.
    pub fn remainders(&self, field: &WordField, known: &[Polynomial]) -> Vec<Vec<u64>> {
        let places = self.columns(&self.standard);
        let mut columns = vec![vec![0; self.rows.len()]; places.len()];
        for (index, row) in self.rows.iter().enumerate() {
            for (monomial, &value) in row.monomials(known).zip(&known[row.origin].values) {
                columns[places[&monomial]][index] = value;
            }
        }
        for (place, (_, reducer)) in self.reducers.iter().enumerate() {
            let factors = std::mem::take(&mut columns[place]);
            let terms = reducer.monomials(known).zip(&known[reducer.origin].values);
            for (monomial, value) in terms.skip(1) {
                field.add_scaled(&mut columns[places[&monomial]], [(&factors, &field.neg(value))]);
            }
        }
        let standard = &columns[self.reducers.len()..];
        (0..self.rows.len())
            .map(|row| standard.iter().map(|column| column[row]).collect())
            .collect()
    }

    /// The reduced echelon form of the remainders, by falling lead. Each polynomial comes with the
    /// rows that it is made from.
    pub fn echelon(
        &self,
        field: &WordField,
        known: &[Polynomial],
    ) -> Vec<(Polynomial, Vec<Multiple>)> {
        let mut span = Echelon::new(field, []);
        let rows = self.remainders(field, known).into_iter().zip(&self.rows);
        let (rows, independent): (Vec<_>, Vec<Multiple>) =
            rows.filter(|(row, _)| span.insert(row.clone())).unzip();
        let marked = rows.into_iter().enumerate().map(|(index, mut row)| {
            row.extend((0..independent.len()).map(|other| u64::from(other == index)));
            row
        });
        let result = |(_, row): (usize, Vec<u64>)| {
            let (entries, factors) = row.split_at(self.standard.len());
            let terms = self.standard.iter().zip(entries).filter(|term| *term.1 != 0);
            let (monomials, values) = terms.unzip();
            let sources = independent.iter().zip(factors).filter(|source| *source.1 != 0);
            (Polynomial { monomials, values }, sources.map(|source| *source.0).collect())
        };
        Echelon::new(field, marked).into_pivots().into_iter().map(result).collect()
    }
}
