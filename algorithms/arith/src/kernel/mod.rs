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

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod butterflies;
mod dispatch;
mod lanes;
mod portable;
mod rows;
mod sums;

pub(crate) use butterflies::Twiddles;
pub use dispatch::Kernel;
pub(crate) use sums::Terms;

use crate::word::Word;

/// The words that the kernels treat as a unit: two of the widest vectors.
pub(crate) const TILE: usize = 16;
/// The kernels' moduli are below two to this power.
pub(crate) const MODULUS_BITS: u32 = 49;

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
    /// `1`, `2^52` and `2^104`.
    radices: [Factor; 3],
}

impl Modulus {
    pub(crate) fn new(value: u64, kernel: Kernel) -> Self {
        assert!(value >> MODULUS_BITS == 0, "the kernels' range arguments need p < 2^49");
        let word = Word::new(value);
        let mut modulus = Self { word, kernel, radices: [Factor::default(); 3] };
        let radix = word.reduce(1 << 52);
        modulus.radices = [1, radix, word.mul(radix, radix)].map(|power| modulus.factor(power));
        modulus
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
