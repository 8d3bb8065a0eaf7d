//! Linear systems over the p-adic integers, a digit at a time, after Dixon, *Exact solution of
//! linear equations using p-adic expansions*.

use num_integer::Integer;
use num_traits::Zero;
use slp_arith::{Echelon, Field, WordField};
use slp_core::{BigInt, Ring};
use slp_run::{Context, Error, Progress, Result};

/// The entries that may not be zero, each after its row.
pub(super) type Column = Vec<(usize, BigInt)>;

/// The inverse modulo `p` of a square of a matrix's rows.
pub(super) struct Inverse {
    rows: Vec<usize>,
    entries: Vec<Vec<u64>>,
}

impl Inverse {
    /// `None` if the columns are dependent modulo `p`.
    pub fn new(field: &WordField, columns: &[Column]) -> Option<Self> {
        let height = columns.iter().flatten().map(|entry| entry.0 + 1).max().unwrap_or(0);
        let mut matrix = vec![vec![0; columns.len()]; height];
        for (index, column) in columns.iter().enumerate() {
            column.iter().for_each(|(row, c)| matrix[*row][index] = field.integer(c));
        }
        let mut span = Echelon::new(field, []);
        let rows = Vec::from_iter((0..height).filter(|&row| span.insert(matrix[row].clone())));
        if rows.len() < columns.len() {
            return None;
        }
        let square = Vec::from_iter(rows.iter().map(|&row| std::mem::take(&mut matrix[row])));
        Some(Self { rows, entries: Echelon::inverse(field, &square)? })
    }

    /// The factors by which the columns give the target, to so many digits. The spare rows must
    /// hold too, or else the prime was unlucky.
    pub fn solve(
        &self,
        field: &WordField,
        columns: &[Column],
        mut target: Vec<BigInt>,
        digits: usize,
        context: &Context,
    ) -> Result<Vec<BigInt>> {
        let p = BigInt::from(field.modulus());
        let mut solution = vec![BigInt::ZERO; columns.len()];
        let mut power = BigInt::from(1);
        for _ in 0..digits {
            context.report(Progress::Splitting)?;
            let lowest = Vec::from_iter(self.rows.iter().map(|&row| field.integer(&target[row])));
            for ((row, column), sum) in self.entries.iter().zip(columns).zip(&mut solution) {
                let digit = field.dot_rows(row, &lowest);
                if digit != 0 {
                    column.iter().for_each(|(row, c)| target[*row] -= c * digit);
                    *sum += &power * digit;
                }
            }
            target = exact_quotients(&target, &p)?;
            power *= field.modulus();
        }
        Ok(solution)
    }
}

pub(super) fn exact_quotients(row: &[BigInt], divisor: &BigInt) -> Result<Vec<BigInt>> {
    let quotient = |c: &BigInt| {
        let (quotient, rest) = c.div_rem(divisor);
        rest.is_zero().then_some(quotient).ok_or(Error::UNLUCKY)
    };
    row.iter().map(quotient).collect()
}
