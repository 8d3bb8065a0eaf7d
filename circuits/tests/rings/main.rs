//! The ready-made rings, the conversion of constants, and the evaluators that are prepared once.

mod allocation;
#[cfg(feature = "jit")]
mod compiled;
mod constants;
mod intervals;
mod prepared;
mod random;
