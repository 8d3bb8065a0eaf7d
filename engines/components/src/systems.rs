//! Recording and solving the systems that a question gives rise to.

use std::collections::HashMap;

use slp_core::sparse::{Exponents, Monomial, Sparse};
use slp_core::{BigRational, Builder, Node, Ring, Tape};
use slp_run::{Context, Error, Result};
use slp_solver::Options;
use slp_system::{Problem, Resolution};

/// The outputs of a division-free tape at a recorded point.
pub(crate) fn recorded(tape: &Tape, builder: &Builder, point: &[Node]) -> Vec<Node> {
    tape.eval(builder, point).expect("a builder holds every polynomial")
}

/// A system's equations and its inequations at a recorded point.
pub(crate) fn system_at(problem: &Problem, builder: &Builder, point: &[Node]) -> [Vec<Node>; 2] {
    let mut equations = recorded(&problem.tape, builder, point);
    let inequations = equations.split_off(problem.equation_count);
    [equations, inequations]
}

/// The tape of a system's equations alone.
pub(crate) fn equations(problem: &Problem) -> Tape {
    let builder = Builder::new(problem.tape.input_count());
    let [equations, _] = system_at(problem, &builder, &builder.inputs());
    builder.tape(&equations)
}

/// The tape of some nonzero polynomials.
pub(crate) fn tape_of<'a>(polynomials: impl Iterator<Item = &'a Sparse>, variables: usize) -> Tape {
    let builder = Builder::new(variables);
    let point = builder.inputs();
    // The members of a basis share most of their monomials.
    let mut monomials = HashMap::new();
    let mut term = |(c, monomial): &'a (BigRational, Exponents)| {
        let value = monomials.entry(monomial).or_insert_with(|| monomial.eval(&builder, &point));
        builder.mul(&builder.constant(c.clone()), value)
    };
    let sum = |f: &'a Sparse| f.terms.iter().map(&mut term).reduce(|a, b| builder.add(&a, &b));
    builder.tape(&Vec::from_iter(polynomials.filter_map(sum)))
}

/// A builder whose inputs are a point and then `T`.
pub(crate) fn with_parameter(variables: usize) -> (Builder, Vec<Node>, Node) {
    let builder = Builder::new(variables + 1);
    let mut point = builder.inputs();
    let t = point.remove(variables);
    (builder, point, t)
}

/// Solves a system modulo a prime. A single run will do if each image repeats it.
pub(crate) fn solve(
    problem: &Problem,
    is_single_run: bool,
    context: &mut Context,
) -> Result<Resolution> {
    let options = Options { is_single_run, ..Options::default() };
    slp_solver::resolve_with(problem, options, context).map_err(Error::blame_prime)
}
