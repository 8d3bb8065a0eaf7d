//! From a system and options to an answer.

use std::cmp::Ordering;

use num_traits::Zero;
use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};
use slp_core::kind::DivisionFree;
use slp_core::{BigRational, Circuit};
use slp_roots::{Interval, MAX_BITS, Rectangle};
use slp_run::Context;
use slp_solver::FieldPoint;
use slp_system::Resolution;

use super::solutions::Eliminant;
use super::system::check_denominators;
use super::{Block, Point, Solutions, SolveError, SolveErrorKind, SolveOptions, System};

const DEFAULT_BITS: u32 = 64;
/// Added to the precision asked for, so that a box nearly always decides its last decimal digit.
const GUARD_BITS: u32 = 16;
const MAX_THREADS: usize = 1024;

/// Finds the common zeros of a circuit's outputs over the rationals, with the default options.
///
/// For inequations, prime fields or other options, make a [`System`].
pub fn solve<I, O, K: DivisionFree>(equations: &Circuit<I, O, K>) -> Result<Solutions, SolveError> {
    System::new(equations).solve()
}

impl System {
    /// Solves it with the default options.
    pub fn solve(&self) -> Result<Solutions, SolveError> {
        self.solve_with(&SolveOptions::new())
    }

    /// Solves it.
    pub fn solve_with(&self, options: &SolveOptions<'_>) -> Result<Solutions, SolveError> {
        self.ask(options, |context| {
            let resolution =
                slp_solver::resolve_with(&self.problem, options.for_solver(), context)?;
            self.answer(resolution, options, context)
        })
    }

    /// Runs a question about the system on the threads, and in the context, that the options ask
    /// for. Every algorithm is reached through here, so none can miss an option.
    pub(crate) fn ask<T: Send>(
        &self,
        options: &SolveOptions<'_>,
        question: impl FnOnce(&mut Context) -> slp_run::Result<T> + Send,
    ) -> Result<T, SolveError> {
        self.check(options)?;
        let threads = Threads::start(options.threads).map_err(|error| {
            SolveError::new(SolveErrorKind::Other, format!("cannot start the threads: {error}"))
        })?;
        let mut context =
            Context::new(self.seed(options), &*options.observer, options.memory_limit);
        context.method = options.method;
        // Entering the pool once makes every later parallel loop cheap.
        let outcome = threads.run(|| rayon::scope(|_| question(&mut context)));
        let answer = outcome.map_err(SolveError::from_engine)?;
        if let Some(log) = &options.engines {
            context.engines.engines().into_iter().for_each(|engine| log.note(engine));
        }
        Ok(answer)
    }

    pub(crate) fn seed(&self, options: &SolveOptions<'_>) -> u64 {
        options.seed.unwrap_or_else(|| self.default_seed())
    }

    fn check(&self, options: &SolveOptions<'_>) -> Result<(), SolveError> {
        if self.variables().is_empty() {
            return Err(SolveError::invalid("the system has no variables"));
        }
        let limit = |message| Err(SolveError::new(SolveErrorKind::Limit, message));
        if options.precision.is_some_and(|bits| bits > MAX_BITS) {
            return limit(format!("the precision exceeds the limit of {MAX_BITS} bits"));
        }
        if options.threads > MAX_THREADS {
            return limit(format!("the number of threads exceeds the limit of {MAX_THREADS}"));
        }
        let Some(form) = &options.form else { return Ok(()) };
        let (found, expected) = (form.len(), self.variables().len());
        if found != expected {
            let message = format!("the form has {found} coefficients for {expected} variables");
            return Err(SolveError::invalid(message));
        }
        check_denominators(form.iter(), self.characteristic())
    }

    /// What the options ask to know about these points.
    pub(crate) fn answer(
        &self,
        resolution: Resolution,
        options: &SolveOptions<'_>,
        context: &mut Context,
    ) -> slp_run::Result<Solutions> {
        let characteristic = self.characteristic();
        let eliminant = options.form.clone().map(|form| {
            let polynomial = slp_solver::eliminant(&resolution, characteristic, &form, context);
            polynomial.map(|polynomial| Eliminant { form, polynomial })
        });
        let eliminant = eliminant.transpose()?;
        let rational = options
            .rational
            .then(|| slp_solver::rational_points(&resolution, characteristic, context));
        let mut solutions = Solutions { eliminant, ..self.solutions(resolution, options, context) };
        if let Some(points) = rational {
            solutions.set_rational(points?);
        }
        if characteristic.is_zero() {
            solutions.enclose(options, context)?;
        }
        Ok(solutions)
    }

    /// These points, and nothing more about them.
    pub(super) fn solutions(
        &self,
        resolution: Resolution,
        options: &SolveOptions<'_>,
        context: &Context,
    ) -> Solutions {
        Solutions {
            variables: self.variables().to_vec(),
            characteristic: self.characteristic().clone(),
            seed: self.seed(options),
            engines: context.engines.clone(),
            eliminant: None,
            degrees: resolution.degrees,
            form: resolution.form,
            blocks: resolution.blocks.into_iter().map(Block).collect(),
            real: None,
            complex: None,
            rational: None,
            precision: options.precision,
            threads: options.threads,
        }
    }
}

impl Solutions {
    pub(super) fn set_rational(&mut self, mut points: Vec<FieldPoint>) {
        points.sort_by(|a, b| compare(&a.1, &b.1));
        let point = |(multiplicity, coordinates)| Point { multiplicity, coordinates };
        self.rational = Some(points.into_iter().map(point).collect());
    }

    fn enclose(&mut self, options: &SolveOptions<'_>, context: &Context) -> slp_run::Result<()> {
        let bits = options.precision.map_or(DEFAULT_BITS, |bits| MAX_BITS.min(bits + GUARD_BITS));
        let blocks: Vec<_> = (self.blocks.iter())
            .map(|block| slp_roots::Block::new(block.q(), block.numerators(), block.denominators()))
            .collect();
        if options.complex {
            let points = self.adopt(slp_roots::complex_points(&blocks, bits, context)?);
            self.real = options.real.then(|| points.iter().filter_map(as_real).collect());
            self.complex = Some(points);
        } else if options.real
            && let Some(points) = self.rational().filter(|points| points.len() == self.count())
        {
            let exact = |point: &Point<BigRational>| Point {
                multiplicity: point.multiplicity,
                coordinates: point.coordinates.iter().cloned().map(Interval::point).collect(),
            };
            self.real = Some(points.iter().map(exact).collect());
        } else if options.real {
            self.real = Some(self.adopt(slp_roots::real_points(&blocks, bits, context)?));
        }
        Ok(())
    }

    fn adopt<T>(&self, points: Vec<slp_roots::Point<T>>) -> Vec<Point<T>> {
        let adopt = |point: slp_roots::Point<T>| Point {
            multiplicity: self.blocks[point.block()].multiplicity(),
            coordinates: point.into_coordinates(),
        };
        points.into_iter().map(adopt).collect()
    }
}

fn as_real(point: &Point<Rectangle>) -> Option<Point<Interval>> {
    point.is_real().then(|| Point {
        multiplicity: point.multiplicity,
        coordinates: point.coordinates.iter().map(|side| side.re().clone()).collect(),
    })
}

/// The lexicographic order. A fraction's own `cmp` recurses along its continued fraction.
fn compare(a: &[BigRational], b: &[BigRational]) -> Ordering {
    let mut orders =
        a.iter().zip(b).map(|(x, y)| (x.numer() * y.denom()).cmp(&(y.numer() * x.denom())));
    orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}

/// A pool of its own, or with a count of zero the caller's.
pub(crate) struct Threads(Option<ThreadPool>);

impl Threads {
    pub fn start(count: usize) -> Result<Self, ThreadPoolBuildError> {
        let pool = (count > 0).then(|| ThreadPoolBuilder::new().num_threads(count).build());
        pool.transpose().map(Self)
    }

    pub fn run<T: Send>(&self, job: impl FnOnce() -> T + Send) -> T {
        match &self.0 {
            Some(pool) => pool.install(job),
            None => job(),
        }
    }
}
