//! Only the solutions with coordinates in the system's own field.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use slp_arith::{BaseField, Field, fraction, in_field};
use slp_core::{BigInt, BigRational, Ring};
use slp_groebner::Scalars;
use slp_run::{Context, Engine, Error, Limit, Result};
use slp_system::{Decomposition, Fibre, Problem};

use crate::check::fresh_field;
use crate::checkpoint::{Checkpoint, Stage};
use crate::job::{Job, Options};
use crate::modular::{check_constants, confirmed};
use crate::points::{FieldPoint, rational_points};
use crate::race::Race;
use crate::shape::{Goal, Ledger};
use crate::team::Peers;

/// Over the rationals, the lengths of the primes that are tried before a full solve. An irreducible
/// factor has no zero modulo a good share of them. The long one shows points with long coordinates.
const PRIME_BITS: [u64; 16] = [62, 62, 62, 62, 250, 62, 62, 62, 62, 62, 62, 62, 62, 62, 62, 62];

/// The answer modulo a prime, in a checkpoint and between ranks.
#[derive(Serialize, Deserialize)]
struct Record {
    points: Vec<(usize, Vec<BigInt>)>,
    engine: Engine,
}

/// All solutions with coordinates in the field, in no order. It fails where some of them might lie
/// on a component of positive dimension.
pub fn field_points(
    problem: &Problem,
    options: Options,
    context: &mut Context,
) -> Result<Vec<FieldPoint>> {
    let base = BaseField::new(&problem.characteristic)?;
    let job = Job::start(problem, options)?;
    if let Some(field) = base.prime_field() {
        let outcome = in_field!(field, |field| modular(field, &job, &mut context.fork()));
        slp_arith::release_spare_memory();
        let Record { points, engine } = outcome?;
        context.engines.note(engine);
        let fractions = |point: Vec<BigInt>| point.into_iter().map(BigRational::from).collect();
        return Ok(points
            .into_iter()
            .map(|(multiplicity, x)| (multiplicity, fractions(x)))
            .collect());
    }
    // Ranks, and a run that resumes, gain nothing from primes that they cannot share or save.
    let is_plain = job.peers.size() == 1 && !job.checkpoint.has(Stage::Modular);
    drop(job);
    if is_plain && let Some(points) = by_primes(problem, &mut context.fork())? {
        context.engines.note(Engine::Shape);
        return Ok(points);
    }
    let resolution = crate::resolve_with(problem, options, context)?;
    check_finite(&resolution.degrees)?;
    rational_points(&resolution, &problem.characteristic, context)
}

/// The rational points, if some prime shows no point but their images. A fraction that a residue
/// suggests counts once it is a solution modulo a fresh prime.
fn by_primes(problem: &Problem, context: &mut Context) -> Result<Option<Vec<FieldPoint>>> {
    let (race, mut known) = (Race::new(problem, context), Vec::<Vec<BigRational>>::new());
    for bits in PRIME_BITS {
        let base = BaseField::random(bits, &mut context.rng);
        let p = BigInt::from(base.prime().expect("a prime").clone());
        let images = in_field!(base.prime_field().expect("a prime"), |field| {
            let (checkpoint, peers) = (&Checkpoint::default(), &Peers::default());
            let found =
                race.by_shape(field, Goal::Rational, Ledger::new(checkpoint, peers), context)?;
            let is_whole = |found: &Decomposition<_>| {
                found.degrees.len() < 2 && race.engine() == Engine::Shape
            };
            found.ok().filter(is_whole).and_then(|found| checked(field, problem, &found).ok())
        });
        let Some(images) = images else { return Ok(None) };
        let residues =
            |point: &Vec<_>| point.iter().map(|x| Some(base.rational(x)?.to_integer())).collect();
        let mut places: HashMap<Vec<BigInt>, usize> = known
            .iter()
            .zip(0..)
            .filter_map(|(point, place)| Option::zip(residues(point), Some(place)))
            .collect();
        let fresh = fresh_field(&mut context.rng);
        for (_, image) in &images {
            let suggested = image.iter().map(|x| fraction(x, &p).map(BigRational::from));
            if !places.contains_key(image)
                && let Some(point) = suggested.collect::<Option<Vec<_>>>()
                && let Some(residues) =
                    point.iter().map(|x| fresh.rational(x)).collect::<Option<Vec<_>>>()
                && is_solution(&fresh, problem, &residues)
            {
                places.insert(image.clone(), known.len());
                known.push(point);
            }
        }
        let point = |(multiplicity, image): &(usize, _)| {
            Some((*multiplicity, known[*places.get(image)?].clone()))
        };
        let points = images.iter().map(point).collect::<Option<Vec<_>>>();
        if points.as_ref().is_some_and(|points| points.len() == known.len()) {
            return Ok(points);
        }
    }
    Ok(None)
}

fn check_finite(degrees: &[usize]) -> Result<()> {
    if degrees.len() < 2 {
        return Ok(());
    }
    Err(Error::limit(
        "the system has infinitely many solutions, and only those of a finite set can all be \
         listed; a full solve lists the isolated ones",
    ))
}

fn modular<F: Field + Scalars>(field: &F, job: &Job, context: &mut Context) -> Result<Record> {
    let (problem, checkpoint, peers) = (job.problem, &job.checkpoint, &job.peers);
    check_constants(field, problem)?;
    let race = Race::new(problem, context);
    let attempt = |context: &mut Context| {
        if let Some(record) = peers.first(checkpoint.load::<Record>(Stage::Rational)?)? {
            return Ok(record);
        }
        let shaped =
            race.by_shape(field, Goal::Rational, Ledger::new(checkpoint, peers), context)?;
        let own = (peers.rank() == 0).then(|| {
            let found = match shaped {
                Ok(found) if race.engine() != Engine::Geometric => found,
                // The geometric engine needs second opinions, on all the points.
                other => match (in_full(field, job, &race, context), other) {
                    (Err(Error::Limit(_)), Err(first @ Limit::Memory { .. })) => Err(first)?,
                    (found, _) => found?,
                },
            };
            check_finite(&found.degrees)?;
            let record = Record { points: checked(field, problem, &found)?, engine: race.engine() };
            checkpoint.save(Stage::Rational, || &record, context).map(|()| record)
        });
        peers.first(own.transpose()?)?.ok_or(Error::UNLUCKY)
    };
    context.retry(|context| {
        if context.failures() > 0 {
            checkpoint.forget_all();
        }
        peers.settle(attempt(context))
    })
}

fn in_full<F: Field + Scalars>(
    field: &F,
    job: &Job,
    race: &Race,
    context: &mut Context,
) -> Result<Decomposition<F>> {
    let (_, found) =
        confirmed(job, race, context, |_| Ok(field.clone()), |_| Some(field.clone()), None)?;
    found.rational_part(field, context)
}

/// The points, once the input circuit has confirmed each.
fn checked<F: Field>(
    field: &F,
    problem: &Problem,
    found: &Decomposition<F>,
) -> Result<Vec<(usize, Vec<BigInt>)>> {
    let check = |(multiplicity, fibre): (usize, &Fibre<F>)| {
        let point = fibre.point(field)?;
        is_solution(field, problem, &point).then(|| (multiplicity, field.naturals(&point)))
    };
    found.fibres().map(check).collect::<Option<_>>().ok_or(Error::UNLUCKY)
}

fn is_solution<F: Field>(field: &F, problem: &Problem, point: &[F::Elem]) -> bool {
    let holds = |(index, value)| field.is_zero(&value) == (index < problem.equation_count);
    problem.tape.eval(field, point).is_ok_and(|values| values.into_iter().enumerate().all(holds))
}
