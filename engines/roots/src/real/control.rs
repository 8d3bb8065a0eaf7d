//! Descartes' rule on wide cells, in the Bernstein basis with long fixed-point coefficients.
//!
//! On a wide cell the polynomial ranges over far more bits than a float has, and no term of its
//! Taylor expansion is negligible. Subdivision here costs additions only.

use num_bigint::BigInt;
use slp_run::{Context, Result};

use super::bernstein::{Bernstein, Findings};
use super::cell::Cell;
use super::planes::Planes;
use crate::evaluate::PowerSizes;
use crate::number::{Dyadic, Magnitude, power_of_two, shifted};
use crate::root::Squarefree;

/// Bits kept below the smallest values that the cell is expected to show: [`CLEAR_BITS`], and a
/// rough reserve for the errors of later halvings. Too few only blur the polygon sooner.
const SPARE_BITS: i64 = 96;
/// Floats are tried once they seem to be left with half their bits.
const FLOAT_RANGE_BITS: i64 = CLEAR_BITS / 2;
/// How far the error must lie below the top bit for the points to become floats. In units of that
/// bit, a float is then wrong by `2^-56`, by `2^-62` for the cut to a word and by `2^-54` for its
/// rounding: less than the `2^-52` that [`Bernstein::rounded`] allows.
const CLEAR_BITS: i64 = 56;

/// The Bernstein coefficients of `q` on a cell are within `error` of `points[i] 2^unit`.
pub(super) struct ControlPolygon {
    pub cell: Cell,
    points: Planes,
    unit: i64,
    error: Magnitude,
}

/// What a control polygon shows.
pub(super) enum Verdict {
    /// Everything is decided. The findings' slopes are in units of this power of two.
    Decided(Findings, i64),
    /// Its precision is used up.
    Blurred,
    Split,
}

/// An octave, with the precision that its polygon will have.
pub(super) struct Octave {
    cell: Cell,
    unit: i64,
    /// A bound on the memory that the polygon takes while it is made.
    pub bytes: f64,
}

impl Octave {
    pub fn new(q: &Squarefree, cell: Cell, context: &Context) -> Result<Self> {
        let degree = q.degree() as i64;
        let sign = if cell.is_negative() { -1 } else { 1 };
        let largest_term = |scale| {
            q.value.largest_term(&PowerSizes::new(Magnitude::power_of_two(scale), q.degree()))
        };
        let mut least = largest_term(cell.scale);
        // Near both ends and the geometric middle of the octave, in units of 2^-10 of its start.
        for sample in [1025, 1451, 2047] {
            let value = q.value_at(&Dyadic::new(sign * sample, cell.scale - 10), context)?;
            least = value.lower().map_or(least, |size| least.min(size.top()));
        }
        let unit = least - SPARE_BITS - degree / 4;
        let bits = largest_term(cell.scale + 1) - unit + degree;
        Ok(Self { cell, unit, bytes: Planes::bytes_for(q.coefficients.len(), bits) })
    }
}

impl ControlPolygon {
    pub fn on_octave(q: &Squarefree, octave: Octave, context: &Context) -> Result<Self> {
        let Octave { cell, unit, .. } = octave;
        let degree = q.degree() as i64;
        let sign = if cell.is_negative() { -1 } else { 1 };
        // From the polygon between 0 and infinity, the first halving leads to that between 0 and
        // the octave's far end, its i-th point divided by 2^i. The second leads to the octave.
        let fine = unit - degree;
        let mut binomial = BigInt::from(1);
        let point = |(k, a): (i64, &BigInt)| {
            let point = shifted(a, k * (cell.scale + 1) - fine) / &binomial;
            binomial = &binomial * (sign * (degree - k)) / (k + 1);
            point
        };
        let points = Planes::new(&Vec::from_iter((0..).zip(q.coefficients).map(point)));
        // Each point is cut twice, and each halving adds h. Between the halvings, the shift to
        // `unit` magnifies no error and cuts once more. That makes 2 + h + 1 + h.
        let error = Magnitude::count(2 * points.halving_error() + 3).scaled(unit);
        let [points, _] = points.halves(context)?;
        let [_, mut points] = points.shifted(|i| degree - i as i64).halves(context)?;
        if cell.is_negative() {
            points.reverse();
        }
        Ok(Self { cell, points, unit, error })
    }

    pub fn bytes(&self) -> f64 {
        self.points.bytes()
    }

    /// Looks at the polygon, and drops the bits that its halves will not need.
    pub fn examine(&mut self) -> Verdict {
        let points = &self.points;
        let bits = Vec::from_iter((0..points.len()).map(|i| points.bits(i)));
        let noise = self.error.top() - self.unit;
        // The error is below 2^noise, so a point with more bits has the right sign.
        let unclear = |i: usize| bits[i] <= noise || bits[i - 1] <= noise;
        let change = |&i: &usize| unclear(i) || points.is_negative(i) != points.is_negative(i - 1);
        let changes = (1..bits.len()).filter(change).count() as i64;
        if changes == 0 {
            return Verdict::Decided(Findings::default(), 0);
        }
        let top = bits.iter().copied().fold(0, i64::max);
        if top < noise + CLEAR_BITS {
            return Verdict::Blurred;
        }
        // Each change of sign may hide a bit or two of cancellation.
        let floor = bits.windows(2).map(|pair| pair[0].max(pair[1])).fold(top, i64::min);
        if top - floor + changes <= FLOAT_RANGE_BITS {
            let float = |i| points.leading(i, top - 62) as f64 * power_of_two(-62);
            let findings = Bernstein::rounded((0..bits.len()).map(float).collect()).search();
            if findings.undecided.is_empty() {
                return Verdict::Decided(findings, self.unit + top);
            }
        }
        let excess = (floor - SPARE_BITS - 2 * changes).max(0);
        self.points = points.shifted(|_| excess);
        self.unit += excess;
        // The shift rounds down, by less than one new unit.
        self.error = self.error + Magnitude::power_of_two(self.unit);
        Verdict::Split
    }

    pub fn halves(self, context: &Context) -> Result<[Self; 2]> {
        let Self { cell, points, unit, error } = self;
        let error = error + Magnitude::count(points.halving_error()).scaled(unit);
        let [left, right] = points.halves(context)?;
        let half = |side, points| Self { cell: cell.part(1, side), points, unit, error };
        Ok([half(0, left), half(1, right)])
    }
}
