//! Linear algebra over the fields that the engine runs in.

mod exact;
mod kernel;
mod scalars;
mod span;
mod sums;
mod table;

pub(crate) use exact::Exact;
pub use scalars::Scalars;
pub(crate) use span::Span;
pub(crate) use sums::Sums;
pub(crate) use table::Table;
