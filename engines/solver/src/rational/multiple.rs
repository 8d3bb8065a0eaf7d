//! Blocks from further primes: for multiple points, where Newton's iteration fails, and for all
//! points where the shape of the circuit makes a prime cheaper than a digit.

use serde::{Deserialize, Serialize};
use slp_arith::{Remainders, WordField};
use slp_core::BigInt;
use slp_run::{Context, Error, Result};
use slp_system::{Block, Kronecker};

use super::Attempt;
use crate::checkpoint::Stage;

/// This stage in a checkpoint. All ranks hold the same.
#[derive(Serialize, Deserialize)]
struct Record {
    form: Vec<BigInt>,
    /// One for each multiplicity that is not lifted.
    groups: Vec<Remainders>,
}

impl Attempt<'_> {
    pub(super) fn multiple_blocks(
        &self,
        field: &WordField,
        images: &[Kronecker<WordField>],
        context: &mut Context,
    ) -> Result<Vec<Block>> {
        if images.is_empty() {
            return Ok(Vec::new());
        }
        let (checkpoint, peers) = (&self.job.checkpoint, &self.job.peers);
        let first = self.found.points.len() - images.len();
        let saved = checkpoint.load::<Record>(Stage::Multiple)?;
        let fits =
            |record: &Record| record.form == self.form && record.groups.len() == images.len();
        let mut record = peers.first(saved.filter(fits))?.unwrap_or_else(|| {
            let empty = |image: &Kronecker<_>| Remainders::empty(&image.rows());
            Record { form: self.form.to_vec(), groups: images.iter().map(empty).collect() }
        });
        let mut own = (field.modulus(), Vec::from_iter(images.iter().map(Kronecker::rows)));
        let mut blocks = vec![None; images.len()];
        for round in 0.. {
            for (prime, images) in peers.gather(own)? {
                let field = WordField::new(prime).ok_or(Error::UNLUCKY)?;
                for (group, rows) in record.groups.iter_mut().zip(&images) {
                    group.include(&field, rows);
                }
            }
            // The first round's primes are saved already, and an unfinished recursion must stay.
            if round > 0 {
                checkpoint.save(Stage::Multiple, || &record, context)?;
            }
            let groups = record.groups.iter_mut().zip(&self.found.points[first..]);
            for (block, (remainders, (multiplicity, _))) in blocks.iter_mut().zip(groups) {
                if block.is_none()
                    && let Some(rows) = remainders.fractions()
                {
                    let candidate = Block::from_fractions(*multiplicity, rows);
                    *block = self.is_confirmed(&candidate, context)?.then_some(candidate);
                }
            }
            if blocks.iter().all(Option::is_some) {
                break;
            }
            self.report(record.groups[0].bits() as f64, 0.0, context)?;
            let (field, images) = self.another_prime(checkpoint, context)?;
            own = (field.modulus(), images[first..].iter().map(Kronecker::rows).collect());
        }
        Ok(blocks.into_iter().flatten().collect())
    }
}
