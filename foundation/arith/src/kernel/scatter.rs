//! Sparse elimination on many rows at once.
//!
//! A table has one *place* for each column of a matrix, and a place has one lane for each row that
//! is being reduced. Pivot rows with the same columns are subtracted together, so that each place
//! is read and written once for all of them:
//!
//! ```text
//! table[columns[j]][lane] -= Σ multipliers[i][lane] * rows[i][j]
//! ```
//!
//! Below `2^31` a product is one instruction, and the table holds sums that [`settle_sums`] reduces.
//! Modulo a longer prime it holds residues.

use super::lanes::Lanes;
use super::{Factor, Modulus};

/// The lanes in a place of a narrow table and of a wide one.
pub const TABLE_WIDTHS: [usize; 2] = [8, 32];
/// So many pivot rows are subtracted in one pass. Their products keep a sum in the doubled range.
pub const MOST_ROWS: usize = 7;

/// The constants for one prime.
#[derive(Clone, Debug)]
pub(crate) enum Scheme {
    Short(Short),
    /// The negated sum radix.
    Long(Factor),
}

#[derive(Clone, Debug)]
pub(crate) struct Short {
    p: u64,
    /// Sums stay below this multiple of `p`, which is at most `2^63`.
    bound: u64,
    /// How many products add up to no more than the bound. It is at least 2.
    room: usize,
    /// `1` and `2^32` modulo `p`, each with its quotient `w 2^32 / p`.
    radices: [(u64, u64); 2],
}

impl Scheme {
    pub(crate) fn new(modulus: &Modulus) -> Self {
        let p = modulus.value();
        if p >> 31 != 0 {
            return Self::Long(modulus.factor(p - modulus.sum_radix()));
        }
        let bound = (1 << 63) / p * p;
        let room = (bound / (p * (p - 1))).min(MOST_ROWS as u64) as usize;
        let radices = [1, (1 << 32) % p].map(|radix| (radix, (radix << 32) / p));
        Self::Short(Short { p, bound, room, radices })
    }
}

/// The multipliers and the rows are residues, and no row is shorter than the list of columns.
#[inline(always)]
pub(super) fn subtract_products<L: Lanes>(
    lanes: L,
    scheme: &Scheme,
    table: &mut [u64],
    columns: &[u32],
    multipliers: &[u64],
    rows: &[&[u64]],
) {
    if multipliers.len() == rows.len() * TABLE_WIDTHS[0] {
        in_groups::<L, { TABLE_WIDTHS[0] }>(lanes, scheme, table, columns, multipliers, rows);
    } else {
        in_groups::<L, { TABLE_WIDTHS[1] }>(lanes, scheme, table, columns, multipliers, rows);
    }
}

#[inline(always)]
fn in_groups<L: Lanes, const W: usize>(
    lanes: L,
    scheme: &Scheme,
    table: &mut [u64],
    columns: &[u32],
    multipliers: &[u64],
    rows: &[&[u64]],
) {
    let (table, multipliers) = (table.as_chunks_mut::<W>().0, multipliers.as_chunks::<W>().0);
    let room = if let Scheme::Short(short) = scheme { short.room } else { MOST_ROWS };
    let mut done = 0;
    while done < rows.len() {
        let (multipliers, rows) = (&multipliers[done..], &rows[done..]);
        done += match rows.len().min(room) {
            1 => group::<L, W, 1>(lanes, scheme, table, columns, multipliers, rows),
            2..4 => group::<L, W, 2>(lanes, scheme, table, columns, multipliers, rows),
            4..MOST_ROWS => group::<L, W, 4>(lanes, scheme, table, columns, multipliers, rows),
            _ => group::<L, W, MOST_ROWS>(lanes, scheme, table, columns, multipliers, rows),
        };
    }
}

/// Subtracts the first `N` rows, and returns that number.
#[inline(always)]
fn group<L: Lanes, const W: usize, const N: usize>(
    lanes: L,
    scheme: &Scheme,
    table: &mut [[u64; W]],
    columns: &[u32],
    multipliers: &[[u64; W]],
    rows: &[&[u64]],
) -> usize {
    let rows: [&[u64]; N] = std::array::from_fn(|i| &rows[i][..columns.len()]);
    let mut factors: [[u64; W]; N] = std::array::from_fn(|i| multipliers[i]);
    let mut entries = [lanes.splat(0); N];
    match scheme {
        Scheme::Short(short) => {
            factors.as_flattened_mut().iter_mut().for_each(|factor| *factor = short.p - *factor);
            let bound = lanes.splat(short.bound);
            for (j, &column) in columns.iter().enumerate() {
                for i in 0..N {
                    entries[i] = lanes.splat(rows[i][j]);
                }
                let place = &mut table[column as usize];
                for start in (0..W).step_by(L::WIDTH) {
                    let mut sum = lanes.load(&place[start..]);
                    for i in 0..N {
                        sum = lanes.add_halves(sum, entries[i], lanes.load(&factors[i][start..]));
                    }
                    lanes.store(&mut place[start..], lanes.wrap(sum, bound));
                }
            }
        }
        Scheme::Long(minus_radix) => {
            let by = lanes.twiddle(*minus_radix);
            for x in factors.as_flattened_mut().chunks_exact_mut(L::WIDTH) {
                lanes.store(x, lanes.enter(lanes.leave(lanes.mul(lanes.enter(lanes.load(x)), by))));
            }
            for (j, &column) in columns.iter().enumerate() {
                for i in 0..N {
                    entries[i] = lanes.enter(lanes.splat(rows[i][j]));
                }
                let place = &mut table[column as usize];
                for start in (0..W).step_by(L::WIDTH) {
                    let mut sum = lanes.start_sum(lanes.enter(lanes.load(&place[start..])));
                    for i in 0..N {
                        sum = lanes.add_product(sum, entries[i], lanes.load(&factors[i][start..]));
                    }
                    // Each product adds less than p/8 to the residue, and Montgomery's step p.
                    let sum = lanes.doubled_to_tight(lanes.finish_short_sum(sum));
                    lanes.store(&mut place[start..], lanes.leave(sum));
                }
            }
        }
    }
    N
}

/// From sums to residues. Shoup's product takes each half of a sum to `0..2p`.
#[inline(always)]
pub(super) fn settle_sums<L: Lanes>(lanes: L, short: &Short, sums: &mut [u64]) {
    let (zero, one) = (lanes.splat(0), lanes.splat(1));
    let minus_p = lanes.splat(short.p.wrapping_neg());
    for x in sums.chunks_exact_mut(L::WIDTH) {
        let halves = [lanes.load(x), lanes.high_half(lanes.load(x))];
        let mut total = zero;
        for (half, (radix, quotient)) in halves.into_iter().zip(short.radices) {
            let estimate = lanes.high_half(lanes.add_halves(zero, half, lanes.splat(quotient)));
            let product = lanes.add_halves(zero, half, lanes.splat(radix));
            total = lanes.add_halves(total, lanes.add_halves(product, estimate, minus_p), one);
        }
        let total = lanes.wrap(total, lanes.splat(2 * short.p));
        lanes.store(x, lanes.wrap(total, lanes.splat(short.p)));
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;
    use slp_core::{Kernel, Ring};

    use super::TABLE_WIDTHS;
    use crate::WordField;

    #[test]
    fn every_kernel_matches_plain_arithmetic() {
        let rng = &mut ChaCha8Rng::seed_from_u64(0);
        let primes = [2, 3, 65521, 1073741827, (1 << 31) - 1, (1 << 31) + 11, (1 << 49) - 81];
        for (p, kernel) in
            primes.into_iter().flat_map(|p| Kernel::available().into_iter().map(move |k| (p, k)))
        {
            let field = WordField::with_kernel(p, kernel).unwrap();
            for width in TABLE_WIDTHS {
                let (mut table, mut expected) = (vec![0; 5 * width], vec![0; 5 * width]);
                for count in 0..60 {
                    let mut draw = |_| {
                        [0, 1, p - 1, rng.random_range(0..p)][count % 4].max(rng.random_range(0..2))
                    };
                    let rows = Vec::from_iter((0..count).map(|_| [0; 3].map(&mut draw)));
                    let mut multipliers = Vec::from_iter((0..count * width).map(|_| draw(0)));
                    if count % 8 == 2 {
                        multipliers.fill(1);
                    }
                    let columns = [4, 0, 2];
                    for (row, factors) in rows.iter().zip(multipliers.chunks(width)) {
                        for (entry, column) in row.iter().zip(columns) {
                            for (sum, factor) in
                                expected[column as usize * width..].iter_mut().zip(factors)
                            {
                                *sum = field.sub(sum, &field.mul(entry, factor));
                            }
                        }
                    }
                    let rows = Vec::from_iter(rows.iter().map(|row| &row[..]));
                    field.subtract_sparse(&mut table, &columns, &multipliers, &rows);
                    let mut settled = table.clone();
                    field.settle_sums(&mut settled);
                    assert_eq!(settled, expected, "{} modulo {p}", kernel.name());
                }
            }
        }
    }
}
