//! The circuit file.

use std::collections::HashSet;

use crate::{Export, ExportError};

impl Export<'_> {
    /// The circuit in the syntax of system files. Its length is linear in the circuit's size.
    pub fn circuit_file(&self) -> Result<String, ExportError> {
        self.check_names()?;
        Ok(self.tape.circuit_file(self.names, &self.modulus.clone().unwrap_or_default()))
    }

    fn check_names(&self) -> Result<(), ExportError> {
        let mut seen = HashSet::from(["ifzero"]);
        match self.names.iter().find(|name| !slp_syntax::is_name(name) || !seen.insert(name)) {
            Some(name) => Err(ExportError::InputName(name.clone())),
            None if self.names.is_empty() => Err(ExportError::NoInputs),
            None => Ok(()),
        }
    }
}
