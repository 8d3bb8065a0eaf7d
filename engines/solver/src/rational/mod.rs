//! From one prime to the rationals.

mod height;
mod lattice;
mod lift;
mod multiple;
mod strand;
mod watch;

use slp_arith::WordField;
use slp_core::BigInt;
use slp_kronecker::{Decomposition, Failure, Kronecker, Run};

use crate::check::{fresh_field, is_confirmed};
use crate::checkpoint::Checkpoint;
use crate::engine::{Engine, word_field, working_field};
use crate::form::{in_terms_of, separate};
use crate::job::Job;
use crate::modular::{confirmed, signature};
use crate::{Block, Progress, Resolution, SolveError};

/// Each group of points with one multiplicity, modulo a prime and in terms of the form.
type Images = Vec<Kronecker<WordField>>;

/// One attempt at a system, once its form is chosen.
struct Attempt<'a> {
    job: &'a Job<'a>,
    engine: &'a Engine<'a>,
    /// The solution set modulo this rank's first prime.
    found: &'a Decomposition<WordField>,
    form: &'a [BigInt],
    /// Past this precision a prime must have been unlucky.
    most_bits: f64,
}

pub(crate) fn resolve(job: &Job) -> Result<Resolution, SolveError> {
    let Job { problem, settings, .. } = *job;
    let (engine, checkpoint) = (&Engine::new(problem, settings), &job.checkpoint);
    job.persist(|run| {
        let (field, found) =
            confirmed(engine, checkpoint, run, |run| working_field(checkpoint, run), word_field)?;
        let solutions = found.degrees.first().copied().unwrap_or(0);
        let proceed = || settings.report(Progress::lifting(solutions, 0, 0));
        let (form, images) = separate(&field, problem, &found.points, proceed)?;
        let opinions = job.peers.gather((form.clone(), signature(&found)))?;
        if opinions.iter().any(|opinion| *opinion != opinions[0]) {
            return Err(Failure::Unlucky);
        }
        let most_bits = height::most_bits(problem, &form);
        let attempt = Attempt { job, engine, found: &found, form: &form, most_bits };
        let simple = usize::from(found.points.first().is_some_and(|group| group.0 == 1));
        let mut blocks = attempt.multiple_blocks(&field, &images[simple..], run)?;
        if simple == 1 {
            blocks.insert(0, attempt.simple_block(&field, &images[0], run)?);
        }
        Ok(Resolution { degrees: found.degrees, form: Some(form), blocks })
    })
}

impl Attempt<'_> {
    /// Each rank checks modulo a prime of its own.
    fn is_confirmed(&self, block: &Block, run: &mut Run) -> Result<bool, Failure> {
        let field = fresh_field(&mut run.rng);
        self.job.peers.all(is_confirmed(&field, self.job.problem, Some(self.form), block))
    }

    fn report(&self, bits: f64, expected_bits: f64) -> Result<(), Failure> {
        let progress = Progress::lifting(self.found.degrees[0], bits as u64, expected_bits as u64);
        self.job.settings.report(progress)?;
        if bits > self.most_bits { Err(Failure::Unlucky) } else { Ok(()) }
    }

    /// Solves modulo another prime. If several in a row disagree, the first was the unlucky one.
    fn another_prime(
        &self,
        checkpoint: &Checkpoint,
        run: &mut Run,
    ) -> Result<(WordField, Images), Failure> {
        for _ in 0..3 {
            let field = working_field(checkpoint, run)?;
            let other = match self.engine.decompose(&field, checkpoint, run) {
                Err(Failure::Unlucky) => continue,
                other => other?,
            };
            if signature(&other) == signature(self.found)
                && let Some(images) = in_terms_of(&field, self.form, &other.points)
            {
                return Ok((field, images));
            }
        }
        Err(Failure::Unlucky)
    }
}
