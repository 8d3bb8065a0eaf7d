//! Loading a circuit file as a typed circuit.

use num_bigint::BigUint;
use slp_core::{Circuit, EvalError, Kind, Layout, Wire};
use slp_syntax::ParseError;

/// A circuit file that has been read.
#[derive(Clone, Debug)]
pub struct CircuitFile(slp_syntax::CircuitFile);

impl CircuitFile {
    /// Reads the contents of a circuit file, or of a system file, whose statements are the outputs.
    pub fn parse(text: impl AsRef<[u8]>) -> Result<Self, ParseError> {
        slp_syntax::parse_circuit(text.as_ref()).map(Self)
    }

    /// Zero, or the prime modulo which the circuit is meant, and its constants may be reduced.
    pub fn characteristic(&self) -> &BigUint {
        &self.0.characteristic
    }

    /// The circuit, if the kind `K` allows its gates. `Network` allows all.
    pub fn circuit<K: Kind>(&self) -> Result<Circuit<Vec<Wire>, Vec<Wire>, K>, EvalError> {
        let tape = self.0.tape.clone();
        let [input, output] = [tape.input_count(), tape.outputs().len()].map(Layout::wires);
        Circuit::from_tape(tape, input, output)?.with_input_names(&self.0.variables)
    }
}
