//! The first sieve: where one term outweighs all terms of the other sign, there is no zero.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use slp_run::{Context, Progress, Result};

use super::cell::Cell;
use crate::number::{Complex, Dyadic, Magnitude, bit_length};

/// The signs and sizes of a polynomial's coefficients.
struct Terms(Vec<Term>);

struct Term {
    negative: bool,
    size: Magnitude,
}

/// Disjoint cells that hold every real zero other than 0.
pub(super) fn suspect_cells(q: &[BigInt], context: &Context) -> Result<Vec<Cell>> {
    let q = &q[q.iter().take_while(|a| a.is_zero()).count()..];
    let (Some(high), Some(low)) = (root_bound(q.iter().rev()), root_bound(q.iter())) else {
        return Ok(Vec::new());
    };
    let terms = Terms::new(q);
    let mut cells = Vec::new();
    for negative in [true, false] {
        let mut ranges = vec![[-low, high]];
        while let Some(range @ [from, to]) = ranges.pop() {
            context.report(Progress::Isolating)?;
            if terms.excludes(negative, range.map(Magnitude::power_of_two)) {
                continue;
            }
            if to - from > 1 {
                let middle = (from + to).div_euclid(2);
                ranges.extend([[middle, to], [from, middle]]);
            } else {
                cells.extend(terms.narrow(Cell::octave(negative, from)));
            }
        }
    }
    Ok(cells)
}

/// Fujiwara's bound: every zero is below `2^result`. The coefficients start at the leading one.
fn root_bound<'a>(mut coefficients: impl Iterator<Item = &'a BigInt>) -> Option<i64> {
    let leading = coefficients.next()?.bits() as i64 - 1;
    let present = coefficients.zip(1..).filter(|(a, _)| !a.is_zero());
    present.map(|(a, k)| (a.bits() as i64 - leading + k - 1).div_euclid(k) + 1).max()
}

impl Terms {
    fn new(q: &[BigInt]) -> Self {
        let term = |a: &BigInt| {
            let top = a.bits() as i64;
            let size = Magnitude::new(Dyadic::integer_in_units(a, top).abs(), top);
            Term { negative: a.is_negative(), size }
        };
        Self(q.iter().map(term).collect())
    }

    /// Halves a cell while one half can be ruled out, which spares sparse polynomials of high
    /// degree an expansion on a wide cell.
    fn narrow(&self, mut cell: Cell) -> Option<Cell> {
        for _ in 0..bit_length(self.0.len()) + 4 {
            let mut halves = (0..2).map(|side| cell.part(1, side)).filter(|half| {
                let moduli = half.ends().map(|end| Complex::real(end).upper());
                !self.excludes(half.is_negative(), moduli)
            });
            match (halves.next()?, halves.next()) {
                (half, None) => cell = half,
                _ => break,
            }
        }
        Some(cell)
    }

    /// Whether one term dominates at both moduli, and so by convexity between them.
    fn excludes(&self, negative: bool, moduli: [Magnitude; 2]) -> bool {
        let [first, second] = moduli.map(|modulus| self.dominant(negative, modulus));
        first.is_some() && first == second
    }

    fn dominant(&self, negative: bool, modulus: Magnitude) -> Option<usize> {
        let mut power = Magnitude::count(1);
        let mut sums = [Magnitude::ZERO; 2];
        let (mut largest, mut index, mut side) = (Magnitude::ZERO, 0, 0);
        for (k, term) in self.0.iter().enumerate() {
            let sign = usize::from(term.negative ^ (negative && k % 2 == 1));
            let size = term.size * power;
            sums[sign] = sums[sign] + size;
            if size > largest {
                (largest, index, side) = (size, k, sign);
            }
            power = power * modulus;
        }
        // Everything rounds up, so the sums are safe, but `largest` may be too large. In units of
        // EPSILON, a modulus is high by at most 11, a product by 9 and a coefficient by 1. With k
        // moduli and k + 1 products, that is below 20 (k + 1). 64 covers the higher orders too.
        let margin = Magnitude::new(1.0 + 64.0 * f64::EPSILON * self.0.len() as f64, 0);
        (largest > sums[1 - side] * margin).then_some(index)
    }
}
