//! A finite set over the rationals that is known only through its images modulo primes.

use slp_arith::{Remainders, WordField};
use slp_kronecker::{Failure, Fibre, Kronecker, Run};

use crate::check::{fresh_field, is_confirmed};
use crate::form::{in_terms_of, separate};
use crate::{Block, Problem, Progress, Resolution, Settings, SolveError};

/// One wrong image would keep an attempt from ever ending, so the first is given up at this many
/// bits, and each later one at eight times as many as the one before.
const FIRST_BUDGET: u64 = 1 << 17;

/// Gives disjoint sets of points modulo a prime.
type Image<'a> = dyn FnMut(&WordField, &mut Run) -> Result<Vec<Fibre<WordField>>, Failure> + 'a;

/// Recovers some solutions of a problem over the rationals, as at most one block of multiplicity 1.
///
/// The block is checked against one more image, and by substitution modulo a fresh prime.
pub fn from_images(
    problem: &Problem,
    settings: &Settings,
    image: &mut Image,
) -> Result<Resolution, SolveError> {
    let mut budget = FIRST_BUDGET;
    settings.persist(problem.equation_count, |run| {
        let mut next = |run: &mut Run| {
            let field = WordField::random(&mut run.rng);
            let fibres = image(&field, run)?;
            let count: usize = fibres.iter().map(Fibre::degree).sum();
            Ok((field, [(1, fibres)], count))
        };
        let (field, group, solutions) = next(run)?;
        if solutions == 0 {
            let empty = Resolution { degrees: Vec::new(), form: None, blocks: Vec::new() };
            return if next(run)?.2 == 0 { Ok(empty) } else { Err(Failure::Unlucky) };
        }
        let report = |bits| settings.report(Progress::lifting(solutions, bits, 0));
        let (form, first) = separate(&field, problem, &group, || report(0))?;
        let mut remainders = Remainders::new(&field, &rows(&first[0]));
        while remainders.bits() < budget {
            report(remainders.bits())?;
            let (field, group, count) = next(run)?;
            let points = (count == solutions).then(|| in_terms_of(&field, &form, &group));
            let points = points.flatten().ok_or(Failure::Unlucky)?.remove(0);
            let matches = |block: &Block| match (block.reduced(&field), points.fibre(&field)) {
                (Some(a), Some(b)) => (a.q, a.coordinates) == (b.q, b.coordinates),
                _ => false,
            };
            let candidate = remainders.fractions().map(|rows| Block::from_fractions(1, rows));
            if let Some(block) = candidate.filter(matches) {
                if !is_confirmed(&fresh_field(&mut run.rng), problem, Some(&form), &block) {
                    return Err(Failure::Unlucky);
                }
                let (degrees, blocks) = (vec![solutions], vec![block]);
                return Ok(Resolution { degrees, form: Some(form), blocks });
            }
            remainders.include(&field, &rows(&points));
        }
        budget = budget.saturating_mul(8);
        Err(Failure::Unlucky)
    })
}

fn rows(points: &Kronecker<WordField>) -> Vec<Vec<u64>> {
    std::iter::once(&points.q).chain(&points.numerators).cloned().collect()
}
