//! Finding the first linear relation in a sequence of dense vectors.

use slp_arith::{Echelon, Insertion};
use slp_run::Result;

use super::scalars::Scalars;
use crate::job::Job;

/// An echelon form whose memory and work a job accounts for.
pub(crate) struct Span<'a, S: Scalars> {
    dimension: usize,
    echelon: Echelon<'a, S>,
}

impl<'a, S: Scalars> Span<'a, S> {
    pub fn new(job: &Job<'a, S>, dimension: usize) -> Result<Self> {
        job.reserve((2 * job.field.element_bytes()).saturating_mul(dimension.pow(2)))?;
        Ok(Self { dimension, echelon: Echelon::with_relations(job.field) })
    }

    pub fn rank(&self) -> usize {
        self.echelon.rank()
    }

    /// Takes in an independent vector. For any other, gives [its relation](Insertion::Dependent).
    pub fn insert(&mut self, job: &Job<S>, vector: &[S::Elem]) -> Result<Option<Vec<S::Elem>>> {
        let mut row = vector.to_vec();
        row.resize(self.dimension, job.field.zero());
        job.spend(self.dimension + self.rank())?;
        let insertion = self.echelon.insert_by(row, |sum, row, factor| {
            job.spend(job.field.add_multiple(sum, row, factor)?)
        })?;
        Ok(match insertion {
            Insertion::Dependent(factors) => Some(factors),
            _ => None,
        })
    }
}
