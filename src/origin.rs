//! What an answer remembers of its question.

use num_bigint::BigUint;
use slp_run::{Context, EngineLog};

use crate::solving::{SolveError, System};

/// The fields that a JSON answer starts with.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    pub variables: Vec<String>,
    pub characteristic: BigUint,
    pub engines: EngineLog,
}

impl System {
    /// For an answer that is found in this context.
    pub(crate) fn origin(&self, context: &Context) -> Origin {
        self.origin_by(context.engines.clone())
    }

    pub(crate) fn origin_by(&self, engines: EngineLog) -> Origin {
        let (variables, characteristic) =
            (self.variables().to_vec(), self.characteristic().clone());
        Origin { variables, characteristic, engines }
    }
}

/// Release 0.1.0 wrote no system beside its answers.
pub(crate) fn lacks_system() -> SolveError {
    SolveError::invalid(
        "this needs the system, and the answer was read from JSON without the field `system`; \
         ask the question again",
    )
}
