//! Ready-made rings.

mod cached;
mod complex;
mod exact;
mod floats;
mod intervals;
mod modular;
mod operators;
mod select;
mod series;

pub use cached::CachedConstants;
pub use complex::Complex;
pub use exact::{Integers, Rationals, cleared};
pub use floats::{Floats, Floats32, float_bounds};
pub use intervals::{FloatInterval, FloatIntervals};
pub use modular::{BigIntegersMod, IntegersMod, Residues};
pub use operators::Operators;
pub use select::{all_zero, decide_all_zero, select_on_all};
pub use series::Series;
