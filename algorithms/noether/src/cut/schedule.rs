//! Trading the precision of the lifting against the size of the matrix of traces.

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
    /// it needs, unless it is cheaper to lift all the way. `sizes` are the numbers on offer, and
    /// `improper_terms` tells what each loses.
    pub(super) fn best_block(
        &self,
        points: usize,
        sizes: std::ops::RangeInclusive<usize>,
        improper_terms: impl Fn(usize) -> usize,
    ) -> Option<(usize, usize)> {
        let block = |precision: usize| {
            let suffices = |&size: &usize| {
                2 * (points + points / 32).div_ceil(size) + SPARE_TERMS + improper_terms(size)
                    <= precision
            };
            Some((precision, sizes.clone().find(suffices)?))
        };
        let cycles = |&(precision, size): &(usize, usize)| {
            let (k, b, d) = (precision as f64, size as f64, points as f64);
            let series = k * self.row_vectors * (self.lifting + 900.0 * b + 5.0 * b * b);
            let recurrence = k * b.powi(3) * (60.0 + 25.0 * (k / 16.0).log2()) + 0.4 * b * d * d;
            series + self.scalar * recurrence
        };
        let precisions = (4..).map(|bits| 1 << bits).take_while(|&precision| precision < points);
        let best = precisions.filter_map(block).min_by(|a, b| cycles(a).total_cmp(&cycles(b)))?;
        (cycles(&best) < points as f64 * self.row_vectors * self.lifting).then_some(best)
    }
}
