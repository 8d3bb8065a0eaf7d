//! From a system and options to an answer.

use std::cmp::Ordering;

use num_traits::Zero;
use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};
use slp_core::kind::DivisionFree;
use slp_core::{BigRational, Circuit};
use slp_roots::{Interval, MAX_BITS, Rectangle};
use slp_solver::{Problem, Progress, Resolution, Settings};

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
        let mut settings = self.settings(options);
        (settings.checkpoint, settings.team) = (options.checkpoint.as_deref(), options.team);
        let resolve = |problem: &Problem, _: &Settings| slp_solver::resolve(problem, &settings);
        self.start(options)?.run(|| self.answer(options, resolve))
    }

    /// Checks the options, and starts the threads that they ask for.
    pub(crate) fn start(&self, options: &SolveOptions<'_>) -> Result<Threads, SolveError> {
        self.check(options)?;
        Threads::start(options.threads).map_err(|error| {
            SolveError::new(SolveErrorKind::Other, format!("cannot start the threads: {error}"))
        })
    }

    fn check(&self, options: &SolveOptions<'_>) -> Result<(), SolveError> {
        if self.variables().is_empty() {
            return Err(SolveError::invalid("the system has no variables"));
        }
        let limit = |message| Err(SolveError::new(SolveErrorKind::Limit, message));
        if options.precision.is_some_and(|bits| bits > MAX_BITS) {
            return limit(format!("the precision passes the limit of {MAX_BITS} bits"));
        }
        if options.threads > MAX_THREADS {
            return limit(format!("the number of threads passes the limit of {MAX_THREADS}"));
        }
        let Some(form) = &options.form else { return Ok(()) };
        let (found, expected) = (form.len(), self.variables().len());
        if found != expected {
            let message = format!("the form has {found} coefficients for {expected} variables");
            return Err(SolveError::invalid(message));
        }
        check_denominators(form.iter(), self.characteristic())
    }

    /// What every question takes from the options. A checkpoint or a team serves only `solve`.
    pub(crate) fn settings<'a>(&self, options: &'a SolveOptions<'_>) -> Settings<'a> {
        let seed = options.seed.unwrap_or_else(|| self.default_seed());
        let mut settings = Settings::new(seed, &*options.observer);
        (settings.method, settings.memory_limit) = (options.method, options.memory_limit);
        settings
    }

    /// The answer for the points that `resolve` finds.
    pub(crate) fn answer(
        &self,
        options: &SolveOptions<'_>,
        resolve: impl FnOnce(&Problem, &Settings) -> Result<Resolution, slp_solver::SolveError>,
    ) -> Result<Solutions, SolveError> {
        let settings = self.settings(options);
        let characteristic = self.characteristic();
        let resolution = resolve(&self.problem, &settings).map_err(SolveError::from_engine)?;
        let eliminant = options.form.clone().map(|form| {
            let polynomial = slp_solver::eliminant(&resolution, characteristic, &form, &settings)?;
            Ok(Eliminant { form, polynomial })
        });
        let mut solutions = Solutions {
            variables: self.variables().to_vec(),
            characteristic: characteristic.clone(),
            seed: settings.seed,
            eliminant: eliminant.transpose().map_err(SolveError::from_engine)?,
            degrees: resolution.degrees,
            form: resolution.form,
            blocks: resolution.blocks.into_iter().map(Block).collect(),
            real: None,
            complex: None,
            rational: None,
            precision: options.precision,
            threads: options.threads,
        };
        if options.rational {
            solutions.list_rational(&settings);
        }
        if characteristic.is_zero() {
            solutions.enclose(options).map_err(SolveError::from_isolation)?;
        }
        Ok(solutions)
    }
}

impl Solutions {
    fn list_rational(&mut self, settings: &Settings<'_>) {
        let mut points = Vec::new();
        for Block(block) in &self.blocks {
            let found = slp_solver::rational_points(block, &self.characteristic, settings);
            let multiplicity = block.multiplicity;
            points.extend(found.into_iter().map(|coordinates| Point { multiplicity, coordinates }));
        }
        points.sort_by(|a, b| compare(&a.coordinates, &b.coordinates));
        self.rational = Some(points);
    }

    fn enclose(&mut self, options: &SolveOptions<'_>) -> Result<(), slp_roots::Error> {
        let bits = options.precision.map_or(DEFAULT_BITS, |bits| MAX_BITS.min(bits + GUARD_BITS));
        let proceed = || options.observer.report(Progress::Isolating);
        let blocks: Vec<_> = (self.blocks.iter())
            .map(|block| slp_roots::Block::new(block.q(), block.numerators(), block.denominators()))
            .collect();
        if options.complex {
            let points = self.adopt(slp_roots::complex_points(&blocks, bits, &proceed)?);
            self.real = options.real.then(|| points.iter().filter_map(as_real).collect());
            self.complex = Some(points);
        } else if options.real {
            self.real = Some(self.adopt(slp_roots::real_points(&blocks, bits, &proceed)?));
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
    let orders =
        a.iter().zip(b).map(|(x, y)| (x.numer() * y.denom()).cmp(&(y.numer() * x.denom())));
    orders.fold(Ordering::Equal, Ordering::then)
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
