//! Gröbner bases by Faugère's F4, and the questions that they answer.
//!
//! A system is a division-free [`Tape`](slp_core::Tape) with one output for each generator, and a
//! characteristic: zero or a prime. The first variable is the largest.

mod divisors;
mod expansion;
mod f4;
mod family;
mod ideal;
mod job;
mod linear;
mod listed;
mod monomials;
mod orders;
mod quotient;
mod solve;

pub use ideal::{Answer, basis, expanded, listed_basis, member, normal_forms, radical_member};
pub use job::{Effort, WORK_PER_REPORT};
pub use linear::Scalars;
pub use listed::{Coefficients, Listed};
pub use monomials::{MAX_DEGREE, Order};
pub use solve::decompose;

slp_arith::compile_once!(for F: decompose::<F>);
