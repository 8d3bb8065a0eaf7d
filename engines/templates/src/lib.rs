//! Solvers in `f64` for a system with parameters, by elimination templates.
//!
//! One random instance is solved modulo a prime. The rows that mattered make a template, which
//! `runtime` repeats in floating point, here and in exported code. Where that loses its digits, it
//! follows paths from a stored instance.

mod choice;
mod export;
mod generate;
mod matrix;
mod model;
mod monomial;
mod runtime;
mod solver;
mod starts;
mod template;
mod trace;
mod trials;

pub use generate::generate;
pub use solver::Solver;
pub use trials::Accuracy;

#[cfg(test)]
mod tests;
