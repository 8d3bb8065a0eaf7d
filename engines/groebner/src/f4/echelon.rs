//! The echelon form of what the reducers leave of a matrix.

use std::ops::Range;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_arith::{parallel_map, thread_count};
use slp_run::Result;

use super::Recipe;
use super::matrix::{Entries, Matrix};
use crate::family::Sparse;
use crate::job::Job;
use crate::linear::{Scalars, Sums};

/// Monic rows, with columns for monomials. None reaches the leading column of an earlier one.
pub(super) struct Echelon<E> {
    pub rows: Vec<Sparse<E>>,
    /// For each row, the row of the matrix that it came from, unless those were mixed.
    pub sources: Vec<usize>,
    /// For each row, if they are traced. A term has its leading column in place of its shift.
    pub recipes: Vec<Recipe<E>>,
    /// Runs of rows whose tails have the same columns.
    blocks: Vec<Range<usize>>,
    /// If rows are traced, the origin of the first.
    first_origin: Option<usize>,
}

impl<E: Clone + Send + Sync> Echelon<E> {
    fn new(first_origin: Option<usize>) -> Self {
        let (rows, recipes) = (Vec::new(), Vec::new());
        Self { rows, sources: Vec::new(), recipes, blocks: Vec::new(), first_origin }
    }

    /// From every row. Traced rows are numbered from `first_origin` and left unreduced.
    pub fn of_rows<S: Scalars<Elem = E>>(
        job: &Job<S>,
        matrix: &Matrix,
        entries: &Entries<E>,
        first_origin: Option<usize>,
    ) -> Result<Self> {
        let mut echelon = Self::new(first_origin);
        for round in Vec::from_iter(matrix.batches::<S>()).chunks(thread_count()) {
            if echelon.rows.len() == matrix.free.len() {
                break;
            }
            let known = echelon.blocks.len();
            let reduced = parallel_map(round, 1, |batch| {
                let mut sums = matrix.loaded(job, entries, batch.clone());
                sums.log = first_origin.map(|_| Vec::new());
                matrix.reduce(entries, &mut sums)?;
                echelon.reduce(&mut sums, 0).map(|()| sums)
            });
            for (batch, sums) in round.iter().zip(reduced) {
                echelon.absorb(job, matrix, sums?, known, batch.clone())?;
            }
        }
        if first_origin.is_none() {
            echelon.substitute_back(job, matrix)?;
        }
        Ok(echelon)
    }

    /// From random combinations of the rows, until so many of one batch vanish.
    pub fn of_mixtures<S: Scalars<Elem = E>>(
        job: &mut Job<S>,
        matrix: &Matrix,
        entries: &Entries<E>,
        witnesses: usize,
    ) -> Result<Self> {
        job.has_gambled = true;
        let (seed, job): (u64, &Job<S>) = (job.context.rng.random(), job);
        let (mut echelon, mut done) = (Self::new(None), 0);
        'batches: while echelon.rows.len() < matrix.free.len() {
            let known = echelon.blocks.len();
            let reduced = parallel_map(done..done + thread_count().min(done + 1), 1, |batch| {
                let mut rng = ChaCha8Rng::seed_from_u64(seed);
                rng.set_stream(batch as u64);
                let mut sums = matrix.mixed(job, entries, S::LANES, &mut rng)?;
                matrix.reduce(entries, &mut sums)?;
                echelon.reduce(&mut sums, 0).map(|()| sums)
            });
            for sums in reduced {
                done += 1;
                if S::LANES - echelon.absorb(job, matrix, sums?, known, 0..S::LANES)? >= witnesses {
                    break 'batches;
                }
            }
        }
        echelon.substitute_back(job, matrix)?;
        Ok(echelon)
    }

    /// Clears the leading columns of the blocks from this one on.
    fn reduce<S: Scalars<Elem = E>>(&self, sums: &mut Sums<S>, first_block: usize) -> Result<()> {
        let offset = self.first_origin.unwrap_or(0);
        for block in &self.blocks[first_block..] {
            let pivots = block.clone().map(|k| (self.rows[k].lead(), (offset + k) as u32));
            let tail = |origin| &self.rows[origin as usize - offset].coefficients[1..];
            sums.eliminate(pivots, &self.rows[block.start].monomials[1..], tail)?;
        }
        Ok(())
    }

    /// Takes in a batch that the blocks before `known` have reduced. Tells how much the rank grew.
    fn absorb<S: Scalars<Elem = E>>(
        &mut self,
        job: &Job<S>,
        matrix: &Matrix,
        mut sums: Sums<S>,
        known: usize,
        batch: Range<usize>,
    ) -> Result<usize> {
        let (field, first) = (job.field, self.rows.len());
        self.reduce(&mut sums, known)?;
        let log = sums.log.take();
        let (columns, rows) = sums.finish(&matrix.free, batch.len())?;
        let mut pivots: Vec<(usize, Vec<E>)> = Vec::new();
        for (lane, mut row) in rows.into_iter().enumerate() {
            let mut recipe = log.as_ref().map(|log| {
                let own = matrix.rows[batch.start + lane];
                let taken = log.iter().filter(|entry| !field.is_zero(&entry.1[lane]));
                let taken =
                    taken.map(|((lead, origin), c)| (*origin as usize, *lead, field.neg(&c[lane])));
                Vec::from_iter(
                    [(own.origin as usize, own.lead, field.one())].into_iter().chain(taken),
                )
            });
            for (index, pivot) in pivots.iter().enumerate() {
                let factor = cancel(job, &mut row, pivot)?;
                if let (Some(recipe), Some(factor), Some(offset)) =
                    (&mut recipe, factor, self.first_origin)
                {
                    recipe.push((offset + first + index, columns[pivot.0], factor));
                }
            }
            let Some(lead) = row.iter().position(|c| !field.is_zero(c)) else { continue };
            let unit = field.inverse(&row[lead]).expect("it is a field");
            let mut monic = vec![field.zero(); row.len()];
            job.spend(200 + field.add_multiple(&mut monic[lead..], &row[lead..], &unit)?)?;
            recipe.iter_mut().flatten().for_each(|term| term.2 = field.mul(&term.2, &unit));
            self.recipes.extend(recipe);
            self.sources.push(batch.start + lane);
            pivots.push((lead, monic));
        }
        for last in (0..pivots.len()).rev().filter(|_| log.is_none()) {
            let (earlier, rest) = pivots.split_at_mut(last);
            earlier.iter_mut().try_for_each(|row| cancel(job, &mut row.1, &rest[0]).map(drop))?;
        }
        self.rows.extend(pivots.into_iter().map(|(_, row)| Sparse::nonzero(field, &columns, row)));
        job.hold(self.rows[first..].iter().map(|row| row.bytes(field)).sum())?;
        self.regroup(first);
        Ok(self.rows.len() - first)
    }

    /// Clears each leading column in the earlier rows too.
    fn substitute_back<S: Scalars<Elem = E>>(
        &mut self,
        job: &Job<S>,
        matrix: &Matrix,
    ) -> Result<()> {
        let mut is_lead = vec![false; matrix.places];
        self.rows.iter().for_each(|row| is_lead[row.lead() as usize] = true);
        let is_open = |&k: &usize| self.rows[k].monomials[1..].iter().any(|&c| is_lead[c as usize]);
        let open = Vec::from_iter((0..self.rows.len()).filter(is_open));
        // From the last rows back, so that the earlier ones meet short tails.
        for round in open.rchunks(S::LANES * thread_count()) {
            let reduced = parallel_map(round.chunks(S::LANES), 1, |batch| {
                let mut sums = Sums::new(job, matrix.places, batch.len());
                for (lane, row) in batch.iter().map(|&k| &self.rows[k]).enumerate() {
                    sums.load(lane, &row.monomials[1..], &row.coefficients[1..]);
                }
                self.reduce(&mut sums, self.blocks.partition_point(|b| b.end <= batch[0]))?;
                sums.finish(&matrix.free, batch.len())
            });
            for (batch, reduced) in round.chunks(S::LANES).zip(reduced) {
                let (columns, tails) = reduced?;
                for (&k, tail) in batch.iter().zip(tails) {
                    let tail = Sparse::nonzero(job.field, &columns, tail);
                    self.rows[k] = tail.under(self.rows[k].lead(), job.field.one());
                }
            }
            self.regroup(round[0]);
        }
        Ok(())
    }

    /// Finds the blocks anew, from that of this row on.
    fn regroup(&mut self, row: usize) {
        self.blocks.truncate(self.blocks.partition_point(|block| block.end <= row));
        let mut start = self.blocks.last().map_or(0, |block| block.end);
        for block in self.rows[start..].chunk_by(|a, b| a.monomials[1..] == b.monomials[1..]) {
            self.blocks.push(start..start + block.len());
            start += block.len();
        }
    }
}

/// Clears a monic pivot's leading column in a dense row. Gives the factor, unless that is zero.
fn cancel<S: Scalars>(
    job: &Job<S>,
    row: &mut [S::Elem],
    (lead, pivot): &(usize, Vec<S::Elem>),
) -> Result<Option<S::Elem>> {
    if job.field.is_zero(&row[*lead]) {
        return Ok(None);
    }
    let factor = job.field.neg(&row[*lead]);
    job.spend(job.field.add_multiple(&mut row[*lead..], &pivot[*lead..], &factor)?)?;
    Ok(Some(factor))
}
