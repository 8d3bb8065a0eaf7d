//! Saving and loading circuits, exporting them as Rust, C or Graphviz, and evaluating them at many
//! points at once. The prelude brings in the methods of [`Emit`].

#[cfg(feature = "files")]
pub use slp_emit::CircuitFile;
pub use slp_emit::{Batch, BatchError, Emit, Export, ExportError};
