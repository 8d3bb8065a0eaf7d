//! Giving names and types to what the engines return.

use std::collections::HashMap;

use num_bigint::BigUint;
use num_traits::Zero;
use slp_core::{Circuit, Kind, Layout, Shape, Tape, Wire};
use slp_emit::{Emit, ExportError};
use slp_run::Error;

use crate::solving::SolveError;

/// Gives a tape in these variables its type.
pub(crate) fn typed<O: Shape, K: Kind>(
    tape: Tape,
    variables: &[String],
    output: Layout,
) -> Circuit<Vec<Wire>, O, K> {
    Circuit::from_tape(tape, Layout::wires(variables.len()), output)
        .and_then(|circuit| circuit.with_input_names(variables))
        .expect("the tape was made for this type")
}

/// The same, for a list of outputs.
pub(crate) fn listed(tape: Tape, variables: &[String]) -> Circuit<Vec<Wire>, Vec<Wire>> {
    let output = Layout::wires(tape.outputs().len());
    typed(tape, variables, output)
}

/// `stem`, with underscores added until it is none of the names taken.
pub(crate) fn fresh_name(stem: &str, taken: &[String]) -> String {
    let mut name = stem.replace('[', "_").replace(']', "");
    while taken.contains(&name) {
        name.push('_');
    }
    name
}

/// The place of the one variable with this name.
pub(crate) fn place_of(name: &str, variables: &[String]) -> Result<usize, Error> {
    let mut found = (0..variables.len()).filter(|&place| variables[place] == name);
    Err(Error::Invalid(match (found.next(), found.next()) {
        (Some(place), None) => return Ok(place),
        (Some(_), Some(_)) => format!("several variables are called {name:?}"),
        _ => format!("{name:?} is none of the variables, {}", variables.join(", ")),
    }))
}

/// The variable that each of a circuit's inputs stands for: by name, or by position if none has a
/// variable's name.
pub(crate) fn places_of_inputs(
    whose: &str,
    names: &[String],
    variables: &[String],
) -> Result<Vec<usize>, SolveError> {
    let places: HashMap<_, _> = variables.iter().zip(0..).collect();
    let by_name: Option<Vec<usize>> = (places.len() == variables.len())
        .then(|| names.iter().map(|name| places.get(name).copied()).collect())
        .flatten();
    // Where only some names match, one of the others is probably mistyped.
    let is_foreign = names.iter().all(|name| !places.contains_key(name));
    let by_position = (names.len() == variables.len() && (is_foreign || names == variables))
        .then(|| (0..names.len()).collect());
    by_name.or(by_position).ok_or_else(|| {
        SolveError::invalid(format!(
            "the {whose} inputs ({}) are not the system's variables ({})",
            names.join(", "),
            variables.join(", ")
        ))
    })
}

/// The file of a circuit over the field of this characteristic.
pub(crate) fn circuit_file(circuit: &impl Emit, p: &BigUint) -> Result<String, ExportError> {
    match p.is_zero() {
        true => circuit.export().circuit_file(),
        false => circuit.export().modulo(p.clone())?.circuit_file(),
    }
}
