//! Rings, and arithmetic circuits as flat gate lists.
//!
//! An algorithm is written once over [`Ring`]. Run over numbers, it computes. Run over a
//! [`Builder`], it records a [`Tape`]. A [`Circuit`] is a tape with shapes and a kind.

mod builder;
mod circuit;
mod cost;
mod derivative;
mod error;
mod evaluate;
pub mod kind;
mod matrix;
mod ring;
pub mod rings;
mod shape;
#[doc(hidden)]
pub mod sparse;
#[doc(hidden)]
pub mod support;
mod tape;

mod sealed {
    pub trait Sealed {}
}

pub use builder::{Builder, Node};
pub use circuit::Circuit;
pub use cost::Cost;
pub use error::EvalError;
pub use kind::Kind;
pub use matrix::Matrix;
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use ring::Ring;
pub use shape::{Layout, Shape, Wire};
pub use tape::{ConstantId, Gate, GateId, Tape};
