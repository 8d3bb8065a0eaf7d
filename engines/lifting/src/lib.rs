//! Newton lifting of all points of a fibre at once, as series in `t` or as p-adic numbers.
//!
//! A circuit is first rescheduled as a [`Plan`] of sums of products. A [`Lifter`] then runs it
//! *online*, one block of rows at a time, keeping the transform of every block. So each block is
//! transformed a fixed number of times, the Jacobian is inverted only to the height of one block,
//! and the lifting can stop at any block. A [`DigitLifter`] runs it p-adically, by single digits.

mod deflation;
mod digits;
mod evaluator;
mod heights;
mod history;
mod inverse;
mod lifter;
mod numerators;
mod plan;
mod stage;

pub use deflation::{Pivots, Tangent};
pub use digits::DigitLifter;
pub use lifter::{Lifter, Motion, Start};
pub use numerators::numerators;
pub use plan::Plan;

#[cfg(test)]
mod tests;

slp_arith::compile_once!(for F: Lifter::<F>::new, Lifter::<F>::advance);
