//! Elimination by Gröbner bases, for the cases that one generic fibre cannot decide.

use slp_core::sparse::Sparse;
use slp_core::{Builder, Ring, Tape};
use slp_groebner::{Effort, Order};
use slp_run::{Context, Result};
use slp_system::Problem;

/// The basis of a system's ideal, with its inequations made units, in the order that puts this
/// many first variables above the others.
pub(crate) fn block_basis(
    system: &Problem,
    count: usize,
    context: &mut Context,
) -> Result<Vec<Sparse>> {
    if system.equation_count == system.tape.outputs().len() {
        return basis(&system.tape, system, count, context);
    }
    let saturated = eliminate(system, 0, context)?;
    basis(
        &tape_of(&saturated, &Vec::from_iter(0..system.tape.input_count())),
        system,
        count,
        context,
    )
}

/// Generators of the members of that ideal without its first variables, in the other ones.
pub(crate) fn eliminate(
    system: &Problem,
    count: usize,
    context: &mut Context,
) -> Result<Vec<Sparse>> {
    let inequations = system.tape.outputs().len() - system.equation_count;
    let ring = Builder::new(inequations + system.tape.input_count());
    let inputs = ring.inputs();
    let (reciprocals, point) = inputs.split_at(inequations);
    let mut outputs = system.tape.eval(&ring, point).expect("a system does not divide");
    for (output, reciprocal) in outputs[system.equation_count..].iter_mut().zip(reciprocals) {
        *output = ring.sub(&ring.mul(output, reciprocal), &ring.one());
    }
    let count = count + inequations;
    let mut members = basis(&ring.tape(&outputs), system, count, context)?;
    members.retain(|member| member.terms[0].1[..count].iter().all(|&e| e == 0));
    for (_, exponents) in members.iter_mut().flat_map(|member| &mut member.terms) {
        exponents.drain(..count);
    }
    Ok(members)
}

/// The tape of some polynomials, whose variable `i` is the input `places[i]`.
pub(crate) fn tape_of(polynomials: &[Sparse], places: &[usize]) -> Tape {
    let ring = Builder::new(places.len());
    let inputs = ring.inputs();
    let point = Vec::from_iter(places.iter().map(|&place| inputs[place]));
    let value = |sum: &Sparse| sum.eval(&ring, &point).expect("a builder holds fractions");
    ring.tape(&Vec::from_iter(polynomials.iter().map(value)))
}

fn basis(
    generators: &Tape,
    system: &Problem,
    count: usize,
    context: &mut Context,
) -> Result<Vec<Sparse>> {
    let is_one_block = count == 0 || count == generators.input_count();
    let order = if is_one_block { Order::Grevlex } else { Order::Elimination(count) };
    let p = &system.characteristic;
    Ok(slp_groebner::basis(generators, p, order, Effort::UNLIMITED, context)?.value)
}
