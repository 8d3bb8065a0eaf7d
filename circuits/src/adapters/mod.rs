//! Other crates' fields and matrices, each behind its own feature.

#[cfg(feature = "ark-ff")]
pub mod ark;
#[cfg(feature = "nalgebra")]
pub mod nalgebra;
#[cfg(feature = "plonky3")]
pub mod plonky3;
