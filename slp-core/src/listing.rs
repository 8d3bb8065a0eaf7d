//! A tape as a circuit file: one definition for each gate, then one statement for each output.

use num_bigint::BigUint;
use num_traits::Signed;

use crate::formula::unused_stem;
use crate::{BigRational, Gate, GateId, Tape};

impl Tape {
    /// Its circuit file, with names that a file can hold. Short constants stand where they are used.
    pub fn circuit_file(&self, names: &[String], characteristic: &BigUint) -> String {
        self.listing(names, characteristic, is_short)
    }

    /// A circuit file in the inputs `x0`, `x1`, … that keeps the order of all gates.
    pub fn numbered_file(&self, characteristic: &BigUint) -> String {
        let names = Vec::from_iter((0..self.input_count).map(|index| format!("x{index}")));
        self.listing(&names, characteristic, |_| false)
    }

    fn listing(
        &self,
        names: &[String],
        characteristic: &BigUint,
        is_inline: fn(&BigRational) -> bool,
    ) -> String {
        let prefix = unused_stem(names);
        let name = |id: GateId| match self.gates[id.index()] {
            Gate::Input(index) => names[index as usize].clone(),
            Gate::Constant(id) if is_inline(self.constant(id)) => self.constant(id).to_string(),
            _ => format!("{prefix}{}", id.index()),
        };
        let definitions = self.gates.iter().enumerate().filter_map(|(index, &gate)| {
            let value = match gate {
                Gate::Input(_) => return None,
                Gate::Constant(id) if is_inline(self.constant(id)) => return None,
                Gate::Constant(id) => self.constant(id).to_string(),
                Gate::Add(a, b) => format!("{} + {}", name(a), name(b)),
                Gate::Sub(a, b) => format!("{} - {}", name(a), name(b)),
                Gate::Neg(a) => format!("-{}", name(a)),
                Gate::Mul(a, b) => format!("{} * {}", name(a), name(b)),
                Gate::Div(a, b) => format!("{} / {}", name(a), name(b)),
                Gate::Select(test, a, b) => {
                    format!("ifzero({}, {}, {})", name(test), name(a), name(b))
                }
            };
            Some(format!("{prefix}{index} := {value}"))
        });
        let mut text = format!("{}\n{characteristic}", names.join(", "));
        let outputs = self.outputs.iter().map(|&id| name(id));
        for (position, statement) in definitions.chain(outputs).enumerate() {
            text += if position == 0 { "\n" } else { ",\n" };
            text += &statement;
        }
        text + "\n"
    }
}

/// Whether a constant is one short token, which can be repeated at each use.
fn is_short(value: &BigRational) -> bool {
    value.is_integer() && !value.is_negative() && value.numer().bits() <= 32
}
