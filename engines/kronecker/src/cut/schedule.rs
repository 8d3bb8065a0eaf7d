//! Trading the precision of the lifting against the size of the matrix of traces.
//!
//! With precision `k`, the costs are: `k` rows of lifting, the products and the traces of a
//! [`Block`], its recurrence, and the continuation of that. Their weights in cycles were set by
//! trial, and affect only the time.

use std::iter::successors;

use super::block::{Block, Side};

/// Terms beyond the least that could determine a recurrence. They confirm it.
const SPARE_TERMS: usize = 4;
/// More stems than this, or than the linear ones, only add to the left factors.
pub(super) const MOST_STEMS: usize = 10;

/// What a cut's time depends on.
pub(super) struct Costs {
    /// The vectors in the transform of one row.
    pub(super) row_vectors: f64,
    /// The cycles for which lifting one row occupies each of them.
    pub(super) lifting: f64,
    /// The cycles of one multiplication in a row of field elements.
    pub(super) scalar: f64,
}

impl Costs {
    /// The cheapest precision that should reveal so many points, and the block that it needs,
    /// unless it is cheaper to lift all the way.
    pub(super) fn best_block(
        &self,
        points: usize,
        variables: usize,
        most_stems: usize,
        longest_side: usize,
    ) -> Option<(usize, Block)> {
        let mut least = points as f64 * self.row_vectors * self.lifting;
        let mut best = None;
        for stems in variables..=most_stems {
            // The rows grow by a quarter at a time, which keeps the search short.
            let powers = successors(Some(2), |powers| Some(powers + 1 + powers / 4));
            for powers in powers.take_while(|powers| stems * powers <= longest_side) {
                for column_stems in 1..=stems.min(MOST_STEMS) {
                    let rows = Side { stems, powers };
                    let columns = Side { stems: column_stems, powers: 1 };
                    for (precision, block) in
                        widenings(Block { variables, rows, columns }, points, longest_side)
                    {
                        let cycles = self.cycles(precision, &block, points);
                        if cycles < least {
                            (least, best) = (cycles, Some((precision, block)));
                        }
                    }
                }
            }
        }
        best
    }

    fn cycles(&self, precision: usize, block: &Block, points: usize) -> f64 {
        let (k, d) = (precision as f64, points as f64);
        let (m, n) = (block.rows.len() as f64, block.columns.len() as f64);
        let [left, right] = block.factors().map(|count| count as f64);
        let products = left + right - block.variables as f64;
        let traces = 170.0 * (left + right) + 8.0 * left * right;
        let series = k * self.row_vectors * (self.lifting + 700.0 * products + traces);
        let recurrence = k * (m + n).powi(2) * n * (25.0 + 10.0 * (k / 16.0).log2());
        let continuation = m * m * d * (0.6 * d / m).min(50.0 + d / m / 16.0);
        series + self.scalar * (recurrence + continuation)
    }
}

/// Each precision, a power of two, that more powers in the columns make enough, with the fewest.
fn widenings(mut block: Block, points: usize, longest_side: usize) -> Vec<(usize, Block)> {
    let points = points + points / 32;
    let rows = block.terms(block.rows, points) + SPARE_TERMS as f64;
    let mut found: Vec<(usize, Block)> = Vec::new();
    while block.columns.len() <= longest_side {
        let terms = rows + block.terms(block.columns, points);
        let precision = (terms.ceil() as usize).next_power_of_two().max(16);
        if found.last().is_none_or(|last| precision < last.0) {
            found.push((precision, block));
        }
        block.columns.powers += 1;
    }
    found
}
