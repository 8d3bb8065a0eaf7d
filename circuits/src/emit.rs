//! Saving and loading circuits, exporting them as Rust, C or Graphviz, and evaluating them often.
//! The prelude brings in the methods of [`Emit`] and [`Prepare`].

#[cfg(feature = "files")]
pub use slp_emit::CircuitFile;
pub use slp_emit::{Batch, BatchError, Emit, Export, ExportError, Prepare, Prepared};
#[cfg(feature = "jit")]
pub use slp_emit::{Compilable, CompileError, Compiled};
