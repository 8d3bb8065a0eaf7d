//! A finite set over the rationals that is known only through its images modulo primes.

use slp_arith::{WordField, confirmed_by_primes};
use slp_run::{Context, Error, Result, progress};
use slp_system::{Block, Fibre, Problem, Resolution};

use crate::check::{fresh_field, is_confirmed};
use crate::form::{in_terms_of, separate};

/// One wrong image would keep an attempt from ever ending, so the first is given up at this many
/// bits, and each later one at eight times as many as the one before.
const FIRST_BUDGET: u64 = 1 << 17;

/// Gives disjoint sets of points modulo a prime.
type Points<'a> = dyn FnMut(&WordField, &mut Context) -> Result<Vec<Fibre<WordField>>> + 'a;

/// Recovers some solutions of a problem over the rationals, as at most one block of multiplicity 1.
///
/// The block is checked against one more image, and by substitution modulo a fresh prime.
pub fn from_images(
    problem: &Problem,
    context: &mut Context,
    points: &mut Points,
) -> Result<Resolution> {
    let mut budget = FIRST_BUDGET;
    context.fork().retry(|context| {
        let mut first = None;
        let (count, rows) = confirmed_by_primes(context, &mut |field, bits, context| {
            if bits >= budget {
                budget = budget.saturating_mul(8);
                return Err(Error::UNLUCKY);
            }
            let group = [(1, points(field, context)?)];
            let count: usize = group[0].1.iter().map(Fibre::degree).sum();
            let report = || context.report(progress::lifting(count, bits, 0));
            report()?;
            let images = match &first {
                _ if count == 0 => return Ok(Some((0, Vec::new()))),
                None => {
                    let (form, images) = separate(field, problem, &group, report)?;
                    first = Some((count, form));
                    Some(images)
                }
                Some((expected, form)) if count == *expected => in_terms_of(field, form, &group),
                Some(_) => None,
            };
            Ok(Some((count, images.ok_or(Error::UNLUCKY)?[0].rows())))
        })?;
        let Some((expected, form)) = first else { return Ok(Resolution::EMPTY) };
        if count != expected {
            return Err(Error::UNLUCKY);
        }
        let block = Block::from_fractions(1, rows);
        if !is_confirmed(&fresh_field(&mut context.rng), problem, Some(&form), &block) {
            return Err(Error::UNLUCKY);
        }
        Ok(Resolution { degrees: vec![count], form: Some(form), blocks: vec![block] })
    })
}
