//! The shape of the matrix of traces, and how many series it takes.
//!
//! Let `z` be the first coordinate of the curve, and call a monomial in the others a *stem*. Rows
//! and columns are stems times powers of `z`, so that most entries repeat:
//!
//! ```text
//!            1   z   z²  z³  | w   w z  ..       Tr(u v g) = Tr(left right), where
//!     1      a   b   c   d   |
//!     z      b   c   d   e   |                   left  = stem of u * stem of v * z^(e % stride)
//!     y      k   l   m   n   |                   right = g * z^(e - e % stride)
//!     y z    l   m   n   o   |                   e     = the exponent of z in u v
//! ```
//!
//! Only the left and the right factors are multiplied out, and the coordinates come for free.

/// The first so many stems by rising degree, each times the first so many powers of `z`.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub(super) stems: usize,
    pub(super) powers: usize,
}

impl Side {
    pub(super) fn len(self) -> usize {
        self.stems * self.powers
    }
}

#[derive(Clone, Copy)]
pub(super) struct Block {
    /// The coordinates of the curve, `z` included.
    pub(super) variables: usize,
    /// They include 1 and every coordinate.
    pub(super) rows: Side,
    /// They have no more stems than the rows.
    pub(super) columns: Side,
}

impl Block {
    /// How many stems there are up to a degree, if all are independent.
    fn stems_up_to(&self, degree: usize) -> usize {
        (1..=degree).fold(1, |count, k| count * (self.variables - 1 + k) / k)
    }

    fn degree_of_stem(&self, index: usize) -> usize {
        (0..index).find(|&degree| self.stems_up_to(degree) > index).unwrap_or(index)
    }

    /// The terms that one side adds to those which reveal so many points.
    pub(super) fn terms(&self, side: Side, points: usize) -> f64 {
        let degrees: usize = (0..side.stems).map(|index| self.degree_of_stem(index)).sum();
        let mean_degree = degrees as f64 / side.stems as f64 + (side.powers - 1) as f64 / 2.0;
        points as f64 / side.len() as f64 + mean_degree
    }

    /// Roughly how many products of two stems there are.
    fn stem_products(&self) -> usize {
        let (more, fewer) = (self.rows.stems, self.columns.stems);
        let degree = self.degree_of_stem(more - 1) + self.degree_of_stem(fewer - 1);
        self.stems_up_to(degree).min(more * fewer - fewer * (fewer - 1) / 2)
    }

    fn exponents(&self) -> usize {
        self.rows.powers + self.columns.powers - 1
    }

    /// It makes the left factors about as many as the right ones.
    pub(super) fn stride(&self) -> usize {
        (self.exponents() / self.stem_products()).isqrt().max(1)
    }

    /// Roughly how many left and right factors there are.
    pub(super) fn factors(&self) -> [usize; 2] {
        let stride = self.stride();
        [self.stem_products() * stride, self.exponents().div_ceil(stride)]
    }
}
