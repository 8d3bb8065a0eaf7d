//! Transformers that rewrite one circuit into another, as the methods of [`Transform`].
//!
//! The free functions work on tapes, and serve the other transformer crates.

pub mod check;
mod denominators;
mod depth;
mod derivatives;
mod error;
mod expansion;
mod expr;
mod extension;
mod folding;
mod graded;
mod homogeneous;
mod identity;
mod methods;
mod number;
mod substitution;
mod test_sequence;
mod typed;

pub use denominators::{Cleared, clear_denominators};
pub use depth::balanced_sum;
pub use derivatives::record_jacobian;
pub use error::TransformError;
pub use expansion::{Expansion, check_growth};
pub use expr::Expr;
pub use extension::Extension;
pub use folding::substitute;
pub use graded::eval_series;
pub use homogeneous::homogenize;
pub use identity::{agreement, agreement_over, random_point, unseeded, vanishing, vanishing_over};
pub use methods::{Scalar, Transform};
pub use number::Number;
pub use test_sequence::TestSequence;
pub use typed::{Feeds, Nests, Sealed, record, retyped, with_same_inputs};
