//! From one prime to the rationals.

pub(crate) mod fraction;
mod height;
mod lattice;
mod lift;
pub(crate) mod remainders;

use slp_arith::WordField;
use slp_core::BigInt;
use slp_noether::{Decomposition, Failure, Kronecker, Run};

use crate::check::{fresh_field, is_confirmed};
use crate::engine::Engine;
use crate::form::{in_terms_of, separate};
use crate::modular::{confirmed, signature};
use crate::{Block, Problem, Progress, Resolution, Settings, SolveError};
use remainders::Remainders;

/// One attempt at a system, once its form is chosen.
struct Attempt<'a> {
    problem: &'a Problem,
    settings: &'a Settings<'a>,
    form: &'a [BigInt],
    /// Past this precision the prime must have been unlucky.
    most_bits: f64,
}

pub(crate) fn resolve(problem: &Problem, settings: &Settings) -> Result<Resolution, SolveError> {
    let engine = Engine::new(problem, settings);
    settings.persist(problem.equation_count, |run| {
        let (field, found) = confirmed(&engine, run, |run| WordField::random(&mut run.rng))?;
        let solutions = found.degrees.first().copied().unwrap_or(0);
        let proceed = || settings.report(Progress::Lifting { solutions, bits: 0 });
        let (form, images) = separate(&field, problem, &found.points, proceed)?;
        let attempt = Attempt {
            problem,
            settings,
            form: &form,
            most_bits: height::most_bits(problem, &form),
        };
        let simple = usize::from(found.points.first().is_some_and(|group| group.0 == 1));
        let mut blocks =
            attempt.multiple_blocks(&engine, &field, &found, &images[simple..], run)?;
        if simple == 1 {
            blocks.insert(0, attempt.simple_block(&field, &images[0], run)?);
        }
        Ok(Resolution { degrees: found.degrees, form: Some(form), blocks })
    })
}

impl Attempt<'_> {
    fn is_confirmed(&self, block: &Block, run: &mut Run) -> bool {
        is_confirmed(&fresh_field(&mut run.rng), self.problem, Some(self.form), block)
    }

    /// Newton's iteration fails at multiple points, so their blocks come from further primes.
    fn multiple_blocks(
        &self,
        engine: &Engine,
        field: &WordField,
        found: &Decomposition<WordField>,
        images: &[Kronecker<WordField>],
        run: &mut Run,
    ) -> Result<Vec<Block>, Failure> {
        let first = found.points.len() - images.len();
        let rows = |image: &Kronecker<WordField>| {
            [image.q.clone()].into_iter().chain(image.numerators.clone()).collect()
        };
        let mut pending =
            Vec::from_iter(images.iter().map(|image| Remainders::new(field, rows(image))));
        let mut blocks = vec![None; images.len()];
        let mut misses = 0;
        loop {
            for ((block, remainders), (multiplicity, _)) in
                blocks.iter_mut().zip(&mut pending).zip(&found.points[first..])
            {
                if block.is_none() {
                    let candidate = remainders
                        .fractions()
                        .map(|rows| Block::from_fractions(*multiplicity, rows));
                    *block = candidate.filter(|block| self.is_confirmed(block, run));
                }
            }
            if blocks.iter().all(Option::is_some) {
                return Ok(blocks.into_iter().flatten().collect());
            }
            let (solutions, bits) = (found.degrees[0], pending[0].bits());
            self.settings.report(Progress::Lifting { solutions, bits })?;
            if bits as f64 > self.most_bits || misses > 2 {
                return Err(Failure::Unlucky);
            }
            let field = WordField::random(&mut run.rng);
            let other = match engine.decompose(&field, run) {
                Err(Failure::Unlucky) => None,
                other => Some(other?).filter(|other| signature(other) == signature(found)),
            };
            match other.and_then(|other| in_terms_of(&field, self.form, &other.points[first..])) {
                Some(images) => pending
                    .iter_mut()
                    .zip(&images)
                    .for_each(|(sums, image)| sums.include(&field, &rows(image))),
                None => misses += 1,
            }
        }
    }
}
