//! The circuit file: one definition for each gate, then one statement for each output.

use std::collections::HashSet;

use num_traits::Signed;
use slp_core::{BigRational, Gate, GateId};

use crate::{Export, ExportError};

impl Export<'_> {
    /// The circuit in the syntax of system files. Its length is linear in the circuit's size.
    pub fn circuit_file(&self) -> Result<String, ExportError> {
        self.check_names()?;
        let prefix = self.unused_prefix();
        let name = |id: GateId| match self.tape.gates()[id.index()] {
            Gate::Input(index) => self.names[index as usize].clone(),
            Gate::Constant(id) if is_short(self.tape.constant(id)) => {
                self.tape.constant(id).to_string()
            }
            _ => format!("{prefix}{}", id.index()),
        };
        let definitions = self.tape.gates().iter().enumerate().filter_map(|(index, &gate)| {
            let value = match gate {
                Gate::Input(_) => return None,
                Gate::Constant(id) if is_short(self.tape.constant(id)) => return None,
                Gate::Constant(id) => self.tape.constant(id).to_string(),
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
        let characteristic = self.modulus.clone().unwrap_or_default();
        let mut text = format!("{}\n{characteristic}", self.names.join(", "));
        let outputs = self.tape.outputs().iter().map(|&id| name(id));
        for (position, statement) in definitions.chain(outputs).enumerate() {
            text += if position == 0 { "\n" } else { ",\n" };
            text += &statement;
        }
        Ok(text + "\n")
    }

    fn check_names(&self) -> Result<(), ExportError> {
        let mut seen = HashSet::from(["ifzero"]);
        match self.names.iter().find(|name| !slp_syntax::is_name(name) || !seen.insert(name)) {
            Some(name) => Err(ExportError::InputName(name.clone())),
            None if self.names.is_empty() => Err(ExportError::NoInputs),
            None => Ok(()),
        }
    }

    /// A stem that, followed by digits, is no input's name.
    fn unused_prefix(&self) -> String {
        let mut prefix = String::from("t");
        let is_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
        while self.names.iter().any(|name| name.strip_prefix(&prefix).is_some_and(is_number)) {
            prefix.push('_');
        }
        prefix
    }
}

/// Whether a constant is one short token, which can be repeated at each use.
fn is_short(value: &BigRational) -> bool {
    value.is_integer() && !value.is_negative() && value.numer().bits() <= 32
}
