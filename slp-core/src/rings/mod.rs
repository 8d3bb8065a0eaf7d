//! Ready-made rings.

mod complex;
mod exact;
mod floats;
mod modular;
mod operators;
mod select;
mod series;

pub use complex::Complex;
pub use exact::{Integers, Rationals, cleared};
pub use floats::Floats;
pub use modular::{IntegersMod, Residues};
pub use operators::Operators;
pub use select::{all_zero, decide_all_zero, select_on_all};
pub use series::Series;
