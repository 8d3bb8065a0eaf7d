//! Lifting the simple points p-adically, just until their parametrization can be recognised.

use std::borrow::Cow;

use rand::Rng;
use serde::{Deserialize, Serialize};
use slp_arith::{Field, Grid, Radix, WordField, release_spare_memory};
use slp_core::{BigInt, Builder, Ring};
use slp_lifting::{Lifter, Motion, Start};
use slp_run::{Context, Error, Result};
use slp_system::{Block, Kronecker};

use super::strand::{Strand, join};
use super::watch::Watch;
use super::{Attempt, height};
use crate::checkpoint::{Checkpoint, Stage};

/// A stage ends, and is saved, when the digits have grown by this factor.
const STAGE_GROWTH: f64 = 1.125;
/// Beside its digits, a run holds their checkpoint, or the answer in two forms.
const COPIES: f64 = 4.0;
/// Working buffers and the allocator add to what the transforms take.
const SLACK: f64 = 1.25;
/// A new prime costs a modular solve, which a shorter strand than this does not repay.
const LEAST_STRAND: usize = 8;
/// A resumed strand has to make its transforms again, which takes three quarters of the time that
/// lifting it took. From this length on a new prime is cheaper: a modular solve costs as much as
/// about 15 digits on dense quadrics, and more where the coefficients are short.
const LONG_STRAND: usize = 48;

/// This stage in a checkpoint.
#[derive(Serialize, Deserialize)]
struct Record<'a> {
    form: Cow<'a, [BigInt]>,
    /// Each prime, with the digits of each coordinate and then of `q`.
    strands: Vec<(u64, Vec<Cow<'a, [u64]>>)>,
}

/// A strand that is not being lifted.
struct Resting {
    field: WordField,
    point: Vec<Grid<u64>>,
    q: Grid<u64>,
}

/// The strands of this rank.
struct Strands {
    resting: Vec<Resting>,
    field: WordField,
    lifter: Lifter<WordField>,
}

impl Strands {
    fn all(&self) -> Vec<Strand<'_>> {
        let resting =
            self.resting.iter().map(|Resting { field, point, q }| Strand { field, point, q });
        let (point, q) = (self.lifter.point(), self.lifter.modulus());
        resting.chain([Strand { field: &self.field, point, q }]).collect()
    }

    fn bytes(&self) -> f64 {
        self.all().iter().map(Strand::bytes).sum()
    }

    fn record<'a>(&'a self, form: &'a [BigInt]) -> Record<'a> {
        let digits = |Strand { field, point, q }: Strand<'a>| {
            (field.modulus(), point.iter().chain([q]).map(|grid| grid.cells().into()).collect())
        };
        Record { form: form.into(), strands: self.all().into_iter().map(digits).collect() }
    }
}

impl Attempt<'_> {
    pub(super) fn simple_block(
        &self,
        field: &WordField,
        image: &Kronecker<WordField>,
        context: &mut Context,
    ) -> Result<Block> {
        let (checkpoint, peers, degree) =
            (&self.job.checkpoint, &self.job.peers, image.q.len() - 1);
        let mut strands = match self.resume(degree, context)? {
            Some(strands) => strands,
            None => self.begin(Vec::new(), field.clone(), image, context)?,
        };
        let mut watch = Watch::new(degree, peers.gather(context.rng.random())?[0]);
        let expected_bits = height::expected_bits(self.job.problem, self.form, degree);
        let mut saved_bytes = strands.bytes();
        let mut is_stale = strands.lifter.precision() >= LONG_STRAND;
        let mut save = |strands: &Strands, growth: f64, context: &Context| {
            if strands.bytes() > growth * saved_bytes {
                checkpoint.save(Stage::Lifting, || strands.record(self.form), context)?;
                checkpoint.forget(Stage::Lifting);
                saved_bytes = strands.bytes();
            }
            Ok::<_, Error>(())
        };
        loop {
            self.observe(&strands, &mut watch)?;
            self.report(watch.bits(), expected_bits, context)?;
            let digit_bytes = watch.bits() / 6.0 * (degree * (self.form.len() + 1)) as f64;
            if let Some(denominator) = watch.denominator() {
                strands.lifter.release();
                save(&strands, 1.0, context)?;
                if let Some(block) = join(&strands.all(), denominator, &watch.modulus(), peers)?
                    && self.is_confirmed(&block, context)?
                {
                    return Ok(block);
                }
            }
            let needed = SLACK * strands.lifter.next_memory() + COPIES * digit_bytes;
            if std::mem::take(&mut is_stale) || context.reserve(needed).is_err() {
                if strands.lifter.precision() < LEAST_STRAND {
                    // The leanest schedule lifts short strands, and still has to hold the answer.
                    let answer_bytes = digit_bytes * (expected_bits / watch.bits()).max(1.0);
                    let lean = SLACK * strands.lifter.least_memory_at(LEAST_STRAND);
                    context.reserve(needed.max(lean + COPIES * answer_bytes))?;
                }
                // The digits stay while the next modular stage runs.
                let held = 2.0 * strands.bytes();
                strands =
                    context.holding(held, |context| self.change_prime(strands, &watch, context))?;
                continue;
            }
            strands.lifter.advance(&[], context)?;
            save(&strands, STAGE_GROWTH, context)?;
        }
    }

    /// Shows the watch of every rank the new digits of every rank.
    fn observe(&self, strands: &Strands, watch: &mut Watch) -> Result<()> {
        let mut own = Vec::new();
        for Strand { field, q, .. } in strands.all() {
            let rows = watch.precision(field.modulus())..q.height();
            own.push((field.modulus(), Vec::from_iter(rows.map(|row| watch.probes(q.row(row))))));
        }
        let news = Vec::from_iter(self.job.peers.gather(own)?.into_iter().flatten());
        for (index, (prime, probes)) in news.iter().enumerate() {
            if news[..index].iter().any(|other| other.0 == *prime) {
                return Err(Error::UNLUCKY);
            }
            probes
                .iter()
                .try_for_each(|&digits| watch.push(*prime, digits))
                .ok_or(Error::UNLUCKY)?;
        }
        Ok(())
    }

    /// Keeps the digits so far without their transforms, and goes on modulo a new prime.
    fn change_prime(
        &self,
        strands: Strands,
        watch: &Watch,
        context: &mut Context,
    ) -> Result<Strands> {
        let Strands { mut resting, field, lifter } = strands;
        let (point, q) = lifter.into_grids();
        resting.push(Resting { field, point, q });
        release_spare_memory();
        loop {
            // Saving this recursion would rewrite all the digits after each equation.
            let (field, images) = self.another_prime(&Checkpoint::default(), context)?;
            if watch.precision(field.modulus()) == 0 {
                return self.begin(resting, field, &images[0], context);
            }
        }
    }

    fn begin(
        &self,
        resting: Vec<Resting>,
        field: WordField,
        image: &Kronecker<WordField>,
        context: &mut Context,
    ) -> Result<Strands> {
        let fibre = image.fibre(&field).ok_or(Error::UNLUCKY)?;
        let lifter = self.lifter(&field, &fibre.q, &fibre.coordinates, context)?;
        Ok(Strands { resting, field, lifter })
    }

    fn resume(&self, degree: usize, context: &mut Context) -> Result<Option<Strands>> {
        let checkpoint = &self.job.checkpoint;
        let saved = checkpoint.load::<Record>(Stage::Lifting)?;
        checkpoint.forget(Stage::Lifting);
        let Some(record) = saved.filter(|record| record.form == self.form) else { return Ok(None) };
        let restore = |(prime, mut grids): (u64, Vec<Cow<[u64]>>)| {
            let q = Grid::from_cells(degree + 1, grids.pop()?.into_owned())?;
            let point = grids.into_iter().map(|cells| Grid::from_cells(degree, cells.into_owned()));
            Some(Resting { field: WordField::new(prime)?, point: point.collect::<Option<_>>()?, q })
        };
        let mut resting =
            record.strands.into_iter().map(restore).collect::<Option<Vec<_>>>().unwrap_or_default();
        let Resting { field, point, q } = resting.pop().ok_or_else(|| checkpoint.damage())?;
        let first_digits = Vec::from_iter(point.iter().map(|grid| grid.row(0).to_vec()));
        let mut lifter = self.lifter(&field, q.row(0), &first_digits, context)?;
        lifter.restore(point, q);
        Ok(Some(Strands { resting, field, lifter }))
    }

    fn lifter(
        &self,
        field: &WordField,
        q: &[u64],
        point: &[Vec<u64>],
        context: &mut Context,
    ) -> Result<Lifter<WordField>> {
        let (variables, count) = (self.form.len(), self.job.problem.equation_count);
        let builder = Builder::new(variables);
        let outputs =
            self.job.problem.tape.eval(&builder, &builder.inputs()).map_err(|_| Error::UNLUCKY)?;
        let mut equations = outputs[..count].to_vec();
        // At a simple point, random combinations define it as well as a long list does.
        if count > 2 * variables {
            let combination = |_| {
                let weights = Vec::from_iter(
                    (0..count).map(|_| builder.small(context.rng.random_range(0..1 << 40))),
                );
                builder.dot(weights.iter().zip(&outputs))
            };
            equations = (0..variables).map(combination).collect();
        }
        let directions = Vec::from_iter(
            (0..variables)
                .map(|_| (0..variables).map(|_| field.sample(&mut context.rng)).collect()),
        );
        let start = Start {
            field,
            tape: &builder.tape(&equations),
            equation_count: equations.len(),
            q,
            point,
            directions: &directions,
            motion: Motion::Following { radix: Radix::Prime, form: self.form.to_vec() },
        };
        Lifter::new(start, &[], context)?.ok_or(Error::UNLUCKY)
    }
}
