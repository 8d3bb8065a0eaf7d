//! One question, and what its stages share.

use std::ops::ControlFlow;

use num_bigint::BigUint;
use num_traits::Zero;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_arith::Field;
use slp_core::{Builder, Node, Tape};
use slp_kronecker::Failure;
use slp_solver::{Problem, Progress, Resolution, Settings, SolveError};

/// Below this characteristic, a random slice is too seldom generic.
const LEAST_CHARACTERISTIC: u32 = 1 << 12;
/// A stage gives up after so many unlucky attempts.
pub(crate) const ATTEMPTS: u32 = 40;

pub(crate) struct Task<'a> {
    pub problem: &'a Problem,
    pub settings: Settings<'a>,
    pub rng: ChaCha8Rng,
}

impl<'a> Task<'a> {
    pub fn run<T: Send>(
        problem: &'a Problem,
        settings: &Settings<'a>,
        stage: impl FnOnce(&mut Self) -> Result<T, Failure> + Send,
    ) -> Result<T, SolveError> {
        problem.validate()?;
        let (p, rng) = (&problem.characteristic, ChaCha8Rng::seed_from_u64(settings.seed));
        if !p.is_zero() && *p < LEAST_CHARACTERISTIC.into() {
            return Err(SolveError::Limit(format!(
                "components need the rationals or a characteristic above {LEAST_CHARACTERISTIC}"
            )));
        }
        let settings = settings.auxiliary();
        let result = rayon::scope(|_| stage(&mut Self { problem, settings, rng }));
        result.map_err(|failure| match failure {
            Failure::Cancelled => SolveError::Cancelled,
            Failure::Limit(limit) => SolveError::Limit(limit),
            Failure::Other(cause) => SolveError::Other(cause),
            _ if (1..40).contains(&p.bits()) => SolveError::Limit(
                "the characteristic is too small for components of this degree".into(),
            ),
            _ => SolveError::Unlucky { attempts: ATTEMPTS },
        })
    }

    /// The same task with random choices of its own, for another thread.
    pub fn fork(&mut self) -> Self {
        Self { rng: ChaCha8Rng::from_rng(&mut self.rng), ..*self }
    }

    pub fn variables(&self) -> usize {
        self.problem.tape.input_count()
    }

    pub fn draw<F: Field>(&mut self, field: &F, count: usize) -> Vec<F::Elem> {
        (0..count).map(|_| field.sample(&mut self.rng)).collect()
    }

    /// The callback by which another crate asks whether to go on.
    pub fn proceed(&self, progress: Progress) -> impl Fn() -> ControlFlow<()> + Sync + use<'a> {
        let observer = self.settings.observer;
        move || observer.report(progress)
    }

    /// The system's equations and its inequations at a recorded point.
    pub fn system_at(&self, builder: &Builder, point: &[Node]) -> (Vec<Node>, Vec<Node>) {
        let mut equations = recorded(&self.problem.tape, builder, point);
        let inequations = equations.split_off(self.problem.equation_count);
        (equations, inequations)
    }

    /// Solves another system. A single run will do if each image repeats it.
    pub fn solve(
        &mut self,
        tape: Tape,
        equation_count: usize,
        characteristic: &BigUint,
        is_single_run: bool,
    ) -> Result<Resolution, Failure> {
        let mut settings = self.settings;
        (settings.seed, settings.is_single_run) = (self.rng.random(), is_single_run);
        let problem = Problem { tape, equation_count, characteristic: characteristic.clone() };
        slp_solver::resolve(&problem, &settings).map_err(failure)
    }
}

/// The outputs of a division-free tape at a recorded point.
pub(crate) fn recorded(tape: &Tape, builder: &Builder, point: &[Node]) -> Vec<Node> {
    tape.eval(builder, point).expect("a builder holds every polynomial")
}

pub(crate) fn failure(error: SolveError) -> Failure {
    match error {
        SolveError::Cancelled => Failure::Cancelled,
        SolveError::Limit(limit) => Failure::Limit(limit),
        SolveError::Other(cause) => Failure::Other(cause),
        // The problem is valid, so if this one is not, a random prime divides a denominator.
        _ => Failure::Unlucky,
    }
}
