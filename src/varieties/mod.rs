#![doc = include_str!("../links.md")]
#![doc = include_str!("../../docs/varieties.md")]

mod birational;
mod generated;
#[cfg(feature = "serde")]
mod json;
mod names;
mod noether;
mod parametric;
mod report;
mod resolvent;
mod variety;

pub use generated::GeneratedSolver;
pub use noether::NoetherPosition;
pub use parametric::ParametricSolutions;
pub use resolvent::Resolvent;
pub use slp_templates::Accuracy;
pub use variety::{Construction, FormChoice, Variety};
