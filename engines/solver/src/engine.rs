//! The two engines of the modular stage, and the race between them.
//!
//! The cost of the geometric engine can be foreseen from its degrees, and that of a Gröbner basis
//! cannot. So before each cut the Gröbner engine may try with a share of the foreseen cost. Work is
//! counted, not timed.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::Mutex;

use rand::Rng;
use slp_arith::{Field, WordField};
use slp_core::{Gate, GateId};
use slp_groebner::{Error, Scalars};
use slp_kronecker::{Decomposition, Failure, Findings, Run, Save, Snapshot, Step, decompose_from};

use crate::checkpoint::{Checkpoint, Stage};
use crate::{Problem, Progress, Settings};

/// Below this many bits of the prime, the geometric engine's choices are too often unlucky.
const SMALL_FIELD_BITS: f64 = 20.0;
/// After this many unlucky attempts the Gröbner engine takes over.
const PATIENCE: u32 = 4;
/// The Gröbner engine's share of the foreseen cost.
const SHARE: f64 = 0.25;
/// Work is in units of roughly a nanosecond. This much is always granted.
const LEAST_BUDGET: f64 = 1.5e7;
/// Bézout's bound may be far off, so beyond this much a budget keeps in step with the real cuts.
const CREDIT: f64 = 1e8;
/// Each try has at least this many times the budget of the last, so that little is done twice.
const GROWTH: f64 = 8.0;
/// The work of a cut for each pair of a point before it and a point after it: this much in any
/// case, and this much for each product in the circuit or in its Jacobian matrix.
const CUT_WORK: [f64; 2] = [400.0, 0.7];

/// Which engine solves the system. All give the same solutions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Whichever wins a race that is decided by counted work.
    #[default]
    Auto,
    /// Newton lifting and intersection, one equation at a time. It never expands the circuit.
    Geometric,
    /// Gröbner bases, by sparse linear algebra. It serves every prime field, however small.
    Groebner,
}

/// Solves one system modulo primes, and keeps to the engine that won the first race.
pub(crate) struct Engine<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) settings: &'a Settings<'a>,
    method: Cell<Method>,
    attempts: Cell<u32>,
}

/// The Gröbner engine's side of a race.
struct Challenger<F: Field> {
    equation: usize,
    budget: f64,
    outcome: Option<Result<Decomposition<F>, Error>>,
}

impl<'a> Engine<'a> {
    pub(crate) fn new(problem: &'a Problem, settings: &'a Settings<'a>) -> Self {
        Self { problem, settings, method: settings.method.into(), attempts: 0.into() }
    }

    pub(crate) fn is_groebner(&self) -> bool {
        self.method.get() == Method::Groebner
    }

    pub(crate) fn begin_attempt(&self) {
        self.attempts.set(self.attempts.get() + 1);
        if self.settings.method == Method::Auto && self.attempts.get() > PATIENCE {
            self.method.set(Method::Groebner);
        }
    }

    /// Keeps to the engine that a saved run had chosen.
    pub(crate) fn adopt(&self, is_groebner: bool) {
        if self.settings.method == Method::Auto {
            self.method.set(if is_groebner { Method::Groebner } else { Method::Geometric });
        }
    }

    /// Resumes the checkpoint's recursion if that is over this field, and saves its own there.
    pub(crate) fn decompose<F: Field + Scalars>(
        &self,
        field: &F,
        checkpoint: &Checkpoint,
        run: &mut Run,
    ) -> Result<Decomposition<F>, Failure> {
        let Problem { tape, equation_count, .. } = self.problem;
        let mut snapshot = (checkpoint.load::<Snapshot>(Stage::Recursion)?)
            .filter(|snapshot| snapshot.findings.characteristic == *field.characteristic());
        let save: Save = &|snapshot, run| checkpoint.save(Stage::Recursion, || snapshot, run);
        let mut recursion = |run: &mut Run| {
            let save = checkpoint.is_on().then_some(save);
            decompose_from(field, tape, *equation_count, snapshot.take(), save, run)
        };
        let geometric = match self.method.get() {
            Method::Auto if field.size_bits() >= SMALL_FIELD_BITS => {
                self.race(field, &mut recursion, run)
            }
            Method::Geometric => recursion(run),
            Method::Groebner => return self.switch(field, run),
            // In a small field the geometric engine is the last resort.
            _ => {
                return match self.switch(field, run) {
                    Err(limit @ Failure::Limit(_)) => {
                        self.method.set(Method::Geometric);
                        recursion(run).map_err(|failure| match failure {
                            Failure::SmallCharacteristic(_) | Failure::Degree(_) => limit,
                            failure => failure,
                        })
                    }
                    result => result,
                };
            }
        };
        checkpoint.forget(Stage::Recursion);
        match geometric {
            Err(Failure::SmallCharacteristic(_)) if self.settings.method == Method::Auto => {
                self.switch(field, run).map_err(|failure| match failure {
                    Failure::Limit(limit) => Failure::Limit(format!(
                        "{limit}, and the characteristic is too small for the geometric method"
                    )),
                    failure => failure,
                })
            }
            Err(limit @ (Failure::Degree(_) | Failure::Memory(_)))
                if self.settings.method == Method::Auto =>
            {
                self.switch(field, run).map_err(|failure| {
                    if let Failure::Limit(_) = failure { limit } else { failure }
                })
            }
            result => result,
        }
    }

    fn switch<F: Field + Scalars>(
        &self,
        field: &F,
        run: &mut Run,
    ) -> Result<Decomposition<F>, Failure> {
        self.method.set(Method::Groebner);
        by_groebner(
            field,
            self.problem,
            self.settings,
            run.rng.random(),
            run.memory_limit,
            f64::MAX,
        )
        .map_err(failure)
    }

    fn race<F: Field + Scalars>(
        &self,
        field: &F,
        recursion: &mut dyn FnMut(&mut Run) -> Result<Decomposition<F>, Failure>,
        run: &mut Run,
    ) -> Result<Decomposition<F>, Failure> {
        let (problem, settings, forecast) =
            (self.problem, self.settings, Forecast::new(field, self.problem)?);
        let (seed, memory_limit, report) = (run.rng.random(), run.memory_limit, run.observer);
        let challenger = Mutex::new(Challenger { equation: 0, budget: 0.0, outcome: None });
        let observer = |step: Step| {
            report(step)?;
            // The first report of a cut comes before its parallel part.
            let Ok(mut challenger) = challenger.try_lock() else {
                return ControlFlow::Continue(());
            };
            if std::mem::replace(&mut challenger.equation, step.equation) == step.equation {
                return ControlFlow::Continue(());
            }
            let budget = forecast.budget(step);
            if budget >= GROWTH * challenger.budget {
                match by_groebner(field, problem, settings, seed, memory_limit, budget) {
                    Err(Error::Budget) => challenger.budget = budget,
                    Err(Error::Limit(_)) => challenger.budget = f64::INFINITY,
                    outcome => {
                        challenger.outcome = Some(outcome);
                        return ControlFlow::Break(());
                    }
                }
            }
            ControlFlow::Continue(())
        };
        let mut watched = Run { rng: run.rng.clone(), observer: &observer, ..*run };
        let geometric = recursion(&mut watched);
        run.rng = watched.rng;
        match challenger.into_inner().ok().and_then(|challenger| challenger.outcome) {
            Some(outcome) => {
                outcome.map_err(failure).inspect(|_| self.method.set(Method::Groebner))
            }
            None => geometric.inspect(|_| self.method.set(Method::Geometric)),
        }
    }
}

/// The field of the checkpoint's unfinished recursion, or else a random one.
pub(crate) fn working_field(checkpoint: &Checkpoint, run: &mut Run) -> Result<WordField, Failure> {
    match checkpoint.load::<Snapshot>(Stage::Recursion)? {
        Some(snapshot) => word_field(&snapshot.findings).ok_or_else(|| checkpoint.damage()),
        None => Ok(WordField::random(&mut run.rng)),
    }
}

pub(crate) fn word_field(findings: &Findings) -> Option<WordField> {
    WordField::new((&findings.characteristic).try_into().ok()?)
}

fn by_groebner<F: Field + Scalars>(
    field: &F,
    problem: &Problem,
    settings: &Settings,
    seed: u64,
    memory_limit: f64,
    budget: f64,
) -> Result<Decomposition<F>, Error> {
    let observer = || settings.observer.report(Progress::Eliminating);
    let mut own = slp_groebner::Settings::new(seed, &observer);
    (own.memory_limit, own.budget) = (memory_limit as u64, budget as u64);
    slp_groebner::decompose(field, &problem.tape, problem.equation_count, &own)
}

fn failure(error: Error) -> Failure {
    match error {
        Error::Cancelled => Failure::Cancelled,
        // The problem is valid, so a random prime divides a denominator.
        Error::Invalid(_) => Failure::Unlucky,
        limit => Failure::Limit(limit.to_string()),
    }
}

/// What the geometric engine's cuts will cost.
struct Forecast {
    /// The degree of each cut.
    degrees: Vec<f64>,
    unit: f64,
}

impl Forecast {
    fn new<F: Field + Scalars>(field: &F, problem: &Problem) -> Result<Self, Failure> {
        let (gates, variables) = (problem.tape.gates(), problem.tape.input_count());
        let mut degrees = problem.tape.degree_bounds()[..problem.equation_count].to_vec();
        degrees.sort_unstable();
        let is_scalar = |id: GateId| matches!(gates[id.index()], Gate::Constant(_));
        let weight = |gate: &Gate| match *gate {
            Gate::Mul(a, b) if !is_scalar(a) && !is_scalar(b) => 1.0,
            _ => 0.02,
        };
        let size = gates.iter().map(weight).sum::<f64>() + (variables * variables) as f64;
        let arithmetic = (field.product_work(&field.one()).map_err(failure)? as f64 / 2.0)
            .min(field.size_bits() / 8.0);
        let degrees = degrees.into_iter().take(variables).map(|degree| degree.max(1) as f64);
        Ok(Self {
            degrees: degrees.collect(),
            unit: (CUT_WORK[0] + CUT_WORK[1] * size) * arithmetic,
        })
    }

    /// What the Gröbner engine may spend before this cut.
    fn budget(&self, step: Step) -> f64 {
        let cuts = self.degrees.iter().skip(step.equation.saturating_sub(1));
        let costs = Vec::from_iter(cuts.scan(step.degree as f64, |points, degree| {
            let before = std::mem::replace(points, *points * degree);
            Some(self.unit * before * *points)
        }));
        let next = costs.first().copied().unwrap_or(0.0);
        let (share, most) = (SHARE * costs.iter().sum::<f64>(), CREDIT + 32.0 * next);
        if share <= most { share.max(LEAST_BUDGET) } else { most / GROWTH }
    }
}
