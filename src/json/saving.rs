//! `Serialize` and `Deserialize` for all that has a JSON object.

use serde_json::{Value, json};
use slp_core::{Circuit, Tape, Wire};
use slp_emit::ExportError;
use slp_system::Problem;

use super::{Entry, Header};
use crate::naming::circuit_file;
use crate::solving::{SolveError, System};
use crate::{BigUint, Polynomial};

/// What is written as a header and some fields. The command adds fields of its own to these.
pub trait Fields {
    /// The fields that answers share.
    fn header(&self) -> Header<'_>;
    /// An object of the others.
    fn fields(&self) -> Value;
}

/// `Deserialize`, for a type with a function `read` from an [`Entry`].
macro_rules! readable {
    ($answer:ty) => {
        impl<'de> serde::Deserialize<'de> for $answer {
            fn deserialize<D: serde::Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
                let value = serde_json::Value::deserialize(source)?;
                let answer = $crate::json::Entry::root(&value).and_then(|root| Self::read(&root));
                answer.map_err(serde::de::Error::custom)
            }
        }
    };
}

/// That, and `Serialize` from its [`Fields`].
macro_rules! saved {
    ($answer:ty) => {
        $crate::json::readable!($answer);

        impl serde::Serialize for $answer {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                use $crate::json::Fields;
                $crate::json::Object::new(self.header(), self.fields()).serialize(serializer)
            }
        }
    };
}

pub(crate) use {readable, saved};

/// A circuit as a field of an answer: its file, in numbered inputs if a file cannot hold its names.
/// One without inputs has none.
pub(crate) fn circuit_text<O>(circuit: &Circuit<Vec<Wire>, O>, p: &BigUint) -> Option<String> {
    match circuit_file(circuit, p) {
        Err(ExportError::InputName(_)) => Some(circuit.tape().numbered_file(p)),
        outcome => outcome.ok(),
    }
}

pub(crate) fn texts(polynomials: &[Polynomial]) -> Vec<String> {
    polynomials.iter().map(Polynomial::to_string).collect()
}

saved!(Polynomial);

impl Fields for Polynomial {
    fn header(&self) -> Header<'_> {
        Header::within(self.variables(), self.characteristic())
    }

    fn fields(&self) -> Value {
        json!({"polynomial": self.to_string()})
    }
}

impl Polynomial {
    fn read(root: &Entry) -> Result<Self, SolveError> {
        let origin = root.origin()?;
        root.get("polynomial")?.polynomial(&origin.variables, &origin.characteristic)
    }
}

saved!(System);

impl Fields for System {
    fn header(&self) -> Header<'_> {
        Header::within(self.variables(), self.characteristic())
    }

    fn fields(&self) -> Value {
        let Problem { tape, equation_count, characteristic } = &self.problem;
        json!({"circuit": tape.numbered_file(characteristic), "equations": equation_count})
    }
}

impl System {
    fn read(root: &Entry) -> Result<Self, SolveError> {
        let (origin, circuit, equations) =
            (root.origin()?, root.get("circuit")?, root.get("equations")?);
        let tape = Tape::from_numbered_file(circuit.text()?, &origin.characteristic)
            .map_err(|reason| circuit.fault(format!("is malformed: {reason}")))?;
        circuit.check_tape(&tape, origin.variables.len(), &origin.characteristic)?;
        let equation_count = equations.count()?;
        equations.check(equation_count <= tape.outputs().len(), "exceeds the circuit's outputs")?;
        let problem = Problem { tape, equation_count, characteristic: origin.characteristic };
        Ok(Self::from_problem(origin.variables, problem))
    }

    /// The field `system` of an answer over this field, if it has one.
    pub(crate) fn beside(root: &Entry, p: &BigUint) -> Result<Option<Self>, SolveError> {
        let Some(entry) = root.optional("system") else { return Ok(None) };
        let system = Self::read(&entry)?;
        entry.check(system.characteristic() == p, "has another characteristic than the answer")?;
        Ok(Some(system))
    }
}
