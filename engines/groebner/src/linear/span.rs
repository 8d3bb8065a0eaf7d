//! Finding the first linear relation in a sequence of dense vectors.

use slp_run::Result;

use super::Scalars;
use crate::job::Job;

/// An echelon form of the independent vectors so far.
pub(crate) struct Span<E> {
    dimension: usize,
    /// A pivot's position and its inverse, and its row followed by the combination that gives it.
    rows: Vec<(usize, E, Vec<E>)>,
}

impl<E: Clone> Span<E> {
    pub fn new<S: Scalars<Elem = E>>(job: &Job<S>, dimension: usize) -> Result<Self> {
        job.reserve((2 * job.field.element_bytes()).saturating_mul(dimension.pow(2)))?;
        Ok(Self { dimension, rows: Vec::new() })
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// Takes in an independent vector. For any other, gives the factors `c` of the vectors taken
    /// so far for which `vector + Σ c[k] taken[k] = 0`.
    pub fn insert<S: Scalars<Elem = E>>(
        &mut self,
        job: &Job<S>,
        vector: &[E],
    ) -> Result<Option<Vec<E>>> {
        let (field, mut row) = (job.field, vector.to_vec());
        row.resize(self.dimension + self.rank(), field.zero());
        for (position, unit, pivot) in &self.rows {
            if !field.is_zero(&row[*position]) {
                let factor = field.neg(&field.mul(&row[*position], unit));
                let sum = &mut row[*position..pivot.len()];
                job.spend(field.add_multiple(sum, &pivot[*position..], &factor)?)?;
            }
        }
        job.spend(row.len())?;
        let mut entries = row[..self.dimension].iter().enumerate();
        let Some((position, unit)) = entries.find_map(|(k, c)| Some((k, field.inverse(c)?))) else {
            return Ok(Some(row.split_off(self.dimension)));
        };
        row.push(field.one());
        self.rows.push((position, unit, row));
        Ok(None)
    }
}
