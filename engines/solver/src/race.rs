//! The two engines of the modular stage, and the race between them.
//!
//! They take turns, and each goes on where it stopped. The Gröbner engine may have done a share of
//! the work that the geometric one has done and is about to do:
//!
//! ```text
//! Gröbner    [  ]       [    ]       [        ]              [   ]
//! geometric      [cut 1]      [cut 2]          [cut 3, longer     than foreseen]
//! ```
//!
//! The first to finish wins, and serves all further primes. Work is counted, not timed, so the
//! winner does not depend on the machine's speed.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use slp_arith::{Field, WordField};
use slp_core::BigInt;
use slp_groebner::{Effort, Scalars, WORK_PER_REPORT};
use slp_kronecker::{Findings, Recursion, Snapshot, Step};
use slp_run::{ATTEMPTS, Context, Engine, Error, Limit, Method, Result};
use slp_system::{Decomposition, Problem};

use crate::checkpoint::{Checkpoint, Stage};
use crate::forecast::{Forecast, LEAST_BUDGET};
use crate::form::candidates;
use crate::job::Job;
use crate::relay::Relay;
use crate::shape::{self, Goal, Ledger, Outlay};
use crate::team::Peers;

/// The Gröbner engine first tries with this much work, a millisecond, which needs no threads.
const FIRST_TRY: u64 = 1_000_000;
/// It gets a turn when its budget has grown by this factor.
const GROWTH: f64 = 1.1;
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

    pub(crate) fn is_free(&self) -> bool {
        self.is_free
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
            return by_groebner(field, self.problem, Effort::UNLIMITED, context);
        }
        let outcome = match self.method.get() {
            Method::Auto => self.race(field, checkpoint, context),
            _ => self.by_cuts(field, checkpoint, context, &mut |_| Ok(())),
        };
        checkpoint.forget(Stage::Recursion);
        checkpoint.forget(Stage::Race);
        let limit = match outcome {
            Err(Error::Limit(limit)) if self.is_free => limit,
            outcome => return outcome,
        };
        self.adopt(true);
        match (by_groebner(field, self.problem, Effort::UNLIMITED, context), limit) {
            (Err(Error::Limit(second)), Limit::Characteristic { .. }) => Err(Error::limit(
                format!("{second}, and the characteristic is too small for the geometric method"),
            )),
            (Err(Error::Limit(_)), first) => Err(first.into()),
            (outcome, _) => outcome,
        }
    }

    /// Each engine has half of the memory, and one that needs more has to wait for the other to fail.
    fn race<F: Field + Scalars>(
        &self,
        field: &F,
        checkpoint: &Checkpoint,
        context: &mut Context,
    ) -> Result<Decomposition<F>> {
        match by_groebner(field, self.problem, Effort::up_to(FIRST_TRY), context) {
            Err(Error::Limit(_)) => {}
            outcome => return outcome.inspect(|_| self.adopt(true)),
        }
        let problem = self.problem;
        let follower =
            |context: &mut Context| by_groebner(field, problem, Effort::UNLIMITED, context);
        let outcome = context.holding(context.spare_memory() / 2.0, |context| {
            Relay::run(context.fork(), follower, |relay| {
                self.lead(field, relay, checkpoint, context)
            })
        });
        match outcome {
            Err(Error::Limit(Limit::Memory { .. })) => {
                self.by_cuts(field, checkpoint, context, &mut |_| Ok(()))
            }
            outcome => outcome,
        }
    }

    /// The geometric engine, with pauses for the other.
    fn lead<F: Field + Scalars>(
        &self,
        field: &F,
        relay: &Relay<Result<Decomposition<F>>>,
        checkpoint: &Checkpoint,
        context: &mut Context,
    ) -> Result<Decomposition<F>> {
        let mut turns = Turns {
            relay,
            forecast: Forecast::new(field, self.problem)?,
            // A resumed race must skip the turns that an unbroken one has taken.
            budget: checkpoint.load(Stage::Race)?.unwrap_or(0.0),
            result: None,
        };
        // Most small systems end here, before the geometric engine has set up.
        if turns.grant(LEAST_BUDGET).is_break() {
            return self.won(turns.result).expect("it has ended");
        }
        let turns = Mutex::new(turns);
        let locked = || turns.lock().unwrap_or_else(PoisonError::into_inner);
        let outer = context.observer;
        let observer = |progress| {
            outer.report(progress)?;
            let mut turns = locked();
            let budget = turns.forecast.after(progress);
            turns.grant(budget)
        };
        let mut before = |step| {
            let mut turns = locked();
            let budget = turns.forecast.before(step);
            turns.grant(budget).continue_value().ok_or(Error::Cancelled)?;
            checkpoint.note(Stage::Race, turns.budget);
            Ok(())
        };
        let outcome = context
            .watching(&observer, |context| self.by_cuts(field, checkpoint, context, &mut before));
        let mut turns = locked();
        if matches!(outcome, Err(Error::Limit(Limit::Characteristic { .. } | Limit::Degree { .. })))
        {
            let _ = turns.grant(f64::INFINITY);
        }
        self.won(turns.result.take()).unwrap_or(outcome)
    }

    /// Keeps to the Gröbner engine if this is a solution of its.
    fn won<T>(&self, result: Option<Result<T>>) -> Option<Result<T>> {
        result.map(|result| result.inspect(|_| self.adopt(true)))
    }

    /// The geometric engine, which tells `before` of each cut.
    fn by_cuts<F: Field + Scalars>(
        &self,
        field: &F,
        checkpoint: &Checkpoint,
        context: &mut Context,
        before: &mut dyn FnMut(Step) -> Result<()>,
    ) -> Result<Decomposition<F>> {
        let mut recursion = self.recursion(field, checkpoint, context)?;
        while let Some(step) = recursion.next_step() {
            before(step)?;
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
}

/// The Gröbner engine's side of a race.
struct Turns<'a, F: Field> {
    relay: &'a Relay<Result<Decomposition<F>>>,
    forecast: Forecast,
    /// The work that it has been granted.
    budget: f64,
    /// What it has ended with, unless that is a limit.
    result: Option<Result<Decomposition<F>>>,
}

impl<F: Field> Turns<'_, F> {
    /// Lets it run if its budget has grown enough. Breaks once it has ended the race.
    fn grant(&mut self, budget: f64) -> ControlFlow<()> {
        if self.result.is_none() && budget > GROWTH * self.budget {
            self.budget = budget;
            let result = self.relay.advance((budget / WORK_PER_REPORT as f64).ceil() as u64);
            self.result = result.filter(|result| !matches!(result, Err(Error::Limit(_))));
        }
        if self.result.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

fn by_groebner<F: Field + Scalars>(
    field: &F,
    problem: &Problem,
    effort: Effort,
    context: &mut Context,
) -> Result<Decomposition<F>> {
    slp_groebner::decompose(field, &problem.tape, problem.equation_count, effort, context)
        .map_err(Error::blame_prime)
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
