//! Elimination on several rows at once.
//!
//! A table has one *place* for each column, with one lane for each row to reduce. A pivot takes its
//! multipliers out of the place of its leading column, and subtracts its tail from later places.

use slp_arith::MOST_ROWS;
use slp_run::Result;

use super::scalars::Gather;
use super::{Scalars, Table};
use crate::job::Job;

/// The job hears of the work in lumps of this size.
const LUMP: usize = 1 << 18;

/// A monic row, by its leading column and its number.
pub(crate) type Pivot = (u32, u32);

pub(crate) struct Sums<'a, S: Scalars> {
    job: &'a Job<'a, S>,
    width: usize,
    /// Zero wherever a place is not touched.
    cells: Table<S::Elem>,
    is_touched: Vec<bool>,
    files: Option<Files<'a, S::Elem>>,
    multipliers: Vec<S::Elem>,
    /// If it is present, each pivot that is used joins it, with its multipliers.
    pub log: Option<Vec<(Pivot, Vec<S::Elem>)>>,
    work: usize,
    products: usize,
}

/// Where long sums are far cheaper than their terms, a place only files what it is to lose.
struct Files<'a, E> {
    gather: Box<Gather<'a, E>>,
    /// The negated multipliers of each pivot so far.
    multipliers: Vec<E>,
    /// For each place, the pivots that reach it and their entries there.
    terms: Vec<(Vec<u32>, Vec<E>)>,
}

impl<'a, S: Scalars> Sums<'a, S> {
    /// Zeros, with lanes for so many rows.
    pub fn new(job: &'a Job<'a, S>, places: usize, rows: usize) -> Self {
        let width = job.field.width(rows);
        let files = job.field.gatherer().map(|gather| Files {
            gather,
            multipliers: Vec::new(),
            terms: vec![Default::default(); places],
        });
        Self {
            job,
            width,
            cells: job.table(places * width),
            is_touched: vec![false; places],
            files,
            multipliers: Vec::new(),
            log: None,
            work: places,
            products: 0,
        }
    }

    /// Writes some entries of a row into its lane, which is still zero there.
    pub fn load(&mut self, lane: usize, columns: &[u32], entries: &[S::Elem]) {
        let cells = &mut *self.cells;
        for (&column, entry) in columns.iter().zip(entries) {
            cells[column as usize * self.width + lane].clone_from(entry);
            self.is_touched[column as usize] = true;
        }
        self.work += 3 * columns.len();
    }

    /// Subtracts multiples of at most [`MOST_ROWS`] rows that have the same columns.
    pub fn subtract(
        &mut self,
        columns: &[u32],
        multipliers: &[S::Elem],
        rows: &[&[S::Elem]],
    ) -> Result<()> {
        let field = self.job.field;
        let is_touched = &mut self.is_touched[..];
        columns.iter().for_each(|&column| is_touched[column as usize] = true);
        if let Some(files) = &mut self.files {
            let first = (files.multipliers.len() / self.width) as u32;
            files.multipliers.extend(multipliers.iter().map(|c| field.neg(c)));
            for (position, &column) in columns.iter().enumerate() {
                let (sources, entries) = &mut files.terms[column as usize];
                sources.extend(first..first + rows.len() as u32);
                entries.extend(rows.iter().map(|row| row[position].clone()));
            }
            self.work += columns.len() * (8 + 2 * rows.len());
        } else {
            self.work += field.subtract_rows(&mut self.cells, columns, multipliers, rows)?;
        }
        if self.work > LUMP {
            self.job.spend(std::mem::take(&mut self.work))?;
        }
        Ok(())
    }

    /// Empties a place, and appends its lanes to the list unless all are zero. Tells if it did.
    #[inline]
    fn take(&mut self, column: u32, list: &mut Vec<S::Elem>) -> bool {
        if !std::mem::take(&mut self.is_touched[column as usize]) {
            return false;
        }
        let field = self.job.field;
        let place = &mut self.cells[column as usize * self.width..][..self.width];
        self.work += 8 + self.width / 2;
        if let Some(files) = &mut self.files {
            let (sources, entries) = std::mem::take(&mut files.terms[column as usize]);
            if !sources.is_empty() {
                self.work += (files.gather)(place, &sources, &entries, &files.multipliers);
            }
        } else {
            field.settle(place);
        }
        if place.iter().all(|c| field.is_zero(c)) {
            return false;
        }
        list.extend_from_slice(place);
        place.fill(field.zero());
        true
    }

    /// Clears the leading columns of pivots whose tails have the same columns. `tail` gives the
    /// entries of a tail.
    pub fn eliminate<'c>(
        &mut self,
        pivots: impl Iterator<Item = Pivot>,
        columns: &[u32],
        tail: impl Fn(u32) -> &'c [S::Elem],
    ) -> Result<()>
    where
        S::Elem: 'c,
    {
        let (field, mut multipliers) = (self.job.field, std::mem::take(&mut self.multipliers));
        let (mut rows, mut count) = ([&[][..]; MOST_ROWS], 0);
        let mut pivots = pivots.peekable();
        while let Some(pivot) = pivots.next() {
            if self.take(pivot.0, &mut multipliers) {
                let own = &multipliers[count * self.width..];
                if self.job.is_learning() {
                    self.products +=
                        columns.len() * own.iter().filter(|c| !field.is_zero(c)).count();
                }
                if let Some(log) = &mut self.log {
                    log.push((pivot, own.to_vec()));
                }
                rows[count] = tail(pivot.1);
                count += 1;
            }
            if count == MOST_ROWS || (count > 0 && pivots.peek().is_none()) {
                self.subtract(columns, &multipliers, &rows[..count])?;
                multipliers.clear();
                count = 0;
            }
        }
        self.multipliers = multipliers;
        Ok(())
    }

    /// The columns in which anything is left, and the first so many lanes there, as rows. All
    /// columns but the `free` ones must have been cleared.
    #[allow(clippy::type_complexity)]
    pub fn finish(mut self, free: &[u32], count: usize) -> Result<(Vec<u32>, Vec<Vec<S::Elem>>)> {
        let (mut columns, mut lanes) = (Vec::new(), Vec::new());
        let mut rows = vec![Vec::new(); count];
        // A piece at a time, so that the transposition stays in the first cache.
        for piece in free.chunks(64) {
            for &column in piece {
                if self.take(column, &mut lanes) {
                    columns.push(column);
                }
            }
            if !lanes.is_empty() {
                for (lane, row) in rows.iter_mut().enumerate() {
                    row.extend(lanes.chunks_exact(self.width).map(|place| place[lane].clone()));
                }
                lanes.clear();
            }
        }
        debug_assert!(!self.is_touched.contains(&true));
        self.job.count_products(self.products);
        self.job.spend(self.work + count * columns.len())?;
        self.job.keep_table(self.cells);
        Ok((columns, rows))
    }
}
