//! The circuit language and the transformers of `straightline`, without its solver, for a short
//! build. Every item has the same path there, and that crate's manual describes them. Circuit files
//! need the feature `files`.
//!
//! ```
//! use straightline_circuits::prelude::*;
//!
//! let f = slp!(<x, y> x.pow(2) * y);
//! assert_eq!(f.gradient()?.eval(&Floats, &[3.0, 2.0])?, [12.0, 9.0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod adapters;
pub mod emit;
pub mod rings;
pub mod transform;

#[cfg(feature = "nalgebra")]
pub use adapters::nalgebra::{NalgebraMatrix, NalgebraVector};
pub use num_bigint::BigUint;
pub use slp_core::{BigInt, BigRational, Builder, Circuit, Cost, EvalError, Layout, Matrix, Node};
pub use slp_core::{GateView, Ring, Shape, Wire, kind};
#[doc(hidden)]
pub use slp_macros::slp as __slp;
pub use slp_transform::Expr;

/// What the code that `slp!` writes calls, and the programs behind its built-in transformers.
#[doc(hidden)]
pub mod __support {
    pub use slp_berkowitz::{adjugate, characteristic_polynomial, determinant, resultant};
    pub use slp_core::support::*;
    pub use slp_newton::newton_step;
}

/// What most programs need: `use straightline_circuits::prelude::*;`.
pub mod prelude {
    pub use crate::emit::{Emit, Prepare as _};
    pub use crate::rings::*;
    pub use crate::transform::{AvoidDivision, LinearAlgebra, Newton, Transform, Univariate};
    pub use crate::{
        BigInt, BigRational, BigUint, Circuit, EvalError, Expr, Matrix, Ring, Wire, slp,
    };
    #[cfg(feature = "nalgebra")]
    pub use crate::{NalgebraMatrix, NalgebraVector};
}

/// Compiles polynomial expressions to circuits, at build time.
#[macro_export]
macro_rules! slp {
    ($($text:tt)*) => {
        // Passing `$crate` on lets the dependency be renamed or re-exported.
        $crate::__slp! { @via [$crate::__support] [$crate::__slp] $($text)* }
    };
}
