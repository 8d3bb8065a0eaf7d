//! Ways out for a circuit: as text in other languages, or as an evaluator that is prepared once.

mod batch;
#[cfg(feature = "files")]
mod circuit_file;
mod code;
mod export;
mod graphviz;
#[cfg(feature = "jit")]
mod jit;
#[cfg(feature = "files")]
mod load;
mod numbers;
mod prepared;
mod schedule;

use slp_core::Circuit;
use slp_transform::Sealed;

pub use batch::{Batch, BatchError};
pub use export::{Export, ExportError};
#[cfg(feature = "jit")]
pub use jit::{Compilable, CompileError, Compiled};
#[cfg(feature = "files")]
pub use load::CircuitFile;
pub use prepared::{Prepare, Prepared};

/// Exports and batch evaluation, as methods of circuits. Both see the inputs and the outputs as
/// flat lists, a matrix's by rows.
pub trait Emit: Sealed {
    /// Starts an export as a circuit file, Rust, C or Graphviz.
    fn export(&self) -> Export<'_>;

    /// Prepares to evaluate in IEEE arithmetic, where a division by zero gives an infinity or NaN.
    fn batch(&self) -> Result<Batch<f64>, BatchError>;

    /// Prepares to evaluate modulo any prime below `2^64`. Coordinates need not be reduced.
    fn batch_modulo(&self, prime: u64) -> Result<Batch<u64>, BatchError>;
}

impl<I, O, K> Emit for Circuit<I, O, K> {
    fn export(&self) -> Export<'_> {
        Export { tape: self.tape(), names: self.input_names(), modulus: None }
    }

    fn batch(&self) -> Result<Batch<f64>, BatchError> {
        Batch::floats(self.tape())
    }

    fn batch_modulo(&self, prime: u64) -> Result<Batch<u64>, BatchError> {
        Batch::residues(self.tape(), prime)
    }
}
