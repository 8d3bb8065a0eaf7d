//! The part of the plane that is shown.

use slp_run::{Error, Result};

/// A point of the plane.
pub type Place = [f64; 2];

/// The largest coordinate, and the reciprocal of the shortest side.
const RANGE: f64 = 1e100;
/// The shortest side, as a share of its ends. It keeps a pixel far wider than a float's error.
const FINEST: f64 = 1e-9;
/// Half the side of the window around a single point.
const DEFAULT_REACH: f64 = 2.0;
/// Beyond this ratio of a picture's extents, the axes get different scales.
const MOST_OBLONG: f64 = 8.0;

/// A rectangle, by the lower and the upper end of each axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window(pub(crate) [[f64; 2]; 2]);

impl Window {
    /// Refuses a rectangle that is empty, or that floats cannot resolve.
    pub fn new(sides: [[f64; 2]; 2]) -> Result<Self> {
        for [lower, upper] in sides {
            if lower.is_nan() || upper.is_nan() || lower >= upper {
                let message = "each side of a window must run from a number to a larger one";
                return Err(Error::Invalid(message.into()));
            }
            if lower < -RANGE || upper > RANGE {
                return Err(too_far());
            }
            if upper - lower < shortest([lower, upper]) {
                return Err(Error::limit(format!(
                    "a side of a window is at least {:e} long, and {FINEST:e} times its ends",
                    RANGE.recip()
                )));
            }
        }
        Ok(Self(sides))
    }

    /// The lower and the upper end of each axis.
    pub fn sides(&self) -> [[f64; 2]; 2] {
        self.0
    }

    /// The smallest rectangle around some points, which may be flat.
    pub(crate) fn hull(points: impl IntoIterator<Item = Place>) -> Option<Self> {
        let mut points = points.into_iter();
        let first = Self(points.next()?.map(|x| [x, x]));
        Some(points.fold(first, Self::including))
    }

    pub(crate) fn including(self, point: Place) -> Self {
        Self([0, 1].map(|i| [self.0[i][0].min(point[i]), self.0[i][1].max(point[i])]))
    }

    pub(crate) fn contains(&self, point: &Place) -> bool {
        self.including(*point) == *self
    }

    pub(crate) fn length(&self, axis: usize) -> f64 {
        self.0[axis][1] - self.0[axis][0]
    }

    pub(crate) fn extent(&self) -> f64 {
        self.length(0).max(self.length(1))
    }

    /// Whether the rectangle is too small to be told from a point.
    pub(crate) fn is_point(&self) -> bool {
        self.is_flat(0) && self.is_flat(1)
    }

    /// Whether a square would show what the rectangle holds as little more than a line.
    pub(crate) fn is_oblong(&self) -> bool {
        let shorter = self.length(0).min(self.length(1));
        !self.is_flat(0) && !self.is_flat(1) && self.extent() > MOST_OBLONG * shorter
    }

    /// The square with the same centre and extent, or one of a default size around a point.
    pub(crate) fn squared(&self) -> Self {
        let least = 4.0 * shortest(self.0[0]).max(shortest(self.0[1]));
        let reach =
            if self.is_point() { DEFAULT_REACH.max(1e4 * least) } else { self.extent() / 2.0 };
        self.around_centre([reach.max(least); 2])
    }

    /// A window that is so many times as large.
    pub(crate) fn scaled(&self, factor: f64) -> Result<Self> {
        if !self.0.as_flattened().iter().all(|end| end.abs() <= RANGE) {
            return Err(too_far());
        }
        Self::new(self.around_centre([0, 1].map(|axis| factor * self.length(axis) / 2.0)).0)
    }

    /// A point near the centre whose coordinates are short binary fractions.
    pub(crate) fn round_centre(&self) -> Place {
        let step = (self.squared().extent() / 16.0).log2().floor().exp2();
        self.0.map(|[lower, upper]| (lower.midpoint(upper) / step).round() * step)
    }

    fn around_centre(&self, reach: [f64; 2]) -> Self {
        let centre = self.0.map(|[lower, upper]| lower.midpoint(upper));
        Self([0, 1].map(|axis| [centre[axis] - reach[axis], centre[axis] + reach[axis]]))
    }

    fn is_flat(&self, axis: usize) -> bool {
        self.length(axis) < 2.0 * shortest(self.0[axis])
    }
}

fn shortest([lower, upper]: [f64; 2]) -> f64 {
    (FINEST * lower.abs().max(upper.abs())).max(RANGE.recip())
}

fn too_far() -> Error {
    Error::limit(format!("a plot must lie within ±{RANGE:e}"))
}
