//! The polynomial on one cell, to just the precision and degree that the cell needs.

use num_bigint::BigInt;
use num_traits::Zero;
use slp_run::{Context, Result};

use super::cell::Cell;
use super::shift::{error_bound, shift};
use crate::evaluate::PowerSizes;
use crate::number::{Complex, Dyadic, Magnitude, bit_length, shifted};
use crate::root::Squarefree;
use crate::steps::{check_precision, integer_bytes};

/// `q = 2^unit Σ coefficients[k] x^k + E(x)`, where `x` runs from -1 to 1 over the cell and the
/// absolute coefficients of `E` sum to at most `error`. Passing to a part never raises that sum.
pub(super) struct Expansion {
    pub cell: Cell,
    pub coefficients: Vec<BigInt>,
    pub unit: i64,
    error: Magnitude,
}

/// How far below its largest coefficient the error of a usable expansion lies: far enough that
/// even the second derivative of the error is lost in one rounding of a float.
///
/// In units of `2^-usable` of the top bit, [`Expansion::new`] reaches an error below 1/2. Then
/// `keep` adds at most 1/8: either its `2 length` old units are under a quarter of
/// [`error_bound`], or its new units lie 48 bits lower. The terms after [`Expansion::length_at`]
/// sum to less than 1/2. The total is below `2^(1 - usable)`, and so below `2^-57 / degree^2`.
pub(super) fn usable_bits(degree: usize) -> i64 {
    58 + 2 * bit_length(degree)
}

impl Expansion {
    /// A usable expansion on a cell, from that of a cell around it where that is precise enough.
    ///
    /// The precisions tried are guesses, which affect only the time: `error` is tracked throughout.
    pub fn new(
        q: &Squarefree,
        cell: Cell,
        outer: Option<&Self>,
        context: &Context,
    ) -> Result<Self> {
        let usable = usable_bits(q.degree());
        let mut expansion = match outer {
            Some(outer) => outer.restrict(cell, context)?,
            None => {
                let modulus = Complex::real(cell.centre()).upper();
                let reach = modulus + Magnitude::power_of_two(cell.scale - 1);
                let largest = q.value.largest_term(&PowerSizes::new(reach, q.degree()));
                let spread = (2 * q.degree() as i64) >> cell.depth().min(62);
                Self::from_exact(q, cell, largest - 2 * usable - spread, context)?
            }
        };
        let mut step = 2 * usable + 2 * expansion.cell.depth() + q.degree() as i64 / 2;
        while expansion.significant_bits() < usable {
            check_precision(step, context)?;
            expansion = Self::from_exact(q, expansion.cell, expansion.unit - step, context)?;
            step *= 2;
        }
        // Values on a cell range over some bits for each term that matters, and over two for
        // each halving inside a cluster.
        let terms = expansion.length_at(usable) as i64;
        expansion.keep(usable + 48 + 2 * terms + 4 * expansion.cell.depth());
        Ok(expansion)
    }

    /// The length of the largest coefficient.
    pub fn bits(&self) -> i64 {
        self.coefficients.iter().map(BigInt::bits).max().unwrap_or(0) as i64
    }

    /// How many coefficients to take so that the others sum to less than `2^-bits` of the largest.
    pub fn length_at(&self, bits: i64) -> usize {
        let threshold = self.bits() - 1 - bits - bit_length(self.coefficients.len());
        self.coefficients.iter().rposition(|a| a.bits() as i64 > threshold).map_or(0, |k| k + 1)
    }

    fn significant_bits(&self) -> i64 {
        self.bits() - 1 + self.unit - self.error.top()
    }

    fn from_exact(q: &Squarefree, cell: Cell, unit: i64, context: &Context) -> Result<Self> {
        let scale = cell.centre().top();
        // The shift holds the coefficients, a table as wide as the longest, and that table's copy.
        let top =
            q.value.largest_term(&PowerSizes::new(Magnitude::power_of_two(scale), q.degree()));
        context.reserve(3.0 * q.coefficients.len() as f64 * integer_bytes(top - unit))?;
        let scaled = (0..).zip(q.coefficients).map(|(k, a)| shifted(a, k * scale - unit));
        // Each scaled coefficient is rounded down, by less than one unit.
        let error = Magnitude::count(q.coefficients.len()).scaled(unit);
        let centre = cell.centre();
        let centre = Dyadic::new(centre.mantissa, centre.exponent - scale);
        Self::recentre(scaled.collect(), unit, error, &centre, cell, context)
    }

    fn restrict(&self, cell: Cell, context: &Context) -> Result<Self> {
        let offset = &cell.centre() - &self.cell.centre();
        let centre =
            Dyadic::new(offset.floor_in_units(cell.scale - 1), cell.scale - self.cell.scale);
        Self::recentre(self.coefficients.clone(), self.unit, self.error, &centre, cell, context)
    }

    /// In the variable of `p`, the cell has this centre, and the radius `2^centre.exponent`.
    fn recentre(
        mut p: Vec<BigInt>,
        unit: i64,
        error: Magnitude,
        centre: &Dyadic,
        cell: Cell,
        context: &Context,
    ) -> Result<Self> {
        let reflect = |p: &mut [BigInt]| {
            if centre.mantissa < BigInt::ZERO {
                p.iter_mut().skip(1).step_by(2).for_each(|a| *a = -std::mem::take(a));
            }
        };
        reflect(&mut p);
        let depth = centre.exponent.unsigned_abs();
        let mut coefficients = shift(&p, centre.mantissa.magnitude(), depth, context)?;
        reflect(&mut coefficients);
        let error = error + Magnitude::count(error_bound(p.len())).scaled(unit);
        Ok(Self { cell, coefficients, unit, error })
    }

    /// Drops all but the leading `bits`, and the terms that vanish with them. A term loses less
    /// than one unit to the shift, and at most one more if it is dropped.
    fn keep(&mut self, bits: i64) {
        let excess = (self.bits() - bits).max(0);
        self.unit += excess;
        self.error = self.error + Magnitude::count(2 * self.coefficients.len()).scaled(self.unit);
        self.coefficients.iter_mut().for_each(|a| *a >>= excess);
        while self.coefficients.last().is_some_and(|a| a.is_zero() || a.bits() == 1) {
            self.coefficients.pop();
        }
    }
}
