//! Blocks of multiple points, and of all points where the shape of the circuit makes a prime cheaper
//! than a digit. What the first prime does not settle is deflated and lifted. Where that would be
//! too large, it comes from further primes.

use rand::Rng;
use serde::{Deserialize, Serialize};
use slp_arith::{Remainders, WordField, confirmed_by_primes};
use slp_core::BigInt;
use slp_run::{Context, Error, Limit, Result};
use slp_system::{Block, Kronecker};

use super::Attempt;
use super::deflation::{Deflated, regular};
use super::strand::{Strand, join};
use super::watch::Watch;
use crate::check::{fresh_field, is_confirmed};
use crate::checkpoint::Stage;
use crate::form::in_terms_of;
use crate::team::Peers;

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
        may_lift: bool,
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
        let saved = checkpoint.load::<(Vec<BigInt>, Vec<Option<Block>>)>(Stage::Deflated)?;
        let saved = saved.filter(|saved| saved.0 == self.form && saved.1.len() == images.len());
        let saved = peers.first(saved)?;
        let may_lift = may_lift && saved.is_none();
        let mut blocks = saved.map_or_else(|| vec![None; images.len()], |saved| saved.1);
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
            if round == 0 && may_lift && blocks.contains(&None) {
                for (index, block) in
                    blocks.iter_mut().enumerate().filter(|entry| entry.1.is_none())
                {
                    let lift = || self.deflated_block(field, &images[index], context);
                    let own = match (peers.rank() == 0).then(lift) {
                        Some(Err(Error::Limit(_) | Error::Unlucky { .. })) => None,
                        own => own.transpose()?,
                    };
                    let multiplicity = self.found.points[first + index].0;
                    if let Some(lifted) = peers.first(own)? {
                        let candidate = Block { multiplicity, ..lifted };
                        *block = self.is_confirmed(&candidate, context)?.then_some(candidate);
                    }
                }
                checkpoint.save(Stage::Deflated, || (self.form, &blocks), context)?;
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

    /// The block of one multiplicity, but for that number, by this rank alone.
    fn deflated_block(
        &self,
        field: &WordField,
        image: &Kronecker<WordField>,
        context: &mut Context,
    ) -> Result<Block> {
        let fibre = image.fibre(field).ok_or(Error::UNLUCKY)?;
        let sets = regular(field, Deflated { equations: self.equations()?, fibre }, context)?;
        let parts = sets.iter().map(|set| self.regular_block(field, set, context));
        let mut parts = parts.collect::<Result<Vec<_>>>()?;
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        let ((), rows) = confirmed_by_primes(context, &mut |field, bits, context| {
            self.report(bits as f64, 0.0, context)?;
            let fibres: Option<Vec<_>> = parts.iter().map(|part| part.reduced(field)).collect();
            let union = fibres.and_then(|fibres| in_terms_of(field, self.form, &[(1, fibres)]));
            Ok(union.map(|union| ((), union[0].rows())))
        })?;
        Ok(Block::from_fractions(1, rows))
    }

    fn regular_block(
        &self,
        field: &WordField,
        set: &Deflated,
        context: &mut Context,
    ) -> Result<Block> {
        let (degree, rows) = (set.fibre.degree(), self.form.len() + 1);
        let mut lifter = self.lifter(field, &set.equations, &set.fibre, context)?;
        let mut watch = Watch::new(degree, rows, lifter.work(), context.rng.random());
        let mut strand = [Strand { prime: field.modulus(), digits: Vec::new() }];
        while !lifter.is_full() {
            context.reserve(lifter.bytes(lifter.precision()) + 3.0 * strand[0].bytes())?;
            let digits = lifter.advance(&|| Ok(()))?;
            watch.push(field.modulus(), &watch.probes(&digits))?;
            strand[0].digits.push(digits);
            self.report(watch.bits(), 0.0, context)?;
            if let Some(denominator) = watch.denominator()
                && let Some(block) = join(&strand, degree, denominator, &Peers::default())?
                && is_confirmed(
                    &fresh_field(&mut context.rng),
                    self.job.problem,
                    Some(self.form),
                    &block,
                )
            {
                return Ok(block);
            }
        }
        Err(Limit::Work.into())
    }
}
