//! Positions whose differences are cheap when they are far apart, and accurate when they are not.

use crate::number::{Complex, Wide};

/// An exact point with a float beside it.
#[derive(Clone)]
pub(super) struct Site {
    pub exact: Complex,
    pub rough: Wide,
}

impl Site {
    pub fn new(exact: Complex) -> Self {
        Self { rough: Wide::near(&exact), exact }
    }

    pub fn conjugate(&self) -> Self {
        Self { exact: self.exact.conjugate(), rough: self.rough.conjugate() }
    }

    /// `self - other`, with a relative error below `2^-20`.
    pub fn offset_from(&self, other: &Self) -> Wide {
        let rough = self.rough - other.rough;
        if rough.exponent() > self.rough.exponent() - 26 {
            return rough;
        }
        Wide::near(&(&self.exact - &other.exact))
    }
}
