//! The two engines of the modular stage, and the race between them.
//!
//! The cost of the geometric engine can be foreseen from its degrees, and that of a Gröbner basis
//! cannot. So the geometric engine runs, and before each of its cuts the Gröbner engine may try
//! afresh, with a share of the foreseen cost as its budget:
//!
//! ```text
//! Gröbner    [try]                [try, 8 times as long]
//! geometric       [cut 1] [cut 2]                        [cut 3      ] [cut 4            ]
//! ```
//!
//! The first to finish wins, and serves all further primes. Work is counted, not timed, so the
//! winner does not depend on the machine.

use std::cell::{Cell, RefCell};

use slp_arith::{Field, WordField};
use slp_core::BigInt;
use slp_groebner::{Effort, Scalars};
use slp_kronecker::{Findings, Recursion, Snapshot};
use slp_run::{ATTEMPTS, Context, Engine, Error, Limit, Method, Result};
use slp_system::{Decomposition, Problem};

use crate::checkpoint::{Checkpoint, Stage};
use crate::forecast::{Forecast, GROWTH};
use crate::form::candidates;
use crate::job::Job;
use crate::shape::{self, Goal, Ledger, Outlay};
use crate::team::Peers;

/// Below this many bits of the prime, the geometric engine's choices are too often unlucky: it
/// needs 6 bits beyond its degree, and systems with 2^14 solutions are within reach.
const SMALL_FIELD_BITS: f64 = 20.0;
/// So many unlucky attempts in a row point to a system that does not suit the geometric engine.
const PATIENCE: u32 = 4;

/// Solves one system modulo primes, and keeps to the engine that won the first race.
pub(crate) struct Race<'a> {
    problem: &'a Problem,
    /// Whether the caller leaves the choice to us.
    is_free: bool,
    /// `Auto` until there is a winner.
    method: Cell<Method>,
    sampling_range: Cell<Option<u32>>,
    /// Whether the shape of the circuit solves the system, once that has been tried.
    has_shape: Cell<Option<bool>>,
    /// The forms in terms of which the points are likely to be wanted.
    pub(crate) forms: RefCell<Vec<Vec<BigInt>>>,
    /// What the last run took, if the shape solved it.
    pub(crate) shaped: Cell<Option<Outlay>>,
}

impl<'a> Race<'a> {
    pub(crate) fn new(problem: &'a Problem, context: &Context) -> Self {
        let is_free = context.method == Method::Auto;
        Self {
            problem,
            is_free,
            method: context.method.into(),
            sampling_range: None.into(),
            has_shape: (!is_free).then_some(false).into(),
            forms: RefCell::new(candidates(problem).take(2).collect()),
            shaped: None.into(),
        }
    }

    /// The engine of the last run. One that solved a part of the system stands for the whole.
    pub(crate) fn engine(&self) -> Engine {
        self.shaped.get().map_or(engine(self.is_groebner()), |outlay| outlay.engine)
    }

    pub(crate) fn is_groebner(&self) -> bool {
        self.method.get() == Method::Groebner
    }

    /// Tells whether the attempt's first run will draw from the narrow range of a test.
    pub(crate) fn begin_attempt(&self, job: &Job, context: &Context) -> bool {
        self.mind_failures(context);
        let range = job.options.sampling_range.filter(|_| context.failures() < ATTEMPTS / 4);
        self.sampling_range.set(range);
        range.is_some()
    }

    pub(crate) fn mind_failures(&self, context: &Context) {
        if context.failures() >= PATIENCE {
            self.adopt(true);
        }
    }

    /// Keeps to one engine from now on, unless the caller has chosen.
    pub(crate) fn adopt(&self, is_groebner: bool) {
        if self.is_free {
            self.method.set(if is_groebner { Method::Groebner } else { Method::Geometric });
        }
    }

    /// Solves by the shape of the circuit if the choice is ours, and otherwise by an engine.
    pub(crate) fn decompose<F: Field + Scalars>(
        &self,
        field: &F,
        checkpoint: &Checkpoint,
        context: &mut Context,
    ) -> Result<Decomposition<F>> {
        match self.by_shape(
            field,
            Goal::All,
            Ledger::new(checkpoint, &Peers::default()),
            context,
        )? {
            Ok(found) => Ok(found),
            Err(_) => self.by_engine(field, checkpoint, context),
        }
    }

    pub(crate) fn may_have_shape(&self) -> bool {
        self.has_shape.get() != Some(false)
    }

    /// What the shape of the circuit gives, or else the limit at which that stopped.
    pub(crate) fn by_shape<F: Field + Scalars>(
        &self,
        field: &F,
        goal: Goal,
        ledger: Ledger,
        context: &mut Context,
    ) -> Result<Result<Decomposition<F>, Limit>> {
        self.shaped.set(None);
        if !self.may_have_shape() {
            ledger.abandon();
            return Ok(Err(Limit::Work));
        }
        let mut forms = Vec::from_iter(self.forms.borrow().iter().map(|form| field.residues(form)));
        forms.retain(|_| goal == Goal::All);
        let outcome = shape::search(field, self.problem, &forms, goal, ledger, context);
        self.has_shape.set(self.has_shape.get().or(Some(!matches!(outcome, Err(Error::Limit(_))))));
        match outcome {
            Ok((found, outlay)) => {
                self.shaped.set(Some(outlay));
                Ok(Ok(found))
            }
            Err(Error::Limit(limit)) => Ok(Err(limit)),
            Err(error) => Err(error),
        }
    }

    /// Resumes the checkpoint's recursion if that is over this field, and saves its own there.
    /// If the choice is ours, an engine that meets a limit hands over to the other.
    pub(crate) fn by_engine<F: Field + Scalars>(
        &self,
        field: &F,
        checkpoint: &Checkpoint,
        context: &mut Context,
    ) -> Result<Decomposition<F>> {
        if self.is_groebner() {
            return self.by_groebner(field, Effort::UNLIMITED, context);
        }
        if self.method.get() == Method::Auto && field.size_bits() < SMALL_FIELD_BITS {
            return self.in_small_field(field, checkpoint, context);
        }
        let outcome = self.by_cuts(field, checkpoint, context);
        checkpoint.forget(Stage::Recursion);
        checkpoint.forget(Stage::Race);
        let limit = match outcome {
            Err(Error::Limit(limit)) if self.is_free => limit,
            outcome => return outcome,
        };
        self.adopt(true);
        match (self.by_groebner(field, Effort::UNLIMITED, context), limit) {
            (Err(Error::Limit(second)), Limit::Characteristic { .. }) => Err(Error::limit(
                format!("{second}, and the characteristic is too small for the geometric method"),
            )),
            (Err(Error::Limit(_)), first) => Err(first.into()),
            (outcome, _) => outcome,
        }
    }

    /// There is no race, and the geometric engine is the last resort.
    fn in_small_field<F: Field + Scalars>(
        &self,
        field: &F,
        checkpoint: &Checkpoint,
        context: &mut Context,
    ) -> Result<Decomposition<F>> {
        self.adopt(true);
        let first = match self.by_groebner(field, Effort::UNLIMITED, context) {
            Err(Error::Limit(limit)) => limit,
            outcome => return outcome,
        };
        self.adopt(false);
        match self.by_cuts(field, checkpoint, context) {
            Err(Error::Limit(Limit::Characteristic { .. } | Limit::Degree { .. })) => {
                Err(first.into())
            }
            outcome => outcome,
        }
    }

    /// The geometric engine. While there is no winner, the Gröbner engine tries between its cuts.
    fn by_cuts<F: Field + Scalars>(
        &self,
        field: &F,
        checkpoint: &Checkpoint,
        context: &mut Context,
    ) -> Result<Decomposition<F>> {
        let mut recursion = self.recursion(field, checkpoint, context)?;
        let forecast = Forecast::new(field, self.problem)?;
        let is_racing = self.method.get() == Method::Auto;
        // A resumed race must skip the tries that an unbroken one would, or another engine may win.
        let mut last_budget = checkpoint.load(Stage::Race)?.unwrap_or(0.0);
        while let Some(step) = recursion.next_step() {
            let budget = forecast.budget(step);
            if is_racing && budget >= GROWTH * last_budget {
                step.report(0, context)?;
                match self.by_groebner(field, Effort::up_to(budget as u64), context) {
                    Err(Error::Limit(Limit::Work)) => last_budget = budget,
                    Err(Error::Limit(_)) => last_budget = f64::INFINITY,
                    outcome => return outcome.inspect(|_| self.adopt(true)),
                }
                checkpoint.note(Stage::Race, last_budget);
            }
            recursion.advance(context)?;
            if checkpoint.is_on()
                && let Some(snapshot) = recursion.snapshot()
            {
                checkpoint.save(Stage::Recursion, || snapshot, context)?;
            }
        }
        self.adopt(false);
        recursion.finish(context)
    }

    fn recursion<'f, F: Field>(
        &self,
        field: &'f F,
        checkpoint: &Checkpoint,
        context: &mut Context,
    ) -> Result<Recursion<'f, F>> {
        let Problem { tape, equation_count, .. } = self.problem;
        match checkpoint.load::<Snapshot>(Stage::Recursion)? {
            Some(saved) if saved.findings.characteristic == *field.characteristic() => {
                Recursion::resume(field, tape, *equation_count, saved, context)
            }
            _ => {
                Recursion::start(field, tape, *equation_count, self.sampling_range.take(), context)
            }
        }
    }

    fn by_groebner<F: Field + Scalars>(
        &self,
        field: &F,
        effort: Effort,
        context: &mut Context,
    ) -> Result<Decomposition<F>> {
        let Problem { tape, equation_count, .. } = self.problem;
        slp_groebner::decompose(field, tape, *equation_count, effort, context)
            .map_err(Error::blame_prime)
    }
}

pub(crate) fn engine(is_groebner: bool) -> Engine {
    if is_groebner { Engine::Groebner } else { Engine::Geometric }
}

/// The field of the checkpoint's unfinished work, or else a random one.
pub(crate) fn working_field(checkpoint: &Checkpoint, context: &mut Context) -> Result<WordField> {
    if let Some(prime) = shape::saved_prime(checkpoint)? {
        return u64::try_from(prime)
            .ok()
            .and_then(WordField::new)
            .ok_or_else(|| checkpoint.damage());
    }
    match checkpoint.load::<Snapshot>(Stage::Recursion)? {
        Some(snapshot) => word_field(&snapshot.findings).ok_or_else(|| checkpoint.damage()),
        None => Ok(WordField::random(&mut context.rng)),
    }
}

pub(crate) fn word_field(findings: &Findings) -> Option<WordField> {
    WordField::new((&findings.characteristic).try_into().ok()?)
}
