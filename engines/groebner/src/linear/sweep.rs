//! Triangular elimination of several rows at once.

use slp_run::Result;

use super::Scalars;
use crate::job::Job;

/// Rows are filed in squares of so many rows and columns, which fit in the cache.
const TILE: usize = 256;

/// Pivot rows, stored by column. A table has one place for each column, with one lane for each row
/// to reduce. Each place in turn gathers what the pivots before it contribute. After that it holds
/// the remainder's entry, or else the multiple of its own pivot that was taken away.
pub(crate) struct Sweep<E> {
    /// The places of the pivots that reach a column, and their entries there, negated.
    columns: Vec<(Vec<u32>, Vec<E>)>,
}

impl<E: Clone> Sweep<E> {
    pub fn new(capacities: impl Iterator<Item = usize>) -> Self {
        let column = |capacity| (Vec::with_capacity(capacity), Vec::with_capacity(capacity));
        Self { columns: capacities.map(column).collect() }
    }

    /// Makes `factor` times the place `source` flow into the later place `column`.
    #[inline]
    pub fn connect(&mut self, source: usize, column: usize, factor: E) {
        let (sources, factors) = &mut self.columns[column];
        sources.push(source as u32);
        factors.push(factor);
    }

    /// Connects rows, each a source with rising columns and their entries. Tile by tile, so that
    /// the ends of the columns being written stay in cache.
    pub fn connect_rows(&mut self, mut rows: Vec<(u32, &[u32], &[E])>, factor: impl Fn(&E) -> E) {
        for rows in rows.chunks_mut(TILE) {
            while let Some(first) = rows.iter().filter_map(|row| row.1.first()).min().copied() {
                for (source, columns, entries) in &mut *rows {
                    let inside = columns.iter().take_while(|&&column| column < first + TILE as u32);
                    let mut count = 0;
                    for (&column, entry) in inside.zip(*entries) {
                        self.connect(*source as usize, column as usize, factor(entry));
                        count += 1;
                    }
                    (*columns, *entries) = (&columns[count..], &entries[count..]);
                }
            }
        }
    }

    /// Reduces the lanes of a table that is zero before the place `start`.
    pub fn run<S: Scalars<Elem = E>>(
        &self,
        job: &Job<S>,
        table: &mut [E],
        start: usize,
    ) -> Result<()> {
        let (mut gather, mut work) = (job.field.gatherer(), 0);
        for (place, (sources, factors)) in self.columns.iter().enumerate().skip(start) {
            if !sources.is_empty() {
                let (earlier, rest) = table.split_at_mut(place * S::LANES);
                work += gather(&mut rest[..S::LANES], sources, factors, earlier)?;
            }
            if work > 1 << 18 {
                job.spend(std::mem::take(&mut work))?;
            }
        }
        job.spend(work + 8 * self.columns.len())
    }
}
