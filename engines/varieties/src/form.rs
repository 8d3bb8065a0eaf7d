//! Choosing the linear form whose value is the primitive element.

use rand::Rng;
use slp_arith::{Field, in_field};
use slp_core::BigInt;
use slp_run::{Context, Error, Progress, Result};

use crate::fibres::{Sample, value_count};
use crate::{Family, Generic, Projection};

/// A chosen limit on the deterministic search, which can take exponentially many forms.
const MAX_CANDIDATES: usize = 100_000;
/// Random forms come from a range that grows by this factor in each round. That is slow, so that
/// the first form which serves is nearly the shortest.
const GROWTH: f64 = 1.08;
/// The range starts to grow in this round,
const FIRST_GROWING: i32 = 8;
/// is about 250 in this one, where [`Choice::Generic`] starts,
const FIRST_GENERIC: i32 = 80;
/// and is above `10^13`, far more than there are pairs of points, in the last.
const ROUNDS: i32 = 400;

/// How the form is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// A single variable if one will do, from the last on. Else small random coefficients.
    Small,
    /// Random coefficients of two or three digits, so that round values are seldom special.
    Generic,
    /// The search of Gallo and Mishra, *The complexity of resolvent resolved*, third version: all
    /// coefficients in `0..size`, in lexicographic order, for one size after another.
    Search,
}

/// A form in the observed variables that determines them all. The fibre must be finite.
pub fn choose_form(
    family: &Family,
    generic: &Generic,
    observed: &[usize],
    choice: Choice,
    context: &mut Context,
) -> Result<Projection> {
    let spread = |short: &[i64]| {
        let mut form = vec![BigInt::ZERO; family.dependent.len()];
        observed.iter().zip(short).for_each(|(&place, &c)| form[place] = c.into());
        form
    };
    let degree = match observed.len() == family.dependent.len() {
        true => generic.degrees[0],
        false => generic_count(family, generic, context, |context| {
            spread(&Vec::from_iter(observed.iter().map(|_| context.rng.random())))
        })?,
    };
    // A form that separates one sample is right, but a special sample would pass over a good one.
    let seed = context.rng.random();
    let form = family.trials.vote(context, |context| {
        let mut forms =
            candidates(observed.len(), choice, context.with_seed(seed).rng).map(|c| spread(&c));
        in_field!(family.trials.field(context), |field| {
            let sample = Sample::random(&field, family, generic, context)?;
            first_with(&field, &sample, degree, &mut forms, context)
        })
    })?;
    Ok(Projection { generic: generic.clone(), form, observed: observed.to_vec(), degree })
}

/// The values of a given form, without any coordinate.
pub fn project_by(
    family: &Family,
    generic: &Generic,
    form: Vec<BigInt>,
    context: &mut Context,
) -> Result<Projection> {
    let degree = generic_count(family, generic, context, |_| form.clone())?;
    Ok(Projection { generic: generic.clone(), form, observed: Vec::new(), degree })
}

fn generic_count(
    family: &Family,
    generic: &Generic,
    context: &mut Context,
    form: impl Fn(&mut Context) -> Vec<BigInt>,
) -> Result<usize> {
    family.trials.vote(context, |context| {
        in_field!(family.trials.field(context), |field| {
            let sample = Sample::random(&field, family, generic, context)?;
            Ok(value_count(&field, &sample.fibres, &field.residues(&form(context))))
        })
    })
}

fn first_with<F: Field>(
    field: &F,
    sample: &Sample<F>,
    degree: usize,
    forms: &mut dyn Iterator<Item = Vec<BigInt>>,
    context: &Context,
) -> Result<Vec<BigInt>> {
    for form in forms.take(MAX_CANDIDATES) {
        context.report(Progress::Interpolating)?;
        if value_count(field, &sample.fibres, &field.residues(&form)) == degree {
            return Ok(form);
        }
    }
    Err(Error::limit(format!(
        "none of the first {MAX_CANDIDATES} linear forms separates the points"
    )))
}

fn candidates(
    count: usize,
    choice: Choice,
    mut rng: impl Rng + 'static,
) -> Box<dyn Iterator<Item = Vec<i64>>> {
    if choice == Choice::Search || count == 0 {
        return Box::new((0..).flat_map(move |top| shell(count, top)));
    }
    let first = if choice == Choice::Generic && count > 1 { FIRST_GENERIC } else { 0 };
    let axes = (0..count).rev().map(move |axis| (0..count).map(|j| (j == axis).into()).collect());
    let mixed = (first..ROUNDS).map(move |round| {
        let range = GROWTH.powi(round - FIRST_GROWING).max(1.0) as i64;
        let form = Vec::from_iter((0..count).map(|_| rng.random_range(-range..=range)));
        let sign = form.iter().find(|&&c| c != 0).map_or(1, |c| c.signum());
        form.into_iter().map(|c| c * sign).collect()
    });
    Box::new(axes.filter(move |_| first == 0).chain(mixed))
}

/// The vectors whose largest entry is `top`, in lexicographic order.
fn shell(count: usize, top: i64) -> impl Iterator<Item = Vec<i64>> {
    let next = move |form: &Vec<i64>| {
        let place = form.iter().rposition(|&c| c < top)?;
        Some([&form[..place], &[form[place] + 1], &vec![0; count - place - 1]].concat())
    };
    std::iter::successors(Some(vec![0; count]), next)
        .filter(move |form| count == 0 || form.contains(&top))
}
