#![doc = include_str!("../links.md")]
#![doc = include_str!("../../docs/ideals.md")]

mod algebra;
mod answer;
mod bezout;
mod certificate;
mod completion;
mod elimination;
mod engines;
mod ideal;
mod intersection;
#[cfg(feature = "serde")]
mod json;
mod quotient;

pub use algebra::{FiniteAlgebra, Idempotent, Splitting};
pub use answer::Answer;
pub use certificate::Certificate;
pub use completion::Completion;
pub use ideal::Ideal;
pub use intersection::CompleteIntersection;
pub use quotient::Quotient;
pub use slp_groebner::Order;

#[cfg(doctest)]
#[doc = include_str!("../../docs/algebras.md")]
struct Algebras;
