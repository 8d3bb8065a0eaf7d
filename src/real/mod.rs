//! The real solutions of a system that has infinitely many, and pictures of solutions.
//!
//! ```
//! use straightline::System;
//!
//! let circles: System = "(x^2 + y^2 - 1) * (x^2 + y^2 - 4)".parse()?;
//! assert_eq!(circles.real_points()?.real().len(), 4);
//! assert!(circles.plot()?.svg().starts_with("<svg"));
//! # Ok::<(), straightline::SolveError>(())
//! ```

#[cfg(feature = "serde")]
mod json;
mod plot;
mod points;

pub use plot::{Plot, Window};
pub use points::RealPoints;

#[cfg(doctest)]
#[doc = include_str!("../../docs/real.md")]
struct Manual;
