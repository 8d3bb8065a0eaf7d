//! Solving modulo a prime, with second opinions where they are cheap or needed.

use serde::{Deserialize, Serialize};
use slp_arith::Field;
use slp_groebner::Scalars;
use slp_kronecker::Findings;
use slp_run::{Context, Engine, Error, Progress, Result, progress};
use slp_system::{Block, Decomposition, Fibre, Kronecker, Problem, Resolution};

use crate::check::is_confirmed;
use crate::checkpoint::Stage;
use crate::form::separate;
use crate::job::Job;
use crate::orbits::{canonical, orbits};
use crate::race::{Race, engine};
use crate::shape::{Goal, Ledger};

/// Up to this size of a cut, a second run costs too little to go without.
const CHEAP_BOUND: usize = 256;
/// In a field of fewer bits, a fibre within the limits can have too many points to separate.
const CROWDED_BITS: f64 = 40.0;
/// In a field of fewer bits, the automatic method keeps to odds as good as the Gröbner engine's.
const SMALL_FIELD_BITS: f64 = 20.0;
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
    job: &Job,
    race: &Race,
    field: &F,
    found: &Decomposition<F>,
    is_narrowed: bool,
) -> usize {
    // The other engines bound their own odds, so only their prime can be in doubt.
    let is_settled = race.engine() != Engine::Geometric && job.problem.characteristic.bits() > 0;
    if is_settled || job.options.is_single_run || is_provably_complete(job.problem, found) {
        return 0;
    }
    let runs = runs_needed(field.size_bits(), found.largest_bound, race.is_free());
    (runs - 1).max(is_narrowed.into())
}

/// How many runs have to agree modulo primes of this length, if no cut has a larger bound.
pub(crate) fn runs_needed(bits: f64, bound: usize, is_free: bool) -> usize {
    let bits_per_run = (bits - (bound as f64).log2()).max(1.0);
    let is_cheap = bound <= CHEAP_BOUND;
    let is_strict = is_cheap || is_free && bits < SMALL_FIELD_BITS;
    let wanted_bits = if is_strict { 4.0 * SAFETY_BITS } else { SAFETY_BITS };
    ((wanted_bits / bits_per_run).ceil() as usize).max(1 + usize::from(is_cheap))
}

/// Solves in a field from `next_field`, and confirms the result in further ones. If the first
/// result is in the checkpoint, `saved_field` gives its field. It may also be `known` already.
pub(crate) fn confirmed<F: Field + Scalars>(
    job: &Job,
    race: &Race,
    context: &mut Context,
    next_field: impl Fn(&mut Context) -> Result<F>,
    saved_field: impl FnOnce(&Findings) -> Option<F>,
    known: Option<Decomposition<F>>,
) -> Result<(F, Decomposition<F>)> {
    let checkpoint = &job.checkpoint;
    let is_narrowed = race.begin_attempt(job, context);
    let save = |field: &F, found: &Decomposition<F>, opinions: usize, context: &Context| {
        let is_groebner = race.is_groebner();
        let record = || Record { findings: Findings::new(field, found), is_groebner, opinions };
        checkpoint.save(Stage::Modular, record, context)
    };
    let (field, found, mut opinions) = match checkpoint.load::<Record>(Stage::Modular)? {
        Some(Record { findings, is_groebner, opinions }) => {
            let field = saved_field(&findings).ok_or_else(|| checkpoint.damage())?;
            let found = findings.restore(&field);
            race.adopt(is_groebner);
            race.shaped.set(checkpoint.load(Stage::Outlay)?.flatten());
            job.credit(checkpoint.load(Stage::Engine)?.unwrap_or(engine(is_groebner)));
            (field, found, opinions)
        }
        None => {
            let field = next_field(context)?;
            let found = known.map_or_else(|| race.decompose(&field, checkpoint, context), Ok)?;
            job.credit(race.engine());
            checkpoint.note(Stage::Outlay, race.shaped.get());
            let opinions = opinions_needed(job, race, &field, &found, is_narrowed);
            save(&field, &found, opinions, context)?;
            (field, found, opinions)
        }
    };
    for _ in 0..4 * (opinions + 1) {
        if opinions == 0 {
            break;
        }
        match race.decompose(&next_field(context)?, checkpoint, context) {
            Ok(other) if signature(&other) == signature(&found) => {
                opinions -= 1;
                save(&field, &found, opinions, context)?;
            }
            Ok(_) => return Err(Error::UNLUCKY),
            Err(Error::Unlucky { .. }) => {}
            Err(failure) => return Err(failure),
        }
    }
    if opinions == 0 { Ok((field, found)) } else { Err(Error::UNLUCKY) }
}

/// Fails unless every constant has an image in the field.
pub(crate) fn check_constants<F: Field>(field: &F, problem: &Problem) -> Result<()> {
    problem.constants().find(|c| field.rational(c).is_none()).map_or(Ok(()), |constant| {
        Err(Error::Invalid(format!("the characteristic divides the denominator of {constant}")))
    })
}

pub(crate) fn resolve<F: Field + Scalars>(
    field: &F,
    job: &Job,
    context: &mut Context,
) -> Result<Resolution> {
    check_constants(field, job.problem)?;
    let (race, peers) = (Race::new(job.problem, context), &job.peers);
    // There is only one prime, so the other ranks help only with the shape of the circuit.
    let outcome = job.persist(context, |context| {
        // After a resumed attempt, only rank 0 may have learnt that there is no shape.
        let is_open = race.may_have_shape() && !job.checkpoint.has(Stage::Modular);
        let known = match peers.all(is_open)? {
            true => {
                race.by_shape(field, Goal::All, Ledger::new(&job.checkpoint, peers), context)?.ok()
            }
            false => None,
        };
        let own = (peers.rank() == 0).then(|| attempt(field, job, &race, known, context));
        peers.first(own.transpose()?)?.ok_or(Error::UNLUCKY)
    });
    // Then another seed would not help: most forms take one value at two of the field's points.
    let is_crowded = race.engine() == Engine::Geometric && field.size_bits() < CROWDED_BITS;
    match outcome {
        Err(Error::Unlucky { .. }) if is_crowded => Err(Error::limit(
            "the characteristic is too small for the geometric method: its random choices keep failing",
        )),
        outcome => outcome,
    }
}

fn attempt<F: Field + Scalars>(
    field: &F,
    job: &Job,
    race: &Race,
    known: Option<Decomposition<F>>,
    context: &mut Context,
) -> Result<Resolution> {
    let problem = job.problem;
    let (_, found) =
        confirmed(job, race, context, |_| Ok(field.clone()), |_| Some(field.clone()), known)?;
    let count = problem.equation_count;
    let proceed = || match race.engine() {
        Engine::Groebner => context.report(Progress::Eliminating),
        Engine::Geometric => context.report(progress::intersecting(count, count, found.count(), 0)),
        _ => context.report(Progress::Rewriting),
    };
    let (form, blocks) = match separate(field, problem, &found.points, proceed) {
        Ok((form, groups)) => {
            let groups = groups.iter().zip(&found.points);
            let blocks = groups.map(|(points, group)| block(field, group.0, points)).collect();
            (Some(field.naturals(&field.residues(&form))), blocks)
        }
        Err(Error::Unlucky { .. }) => (None, blocks_by_orbit(field, &found, &proceed)?),
        Err(error) => return Err(error),
    };
    if !blocks.iter().all(|block| is_confirmed(field, problem, form.as_deref(), block)) {
        return Err(Error::UNLUCKY);
    }
    Ok(Resolution { degrees: found.degrees, form, blocks })
}

/// For a field so small that no form separates the points.
fn blocks_by_orbit<F: Field>(
    field: &F,
    found: &Decomposition<F>,
    proceed: &dyn Fn() -> Result<()>,
) -> Result<Vec<Block>> {
    let mut blocks = Vec::new();
    for (multiplicity, fibres) in &found.points {
        for fibre in fibres {
            for orbit in orbits(field, fibre, proceed)? {
                blocks.push(block(field, *multiplicity, &canonical(field, &orbit)));
            }
        }
    }
    blocks.sort_by_cached_key(|b| (b.multiplicity, b.q.len(), b.q.clone(), b.numerators.clone()));
    Ok(blocks)
}

fn block<F: Field>(field: &F, multiplicity: usize, points: &Kronecker<F>) -> Block {
    Block {
        multiplicity,
        q: field.naturals(&points.q),
        numerators: points.numerators.iter().map(|row| field.naturals(row)).collect(),
        denominators: vec![1.into(); points.numerators.len()],
    }
}
