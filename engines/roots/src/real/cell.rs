//! Intervals of the binary subdivision of the real line.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::number::Dyadic;

/// From `index 2^scale`, left out, to `(index + 1) 2^scale`. Zero is never an end.
#[derive(Clone, Debug)]
pub(super) struct Cell {
    index: BigInt,
    pub scale: i64,
}

impl Cell {
    /// The numbers of one sign with a modulus between `2^scale` and twice that.
    pub fn octave(negative: bool, scale: i64) -> Self {
        Self { index: BigInt::from(if negative { -2 } else { 1 }), scale }
    }

    /// The octave that this cell is a part of.
    pub fn enclosing_octave(&self) -> Self {
        Self::octave(self.is_negative(), self.scale + self.depth())
    }

    pub fn is_negative(&self) -> bool {
        self.index.is_negative()
    }

    /// The `position`-th of `2^depth` equal parts.
    pub fn part(&self, depth: u32, position: u64) -> Self {
        Self { index: (&self.index << depth) + position, scale: self.scale - i64::from(depth) }
    }

    pub fn ends(&self) -> [Dyadic; 2] {
        [0, 1].map(|step| Dyadic::new(&self.index + step, self.scale))
    }

    pub fn centre(&self) -> Dyadic {
        Dyadic::new((&self.index << 1) + 1, self.scale - 1)
    }

    /// How many halvings lie between this and its octave.
    pub fn depth(&self) -> i64 {
        (&self.index + u8::from(self.is_negative())).bits() as i64 - 1
    }
}
