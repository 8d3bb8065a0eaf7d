//! Ready-made rings to run programs and circuits in.

pub use slp_core::rings::{Complex, Floats, Integers, IntegersMod, Operators, Rationals, Series};
