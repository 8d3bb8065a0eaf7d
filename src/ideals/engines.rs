//! Running the two methods, and choosing between them.

use slp_core::sparse::Sparse;
use slp_core::{Builder, Ring, Tape};
use slp_groebner::Effort;
use slp_run::Context;
use slp_solver::resolve;

use super::{Answer, Certificate, Ideal, Order};
use crate::solving::{Method, SolveError, SolveErrorKind};

/// The work after which the automatic method tries the geometric one. It is a chosen wait, of a
/// few seconds.
const FIRST_BUDGET: u64 = 2_000_000_000;

type Outcome<T> = Result<Answer<T>, SolveError>;

impl Ideal<'_> {
    pub(super) fn certificate(&self, g: &Tape) -> Outcome<Option<Certificate>> {
        let (generators, p) = (self.generators()?, self.system.characteristic());
        let certificate = |tape, delta| Certificate::new(&self.system, g, tape, delta);
        let by_basis = |effort| {
            let answer =
                self.groebner(|context| slp_groebner::member(generators, g, p, effort, context))?;
            if let Some(cofactors) = &answer.value
                && !self.is_combination(cofactors, g)?
            {
                let message = "the cofactors failed their check; try another seed";
                return Err(SolveError::new(SolveErrorKind::Unlucky, message));
            }
            Ok(answer.map(|found| found.map(|tape| certificate(tape, None))))
        };
        self.choose(&by_basis, &|| {
            let found = self.geometric(|context| {
                slp_nullstellensatz::cofactors(generators, g, p, resolve, context)
            })?;
            Ok(found.map(|found| certificate(found.tape, Some(found.geometric_degree))))
        })
    }

    pub(super) fn vanishing(&self, g: &Tape) -> Outcome<bool> {
        let (problem, p) = (&self.system.problem, self.system.characteristic());
        let by_basis = |effort| {
            let ring = Builder::new(g.input_count());
            let record =
                |tape: &Tape| tape.eval(&ring, &ring.inputs()).expect("it has no division");
            let outputs = record(&problem.tape);
            let (equations, inequations) = outputs.split_at(problem.equation_count);
            let product = inequations.iter().fold(record(g)[0], |product, h| ring.mul(&product, h));
            let (generators, g) = (ring.tape(equations), ring.tape(&[product]));
            self.groebner(|context| {
                slp_groebner::radical_member(&generators, &g, p, effort, context)
            })
        };
        self.choose(&by_basis, &|| {
            self.geometric(|context| Ok(resolve(&problem.outside(g), context)?.degrees.is_empty()))
        })
    }

    /// Gröbner bases give the shorter certificates, but only the geometric method can do without
    /// expanding the input.
    pub(super) fn choose<T>(
        &self,
        by_basis: &dyn Fn(Effort) -> Outcome<T>,
        by_fibres: &dyn Fn() -> Result<T, SolveError>,
    ) -> Outcome<T> {
        let is_stuck = |error: &SolveError| {
            matches!(error.kind(), SolveErrorKind::Limit | SolveErrorKind::Unlucky)
        };
        let or = |outcome: Outcome<T>, next: &dyn Fn() -> Outcome<T>| match outcome {
            Err(error) if is_stuck(&error) => next(),
            settled => settled,
        };
        let by_fibres = || by_fibres().map(Answer::probable);
        match self.options.method {
            Method::Groebner => by_basis(Effort::UNLIMITED),
            Method::Geometric => by_fibres().map_err(|error| match error.kind() {
                SolveErrorKind::Limit => SolveError::new(
                    SolveErrorKind::Limit,
                    format!("{error}; try the method `groebner`"),
                ),
                _ => error,
            }),
            _ => or(or(by_basis(Effort::up_to(FIRST_BUDGET)), &by_fibres), &|| {
                by_basis(Effort::UNLIMITED)
            }),
        }
    }

    pub(crate) fn geometric<T: Send>(
        &self,
        job: impl FnOnce(&mut Context) -> slp_run::Result<T> + Send,
    ) -> Result<T, SolveError> {
        self.system.ask(&self.options.clone().method(Method::Geometric), job)
    }

    pub(super) fn groebner<T: Send>(
        &self,
        job: impl FnOnce(&mut Context) -> slp_run::Result<slp_groebner::Answer<T>> + Send,
    ) -> Outcome<T> {
        let answer = self.system.ask(&self.options, job)?;
        Ok(Answer::new(answer.value, answer.is_proved))
    }

    /// The terms of each target's remainder by the ideal of some other generators.
    pub(super) fn remainders(
        &self,
        generators: &Tape,
        targets: &Tape,
    ) -> Result<Vec<Sparse>, SolveError> {
        let (p, order) = (self.system.characteristic(), Order::Grevlex);
        let forms = self.groebner(|context| {
            slp_groebner::normal_forms(generators, targets, p, order, Effort::UNLIMITED, context)
        });
        Ok(forms?.value)
    }

    /// The terms of each output, in grevlex order.
    pub(crate) fn expanded(&self, tape: &Tape) -> Result<Vec<Sparse>, SolveError> {
        self.remainders(&Builder::new(tape.input_count()).tape(&[]), tape)
    }
}
