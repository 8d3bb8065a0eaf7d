//! What most programs need: `use straightline::prelude::*;`.

pub use crate::emit::Emit;
pub use crate::rings::*;
pub use crate::transform::{AvoidDivision, LinearAlgebra, Newton, Transform, Univariate};
pub use crate::{BigInt, BigRational, BigUint, Circuit, EvalError, Matrix, Ring, Wire, slp};
pub use crate::{Ideal, SolveOptions, System, solve};
