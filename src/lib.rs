//! An exact solver for polynomial systems, and a language for arithmetic circuits.

pub mod components;
pub mod emit;
pub mod factoring;
pub mod ideals;
mod language;
mod naming;
mod polynomial;
pub mod prelude;
pub mod real;
pub mod rings;
pub mod solving;
pub mod transform;
pub mod varieties;

pub use ideals::Ideal;
pub use num_bigint::BigUint;
pub use polynomial::Polynomial;
#[doc(hidden)]
pub use slp_core::support as __support;
pub use slp_core::{BigInt, BigRational, Builder, Circuit, Cost, EvalError, Layout, Matrix, Node};
pub use slp_core::{Ring, Shape, Wire, kind};
#[doc(hidden)]
pub use slp_macros::slp as __slp;
pub use solving::{Solutions, SolveError, SolveOptions, System, solve};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
