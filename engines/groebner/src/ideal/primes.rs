//! A question over the rationals, answered modulo many random primes.

use slp_arith::{WordField, confirmed_among};
use slp_core::{BigRational, Tape};
use slp_run::{Context, Error, Result};

use super::question::{Label, Question, Sums};
use crate::job::{Effort, Job};

/// Ends when a fresh prime confirms every term and every fraction.
pub(super) fn answer(
    question: Question,
    generators: &Tape,
    mut effort: Effort,
    context: &mut Context,
) -> Result<Sums<BigRational>> {
    // F4 needs no transforms, so it can draw from all the primes that its kernels hold.
    let draw = |context: &mut Context| WordField::random_of_length(49, &mut context.rng);
    let (labels, rows) = confirmed_among(draw, context, &mut |field, bits, context| {
        let mut job = Job::new(field, effort, context.fork());
        let sums = match question.ask(&mut job, generators) {
            // The tapes are valid, so the prime divides a denominator.
            Err(Error::Invalid(_)) => return Ok(None),
            sums => sums?,
        };
        // Remaindering and reconstruction pass over each word of each coefficient.
        let terms: usize = sums.iter().map(Vec::len).sum();
        job.spend(terms * (60 + bits as usize))?;
        effort.budget = effort.budget.saturating_sub(job.spent());
        let split = |sum: Vec<(Label, u64)>| -> (Vec<Label>, Vec<u64>) { sum.into_iter().unzip() };
        Ok(Some(sums.into_iter().map(split).collect::<(Vec<_>, Vec<_>)>()))
    })?;
    let sums = labels.into_iter().zip(rows);
    Ok(sums.map(|(labels, row)| labels.into_iter().zip(row.into_rationals()).collect()).collect())
}
