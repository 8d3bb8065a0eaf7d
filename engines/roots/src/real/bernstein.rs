//! Subdivision in machine floats, with proven error bounds, as far as they reach.
//!
//! In the derivations, `u = EPSILON / 2` is the relative error of one rounding, `m` the degree, and
//! `L` the largest absolute coefficient. All rest on two facts about the Bernstein basis:
//!
//! - A value on `[0, 1]` is a weighted average of the coefficients. An average is no larger than
//!   `L`, and inherits no more than the largest of their errors.
//! - The derivative's coefficients are `m` times the differences of neighbours. So moving each
//!   coefficient by `e` moves the `j`-th derivative by at most `(2 m)^j e`.

use num_bigint::Sign;
use slp_core::Kernel;

use super::expansion::{Expansion, usable_bits};
use crate::number::{Dyadic, power_of_two};
use crate::root::CONTRACTION_BITS;

/// Twice the relative error of one rounding.
const EPSILON: f64 = f64::EPSILON;
/// Covers the relative error of computing a bound, which is under ten roundings, or `1.2e-15`. As
/// no `error` is below `EPSILON`, it also covers underflow, which costs `2^-1074` an operation.
const SLACK: f64 = 1.0 + 1e-9;
/// The error of `0.5 (a + b)` in units of `EPSILON L`. Only the sum is rounded, which costs `u L`.
const HALVING_COST: f64 = 0.5;
/// The same for `a + t (b - a)` with `t` in `[0, 1]`. The difference and the product are at most
/// `2 L` and the sum at most `L`, which makes `5 u L`. The other `3 u L` cover the higher orders.
const EVALUATION_COST: f64 = 4.0;
/// Keeps a part's position within a word. No proof depends on it.
const MAX_DEPTH: u32 = 48;
/// A part whose coefficients are less than this many errors is left to a fresh expansion: at 16
/// bits, halving it would hardly reach the 12 that a zero's radius needs. No proof depends on it.
const LEAST_SIGNAL: f64 = 65536.0;

/// The `position`-th of `2^depth` equal parts of a cell.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub depth: u32,
    pub position: u64,
}

/// A part on which the polynomial is monotone, in a variable that runs from 0 to 1 over it.
pub(super) struct Monotone {
    pub part: Part,
    /// The signs at the ends, where the floats decide them.
    pub signs: [Option<Sign>; 2],
    /// If there is a zero, it is within `radius` of `estimate`.
    pub estimate: f64,
    pub radius: f64,
    /// A lower bound for the first derivative, in the units of the coefficients.
    pub slope: f64,
    /// An upper bound for the second derivative, divided by twice `slope`.
    pub repulsion: f64,
}

/// Outside these parts, the cell has no zero.
#[derive(Default)]
pub(super) struct Findings {
    pub monotone: Vec<Monotone>,
    /// Proper parts on which floats are not enough.
    pub undecided: Vec<Part>,
}

/// A polynomial `B` of degree `m >= 2` in the Bernstein basis of `[0, 1]`. For `j <= 2`, its
/// `j`-th derivative is within `(2 m)^j error` of that of the true polynomial.
pub(super) struct Bernstein {
    coefficients: Vec<f64>,
    error: f64,
}

impl Bernstein {
    /// From coefficients of at most 1, each within `EPSILON` of the true one.
    pub fn rounded(coefficients: Vec<f64>) -> Self {
        Self { coefficients, error: EPSILON }
    }

    /// From an expansion of a polynomial of the given degree, in units of its top bit.
    ///
    /// What the floats leave out, the expansion's error and the terms after `length`, has degree
    /// `n` at most, and by [`usable_bits`] its coefficients sum to less than `2^-57 / n^2`. Its
    /// `j`-th derivative in `t` is at most `(2 n)^j` times that, so below `(2 m)^j EPSILON` for
    /// `j <= 2`.
    pub fn from_expansion(expansion: &Expansion, degree: usize) -> Self {
        let bits = expansion.bits();
        let length = expansion.length_at(usable_bits(degree));
        let terms =
            expansion.coefficients[..length].iter().map(|a| Dyadic::integer_in_units(a, bits));
        let mut terms: Vec<f64> = terms.collect();
        terms.resize(length.max(3), 0.0);
        let rounded = Self::from_powers(&terms);
        Self { error: rounded.error + EPSILON, ..rounded }
    }

    /// From powers of `x = 2 t - 1`, by Horner's rule. Multiplying by `x` takes signed averages.
    ///
    /// So no coefficient exceeds `norm`, the sum of the absolute terms so far, and earlier errors
    /// do not grow. A step rounds each share three times (`step` and two products), then their
    /// difference and the sum with the term, which was itself rounded. That is `6 u norm` to first
    /// order, and `4 EPSILON = 8 u` leaves room for the higher orders.
    fn from_powers(terms: &[f64]) -> Self {
        let mut coefficients = Vec::<f64>::new();
        let mut next = Vec::new();
        let mut norm = 0.0;
        let mut error = 0.0;
        for (degree, &term) in terms.iter().rev().enumerate() {
            let step = 1.0 / degree.max(1) as f64;
            let share = |i: usize, b: Option<&f64>| b.map_or(0.0, |b| i as f64 * step * b);
            next.clear();
            next.extend((0..=degree).map(|i| {
                let left = share(i, coefficients.get(i.wrapping_sub(1)));
                left - share(degree - i, coefficients.get(i)) + term
            }));
            std::mem::swap(&mut coefficients, &mut next);
            norm += term.abs();
            error += 4.0 * EPSILON * norm;
        }
        Self { coefficients, error }
    }

    pub fn search(&self) -> Findings {
        self.search_part(Part { depth: 0, position: 0 })
    }

    fn search_part(&self, part: Part) -> Findings {
        let mut findings = Findings::default();
        let b = &self.coefficients;
        if b.iter().all(|&b| b > self.error) || b.iter().all(|&b| b < -self.error) {
            return findings;
        }
        if let Some(slope) = self.least_slope() {
            let signs = [b[0], b[b.len() - 1]].map(|b| {
                (b.abs() > self.error).then_some(if b > 0.0 { Sign::Plus } else { Sign::Minus })
            });
            if signs[0].is_some() && signs[0] == signs[1] {
                return findings;
            }
            let (estimate, residual) = self.approach_zero();
            // By the mean value theorem, a zero is within |value| / slope.
            let radius = (residual + self.averaging_error(EVALUATION_COST)) / slope * SLACK;
            // If the polynomial is (t - r) g, then g is a value of the first derivative on this
            // part, and g' is half a value of the second.
            let repulsion = self.greatest_curvature() / (2.0 * slope) * SLACK;
            if radius * repulsion.max(1.0) < power_of_two(-CONTRACTION_BITS - 4) {
                findings.monotone.push(Monotone {
                    part,
                    signs,
                    estimate,
                    radius,
                    slope,
                    repulsion,
                });
                return findings;
            }
        }
        if part.depth == MAX_DEPTH || (part.depth > 0 && self.largest() < LEAST_SIGNAL * self.error)
        {
            findings.undecided.push(part);
            return findings;
        }
        let parts = [0, 1].map(|i| Part { depth: part.depth + 1, position: 2 * part.position + i });
        let [left, right] = self.halves();
        let mut left = left.search_part(parts[0]);
        let right = right.search_part(parts[1]);
        if !left.undecided.is_empty() && !right.undecided.is_empty() {
            // Two expansions of halves cost less than many of small parts.
            findings.undecided.extend(parts);
            return findings;
        }
        left.monotone.extend(right.monotone);
        left.undecided.extend(right.undecided);
        left
    }

    fn degree(&self) -> f64 {
        (self.coefficients.len() - 1) as f64
    }

    fn largest(&self) -> f64 {
        self.coefficients.iter().fold(0.0, |largest, b| b.abs().max(largest))
    }

    /// The error after the `m` rounds of de Casteljau's algorithm, if an average costs so many
    /// `EPSILON L`. The old `error` still holds on a half, where derivatives only shrink.
    fn averaging_error(&self, cost: f64) -> f64 {
        (self.error + cost * EPSILON * self.degree() * self.largest()) * SLACK
    }

    /// A positive lower bound for the absolute derivative, if the coefficients show one.
    ///
    /// That of `B` is at least `m least`, and the true one is within `2 m error` of it. Asking for
    /// `least > 4 error` keeps the subtraction from more than doubling the relative error `u` of
    /// `least`, so that `SLACK` covers it.
    fn least_slope(&self) -> Option<f64> {
        let b = &self.coefficients;
        let direction = (b[b.len() - 1] - b[0]).signum();
        let least = b.windows(2).map(|w| (w[1] - w[0]) * direction).fold(f64::MAX, f64::min);
        (least > 4.0 * self.error).then(|| self.degree() * (least - 2.0 * self.error) / SLACK)
    }

    /// An upper bound for the absolute second derivative, but for the caller's `SLACK`.
    ///
    /// That of `B` is below `m^2` times the largest second difference, and the true one is within
    /// `4 m^2 error` of it. Rounding costs `2 u L` in each first difference and `4 u L` in the
    /// second, which makes `4 EPSILON L`.
    fn greatest_curvature(&self) -> f64 {
        let bends = self.coefficients.windows(3).map(|w| ((w[2] - w[1]) - (w[1] - w[0])).abs());
        let noise = 4.0 * (self.error + EPSILON * self.largest());
        self.degree() * self.degree() * (bends.fold(0.0, f64::max) + noise)
    }

    fn halves(&self) -> [Self; 2] {
        let mut right = self.coefficients.clone();
        let mut left = vec![right[0]];
        Kernel::preferred().vectorised(
            #[inline(always)]
            || {
                for length in (1..right.len()).rev() {
                    let row = &mut right[..=length];
                    for i in 0..length {
                        row[i] = 0.5 * (row[i] + row[i + 1]);
                    }
                    left.push(right[0]);
                }
            },
        );
        let error = self.averaging_error(HALVING_COST);
        [left, right].map(|coefficients| Self { coefficients, error })
    }

    /// A point of `[0, 1]` near the zero of a monotone `B`, and the computed `|B|` there.
    /// The radius comes from that value, so the proof does not need the steps to converge.
    fn approach_zero(&self) -> (f64, f64) {
        let b = &self.coefficients;
        let (mut low, mut high) = (0.0, 1.0);
        // Start where the control polygon crosses zero.
        let rising = b[0] < b[b.len() - 1];
        let i = b.partition_point(|&b| (b < 0.0) == rising).clamp(1, b.len() - 1) - 1;
        let mut t = ((i as f64 + b[i] / (b[i] - b[i + 1])) / self.degree()).clamp(low, high);
        let mut best = (t, f64::MAX);
        for _ in 0..40 {
            let (value, slope) = self.value_and_slope(t);
            best = (t, value.abs());
            if value.abs() <= self.error || low == high {
                break;
            }
            if value * slope > 0.0 {
                high = t;
            } else {
                low = t;
            }
            let next = (t - value / slope).clamp(0.0, 1.0);
            t = if (low..=high).contains(&next) { next } else { 0.5 * (low + high) };
        }
        best
    }

    fn value_and_slope(&self, t: f64) -> (f64, f64) {
        let mut row = self.coefficients.clone();
        Kernel::preferred().vectorised(
            #[inline(always)]
            || {
                for length in (2..row.len()).rev() {
                    let row = &mut row[..=length];
                    for i in 0..length {
                        row[i] += t * (row[i + 1] - row[i]);
                    }
                }
            },
        );
        (row[0] + t * (row[1] - row[0]), self.degree() * (row[1] - row[0]))
    }
}
