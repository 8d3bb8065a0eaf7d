//! The layout of a matrix. Its entries stay in the polynomials, so it serves any field.

use std::ops::Range;

use rand_chacha::ChaCha8Rng;
use slp_arith::{MOST_ROWS, parallel_map};
use slp_run::Result;

use crate::family::Sparse;
use crate::job::Job;
use crate::linear::{Scalars, Sums};
use crate::monomials::Monomial;

/// The leading column of a row that has only a tail.
pub(super) const ABSENT: u32 = u32::MAX;

/// The coefficients of each polynomial, by its origin.
pub(super) type Entries<'a, E> = [&'a [E]];

#[derive(Clone, Copy)]
pub(super) struct Row {
    pub origin: u32,
    pub lead: u32,
    pub tail: u32,
}

/// Numbered lists of columns.
#[derive(Default)]
pub(super) struct Tails {
    ends: Vec<usize>,
    columns: Vec<u32>,
}

impl Tails {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn bytes(&self) -> usize {
        8 * self.columns.len() + 48 * self.len()
    }

    pub fn push(&mut self, list: &[u32]) -> &mut [u32] {
        let start = self.columns.len();
        self.columns.extend_from_slice(list);
        self.ends.push(self.columns.len());
        &mut self.columns[start..]
    }

    fn get(&self, tail: u32) -> &[u32] {
        let start = tail.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.columns[start..self.ends[tail as usize]]
    }
}

/// Columns are numbered from the largest monomial down.
pub(super) struct Matrix {
    /// The rows to reduce.
    pub rows: Vec<Row>,
    /// Those with the same tail are neighbours, and come after all that reach their leading columns.
    reducers: Vec<Row>,
    tails: Tails,
    /// The columns without a reducer.
    pub free: Vec<u32>,
    pub places: usize,
}

impl Matrix {
    /// From rows whose columns are monomials, and all those monomials in order.
    pub fn new(
        mut rows: Vec<Row>,
        mut reducers: Vec<Row>,
        mut tails: Tails,
        sorted: &[Monomial],
    ) -> Self {
        let places = sorted.len();
        let mut place_of = vec![0; places];
        sorted.iter().zip(0..).for_each(|(&monomial, place)| place_of[monomial as usize] = place);
        let leads = rows.iter_mut().chain(&mut reducers).map(|row| &mut row.lead);
        for column in leads.filter(|lead| **lead != ABSENT) {
            *column = place_of[*column as usize];
        }
        tails.columns.iter_mut().for_each(|column| *column = place_of[*column as usize]);

        // A tail lies beyond the leading columns of all its rows, so they can wait for the last.
        let (mut last_lead, mut is_free) = (vec![0; tails.len()], vec![true; places]);
        for row in &reducers {
            last_lead[row.tail as usize] = row.lead.max(last_lead[row.tail as usize]);
            is_free[row.lead as usize] = false;
        }
        reducers.sort_by_cached_key(|row| last_lead[row.tail as usize]);
        let free = (0..places as u32).filter(|&column| is_free[column as usize]).collect();
        Self { rows, reducers, tails, free, places }
    }

    pub fn bytes(&self) -> usize {
        self.tails.bytes() + 12 * self.places
    }

    /// With only these rows, and the reducers that they need.
    pub fn restricted(&self, kept: &[usize]) -> Self {
        let (mut is_reached, mut tails) = (vec![false; self.places], Tails::default());
        let mut copies = vec![None; self.tails.len()];
        let mut copy = |row: Row, is_reached: &mut [bool]| {
            let tail = *copies[row.tail as usize].get_or_insert_with(|| {
                for &column in &*tails.push(self.tails.get(row.tail)) {
                    is_reached[column as usize] = true;
                }
                tails.len() as u32 - 1
            });
            Row { tail, ..row }
        };
        let mut rows = Vec::new();
        for row in kept.iter().map(|&index| self.rows[index]) {
            is_reached[row.lead as usize] = true;
            rows.push(copy(row, &mut is_reached));
        }
        let mut reducers = Vec::new();
        for &row in &self.reducers {
            if is_reached[row.lead as usize] {
                reducers.push(copy(row, &mut is_reached));
            }
        }
        let free = self.free.iter().copied().filter(|&k| is_reached[k as usize]).collect();
        Self { rows, reducers, tails, free, places: self.places }
    }

    /// The rows, in batches that fill the lanes.
    pub fn batches<S: Scalars>(&self) -> impl Iterator<Item = Range<usize>> + use<S> {
        let count = self.rows.len();
        (0..count).step_by(S::LANES).map(move |start| start..count.min(start + S::LANES))
    }

    /// A batch of the rows, one in each lane.
    pub fn loaded<'a, S: Scalars>(
        &self,
        job: &'a Job<S>,
        entries: &Entries<S::Elem>,
        batch: Range<usize>,
    ) -> Sums<'a, S> {
        let mut sums = Sums::new(job, self.places, batch.len());
        for (lane, row) in self.rows[batch].iter().enumerate() {
            if let Some((lead, tail)) = entries[row.origin as usize].split_at_checked(1) {
                sums.load(lane, self.tails.get(row.tail), tail);
                if row.lead != ABSENT {
                    sums.load(lane, &[row.lead], lead);
                }
            }
        }
        sums
    }

    /// At least so many random combinations of all the rows, one in each lane. No row lacks its
    /// leading term.
    pub fn mixed<'a, S: Scalars>(
        &self,
        job: &'a Job<S>,
        entries: &Entries<S::Elem>,
        count: usize,
        rng: &mut ChaCha8Rng,
    ) -> Result<Sums<'a, S>> {
        let (mut sums, lanes) = (Sums::new(job, self.places, count), job.field.width(count));
        let mut tails = Vec::new();
        for rows in self.rows.chunk_by(|a, b| a.tail == b.tail).flat_map(|r| r.chunks(MOST_ROWS)) {
            let weights = job.field.weights(rows.len() * lanes, rng);
            tails.clear();
            for (row, weights) in rows.iter().zip(weights.chunks(lanes)) {
                let (lead, tail) = entries[row.origin as usize].split_at(1);
                sums.subtract(&[row.lead], weights, &[lead])?;
                tails.push(tail);
            }
            sums.subtract(self.tails.get(rows[0].tail), &weights, &tails)?;
        }
        Ok(sums)
    }

    /// Clears every column that is not free.
    pub fn reduce<S: Scalars>(&self, entries: &Entries<S::Elem>, sums: &mut Sums<S>) -> Result<()> {
        for block in self.reducers.chunk_by(|a, b| a.tail == b.tail) {
            let pivots = block.iter().map(|row| (row.lead, row.origin));
            let columns = self.tails.get(block[0].tail);
            sums.eliminate(pivots, columns, |origin| &entries[origin as usize][1..])?;
        }
        Ok(())
    }

    /// The remainder of each row, with columns for monomials.
    pub fn remainders<S: Scalars>(
        &self,
        job: &Job<S>,
        entries: &Entries<S::Elem>,
    ) -> Result<Vec<Sparse<S::Elem>>> {
        let reduced = |batch: Range<usize>| -> Result<Vec<_>> {
            let mut sums = self.loaded(job, entries, batch.clone());
            self.reduce(entries, &mut sums)?;
            let (columns, rows) = sums.finish(&self.free, batch.len())?;
            let forms = rows.into_iter().map(|row| Sparse::nonzero(job.field, &columns, row));
            let forms = Vec::from_iter(forms);
            job.hold(forms.iter().map(|form| form.bytes(job.field)).sum())?;
            Ok(forms)
        };
        let batches = job.scope(|| parallel_map(self.batches::<S>(), 1, reduced));
        Ok(batches.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }
}
