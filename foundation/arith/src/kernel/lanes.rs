//! What a kernel needs from an instruction set: lazy arithmetic modulo `p < 2^49` on a vector.
//!
//! Values are kept in one of three ranges, so that most operations need no correction:
//!
//! | Range   | Integer lanes | Floating-point lanes |
//! |---------|---------------|----------------------|
//! | tight   | `0..2p`       | `-p..=p`             |
//! | doubled | `0..4p`       | `-2p..=2p`           |
//! | loose   | `0..8p`       | `-4p..=4p`           |
//!
//! A loose integer is below `2^52`, and a loose double is below `2^51` in size.

use super::Factor;

pub(super) trait Lanes: Copy {
    /// Words in a vector: 1, 4 or 8.
    const WIDTH: usize;
    /// How many products a [`Lanes::Sum`] holds besides one tight value.
    const SUM_CAPACITY: usize;
    type Vector: Copy;
    type Twiddle: Copy;
    type Sum: Copy;

    fn load(self, words: &[u64]) -> Self::Vector;
    fn store(self, words: &mut [u64], a: Self::Vector);
    fn splat(self, word: u64) -> Self::Vector;
    /// From integers below `2^49` to this instruction set's form. Residues become tight.
    fn enter(self, a: Self::Vector) -> Self::Vector;
    /// From tight to integers in `0..p`.
    fn leave(self, a: Self::Vector) -> Self::Vector;

    fn twiddle(self, factor: Factor) -> Self::Twiddle;
    /// The first `count` factors, repeated to fill the lanes. `count` divides the width.
    fn twiddles(self, values: &[u64], quotients: &[u64], count: usize) -> Self::Twiddle;
    /// From loose, or any entered value, to tight.
    fn mul(self, a: Self::Vector, by: Self::Twiddle) -> Self::Vector;

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a - b` for a tight `b`; the range grows as if `b` were added.
    fn sub_tight(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a - b` for a doubled `b`; the range grows as if `b` were added.
    fn sub_doubled(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn loose_to_doubled(self, a: Self::Vector) -> Self::Vector;
    fn doubled_to_tight(self, a: Self::Vector) -> Self::Vector;
    fn loose_to_tight(self, a: Self::Vector) -> Self::Vector;
    /// From loose to a range that [`Lanes::add_product`] accepts. It accepts tight values too.
    fn settle(self, a: Self::Vector) -> Self::Vector;

    /// Interleaves the lanes of two vectors.
    fn zip(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    /// Undoes [`Lanes::zip`].
    fn unzip(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);

    /// A sum that would finish as this tight value.
    fn start_sum(self, a: Self::Vector) -> Self::Sum;
    fn add_product(self, sum: Self::Sum, a: Self::Vector, b: Self::Vector) -> Self::Sum;
    /// The sum over [`Modulus::sum_radix`](super::Modulus::sum_radix), as a tight value. The
    /// modulus must be a transform prime.
    fn finish_sum(self, sum: Self::Sum) -> Self::Vector;
    /// The same for any odd modulus, if the sum is three products of a residue and a tight value.
    #[inline(always)]
    fn finish_short_sum(self, sum: Self::Sum) -> Self::Vector {
        self.finish_sum(sum)
    }
    /// A number congruent to the total of the sum's lanes, for any modulus.
    fn total(self, sum: Self::Sum) -> u128;

    /// On plain words: adds the product of the low 32 bits of `a` and of `b`, and wraps around.
    fn add_halves(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// On plain words: the high 32 bits.
    fn high_half(self, a: Self::Vector) -> Self::Vector;
    /// On plain words: `a` modulo a bound of at most `2^63`, if it is below twice that.
    fn wrap(self, a: Self::Vector, bound: Self::Vector) -> Self::Vector;

    /// A hint that these words will be read soon.
    fn prefetch(self, _words: &[u64]) {}
}
