//! Rings, and arithmetic circuits as flat gate lists.
//!
//! An algorithm is written once over [`Ring`]. Run over numbers, it computes. Run over a
//! [`Builder`], it records a [`Tape`].

mod builder;
mod derivative;
mod evaluate;
mod ring;
mod tape;

pub use builder::{Builder, Node};
pub use evaluate::EvalError;
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use ring::Ring;
pub use tape::{ConstantId, Gate, GateId, Tape};
