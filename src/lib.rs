//! An exact solver for polynomial systems, and a language for arithmetic circuits.

pub mod components;
pub mod factoring;
pub mod ideals;
#[doc(hidden)]
pub mod json;
mod naming;
mod polynomial;
pub mod prelude;
pub mod real;
pub mod solving;
pub mod varieties;

pub use ideals::Ideal;
pub use polynomial::Polynomial;
pub use solving::{Solutions, SolveError, SolveOptions, System, solve};
#[doc = include_str!("../docs/writing-transformers.md")]
pub use straightline_circuits::GateView;
#[doc = include_str!("../docs/rings.md")]
pub use straightline_circuits::rings;
#[doc = include_str!("../docs/language.md")]
pub use straightline_circuits::slp;
#[doc = include_str!("../docs/transformers.md")]
pub use straightline_circuits::transform;
pub use straightline_circuits::*;

#[cfg(doctest)]
#[doc = include_str!("../docs/recursion.md")]
struct Recursion;

#[cfg(doctest)]
#[doc = include_str!("../docs/shapes.md")]
struct Shapes;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
