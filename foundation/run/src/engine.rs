//! Which engines have run.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use serde::{Deserialize, Serialize};

/// What produced an answer. `Display` gives its name in JSON answers.
// Checkpoints store a variant by its position, so new ones go last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Engine {
    /// Newton lifting and intersection, on the circuit as it is.
    Geometric,
    /// Gröbner bases, on the expanded equations.
    Groebner,
    /// The factorization of one expanded polynomial.
    Factoring,
    /// The circuit of a system that was solved once for all values of its parameters.
    Circuit,
    /// A finished checkpoint of release 0.1.0, which does not say how its answer was found.
    Checkpoint,
    /// Substitution, branching and resultants, by the shape of the circuit alone.
    Shape,
    /// The answer was read from JSON that names no engine of this release.
    Unknown,
}

impl fmt::Display for Engine {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Geometric => "geometric",
            Self::Groebner => "groebner",
            Self::Factoring => "factoring",
            Self::Circuit => "circuit",
            Self::Checkpoint => "checkpoint",
            Self::Shape => "shape",
            Self::Unknown => "unknown",
        })
    }
}

/// The engines that have run. Its clones share one record.
///
/// `Display` joins their names with `+`, or gives `none`.
#[derive(Clone, Debug, Default)]
pub struct EngineLog(Arc<Mutex<BTreeSet<Engine>>>);

impl EngineLog {
    /// Each engine once, in the order in which [`Engine`] lists them.
    pub fn engines(&self) -> Vec<Engine> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).iter().copied().collect()
    }

    /// The log that `Display` shows as this text.
    #[doc(hidden)]
    pub fn named(text: &str) -> Self {
        use Engine::*;
        let known = [Geometric, Groebner, Factoring, Circuit, Checkpoint, Shape];
        let log = Self::default();
        for name in text.split('+').filter(|&name| name != "none") {
            log.note(
                known.into_iter().find(|engine| engine.to_string() == name).unwrap_or(Unknown),
            );
        }
        log
    }

    /// Adds an engine.
    #[doc(hidden)]
    pub fn note(&self, engine: Engine) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).insert(engine);
    }
}

impl fmt::Display for EngineLog {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Vec::from_iter(self.engines().iter().map(Engine::to_string));
        if names.is_empty() { out.write_str("none") } else { out.write_str(&names.join("+")) }
    }
}
