//! Trading the precision of the lifting against the size of the matrix of traces.
//!
//! With precision `k`, `b` monomials, `d` new points and `s` series, the costs are: `k` rows of
//! lifting, `s` products and `s²` traces of series, a matrix recurrence of `k b³ log k`, and its
//! continuation to `d` terms. Their weights in cycles were set by trial, and affect only the time.

use super::monomials::Price;

/// Terms beyond the least that could determine a recurrence. They confirm it.
const SPARE_TERMS: usize = 4;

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
    /// The cheapest precision that should reveal so many points, and the number of monomials that
    /// it needs, unless it is cheaper to lift all the way.
    pub(super) fn best_block(
        &self,
        points: usize,
        variables: usize,
        most_monomials: usize,
    ) -> Option<(usize, usize)> {
        let block = |precision: usize| {
            let order = |size: usize| 2 * (points + points / 32).div_ceil(size) + SPARE_TERMS;
            let mut sizes =
                (variables + 1..=most_monomials).filter(|&size| order(size) < precision);
            let size = sizes.find(|&size| {
                order(size) + Price::new(size, variables).improper_terms <= precision
            })?;
            let (k, b, d, s) =
                (precision as f64, size as f64, points as f64, Price::new(size, variables).series);
            let series = k * self.row_vectors * (self.lifting + 700.0 * s + 1.5 * s * s);
            let continuation = b * b * d * (0.6 * d / b).min(50.0 + d / b / 16.0);
            let recurrence = k * b.powi(3) * (100.0 + 40.0 * (k / 16.0).log2()) + continuation;
            Some((series + self.scalar * recurrence, precision, size))
        };
        let precisions = (4..).map(|bits| 1 << bits).take_while(|&precision| precision < points);
        let (cycles, precision, size) =
            precisions.filter_map(block).min_by(|a, b| a.0.total_cmp(&b.0))?;
        (cycles < points as f64 * self.row_vectors * self.lifting).then_some((precision, size))
    }
}
