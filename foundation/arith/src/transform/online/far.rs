//! The terms of many digits at once, by one more transform along the digits.
//!
//! A *leap* multiplies all the digits so far, and keeps what they give to half as many more. Between
//! leaps, each finished half of a range is multiplied by the first digits, and gives to the other
//! half. In windows:
//!
//! ```text
//! at         8      9      10      11      12      13      14
//! factors    0..8   8..9   8..10   10..11  0..12   12..13  12..14
//! gives to   8..12  9..10  10..12  11..12  12..16  13..14  14..16
//! ```

use std::ops::Range;

use slp_run::Result;

use super::{Block, Formulas, JOB_TILES, WINDOW, jobs};
use crate::field::WordField;
use crate::kernel::{RUN, Run, STRIP, TILE, Terms};
use crate::parallel::parallel_map;
use crate::transform::buffer::Buffer;
use crate::transform::ntt::Prime;
use crate::transform::sums::grouped_terms;
use crate::transform::{Frame, Weights};

/// The words of a run.
const WORDS: usize = RUN * TILE;
/// Keeps the columns of the factors out of each other's sets of the cache.
const PADDING: usize = 3 * STRIP;

#[derive(Debug)]
pub(super) struct Far {
    /// The sequences that are factors, and the sums that have products.
    factors: Vec<usize>,
    sums: Vec<usize>,
    /// How many sequences and sums there are in all.
    counts: [usize; 2],
    /// For one range of digits of each factor, and for two.
    terms: [Terms; 2],
}

/// How many runs a leap serves, after so many.
fn leap(runs: usize) -> usize {
    ((1 << runs.ilog2()) / 2).max(WINDOW)
}

/// How many runs get terms when so many are finished.
pub(super) fn reach(runs: usize) -> usize {
    if runs == 0 || !runs.is_multiple_of(WINDOW) {
        return 1;
    }
    leap(runs).min(1 << runs.trailing_zeros())
}

/// Up to so many finished runs: the most that have terms, and the most that are transformed.
pub(super) fn extent(runs: usize) -> (usize, usize) {
    if runs < WINDOW { (1, 0) } else { (leap(runs), (runs + 1).next_power_of_two()) }
}

impl Far {
    pub(super) fn new(formulas: &Formulas) -> Self {
        let mut factors =
            Vec::from_iter(formulas.groups.iter().flatten().flat_map(|&(a, b)| [a, b]));
        factors.sort_unstable();
        factors.dedup();
        let counts = [formulas.sequences, formulas.sums.len()];
        let sums = Vec::from_iter((0..counts[1]).filter(|&sum| !formulas.sums[sum][0].is_empty()));
        let terms = [1, 2].map(|ranges| {
            let slot = |sequence: usize, range: usize| {
                (range * factors.len() + factors.partition_point(|&other| other < sequence)) as u32
            };
            let pairs = |&(a, b): &(usize, usize)| {
                (0..ranges).map(move |range| (slot(a, range), slot(b, ranges - 1 - range)))
            };
            let groups = formulas.groups.iter().map(|group| group.iter().flat_map(pairs).collect());
            let outputs = sums.iter().map(|&sum| [&formulas.sums[sum][0][..], &[]]);
            grouped_terms(ranges * factors.len(), groups.collect(), outputs)
        });
        Self { factors, sums, counts, terms }
    }

    /// Adds to the runs ahead the terms that are due, now that a window is finished.
    pub(super) fn add(
        &self,
        frame: &Frame<WordField>,
        weights: &Weights,
        history: &[Block],
        ahead: &mut [Block],
        proceed: &(dyn Fn() -> Result<()> + Sync),
    ) -> Result<()> {
        if self.sums.is_empty() {
            return Ok(());
        }
        let (runs, count, [sequences, sum_count]) =
            (history.len(), reach(history.len()), self.counts);
        let ranges: &[Range<usize>] =
            if count == leap(runs) { &[0..runs; 1] } else { &[runs - count..runs, 0..2 * count] };
        // The product wraps around only onto members that are not read.
        let (first, terms) = (ranges[0].len(), &self.terms[ranges.len() - 1]);
        let length = (first + count).next_power_of_two() * WORDS;
        let jobs = jobs(ahead[..count].iter_mut().map(Block::runs_mut), JOB_TILES * sum_count);
        let perform = |(job, mut targets): (usize, Vec<&mut [Run]>)| {
            proceed()?;
            let mut factors = Buffer::new(ranges.len() * self.factors.len() * (length + PADDING));
            let mut sums = Buffer::new(self.sums.len() * (length + PADDING));
            let mut slots = Buffer::new((2 * self.factors.len() + terms.groups.len()) * STRIP);
            for index in 0..targets[0].len() / sum_count {
                let tile = job * JOB_TILES + index;
                let prime = tile / (frame.lanes / TILE);
                let ntt = &frame.basis.primes[prime];
                let mut columns = factors.chunks_exact_mut(length + PADDING);
                let mut sources = Vec::new();
                for range in ranges {
                    for (factor, column) in self.factors.iter().zip(&mut columns) {
                        let blocks = history[range.clone()].iter();
                        let runs = blocks.map(|block| &block.runs()[tile * sequences + factor]);
                        forward(ntt, runs, &mut column[..length]);
                        sources.push(&column[..length]);
                    }
                }
                let outputs = sums.chunks_exact_mut(length + PADDING);
                let mut outputs = Vec::from_iter(outputs.map(|column| &mut column[..length]));
                ntt.modulus.sum_terms(&mut slots, terms, &weights.0[prime], &sources, &mut outputs);
                let (one, scale) = (ntt.modulus.factor(1), ntt.scale(1, length / TILE));
                for (sum, column) in self.sums.iter().zip(outputs) {
                    ntt.inverse_columns(column, TILE);
                    for (target, words) in targets.iter_mut().zip(column.chunks(WORDS).skip(first))
                    {
                        let target = target[index * sum_count + sum].as_flattened_mut();
                        ntt.modulus.mix(target, one, words, scale);
                    }
                }
            }
            Ok(())
        };
        parallel_map(jobs.into_iter().enumerate(), 1, perform).into_iter().collect()
    }
}

/// Transforms some runs along their digits, to the length of the column.
fn forward<'a>(ntt: &Prime, runs: impl ExactSizeIterator<Item = &'a Run>, column: &mut [u64]) {
    let (given, filled) = (runs.len() * WORDS, runs.len().next_power_of_two() * WORDS);
    for (words, run) in column.chunks_exact_mut(WORDS).zip(runs) {
        words.copy_from_slice(run.as_flattened());
    }
    column[given..filled].fill(0);
    // Above the number of digits, splitting only copies.
    for start in (filled..column.len()).step_by(filled) {
        column.copy_within(..filled, start);
    }
    for (node, part) in column.chunks_exact_mut(filled).enumerate() {
        ntt.forward_columns(part, node, TILE);
        ntt.modulus.settle(part);
    }
}
