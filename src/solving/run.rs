//! From a system and options to an answer.

use std::cmp::Ordering;
use std::sync::Arc;

use num_traits::Zero;
use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};
use slp_core::kind::{DivisionFree, SelectionFree};
use slp_core::{BigRational, Circuit};
use slp_roots::{Interval, MAX_BITS, Orbits, Site};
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
/// For inequations, prime fields or other options, make a [`System`]. For a circuit that divides,
/// there is [`solve_fractions`].
pub fn solve<I, O, K: DivisionFree>(equations: &Circuit<I, O, K>) -> Result<Solutions, SolveError> {
    System::new(equations).solve()
}

/// Finds the common zeros of a circuit that may divide, where none of its divisors vanishes.
///
/// ```
/// use straightline::prelude::*;
///
/// let solutions = straightline::solve_fractions(&slp!(<x> (x * x - 1) / (x - 1)))?;
/// let [point] = solutions.all_real()? else { unreachable!() };
/// assert_eq!(point.value("x")?, -1);
/// # Ok::<(), straightline::SolveError>(())
/// ```
pub fn solve_fractions<I, O, K: SelectionFree>(
    equations: &Circuit<I, O, K>,
) -> Result<Solutions, SolveError> {
    System::from_fractions(equations).solve()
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
        options.log(&context.engines);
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
            variables: self.variables().into(),
            characteristic: self.characteristic().clone(),
            seed: self.seed(options),
            engines: context.engines.clone(),
            eliminant: None,
            degrees: resolution.degrees,
            form: resolution.form,
            blocks: resolution.blocks.into_iter().map(|block| Block(block.into())).collect(),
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
        let point = |(multiplicity, coordinates): FieldPoint| self.point(multiplicity, coordinates);
        self.rational = Some(points.into_iter().map(point).collect());
    }

    fn enclose(&mut self, options: &SolveOptions<'_>, context: &Context) -> slp_run::Result<()> {
        let bits = options.precision.map_or(DEFAULT_BITS, |bits| MAX_BITS.min(bits + GUARD_BITS));
        let blocks: Vec<_> = (self.blocks.iter())
            .map(|block| slp_roots::Block::new(block.q(), block.numerators(), block.denominators()))
            .collect();
        let orbits = Vec::from_iter(self.blocks.iter().map(|x| Arc::new(Orbits::new(x.0.clone()))));
        let real = |block: usize, sides: Vec<Interval>, zero| {
            let point = self.point(self.blocks[block].multiplicity(), sides);
            let site = Site::new(point.coordinates.clone(), orbits[block].clone(), zero);
            Point { site: Some(site.into()), ..point }
        };
        if options.complex {
            let (mut all, mut reals) = (Vec::new(), Vec::new());
            for point in slp_roots::complex_points(&blocks, bits, context)? {
                let (block, sides, zero) = point.into_parts();
                if let Some(zero) = zero.filter(|_| options.real) {
                    reals.push(real(block, sides.iter().map(|x| x.re().clone()).collect(), zero));
                }
                all.push(self.point(self.blocks[block].multiplicity(), sides));
            }
            self.real = options.real.then_some(reals);
            self.complex = Some(all);
        } else if options.real
            && let Some(points) = self.rational().filter(|points| points.len() == self.count())
        {
            let exact = |point: &Point<BigRational>| {
                let sides = point.coordinates.iter().cloned().map(Interval::point).collect();
                let point = self.point(point.multiplicity, sides);
                Point { site: Some(Site::rational(point.coordinates.clone()).into()), ..point }
            };
            self.real = Some(points.iter().map(exact).collect());
        } else if options.real {
            let points = slp_roots::real_points(&blocks, bits, context)?;
            let parts = points.into_iter().map(slp_roots::Point::into_parts);
            let adopt = |(block, sides, zero): (_, _, Option<_>)| {
                real(block, sides, zero.expect("a real point has its zero"))
            };
            self.real = Some(parts.map(adopt).collect());
        }
        Ok(())
    }

    fn point<T>(&self, multiplicity: usize, coordinates: Vec<T>) -> Point<T> {
        let variables = self.variables.clone();
        Point { multiplicity, coordinates: coordinates.into(), variables, site: None }
    }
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
