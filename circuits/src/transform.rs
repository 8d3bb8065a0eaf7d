//! Algorithms that rewrite one circuit into another. The prelude brings in their methods.

pub use slp_berkowitz::{LinearAlgebra, Univariate};
pub use slp_core::Constant;
pub use slp_division::AvoidDivision;
pub use slp_newton::Newton;
pub use slp_noether::GeometricResolution;
pub use slp_transform::{Cleared, Expansion, Number, TestSequence, Transform, TransformError};

/// The conditions that transformers put on shapes, for code that is generic in them.
pub mod bounds {
    pub use slp_berkowitz::{Pair, Square, Vector};
    pub use slp_newton::{Determines, Parametric};
    pub use slp_transform::{Feeds, Nests, Scalar};
}
