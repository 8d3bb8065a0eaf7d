//! Exact solutions of polynomial systems, over the rationals and over prime fields.

mod problem;
mod progress;
mod resolution;

pub use problem::{Problem, SolveError};
pub use progress::{Observer, Progress};
pub use resolution::{Block, Resolution};
