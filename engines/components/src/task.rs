//! One question, and what its stages share.

use num_bigint::BigUint;
use num_traits::Zero;
use slp_arith::Field;
use slp_core::{Builder, Node, Tape};
use slp_run::{Context, Error, Result};
use slp_solver::Options;
use slp_system::{Problem, Resolution};

/// Below this characteristic, a random slice is too seldom generic.
const LEAST_CHARACTERISTIC: u32 = 1 << 12;

pub(crate) struct Task<'a> {
    pub problem: &'a Problem,
    pub context: Context<'a>,
}

impl<'a> Task<'a> {
    pub fn run<'c: 'a, T: Send>(
        problem: &'a Problem,
        context: &mut Context<'c>,
        stage: impl FnOnce(&mut Self) -> Result<T> + Send,
    ) -> Result<T> {
        problem.validate()?;
        let p = &problem.characteristic;
        if !p.is_zero() && *p < LEAST_CHARACTERISTIC.into() {
            return Err(Error::limit(format!(
                "components need the rationals or a characteristic above {LEAST_CHARACTERISTIC}"
            )));
        }
        match rayon::scope(|_| stage(&mut Self { problem, context: context.fork() })) {
            Err(Error::Unlucky { .. }) if (1..40).contains(&p.bits()) => {
                Err(Error::limit("the characteristic is too small for components of this degree"))
            }
            outcome => outcome,
        }
    }

    /// The same task with random choices of its own, for another thread.
    pub fn fork(&mut self) -> Self {
        Self { problem: self.problem, context: self.context.fork() }
    }

    pub fn variables(&self) -> usize {
        self.problem.tape.input_count()
    }

    pub fn draw<F: Field>(&mut self, field: &F, count: usize) -> Vec<F::Elem> {
        field.samples(count, &mut self.context.rng)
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
    ) -> Result<Resolution> {
        let problem = Problem { tape, equation_count, characteristic: characteristic.clone() };
        let options = Options { is_single_run, ..Options::default() };
        slp_solver::resolve_with(&problem, options, &mut self.context).map_err(Error::blame_prime)
    }
}

/// The outputs of a division-free tape at a recorded point.
pub(crate) fn recorded(tape: &Tape, builder: &Builder, point: &[Node]) -> Vec<Node> {
    tape.eval(builder, point).expect("a builder holds every polynomial")
}
