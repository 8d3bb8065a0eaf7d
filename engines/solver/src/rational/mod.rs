//! From one prime to the rationals.

mod deflation;
mod height;
mod lattice;
mod lift;
mod multiple;
mod strand;
mod watch;

use slp_arith::{Field, WordField};
use slp_core::BigInt;
use slp_run::{Context, Error, Result, progress};
use slp_system::{Block, Decomposition, Kronecker, Resolution};

use crate::check::{fresh_field, is_confirmed};
use crate::checkpoint::Checkpoint;
use crate::form::{in_terms_of, separate};
use crate::job::Job;
use crate::modular::{confirmed, signature};
use crate::race::{Race, word_field, working_field};
use crate::shape::Outlay;

/// Each group of points with one multiplicity, modulo a prime and in terms of the form.
type Images = Vec<Kronecker<WordField>>;

/// One attempt at a system, once its form is chosen.
struct Attempt<'a> {
    job: &'a Job<'a>,
    race: &'a Race<'a>,
    /// The solution set modulo this rank's first prime.
    found: &'a Decomposition<WordField>,
    form: &'a [BigInt],
    /// Past this precision a prime must have been unlucky.
    most_bits: f64,
}

pub(crate) fn resolve(job: &Job, context: &mut Context) -> Result<Resolution> {
    let problem = job.problem;
    let race = &Race::new(problem, context);
    job.persist(context, |context| {
        let next_field = |context: &mut Context| working_field(&job.checkpoint, context);
        let (field, found) = confirmed(job, race, context, next_field, word_field, None)?;
        let proceed = || context.report(progress::lifting(found.count(), 0, 0));
        let (form, images) = separate(&field, problem, &found.points, proceed)?;
        let opinions = job.peers.gather((form.clone(), signature(&found)))?;
        if opinions.iter().any(|opinion| *opinion != opinions[0]) {
            return Err(Error::UNLUCKY);
        }
        let most_bits = height::most_bits(problem, &form);
        let attempt = Attempt { job, race, found: &found, form: &form, most_bits };
        race.forms.replace(vec![form.clone()]);
        let is_cheap =
            |outlay: Outlay| outlay.is_cheap(&field, problem, &found, &field.residues(&form));
        let is_lifted = !job.peers.all(race.shaped.get().is_some_and(is_cheap))?;
        let simple =
            usize::from(is_lifted && found.points.first().is_some_and(|group| group.0 == 1));
        let mut blocks = attempt.multiple_blocks(&field, &images[simple..], is_lifted, context)?;
        if simple == 1 {
            blocks.insert(0, attempt.simple_block(&field, &images[0], context)?);
        }
        Ok(Resolution { degrees: found.degrees, form: Some(form), blocks })
    })
}

impl Attempt<'_> {
    /// Each rank checks modulo a prime of its own.
    fn is_confirmed(&self, block: &Block, context: &mut Context) -> Result<bool> {
        let field = fresh_field(&mut context.rng);
        self.job.peers.all(is_confirmed(&field, self.job.problem, Some(self.form), block))
    }

    fn report(&self, bits: f64, expected_bits: f64, context: &Context) -> Result<()> {
        context.report(progress::lifting(self.found.count(), bits as u64, expected_bits as u64))?;
        if bits > self.most_bits { Err(Error::UNLUCKY) } else { Ok(()) }
    }

    /// Solves modulo another prime. If several in a row disagree, the first was the unlucky one.
    fn another_prime(
        &self,
        checkpoint: &Checkpoint,
        context: &mut Context,
    ) -> Result<(WordField, Images)> {
        for _ in 0..3 {
            let field = working_field(checkpoint, context)?;
            let other = match self.race.decompose(&field, checkpoint, context) {
                Err(Error::Unlucky { .. }) => continue,
                other => other?,
            };
            if signature(&other) == signature(self.found)
                && let Some(images) = in_terms_of(&field, self.form, &other.points)
            {
                return Ok((field, images));
            }
        }
        Err(Error::UNLUCKY)
    }
}
