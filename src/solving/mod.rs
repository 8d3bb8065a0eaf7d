//! Solving polynomial systems exactly.
//!
//! [`solve`] takes a circuit. A [`System`] adds inequations, prime fields and system files, and
//! [`SolveOptions`] says what to compute. The answer is a [`Solutions`].
//!
//! ```
//! use straightline::{SolveOptions, System};
//!
//! let system: System = "x^3 = 8 \n x*y = 1".parse()?;
//! let solutions = system.solve_with(&SolveOptions::new().complex(true).precision(200))?;
//! assert_eq!(solutions.dimension(), Some(0));
//! assert_eq!(solutions.complex().unwrap().len(), 3);
//!
//! let [point] = solutions.rational().unwrap() else { unreachable!() };
//! assert_eq!(point.coordinates()[1].to_string(), "1/2");
//! # Ok::<(), straightline::SolveError>(())
//! ```

mod algebraic;
#[cfg(feature = "mpi")]
mod cluster;
mod decimal;
mod error;
mod json;
mod options;
mod point;
mod rational;
#[cfg(feature = "serde")]
mod reading;
mod report;
mod run;
mod solutions;
mod sources;
mod system;

pub use algebraic::RealAlgebraic;
#[cfg(feature = "mpi")]
pub use cluster::Cluster;
pub use error::{SolveError, SolveErrorKind};
pub(crate) use json::Extent;
pub use options::SolveOptions;
pub use point::Point;
pub use rational::RationalSolutions;
#[doc(hidden)]
pub use report::write_columns;
pub use run::{solve, solve_fractions};
pub use slp_roots::{Interval, Rectangle};
pub use slp_run::{Engine, EngineLog, Method, Progress};
pub use slp_syntax::ParseError;
pub use solutions::{Block, Solutions};
pub use system::System;
#[cfg(feature = "serde")]
pub(crate) use system::check_constants;
pub(crate) use system::fractions;

#[cfg(doctest)]
#[doc = include_str!("../../docs/solving.md")]
struct Manual;

#[cfg(doctest)]
#[doc = include_str!("../../docs/results.md")]
struct Results;

#[cfg(doctest)]
#[doc = include_str!("../../docs/long-runs.md")]
struct LongRuns;
