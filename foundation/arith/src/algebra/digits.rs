//! Linear operations on grids, which carry between rows when the rows are p-adic digits.

use num_bigint::BigInt;
use num_traits::Zero;
use slp_core::BigRational;
use slp_core::Word;

use crate::field::Field;
use crate::grid::Grid;
use crate::transform::Radix;

/// The rows of a rational constant, produced as they are needed.
#[derive(Debug)]
pub struct Expansion<F: Field> {
    field: F,
    radix: Radix,
    numerator: BigInt,
    denominator: BigInt,
    reciprocal: F::Elem,
}

impl<F: Field> Expansion<F> {
    /// Starts an expansion, unless the characteristic divides the denominator.
    pub fn new(field: &F, radix: Radix, value: &BigRational) -> Option<Self> {
        let reciprocal = field.inverse(&field.integer(value.denom()))?;
        let (numerator, denominator) = value.clone().into_raw();
        Some(Self { field: field.clone(), radix, numerator, denominator, reciprocal })
    }

    /// The next rows, as a grid of one column.
    #[inline(never)]
    pub fn next_rows(&mut self, height: usize) -> Grid<F::Elem> {
        let field = &self.field;
        let mut rows = Grid::filled(height, 1, field.zero());
        for digit in rows.cells_mut() {
            if self.numerator.is_zero() {
                break;
            }
            *digit = field.mul(&field.integer(&self.numerator), &self.reciprocal);
            match self.radix {
                Radix::Series => self.numerator.set_zero(),
                Radix::Prime => {
                    self.numerator -= &self.denominator * BigInt::from(field.natural(digit));
                    self.numerator /= prime(field).modulus();
                }
            }
        }
        rows
    }
}

fn prime<F: Field>(field: &F) -> Word {
    Word::new(field.characteristic().try_into().expect("p-adic digits are words"))
}

/// `a + sign * b`, for a sign of 1 or -1.
pub(super) fn signed_sum<F: Field>(
    field: &F,
    radix: Radix,
    mut a: Grid<F::Elem>,
    b: &Grid<F::Elem>,
    sign: i64,
) -> Grid<F::Elem> {
    if radix == Radix::Series || a.height() == 1 {
        field.add_scaled(a.cells_mut(), [(b.cells(), &field.small(sign))]);
        return a;
    }
    let p = prime(field).modulus();
    let [mut sums, mut terms] = [0; 2].map(|_| vec![0; a.width()]);
    let mut carries = vec![0; a.width()];
    for row in 0..a.height() {
        field.write_residues(a.row(row), p, &mut sums);
        field.write_residues(b.row(row), p, &mut terms);
        for ((sum, &term), carry) in sums.iter_mut().zip(&terms).zip(&mut carries) {
            let total = *sum as i64 + sign * term as i64 + *carry;
            *carry = i64::from(total >= p as i64) - i64::from(total < 0);
            *sum = (total - *carry * p as i64) as u64;
        }
        field.read_words(&sums, a.row_mut(row));
    }
    a
}

/// Multiplies column `j` by `j + 1`.
pub(super) fn times_exponents<F: Field>(
    field: &F,
    radix: Radix,
    mut grid: Grid<F::Elem>,
) -> Grid<F::Elem> {
    let (mut digits, mut carries) = (vec![0; grid.width()], vec![0; grid.width()]);
    for row in 0..grid.height() {
        let cells = grid.row_mut(row);
        if radix == Radix::Series {
            cells
                .iter_mut()
                .zip(1..)
                .for_each(|(cell, k)| *cell = field.mul(cell, &field.small(k)));
            continue;
        }
        let p = prime(field);
        field.write_residues(cells, p.modulus(), &mut digits);
        for ((digit, carry), k) in digits.iter_mut().zip(&mut carries).zip(1..) {
            (*carry, *digit) = p.div_rem(u128::from(*digit) * k + u128::from(*carry));
        }
        field.read_words(&digits, cells);
    }
    grid
}
