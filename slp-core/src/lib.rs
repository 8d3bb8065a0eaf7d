//! Rings, and arithmetic circuits as flat gate lists.
//!
//! An algorithm is written once over [`Ring`]. Run over numbers, it computes. Run over a
//! [`Builder`], it records a [`Tape`]. A [`Circuit`] is a tape with shapes and a kind.
//!
//! Here too is what the language shares with the engines: arithmetic modulo a [`Word`], the test
//! [`is_prime`], and the choice of vector instructions, [`Kernel`].

mod builder;
mod circuit;
mod constant;
mod cost;
mod derivative;
mod error;
mod evaluate;
mod formula;
mod kernel;
pub mod kind;
mod listing;
mod literal;
mod matrix;
mod number;
mod prime;
mod ring;
pub mod rings;
#[cfg(feature = "serde")]
#[doc(hidden)]
pub mod saving;
mod shape;
#[doc(hidden)]
pub mod sparse;
#[doc(hidden)]
pub mod support;
mod tape;
mod view;
mod wire;
mod word;

mod sealed {
    /// Closes a trait to all but the code that `slp!` writes.
    pub trait Sealed {}
}

pub use builder::{Builder, Node};
pub use circuit::Circuit;
pub use constant::Constant;
pub use cost::Cost;
pub use error::EvalError;
#[doc(hidden)]
pub use evaluate::select_defined;
pub use kernel::Kernel;
pub use kind::Kind;
pub use matrix::Matrix;
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use prime::{is_prime, is_prime_word, passes_miller_rabin};
pub use ring::Ring;
pub use shape::{Layout, Shape};
pub use tape::{ConstantId, Gate, GateId, Tape};
pub use view::GateView;
pub use wire::Wire;
pub use word::Word;
