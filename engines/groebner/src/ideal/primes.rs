//! A question over the rationals, answered modulo many random primes.
//!
//! The first prime gets the whole of F4. Others replay its trace, each checking its own basis, until
//! one that took no part in the fractions confirms them.

use slp_arith::{Residues, Status, WordField, parallel_map, thread_count};
use slp_core::Tape;
use slp_run::{Context, Error, Limit, Result};

use super::question::{Outcome, Question, Shape};
use crate::f4::{Recall, Trace};
use crate::job::{Effort, Job};
use crate::listed::Coefficients;

/// The answer modulo one prime.
struct Image {
    field: WordField,
    shape: Shape,
    rows: Vec<Vec<u64>>,
    work: u64,
    products: u64,
    traces: Vec<Trace>,
}

/// Also gives the number of products in the matrices of one prime.
pub(super) fn answer(
    question: Question,
    generators: &Tape,
    mut effort: Effort,
    context: &mut Context,
) -> Result<(Outcome, u64)> {
    let mut images = |recalls: Vec<Recall>, bits: u64, context: &mut Context| {
        let runs = Vec::from_iter(recalls.into_iter().map(|recall| (recall, context.fork())));
        let image = |(recall, context)| image(question, generators, effort, recall, context);
        let images = parallel_map(runs, 1, image).into_iter().collect::<Result<Vec<_>>>()?;
        for image in &images {
            // Reconstruction passes over each word of each coefficient.
            let terms: usize = image.rows.iter().map(Vec::len).sum();
            let work = image.work + terms as u64 * (20 + bits / 8);
            effort.budget = effort.budget.checked_sub(work).ok_or(Limit::Work)?;
        }
        Ok::<_, Error>(images)
    };
    context.retry(|context| {
        let first = images(vec![Recall::Learning(Vec::new())], 0, context)?.remove(0);
        let trace_bytes: usize = first.traces.iter().map(Trace::bytes).sum();
        let mut residues = Residues::default();
        let mut status = residues.include(&first.field, first.rows);
        while status != Status::Confirmed {
            let (held, bits) = (residues.bytes() + trace_bytes as f64, residues.bits());
            context.reserve(held)?;
            // A round may overshoot by a thirtieth.
            let count = thread_count() * (1 + bits as usize / 1500 / thread_count());
            let replays = (0..count).map(|_| Recall::Replaying(&first.traces)).collect();
            for image in context.holding(held, |context| images(replays, bits, context))? {
                if image.shape != first.shape {
                    return Err(Error::UNLUCKY);
                }
                if status != Status::Confirmed {
                    status = residues.include(&image.field, image.rows);
                }
            }
        }
        let lowest = |row: slp_arith::Fractions| Coefficients::Fractions(row.into_rationals());
        let rows = parallel_map(residues.into_fractions(), 1, lowest);
        Ok((first.shape.filled(rows), first.products))
    })
}

fn image(
    question: Question,
    generators: &Tape,
    effort: Effort,
    recall: Recall,
    mut context: Context,
) -> Result<Image> {
    // F4 needs no transforms, so it can draw from all the primes that its kernels hold.
    let field = WordField::random_of_length(49, &mut context.rng);
    let mut job = Job::new(&field, effort, context);
    job.recall = recall;
    let (shape, rows) = question.ask(&mut job, generators).map_err(Error::blame_prime)?;
    let (work, products) = (job.spent(), job.products());
    let traces = if let Recall::Learning(traces) = job.recall { traces } else { Vec::new() };
    Ok(Image { field, shape, rows, work, products, traces })
}
