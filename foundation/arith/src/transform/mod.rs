//! Products by evaluation and interpolation, modulo as many transform primes as they need.

mod basis;
mod buffer;
mod collect;
mod frame;
mod ntt;
mod online;
mod spread;
mod stacks;
mod sums;
mod table;

pub use basis::Transforms;
pub use buffer::release_spare_memory;
pub use frame::{Carry, Frame, Radix, Spectrum};
pub use online::{Formulas, Online, Selection};
pub use stacks::Stack;
pub use sums::{Source, Sums, Term, Weight, Weights};
pub use table::ResidueTable;
