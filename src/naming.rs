//! Giving names and types to what the engines return.

use slp_core::{Circuit, Kind, Layout, Shape, Tape, Wire};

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
