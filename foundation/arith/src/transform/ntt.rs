//! Truncated number-theoretic transforms modulo one prime.
//!
//! The inverse follows van der Hoeven, *The truncated Fourier transform and applications*.

use slp_core::Kernel;

use crate::kernel::{Factor, MODULUS_BITS, Modulus, TILE, Twiddles};

/// Blocks of up to this many words, half of a first-level cache of 32 KiB, stay in it through all
/// their layers.
const CACHED: usize = 2 * Twiddles::LONGEST_RUN;

/// A prime between `2^48` and `2^49`, with roots of unity of a large two-power order.
#[derive(Debug)]
pub(crate) struct Prime {
    pub(crate) modulus: Modulus,
    roots: Twiddles,
    inverses: Twiddles,
}

impl Prime {
    pub(crate) fn new(value: u64, kernel: Kernel) -> Option<Self> {
        (value.ilog2() == MODULUS_BITS - 1).then(|| {
            let modulus = Modulus::new(value, kernel);
            let (roots, inverses) = (Twiddles::new(&modulus, false), Twiddles::new(&modulus, true));
            Self { modulus, roots, inverses }
        })
    }

    pub(crate) fn supports(&self, length: usize) -> bool {
        length.next_power_of_two().ilog2() <= (self.modulus.value() - 1).trailing_zeros()
    }

    /// `numerator / length`, for a power of two that is the product of two supported lengths.
    pub(crate) fn scale(&self, numerator: u64, length: usize) -> Factor {
        let (word, p, bits) = (self.modulus.word, self.modulus.value(), length.ilog2());
        // Each half of the length divides `p - 1`, though the whole may not.
        let [low, high] = [bits / 2, bits.div_ceil(2)].map(|bits| p - ((p - 1) >> bits));
        self.modulus.factor(word.mul(numerator, word.mul(low, high)))
    }

    /// The first `wanted` values of the polynomial with the first `filled` words as coefficients.
    ///
    /// The row's length is a power of two and `wanted` is a multiple of [`TILE`]. The words are
    /// plain integers below `2^49`, and the values are loose.
    pub(crate) fn forward_row(&self, row: &mut [u64], filled: usize, wanted: usize) {
        let size = filled.next_power_of_two().max(TILE);
        row[filled..size].fill(0);
        self.modulus.enter(&mut row[..size]);
        // Above the polynomial's own length, splitting only copies.
        for start in (size..wanted).step_by(size) {
            row.copy_within(..size, start);
        }
        for (node, start) in (0..wanted).step_by(size).enumerate() {
            self.forward_truncated(&mut row[start..start + size], node, wanted - start);
        }
    }

    /// The coefficients, times the row's length, of the polynomial of degree below `known` that
    /// has the row's first `known` values. From tight to tight.
    pub(crate) fn inverse_row(&self, row: &mut [u64], known: usize) {
        row[known..].fill(0);
        self.inverse_truncated(row, 0, known);
    }

    /// Transforms each of `width` interleaved columns, as the given node. From loose to loose.
    pub(crate) fn forward_columns(&self, tile: &mut [u64], node: usize, width: usize) {
        self.split(tile, node, width);
    }

    /// Undoes [`Ntt::forward_columns`] at the root, up to the number of rows. From tight to tight.
    pub(crate) fn inverse_columns(&self, tile: &mut [u64], width: usize) {
        self.merge(tile, 0, width);
    }

    fn forward_truncated(&self, data: &mut [u64], node: usize, wanted: usize) {
        if wanted >= data.len() {
            return self.split(data, node, 1);
        }
        let half = data.len() / 2;
        self.modulus.split(data, node, half, &self.roots);
        let (left, right) = data.split_at_mut(half);
        self.forward_truncated(left, 2 * node, wanted);
        if wanted > half {
            self.forward_truncated(right, 2 * node + 1, wanted - half);
        }
    }

    /// The words from `known` on are the node's coefficients, times its length.
    fn inverse_truncated(&self, data: &mut [u64], node: usize, known: usize) {
        if known == data.len() {
            return self.merge(data, node, 1);
        }
        let (modulus, word, half) = (&self.modulus, self.modulus.word, data.len() / 2);
        let root = self.roots.value(node);
        let minus_root = modulus.factor(word.neg(root));
        let (left, right) = data.split_at_mut(half);
        if known > half {
            self.merge(left, 2 * node, 1);
            let rest = known - half;
            modulus.mix(&mut right[rest..], minus_root, &left[rest..], modulus.factor(1));
            self.inverse_truncated(right, 2 * node + 1, rest);
            modulus.merge(data, node, half, &self.inverses);
        } else {
            let one_half = modulus.value().div_ceil(2);
            let half_root = modulus.factor(word.mul(root, one_half));
            modulus.mix(&mut left[known..], modulus.factor(one_half), &right[known..], half_root);
            self.inverse_truncated(left, 2 * node, known);
            modulus.mix(left, modulus.factor(2), right, minus_root);
        }
    }

    fn split(&self, data: &mut [u64], node: usize, size: usize) {
        if data.len() > CACHED {
            let quarter = data.len() / 4;
            self.modulus.split(data, node, quarter, &self.roots);
            for (part, child) in data.chunks_exact_mut(quarter).zip(4 * node..) {
                self.split(part, child, size);
            }
        } else if size == 1 {
            self.modulus.split_fully(data, node, &self.roots);
        } else {
            self.modulus.split(data, node, size, &self.roots);
        }
    }

    fn merge(&self, data: &mut [u64], node: usize, size: usize) {
        if data.len() > CACHED {
            let quarter = data.len() / 4;
            for (part, child) in data.chunks_exact_mut(quarter).zip(4 * node..) {
                self.merge(part, child, size);
            }
            self.modulus.merge(data, node, quarter, &self.inverses);
        } else if size == 1 {
            self.modulus.merge_fully(data, node, &self.inverses);
        } else {
            self.modulus.merge(data, node, size, &self.inverses);
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;
    use crate::transform::basis::auxiliary_primes;

    #[test]
    fn every_kernel_evaluates_like_horner_and_interpolates_back() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for kernel in Kernel::available() {
            let prime = &auxiliary_primes(1, kernel)[0];
            let (word, p) = (prime.modulus.word, prime.modulus.value());
            for wanted in
                [16, 32, 48, 64, 80, 112, 256, 304, 496, 1024, 4096, 4096 + 2048 + 16, 20_000]
            {
                let length = usize::next_power_of_two(wanted);
                for filled in [1, wanted / 2, wanted / 2 + 1, wanted] {
                    let extreme = filled == wanted / 2;
                    let draw = |_| if extreme { p - 1 } else { rng.random_range(0..p) };
                    let coefficients: Vec<u64> = (0..filled).map(draw).collect();
                    let mut row = vec![u64::MAX; length];
                    row[..filled].copy_from_slice(&coefficients);
                    prime.forward_row(&mut row, filled, wanted);
                    prime.modulus.leave(&mut row[..wanted], prime.scale(1, 1));

                    let start = rng.random_range(0..wanted / TILE) * TILE;
                    let mut values = row[start..start + TILE].to_vec();
                    let roots = (start / 2..(start + TILE) / 2).map(|j| prime.roots.value(j));
                    let horner =
                        |x| coefficients.iter().rev().fold(0, |y, &c| word.add(word.mul(y, x), c));
                    let mut expected: Vec<u64> =
                        roots.flat_map(|x| [horner(x), horner(word.neg(x))]).collect();
                    values.sort_unstable();
                    expected.sort_unstable();
                    assert_eq!(values, expected, "{kernel:?}, {filled} of {wanted}");

                    prime.modulus.enter(&mut row[..wanted]);
                    prime.inverse_row(&mut row, wanted);
                    prime.modulus.leave(&mut row[..wanted], prime.scale(1, length));
                    assert_eq!(row[..filled], coefficients, "{kernel:?}, {filled} of {wanted}");
                    assert!(row[filled..wanted].iter().all(|&c| c == 0));
                }
            }
        }
    }
}
