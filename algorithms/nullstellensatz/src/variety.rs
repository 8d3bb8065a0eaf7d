//! Where a polynomial vanishes, from the degrees of what is left without its zeros.

use slp_core::{Builder, Tape};
use slp_run::{Context, Result};
use slp_solver::resolve;
use slp_system::Problem;

use crate::record;

/// Whether the one output of `target` vanishes at every solution, over the algebraic closure.
pub fn vanishes(system: &Problem, target: &Tape, context: &mut Context) -> Result<bool> {
    Ok(degrees_outside(system, target, context)?.is_empty())
}

/// Whether it vanishes on a whole irreducible component of the solution set.
pub fn is_zero_divisor(system: &Problem, target: &Tape, context: &mut Context) -> Result<bool> {
    Ok(degrees_outside(system, target, context)? != resolve(system, context)?.degrees)
}

fn degrees_outside(system: &Problem, target: &Tape, context: &mut Context) -> Result<Vec<usize>> {
    let ring = Builder::new(system.tape.input_count());
    let mut outputs = record(&ring, &system.tape, &ring.inputs())?;
    outputs.extend(record(&ring, target, &ring.inputs())?);
    Ok(resolve(&Problem { tape: ring.tape(&outputs), ..system.clone() }, context)?.degrees)
}
