//! Linear algebra over the fields that the engine runs in.

mod kernel;
mod scalars;
mod span;
mod sweep;
mod table;

pub use scalars::Scalars;
pub(crate) use span::Span;
pub(crate) use sweep::Sweep;
pub(crate) use table::Table;
