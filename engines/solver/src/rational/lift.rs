//! Lifting the simple points p-adically, just until their parametrization can be recognised.

use std::borrow::Cow;

use rand::Rng;
use serde::{Deserialize, Serialize};
use slp_arith::{Grid, WordField, release_spare_memory};
use slp_core::{BigInt, Builder, Ring, Tape};
use slp_lifting::DigitLifter;
use slp_run::{Context, Error, Result, progress};
use slp_system::{Block, Fibre, Kronecker};

use super::strand::{Strand, join};
use super::watch::Watch;
use super::{Attempt, height};
use crate::checkpoint::{Checkpoint, Stage};

/// A stage ends, and is saved, when the digits have grown by this factor.
const STAGE_GROWTH: f64 = 1.125;
/// Beside a lifter, a run holds the digits and their checkpoint.
const COPIES: f64 = 2.0;
/// At the end it holds no lifter, but the answer in two forms.
const LAST_COPIES: f64 = 4.0;
/// Working buffers and the allocator add to what the lifter takes.
const SLACK: f64 = 1.25;
/// A new prime costs a modular solve, which a shorter strand than this does not repay.
const LEAST_STRAND: usize = 7;
/// From this length on, a new prime is taken in place of lifting a resumed strand again, or of
/// growing a large lifter.
const LONG_STRAND: usize = 48;
/// A lifter is large from so many bytes on, if those are so many times the digits of all strands.
/// It takes about twenty times its own digits, so the strands then grow geometrically.
const LARGE_LIFTER: f64 = 2.9e9;
const HELD_DIGITS: f64 = 8.0;

/// This stage in a checkpoint.
#[derive(Serialize, Deserialize)]
struct Record<'a> {
    form: Cow<'a, [BigInt]>,
    strands: Cow<'a, [Strand]>,
}

/// What earlier releases saved: the form, and each prime with the digits of each coordinate and
/// then of `q`.
type Coordinates = (Vec<BigInt>, Vec<(u64, Vec<Vec<u64>>)>);

impl Attempt<'_> {
    pub(super) fn simple_block(
        &self,
        field: &WordField,
        image: &Kronecker<WordField>,
        context: &mut Context,
    ) -> Result<Block> {
        let (checkpoint, peers) = (&self.job.checkpoint, &self.job.peers);
        let (degree, rows) = (image.q.len() - 1, self.form.len() + 1);
        let mut strands = self.saved_strands(degree, context)?;
        let lifter = self.first_lifter(field, image, &mut strands, context)?;
        let (work, seed) = peers.gather((lifter.work(), context.rng.random()))?[0];
        let mut watch = Watch::new(degree, rows, work, seed);
        let least_bytes = SLACK * lifter.bytes(LEAST_STRAND - 1);
        // It is absent when the last strand is not to grow.
        let mut lifter = Some(lifter).filter(|lifter| lifter.precision() > 0);
        let expected_bits = height::expected_bits(self.job.problem, self.form, degree);
        let bytes = |strands: &[Strand]| strands.iter().map(Strand::bytes).sum::<f64>();
        let mut saved_bytes = bytes(&strands);
        let mut save = |strands: &[Strand], growth: f64, context: &Context| {
            if bytes(strands) > growth * saved_bytes {
                let record = || Record { form: self.form.into(), strands: strands.into() };
                checkpoint.save(Stage::Numerators, record, context)?;
                checkpoint.forget(Stage::Numerators);
                saved_bytes = bytes(strands);
            }
            Ok::<_, Error>(())
        };
        loop {
            self.observe(&strands, &mut watch)?;
            self.report(watch.bits(), expected_bits, context)?;
            if let Some(denominator) = watch.denominator() {
                lifter = None;
                release_spare_memory();
                save(&strands, 1.0, context)?;
                if let Some(block) = join(&strands, degree, denominator, peers)?
                    && self.is_confirmed(&block, context)?
                {
                    return Ok(block);
                }
            }
            let digit_bytes = watch.bits() / 6.0 * (degree * rows) as f64;
            let reserve = |lifter: f64, digits: f64| {
                context.reserve((lifter + COPIES * digits).max(LAST_COPIES * digits))
            };
            let fits = |lifter: &DigitLifter| {
                reserve(SLACK * lifter.bytes(lifter.precision()), digit_bytes)
            };
            if let Some(lifter) = &mut lifter
                && !lifter.is_full()
                && fits(lifter).is_ok()
                && (lifter.precision() < LONG_STRAND
                    || lifter.bytes(lifter.precision())
                        < LARGE_LIFTER.max(HELD_DIGITS * digit_bytes))
            {
                let now = progress::lifting(
                    self.found.count(),
                    watch.bits() as u64,
                    expected_bits as u64,
                );
                let digits = lifter.advance(&|| context.report(now))?;
                strands.last_mut().expect("the lifter's strand").digits.push(digits);
                save(&strands, STAGE_GROWTH, context)?;
                continue;
            }
            if let Some(short) = lifter.take().filter(|lifter| lifter.precision() < LEAST_STRAND) {
                // Even with short strands, the answer has to be held.
                let answer_bytes = digit_bytes * (expected_bits / watch.bits()).max(1.0);
                fits(&short).and(reserve(least_bytes, answer_bytes))?;
            }
            release_spare_memory();
            // The digits stay while the next modular stage runs.
            lifter = Some(context.holding(2.0 * bytes(&strands), |context| {
                self.change_prime(&mut strands, &watch, context)
            })?);
        }
    }

    /// Shows the watch of every rank the new digits of every rank.
    fn observe(&self, strands: &[Strand], watch: &mut Watch) -> Result<()> {
        let mut own = Vec::new();
        for Strand { prime, digits } in strands {
            let news = digits.iter().skip(watch.precision(*prime));
            own.push((*prime, Vec::from_iter(news.map(|digits| watch.probes(digits)))));
        }
        let news = Vec::from_iter(self.job.peers.gather(own)?.into_iter().flatten());
        for (index, (prime, probes)) in news.iter().enumerate() {
            if news[..index].iter().any(|other| other.0 == *prime) {
                return Err(Error::UNLUCKY);
            }
            probes.iter().try_for_each(|probes| watch.push(*prime, probes))?;
        }
        Ok(())
    }

    /// Begins a strand modulo a new prime.
    fn change_prime(
        &self,
        strands: &mut Vec<Strand>,
        watch: &Watch,
        context: &mut Context,
    ) -> Result<DigitLifter> {
        loop {
            // Saving this recursion would rewrite all the digits after each equation.
            let (field, images) = self.another_prime(&Checkpoint::default(), context)?;
            if watch.precision(field.modulus()) == 0 {
                return self.begin(&field, &images[0], strands, context);
            }
        }
    }

    fn begin(
        &self,
        field: &WordField,
        image: &Kronecker<WordField>,
        strands: &mut Vec<Strand>,
        context: &mut Context,
    ) -> Result<DigitLifter> {
        let mut lifter = self.simple_lifter(field, image, context)?;
        context.reserve(lifter.bytes(0))?;
        strands.push(Strand { prime: field.modulus(), digits: vec![lifter.advance(&|| Ok(()))?] });
        Ok(lifter)
    }

    /// A lifter that has caught up with the last strand, unless that is long. Without any, one begins.
    fn first_lifter(
        &self,
        field: &WordField,
        image: &Kronecker<WordField>,
        strands: &mut Vec<Strand>,
        context: &mut Context,
    ) -> Result<DigitLifter> {
        let Some(Strand { prime, digits }) = strands.last() else {
            return self.begin(field, image, strands, context);
        };
        let field = WordField::new(*prime).ok_or_else(|| self.job.checkpoint.damage())?;
        let mut rows = Vec::from_iter(digits[0].chunks(image.q.len() - 1).map(<[_]>::to_vec));
        let q = [rows.remove(0), vec![1]].concat();
        let mut lifter = self.simple_lifter(&field, &Kronecker { q, numerators: rows }, context)?;
        if digits.len() < LONG_STRAND && context.reserve(lifter.bytes(digits.len())).is_ok() {
            digits.iter().try_for_each(|_| lifter.advance(&|| Ok(())).map(drop))?;
        }
        Ok(lifter)
    }

    fn saved_strands(&self, degree: usize, context: &mut Context) -> Result<Vec<Strand>> {
        let checkpoint = &self.job.checkpoint;
        let saved = checkpoint.load::<Record>(Stage::Numerators)?;
        let older = checkpoint.load::<Coordinates>(Stage::Lifting)?;
        checkpoint.forget(Stage::Numerators);
        checkpoint.forget(Stage::Lifting);
        let saved = saved.filter(|record| record.form == self.form);
        let mut strands = saved.map_or_else(Vec::new, |record| record.strands.into_owned());
        for (prime, rows) in older.filter(|record| record.0 == self.form).unwrap_or_default().1 {
            strands.push(self.converted(prime, rows, degree, context)?);
        }
        let length = degree * (self.form.len() + 1);
        let is_whole = |Strand { digits, .. }: &Strand| {
            !digits.is_empty() && digits.iter().all(|row| row.len() == length)
        };
        if strands.iter().all(is_whole) { Ok(strands) } else { Err(checkpoint.damage()) }
    }

    /// A strand from the digits of the coordinates and of `q`.
    fn converted(
        &self,
        prime: u64,
        rows: Vec<Vec<u64>>,
        degree: usize,
        context: &mut Context,
    ) -> Result<Strand> {
        let damage = || self.job.checkpoint.damage();
        let field = WordField::new(prime).ok_or_else(damage)?;
        let widths = self.form.iter().map(|_| degree).chain([degree + 1]);
        let grids = widths.zip(rows).map(|(width, cells)| Grid::from_cells(width, cells));
        let grids: Vec<_> = grids.collect::<Option<_>>().ok_or_else(damage)?;
        let place = |k: usize| Vec::from_iter(grids.iter().map(|grid| grid.row(k).to_vec()));
        let mut coordinates = place(0);
        let fibre = Fibre { q: coordinates.pop().ok_or_else(damage)?, coordinates };
        let mut lifter = self.lifter(&field, &self.equations()?, &fibre, context)?;
        let mut digits = Vec::new();
        while digits.len() < grids[0].height() && !lifter.is_full() {
            context.reserve(lifter.bytes(digits.len()))?;
            digits.push(lifter.replay(&place(digits.len()), &|| Ok(()))?);
        }
        Ok(Strand { prime, digits })
    }

    fn simple_lifter(
        &self,
        field: &WordField,
        image: &Kronecker<WordField>,
        context: &mut Context,
    ) -> Result<DigitLifter> {
        let fibre = image.fibre(field).ok_or(Error::UNLUCKY)?;
        self.lifter(field, &self.equations()?, &fibre, context)
    }

    pub(super) fn equations(&self) -> Result<Tape> {
        let builder = Builder::new(self.form.len());
        let outputs = self.job.problem.tape.eval(&builder, &builder.inputs());
        Ok(builder.tape(&outputs.map_err(|_| Error::UNLUCKY)?[..self.job.problem.equation_count]))
    }

    /// At a regular point, random combinations define it as well as a long list of equations does.
    pub(super) fn lifter(
        &self,
        field: &WordField,
        equations: &Tape,
        fibre: &Fibre<WordField>,
        context: &mut Context,
    ) -> Result<DigitLifter> {
        let unknowns = equations.input_count();
        // Short weights nearly always do, and may save a transform prime.
        for weight_bits in [8, 40] {
            let mut tape = Cow::Borrowed(equations);
            if equations.outputs().len() > 2 * unknowns {
                let builder = Builder::new(unknowns);
                let all =
                    equations.eval(&builder, &builder.inputs()).map_err(|_| Error::UNLUCKY)?;
                let mut weight = || builder.small(context.rng.random_range(1..1 << weight_bits));
                let combination =
                    |_| builder.dot(Vec::from_iter(all.iter().map(|_| weight())).iter().zip(&all));
                tape = Cow::Owned(builder.tape(&Vec::from_iter((0..unknowns).map(combination))));
            }
            let Fibre { q, coordinates } = fibre;
            if let Some(lifter) =
                DigitLifter::new(field, &tape, q, coordinates, self.form, context)?
            {
                return Ok(lifter);
            }
        }
        Err(Error::UNLUCKY)
    }
}
