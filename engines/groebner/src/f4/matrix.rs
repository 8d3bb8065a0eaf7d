//! Symbolic preprocessing: the matrix of some rows and of every multiple that can reduce them.

use slp_run::Result;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::family::Sparse;
use crate::job::Job;
use crate::linear::{Scalars, Sweep, Table};
use crate::monomials::{Monomial, Monomials, ONE};

/// The work of finding one entry's column and filing it there.
const ENTRY_WORK: usize = 14;

/// A monomial times a polynomial, which the caller knows by the number `origin`.
pub(crate) struct Multiple<'a, E> {
    pub origin: usize,
    pub polynomial: &'a Sparse<E>,
    pub shift: Monomial,
}

impl<'a, E> Multiple<'a, E> {
    /// The polynomials themselves, numbered from `first`.
    pub fn each(polynomials: &'a [Sparse<E>], first: usize) -> Vec<Self> {
        let whole = |(polynomial, origin)| Self { origin, polynomial, shift: ONE };
        polynomials.iter().zip(first..).map(whole).collect()
    }
}

/// A sum of terms `factor * shift * polynomial`, each as `(origin, shift, factor)`.
pub(crate) type Recipe<E> = Vec<(usize, Monomial, E)>;

/// What is left of some rows.
pub(crate) struct Remainders<E> {
    /// For each free column, one lane for each row.
    pub lanes: Vec<E>,
    /// If asked for, how each remainder came about.
    pub recipes: Vec<Recipe<E>>,
}

pub(crate) struct Matrix<'a, E> {
    /// The rows to reduce, with the place of each term.
    rows: Vec<(Multiple<'a, E>, Vec<u32>)>,
    /// The first places hold the weights of the rows in random combinations, if any.
    pub weights: usize,
    places: usize,
    sweep: Sweep<E>,
    /// The place, origin and shift of each reducer.
    reducers: Vec<(usize, usize, Monomial)>,
    /// The places and monomials of the columns without a reducer, from the largest down.
    pub free: Vec<(usize, Monomial)>,
}

/// The monomials that occur so far.
#[derive(Default)]
struct Columns {
    monomials: Vec<Monomial>,
    is_listed: Vec<bool>,
    entries: usize,
}

impl Columns {
    fn include<S: Scalars>(
        &mut self,
        job: &Job<S>,
        table: &mut Monomials,
        row: &Multiple<S::Elem>,
    ) -> Result<Vec<u32>> {
        let mut monomials = row.polynomial.monomials.clone();
        self.entries += monomials.len();
        job.spend(ENTRY_WORK * monomials.len())?;
        let (element, count) = (job.field.element_bytes(), self.monomials.len());
        let tables = count * (96 + 3 * rayon::current_num_threads() * S::LANES * element);
        job.reserve(table.bytes() + self.entries * (12 + element) + tables)?;
        self.add(table, &mut monomials, row.shift)?;
        Ok(monomials)
    }

    fn add(&mut self, table: &mut Monomials, row: &mut [u32], shift: Monomial) -> Result<()> {
        table.multiply(row, shift)?;
        self.is_listed.resize(table.len(), false);
        for monomial in row {
            if !std::mem::replace(&mut self.is_listed[*monomial as usize], true) {
                self.monomials.push(*monomial);
            }
        }
        Ok(())
    }
}

impl<'a, E: Clone + Send + Sync> Matrix<'a, E> {
    /// `pivots` are monic with distinct leading monomials, and the monic `divisors` supply the
    /// other reducers. If `is_mixed`, the rows enter only by [`Matrix::mixtures`].
    pub fn new<S: Scalars<Elem = E>>(
        job: &Job<S>,
        table: &mut Monomials,
        divisors: &[(usize, &'a Sparse<E>)],
        pivots: Vec<Multiple<'a, E>>,
        rows: Vec<Multiple<'a, E>>,
        is_mixed: bool,
    ) -> Result<Self> {
        let (field, mut columns) = (job.field, Columns::default());
        let mut written = |rows: Vec<Multiple<'a, E>>| -> Result<Vec<_>> {
            let write = |row| columns.include(job, table, &row).map(|terms| (row, terms));
            rows.into_iter().map(write).collect()
        };
        let (mut pivots, mut rows) = (written(pivots)?, written(rows)?);
        let covered = FxHashSet::from_iter(pivots.iter().map(|(_, monomials)| monomials[0]));
        let leads = Vec::from_iter(divisors.iter().map(|(_, divisor)| divisor.lead()));
        let mut next = 0;
        while let Some(&monomial) = columns.monomials.get(next) {
            next += 1;
            if covered.contains(&monomial) {
                continue;
            }
            job.spend(200 + leads.len())?;
            if let Some(index) = leads.iter().position(|&lead| table.divides(lead, monomial)) {
                let (origin, polynomial) = divisors[index];
                let row =
                    Multiple { origin, polynomial, shift: table.quotient(monomial, leads[index]) };
                let monomials = columns.include(job, table, &row)?;
                pivots.push((row, monomials));
            }
        }

        table.sort(&mut columns.monomials);
        let weights = if is_mixed { rows.len() } else { 0 };
        let places = weights + columns.monomials.len();
        let mut place_of = vec![0; table.len()];
        for (place, &monomial) in (weights as u32..).zip(&columns.monomials) {
            place_of[monomial as usize] = place;
        }
        let mut counts = vec![0; places];
        for term in pivots.iter_mut().chain(&mut rows).flat_map(|(_, terms)| terms) {
            *term = place_of[*term as usize];
            counts[*term as usize] += 1;
        }
        let mut sweep = Sweep::new(counts.into_iter());
        let mixed = rows.iter().enumerate().take(weights);
        let mixed =
            mixed.map(|(k, (row, terms))| (k as u32, &terms[..], &row.polynomial.coefficients[..]));
        sweep.connect_rows(mixed.collect(), E::clone);
        // In this order every column reads the table from front to back.
        pivots.sort_unstable_by_key(|(_, terms)| terms[0]);
        let tails = pivots
            .iter()
            .map(|(row, terms)| (terms[0], &terms[1..], &row.polynomial.coefficients[1..]));
        sweep.connect_rows(tails.collect(), |c| field.neg(c));
        let (mut reducers, mut is_free) = (Vec::new(), vec![true; places]);
        for (row, terms) in pivots {
            let source = terms[0] as usize;
            is_free[source] = false;
            reducers.push((source, row.origin, row.shift));
        }
        let free = (weights..).zip(columns.monomials).filter(|column| is_free[column.0]).collect();
        Ok(Self { rows, weights, places, sweep, reducers, free })
    }

    /// How many batches of lanes the rows fill.
    pub fn batches<S: Scalars>(&self) -> usize {
        self.rows.len().div_ceil(S::LANES)
    }

    /// Reduces one batch of the rows.
    pub fn remainders<S: Scalars<Elem = E>>(
        &self,
        job: &Job<S>,
        batch: usize,
        is_traced: bool,
    ) -> Result<Remainders<E>> {
        let (field, rows) = (job.field, self.rows[batch * S::LANES..].iter().take(S::LANES));
        let (mut table, mut start) = (Table::zeros(field, self.places), self.places);
        for (lane, (row, terms)) in rows.clone().enumerate() {
            for (&place, c) in terms.iter().zip(&row.polynomial.coefficients) {
                table[place as usize * S::LANES + lane] = c.clone();
                start = start.min(place as usize);
            }
        }
        self.sweep.run(job, &mut table, start)?;
        let recipe = |(lane, (row, _)): (usize, &(Multiple<E>, _))| {
            let taken = self.reducers.iter().filter_map(|&(place, origin, shift)| {
                let factor = &table[place * S::LANES + lane];
                (!field.is_zero(factor)).then(|| (origin, shift, field.neg(factor)))
            });
            [(row.origin, row.shift, field.one())].into_iter().chain(taken).collect()
        };
        let recipes = rows.enumerate().filter(|_| is_traced).map(recipe).collect();
        Ok(Remainders { lanes: self.free_part(&table, S::LANES), recipes })
    }

    /// Reduces the combinations of all the rows with these weights, one in each lane.
    pub fn mixtures<S: Scalars<Elem = E>>(
        &self,
        job: &Job<S>,
        weights: &[E],
    ) -> Result<Remainders<E>> {
        let mut table = Table::zeros(job.field, self.places);
        table[..weights.len()].clone_from_slice(weights);
        self.sweep.run(job, &mut table, 0)?;
        Ok(Remainders { lanes: self.free_part(&table, S::LANES), recipes: Vec::new() })
    }

    fn free_part(&self, table: &[E], lanes: usize) -> Vec<E> {
        let mut part = Vec::with_capacity(self.free.len() * lanes);
        self.free
            .iter()
            .for_each(|(place, _)| part.extend_from_slice(&table[place * lanes..][..lanes]));
        part
    }

    /// The polynomial with these entries in the free columns.
    pub fn polynomial<'e, S: Scalars<Elem = E>>(
        &self,
        field: &S,
        entries: impl Iterator<Item = &'e E>,
    ) -> Sparse<E>
    where
        E: 'e,
    {
        let terms = self.free.iter().zip(entries).filter(|term| !field.is_zero(term.1));
        terms.map(|(&(_, monomial), c)| (monomial, c.clone())).collect()
    }

    /// The remainder of each row.
    pub fn normal_forms<S: Scalars<Elem = E>>(&self, job: &Job<S>) -> Result<Vec<Sparse<E>>> {
        let batch = |batch| {
            let lanes = self.remainders(job, batch, false)?.lanes;
            let form = |lane| self.polynomial(job.field, lanes.iter().skip(lane).step_by(S::LANES));
            Ok(Vec::from_iter((0..S::LANES).map(form)))
        };
        job.reserve(self.rows.len() * self.free.len() * job.field.element_bytes())?;
        let batches: Result<Vec<_>> = (0..self.batches::<S>()).into_par_iter().map(batch).collect();
        Ok(batches?.into_iter().flatten().take(self.rows.len()).collect())
    }
}
