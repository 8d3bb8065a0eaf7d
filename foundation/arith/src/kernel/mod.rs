//! Vector kernels modulo a number below `2^49`, written once and compiled for each instruction set.

/// Runs intrinsics in a method of a lanes type.
#[cfg(target_arch = "x86_64")]
macro_rules! supported {
    ($intrinsics:expr) => {
        // SAFETY: a value of the lanes type is made only by its `new`, which requires the target
        // features. Each pointer comes from a slice cut to the length that is read or written.
        unsafe { $intrinsics }
    };
}

mod across;
#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod butterflies;
mod dispatch;
mod lanes;
mod places;
mod portable;
mod rows;
mod runs;
mod scatter;
mod sums;
mod twiddles;

use slp_core::{Kernel, Word};

pub use places::Places;
pub(crate) use runs::{RUN, Recipe, Run, Tile};
pub use scatter::{MOST_ROWS, TABLE_WIDTHS};
pub(crate) use scatter::{Scheme, Short};
pub(crate) use sums::{AlignedStrip, Output, STRIP, Terms};
pub(crate) use twiddles::Twiddles;

/// The words that the kernels treat as a unit: two of the widest vectors.
pub(crate) const TILE: usize = 16;
/// The kernels' moduli are below two to this power.
pub(crate) const MODULUS_BITS: u32 = 49;

/// The inverse of an odd word modulo `2^64`.
pub(crate) fn word_inverse(odd: u64) -> u64 {
    (0..6).fold(1, |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x))))
}

/// A residue with the precomputed quotient `value * 2^52 / p` that makes it cheap to multiply by.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Factor {
    value: u64,
    quotient: u64,
}

/// A modulus below `2^49`, with the kernel that serves it.
#[derive(Clone, Debug)]
pub(crate) struct Modulus {
    pub(crate) word: Word,
    kernel: Kernel,
    /// For an odd prime `1 / p` modulo `2^64`, and for a transform prime `2^92 / p`.
    inverse: u64,
    reciprocal: u64,
}

impl Modulus {
    pub(crate) fn new(value: u64, kernel: Kernel) -> Self {
        assert!(value >> MODULUS_BITS == 0, "the kernels' range arguments need p < 2^49");
        let reciprocal = ((1 << 92) / u128::from(value)) as u64;
        Self { word: Word::new(value), kernel, inverse: word_inverse(value), reciprocal }
    }

    /// What the kernels divide each sum of products by, in passing.
    pub(crate) fn sum_radix(&self) -> u64 {
        let has_float_lanes = matches!(self.kernel, Kernel::Avx2 { .. });
        if has_float_lanes { 1 } else { self.word.reduce(1 << 52) }
    }

    #[inline(always)]
    pub(crate) fn value(&self) -> u64 {
        self.word.modulus()
    }

    /// Prepares a residue in `0..p`.
    #[inline]
    pub(crate) fn factor(&self, value: u64) -> Factor {
        Factor { value, quotient: self.word.div_rem(u128::from(value) << 52).0 }
    }
}
