//! What most programs need: `use straightline::prelude::*;`.

pub use crate::rings::*;
pub use crate::{BigInt, BigRational, Circuit, EvalError, Matrix, Ring, Wire, slp};
