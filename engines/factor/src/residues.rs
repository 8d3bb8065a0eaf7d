//! Rows of integers modulo a large number.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;
use slp_arith::parallel_map;

use crate::product::product;

/// Polynomials and series modulo a positive integer. Results lie in `0..modulus`.
#[derive(Clone, Debug)]
pub(crate) struct Residues(pub BigInt);

impl Residues {
    /// Maps coefficients, on several threads if their length makes that pay.
    pub fn map(&self, row: &[BigInt], map: impl Fn(&BigInt) -> BigInt + Sync) -> Vec<BigInt> {
        let words = self.0.bits() as usize / 64 + 8;
        let grain = (1 << 17) / (words * words) + 1;
        if row.len() < 2 * grain {
            return row.iter().map(map).collect();
        }
        let chunks = parallel_map(row.chunks(grain), 1, |row| Vec::from_iter(row.iter().map(&map)));
        chunks.into_iter().flatten().collect()
    }

    pub fn reduced(&self, row: &[BigInt]) -> Vec<BigInt> {
        self.map(row, |c| c.mod_floor(&self.0))
    }

    pub fn scaled(&self, row: &[BigInt], factor: &BigInt) -> Vec<BigInt> {
        self.map(row, |c| (c * factor).mod_floor(&self.0))
    }

    /// The representatives of least size of a reduced row.
    pub fn centred(&self, row: &[BigInt]) -> Vec<BigInt> {
        let half = &self.0 >> 1;
        row.iter().map(|c| if *c > half { c - &self.0 } else { c.clone() }).collect()
    }

    pub fn product(&self, a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
        self.reduced(&product(a, b))
    }

    /// The product of two series, to exactly `length` terms.
    pub fn product_low(&self, a: &[BigInt], b: &[BigInt], length: usize) -> Vec<BigInt> {
        self.reduced(&unreduced_low(a, b, length))
    }

    /// The series `1 / reversed(g)` for a monic `g`, to a positive number of terms.
    pub fn reciprocal(&self, g: &[BigInt], length: usize) -> Vec<BigInt> {
        let series = reversed(g, length);
        let mut inverse = vec![BigInt::one()];
        for halvings in (0..length.next_power_of_two().ilog2()).rev() {
            let known = inverse.len();
            let wanted = length.div_ceil(1 << halvings);
            let error = unreduced_low(&series, &inverse, wanted);
            let error = self.map(&error[known..], |c| (-c).mod_floor(&self.0));
            inverse.extend(self.product_low(&inverse, &error, wanted - known));
        }
        inverse
    }

    /// The remainder by a monic `g`, from a [`Residues::reciprocal`] as long as the quotient.
    pub fn rem(&self, a: &[BigInt], g: &[BigInt], reciprocal: &[BigInt]) -> Vec<BigInt> {
        let degree = g.len() - 1;
        let length = (a.len() + 1).saturating_sub(g.len());
        let mut quotient =
            self.product_low(&self.reduced(&reversed(a, length)), reciprocal, length);
        quotient.reverse();
        let multiple = unreduced_low(&quotient, g, degree);
        self.reduced(&Vec::from_iter(a.iter().zip(multiple).map(|(x, y)| x - y)))
    }
}

/// The top `length` coefficients, from the top down.
pub(crate) fn reversed(row: &[BigInt], length: usize) -> Vec<BigInt> {
    row.iter().rev().take(length).cloned().collect()
}

fn unreduced_low(a: &[BigInt], b: &[BigInt], length: usize) -> Vec<BigInt> {
    let mut low = product(&a[..a.len().min(length)], &b[..b.len().min(length)]);
    low.resize(length, BigInt::ZERO);
    low
}
