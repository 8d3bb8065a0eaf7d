//! Algorithms that rewrite one circuit into another. The prelude brings in their methods.
//!
#![doc = include_str!("../docs/transformers.md")]

pub use slp_berkowitz::{LinearAlgebra, Univariate};
pub use slp_division::{AvoidDivision, Newton};
pub use slp_transform::{Cleared, Expansion, Number, TestSequence, Transform, TransformError};
