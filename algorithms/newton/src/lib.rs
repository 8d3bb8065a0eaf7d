//! Newton's method as a circuit transformer.

mod kernels;
mod operator;

pub use operator::{Determines, Newton, Parametric, newton_operator};
