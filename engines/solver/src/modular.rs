//! Solving modulo a prime, with second opinions where they are cheap or needed.

use serde::{Deserialize, Serialize};
use slp_arith::Field;
use slp_groebner::Scalars;
use slp_kronecker::{Decomposition, Failure, Fibre, Findings, Kronecker, Run, Step};

use crate::check::is_confirmed;
use crate::checkpoint::{Checkpoint, Stage};
use crate::engine::Engine;
use crate::form::separate;
use crate::job::Job;
use crate::orbits::{canonical, orbits};
use crate::{Block, Problem, Progress, Resolution, SolveError};

/// Up to this size of a cut, a second run costs too little to go without.
const CHEAP_BOUND: usize = 256;
/// In a field of fewer bits, a fibre within the limits can have too many points to separate.
const CROWDED_BITS: f64 = 40.0;
/// Runs are repeated until the odds that all miss alike are below two to the minus this.
const SAFETY_BITS: f64 = 12.0;

/// What two runs must agree on: the degrees, and how many points have each multiplicity.
pub(crate) fn signature<F: Field>(found: &Decomposition<F>) -> (Vec<usize>, Vec<(usize, usize)>) {
    let count = |(multiplicity, fibres): &(usize, Vec<_>)| {
        (*multiplicity, fibres.iter().map(Fibre::degree).sum())
    };
    (found.degrees.clone(), found.points.iter().map(count).collect())
}

/// Whether the points are as many as Bézout's theorem allows, so that nothing can be missing.
fn is_provably_complete<F: Field>(problem: &Problem, found: &Decomposition<F>) -> bool {
    let bounds = &problem.tape.degree_bounds()[..problem.equation_count];
    let bezout = bounds.iter().fold(1u64, |product, &degree| product.saturating_mul(degree));
    bounds.len() == problem.tape.input_count() && found.degrees == [bezout as usize]
}

/// The modular stage in a checkpoint.
#[derive(Serialize, Deserialize)]
struct Record {
    findings: Findings,
    is_groebner: bool,
    /// How many more runs have to agree.
    opinions: usize,
}

/// How many further runs have to agree with the first.
fn opinions_needed<F: Field>(
    engine: &Engine,
    field: &F,
    found: &Decomposition<F>,
    is_narrowed: bool,
) -> usize {
    // The Gröbner engine bounds its own odds, so only its prime can be in doubt.
    let is_settled = engine.is_groebner() && engine.problem.characteristic.bits() > 0;
    if is_settled || engine.settings.is_single_run || is_provably_complete(engine.problem, found) {
        return 0;
    }
    let bits_per_run = (field.size_bits() - (found.largest_bound as f64).log2()).max(1.0);
    let is_cheap = found.largest_bound <= CHEAP_BOUND;
    let wanted_bits = if is_cheap { 4.0 * SAFETY_BITS } else { SAFETY_BITS };
    ((wanted_bits / bits_per_run).ceil() as usize - 1).max(usize::from(is_cheap || is_narrowed))
}

/// Solves in a field from `next_field`, and confirms the result in further ones. If the first
/// result is in the checkpoint, `saved_field` gives its field.
pub(crate) fn confirmed<F: Field + Scalars>(
    engine: &Engine,
    checkpoint: &Checkpoint,
    run: &mut Run,
    next_field: impl Fn(&mut Run) -> Result<F, Failure>,
    saved_field: impl FnOnce(&Findings) -> Option<F>,
) -> Result<(F, Decomposition<F>), Failure> {
    engine.begin_attempt();
    let save = |field: &F, found: &Decomposition<F>, opinions: usize, run: &Run| {
        let is_groebner = engine.is_groebner();
        let record = || Record { findings: Findings::new(field, found), is_groebner, opinions };
        checkpoint.save(Stage::Modular, record, run)
    };
    let (field, found, mut opinions) = match checkpoint.load::<Record>(Stage::Modular)? {
        Some(Record { findings, is_groebner, opinions }) => {
            let field = saved_field(&findings).ok_or_else(|| checkpoint.damage())?;
            let found = findings.restore(&field);
            engine.adopt(is_groebner);
            (field, found, opinions)
        }
        None => {
            let field = next_field(run)?;
            let found = engine.decompose(&field, checkpoint, run)?;
            let is_narrowed = run.sampling_range.take().is_some();
            let opinions = opinions_needed(engine, &field, &found, is_narrowed);
            save(&field, &found, opinions, run)?;
            (field, found, opinions)
        }
    };
    for _ in 0..4 * (opinions + 1) {
        if opinions == 0 {
            break;
        }
        match engine.decompose(&next_field(run)?, checkpoint, run) {
            Ok(other) if signature(&other) == signature(&found) => {
                opinions -= 1;
                save(&field, &found, opinions, run)?;
            }
            Ok(_) => return Err(Failure::Unlucky),
            Err(Failure::Unlucky) => {}
            Err(failure) => return Err(failure),
        }
    }
    if opinions == 0 { Ok((field, found)) } else { Err(Failure::Unlucky) }
}

pub(crate) fn resolve<F: Field + Scalars>(field: &F, job: &Job) -> Result<Resolution, SolveError> {
    let Job { problem, settings, .. } = *job;
    if let Some(constant) = problem.constants().find(|constant| field.rational(constant).is_none())
    {
        return Err(SolveError::Invalid(format!(
            "the characteristic divides the denominator of {constant}"
        )));
    }
    let engine = Engine::new(problem, settings);
    let attempt = |run: &mut Run| {
        let (_, found) = confirmed(
            &engine,
            &job.checkpoint,
            run,
            |_| Ok(field.clone()),
            |_| Some(field.clone()),
        )?;
        let step = Step {
            equation: problem.equation_count,
            degree: found.degrees.first().copied().unwrap_or(0),
            precision: 0,
        };
        let proceed = || {
            if engine.is_groebner() {
                settings.report(Progress::Eliminating)
            } else {
                run.report(step)
            }
        };
        let naturals = |row: &Vec<F::Elem>| row.iter().map(|c| field.natural(c).into()).collect();
        let block = |multiplicity: usize, points: &Kronecker<F>| Block {
            multiplicity,
            q: naturals(&points.q),
            numerators: points.numerators.iter().map(naturals).collect(),
            denominators: vec![1.into(); points.numerators.len()],
        };
        let mut blocks = Vec::new();
        let form: Option<Vec<_>> = match separate(field, problem, &found.points, proceed) {
            Ok((form, groups)) => {
                blocks.extend(
                    groups.iter().zip(&found.points).map(|(points, group)| block(group.0, points)),
                );
                Some(naturals(&form.iter().map(|c| field.integer(c)).collect()))
            }
            Err(Failure::Unlucky) => {
                for (multiplicity, fibres) in &found.points {
                    for fibre in fibres {
                        let orbits = orbits(field, fibre, &proceed)?;
                        blocks.extend(
                            orbits
                                .iter()
                                .map(|orbit| block(*multiplicity, &canonical(field, orbit))),
                        );
                    }
                }
                blocks.sort_by_cached_key(|b| {
                    (b.multiplicity, b.q.len(), b.q.clone(), b.numerators.clone())
                });
                None
            }
            Err(failure) => return Err(failure),
        };
        if !blocks.iter().all(|block| is_confirmed(field, problem, form.as_deref(), block)) {
            return Err(Failure::Unlucky);
        }
        Ok(Resolution { degrees: found.degrees, form, blocks })
    };
    // There is only one prime, so the other ranks have nothing to do.
    let result = job.persist(|run| {
        let own = (job.peers.rank() == 0).then(|| attempt(run)).transpose()?;
        job.peers.first(own)?.ok_or(Failure::Unlucky)
    });
    // Then another seed would not help: most forms take one value at two of the field's points.
    result.map_err(|error| match error {
        SolveError::Unlucky { .. } if !engine.is_groebner() && field.size_bits() < CROWDED_BITS => {
            SolveError::Limit("the characteristic is too small for the geometric method: its random choices keep failing".into())
        }
        error => error,
    })
}
