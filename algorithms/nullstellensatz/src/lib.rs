//! Questions about an ideal, answered on lifting fibres.
//!
//! Cofactors come from the trace formula of a reduced complete intersection, as in §6 of Giusti,
//! Heintz, Morais, Morgenstern and Pardo, *Straight-line programs in geometric elimination theory*.
//! All of it runs in power series along `a + t (x - a)`, which is Strassen's way to avoid division.
//! It solves no system itself: the caller hands it a function that does.

mod check;
mod descent;
mod intersection;
mod kernels;
mod level;
mod recording;
mod remainders;
mod sheet;
#[cfg(test)]
mod tests;
mod transformation;
mod unimodular;

pub use check::is_combination;
pub use descent::{Cofactors, cofactors};
pub use intersection::Intersection;
pub use level::Solve;
pub use unimodular::{Certify, complete_row};
