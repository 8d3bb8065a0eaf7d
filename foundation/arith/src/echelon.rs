//! Gaussian elimination, one row at a time.

use std::convert::Infallible;

use slp_core::Ring;

use crate::field::Field;

/// The span of some rows. No row may be shorter than an earlier one, which counts as padded with
/// zeros.
#[derive(Debug)]
pub struct Echelon<'a, R: Ring> {
    ring: &'a R,
    /// Each is zero in the columns of those before it.
    pivots: Vec<Pivot<R::Elem>>,
    has_combinations: bool,
}

/// A row that starts with a 1.
#[derive(Debug)]
struct Pivot<E> {
    column: usize,
    /// The row from that column on.
    tail: Vec<E>,
    /// The factors by which the independent rows so far give it, if they are kept.
    combination: Vec<E>,
}

/// What became of a row.
#[derive(Debug, PartialEq)]
pub enum Insertion<E> {
    /// It was taken in.
    Independent,
    /// The factors `c` of the independent rows for which `row + Σ c[k] independent[k] = 0`. They are
    /// listed only [with relations](Echelon::with_relations).
    Dependent(Vec<E>),
    /// The entry that should lead it is no unit, so the ring is no field.
    ZeroDivisor(E),
}

impl<'a, R: Ring> Echelon<'a, R> {
    /// An empty span that will tell how each dependent row depends on the others.
    pub fn with_relations(ring: &'a R) -> Self {
        Self { ring, pivots: Vec::new(), has_combinations: true }
    }

    /// The number of independent rows.
    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// The column that each independent row leads.
    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.pivots.iter().map(|pivot| pivot.column)
    }

    /// Adds a row to the span, over any ring. `add(sum, row, factor)` adds a multiple of an equally
    /// long row to `sum`, and may stop the elimination.
    pub fn insert_by<X>(
        &mut self,
        mut row: Vec<R::Elem>,
        mut add: impl FnMut(&mut [R::Elem], &[R::Elem], &R::Elem) -> Result<(), X>,
    ) -> Result<Insertion<R::Elem>, X> {
        let ring = self.ring;
        let mut factors = vec![ring.zero(); if self.has_combinations { self.rank() } else { 0 }];
        for Pivot { column, tail, combination } in &self.pivots {
            if !ring.is_zero(&row[*column]) {
                let factor = ring.neg(&row[*column]);
                add(&mut row[*column..][..tail.len()], tail, &factor)?;
                add(&mut factors[..combination.len()], combination, &factor)?;
            }
        }
        let Some(column) = row.iter().position(|entry| !ring.is_zero(entry)) else {
            return Ok(Insertion::Dependent(factors));
        };
        let Some(unit) = ring.inverse(&row[column]) else {
            return Ok(Insertion::ZeroDivisor(row.swap_remove(column)));
        };
        if self.has_combinations {
            factors.push(ring.one());
        }
        let mut scaled = |row: &[R::Elem]| {
            let mut multiple = vec![ring.zero(); row.len()];
            add(&mut multiple, row, &unit).map(|()| multiple)
        };
        let pivot = Pivot { column, tail: scaled(&row[column..])?, combination: scaled(&factors)? };
        self.pivots.push(pivot);
        Ok(Insertion::Independent)
    }

    /// Clears each leading column in all other rows, which must be equally long.
    fn reduce(&mut self, add: impl Fn(&mut [R::Elem], &[R::Elem], &R::Elem)) {
        let ring = self.ring;
        let count = if self.has_combinations { self.rank() } else { 0 };
        for pivot in &mut self.pivots {
            pivot.combination.resize(count, ring.zero());
        }
        for index in (0..self.rank()).rev() {
            let (earlier, later) = self.pivots.split_at_mut(index);
            let pivot = &later[0];
            for other in earlier.iter_mut().filter(|other| other.column < pivot.column) {
                let rest = &mut other.tail[pivot.column - other.column..];
                if !ring.is_zero(&rest[0]) {
                    let factor = ring.neg(&rest[0]);
                    add(rest, &pivot.tail, &factor);
                    add(&mut other.combination, &pivot.combination, &factor);
                }
            }
        }
    }

    /// The inverse of the block of the independent rows and their [columns](Self::columns), with one
    /// row for each of those columns. It needs [relations](Self::with_relations).
    pub fn into_inverse_by(
        mut self,
        add: impl Fn(&mut [R::Elem], &[R::Elem], &R::Elem),
    ) -> Vec<Vec<R::Elem>> {
        self.reduce(add);
        self.pivots.into_iter().map(|pivot| pivot.combination).collect()
    }
}

impl<'a, F: Field> Echelon<'a, F> {
    /// The span of some rows, without relations.
    pub fn new(field: &'a F, rows: impl IntoIterator<Item = Vec<F::Elem>>) -> Self {
        let mut echelon = Self { ring: field, pivots: Vec::new(), has_combinations: false };
        for row in rows {
            echelon.insert(row);
        }
        echelon
    }

    /// The inverse of a square matrix, if it has one.
    pub fn inverse(field: &'a F, rows: &[Vec<F::Elem>]) -> Option<Vec<Vec<F::Elem>>> {
        let mut echelon = Self::with_relations(field);
        if !rows.iter().all(|row| echelon.insert(row.clone())) {
            return None;
        }
        echelon.reduce(|sum, row, factor| field.add_scaled(sum, [(row, factor)]));
        echelon.pivots.sort_by_key(|pivot| pivot.column);
        Some(echelon.pivots.into_iter().map(|pivot| pivot.combination).collect())
    }

    /// Adds a row to the span, and tells whether it was independent.
    #[inline(never)]
    pub fn insert(&mut self, row: Vec<F::Elem>) -> bool {
        self.relation(row).is_none()
    }

    /// Adds a row to the span, and gives [its relation](Insertion::Dependent) if it has one.
    pub fn relation(&mut self, row: Vec<F::Elem>) -> Option<Vec<F::Elem>> {
        let field = self.ring;
        let Ok(insertion) = self.insert_by(row, |sum, row, factor| {
            field.add_scaled(sum, [(row, factor)]);
            Ok::<_, Infallible>(())
        });
        match insertion {
            Insertion::Dependent(factors) => Some(factors),
            _ => None,
        }
    }

    /// Those of the first `width` columns that lead no row.
    pub fn free_columns(&self, width: usize) -> Vec<usize> {
        (0..width).filter(|&free| self.columns().all(|column| column != free)).collect()
    }

    /// The vector that all rows send to zero, and that agrees with this one in the free columns.
    pub fn solution(&self, mut vector: Vec<F::Elem>) -> Vec<F::Elem> {
        let field = self.ring;
        for Pivot { column, tail, .. } in self.pivots.iter().rev() {
            let value = field.dot_rows(tail, &vector[*column..]);
            vector[*column] = field.sub(&vector[*column], &value);
        }
        vector
    }

    /// A basis of the solutions: for each free column, the one that is 1 there and 0 in the others.
    pub fn kernel(&self, width: usize) -> Vec<Vec<F::Elem>> {
        let solution = |column: usize| {
            let mut unit = vec![self.ring.zero(); width];
            unit[column] = self.ring.one();
            self.solution(unit)
        };
        self.free_columns(width).into_iter().map(solution).collect()
    }

    /// The reduced echelon form: each row with the column of its leading 1, by rising column.
    pub fn into_pivots(mut self) -> Vec<(usize, Vec<F::Elem>)> {
        let field = self.ring;
        self.reduce(|sum, row, factor| field.add_scaled(sum, [(row, factor)]));
        self.pivots.sort_by_key(|pivot| pivot.column);
        let whole = |Pivot { column, mut tail, .. }| {
            tail.splice(..0, vec![field.zero(); column]);
            (column, tail)
        };
        self.pivots.into_iter().map(whole).collect()
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::field::WordField;

    fn combination(field: &WordField, factors: &[u64], rows: &[Vec<u64>]) -> Vec<u64> {
        let mut sum = vec![0; 6];
        for (factor, row) in factors.iter().zip(rows) {
            field.add_scaled(&mut sum, [(row, factor)]);
        }
        sum
    }

    #[test]
    fn relations_kernels_and_inverses_hold() {
        // Over so small a field, many matrices are singular and many entries are zero.
        let field = &WordField::new(3).unwrap();
        let rng = &mut ChaCha8Rng::seed_from_u64(0);
        let mut inverted = 0;
        for _ in 0..200 {
            let mut random_row = |_| Vec::from_iter((0..6).map(|_| rng.random_range(0..3)));
            let rows = Vec::from_iter((0..6).map(&mut random_row));
            let mut echelon = Echelon::with_relations(field);
            let mut taken = Vec::new();
            for row in &rows {
                match echelon.relation(row.clone()) {
                    None => taken.push(row.clone()),
                    Some(factors) => {
                        let opposite = Vec::from_iter(row.iter().map(|c| field.neg(c)));
                        assert_eq!(combination(field, &factors, &taken), opposite);
                    }
                }
            }
            let kernel = echelon.kernel(6);
            assert_eq!(Echelon::new(field, kernel.clone()).rank(), 6 - taken.len());
            assert!(kernel.iter().all(|x| rows.iter().all(|row| field.dot_rows(row, x) == 0)));
            let reversed = Echelon::new(field, rows.iter().rev().cloned());
            assert_eq!(echelon.into_pivots(), reversed.into_pivots());

            let inverse = Echelon::inverse(field, &rows);
            assert_eq!(inverse.is_some(), kernel.is_empty());
            inverted += usize::from(inverse.is_some());
            for (index, factors) in inverse.iter().flatten().enumerate() {
                let unit = Vec::from_iter((0..6).map(|k| u64::from(k == index)));
                assert_eq!(combination(field, factors, &rows), unit);
            }
        }
        assert!((50..150).contains(&inverted));
    }
}
