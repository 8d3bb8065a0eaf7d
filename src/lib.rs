//! An exact solver for polynomial systems, and a language for arithmetic circuits.

pub use slp_core::Ring;
