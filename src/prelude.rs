//! What most programs need: `use straightline::prelude::*;`.

pub use straightline_circuits::prelude::*;

pub use crate::{Ideal, SolveOptions, System, solve};
