//! Reading a program before solving it, modulo a prime.
//!
//! A [`System`] is a circuit whose sums are flat, so that its shape shows. Each rewriting gives a
//! simpler system, with the [`Program`] that takes its solutions back. A [`Tower`] and a [`Plane`]
//! are the shapes that have an [`Eliminant`] at once. The solver decides which to apply.

mod assembly;
mod blocks;
mod definitions;
mod eliminant;
mod factors;
mod form;
mod layout;
mod linear;
mod nested;
mod plane;
mod products;
mod program;
mod quotient;
mod sets;
mod system;
mod tower;

pub use blocks::Block;
pub use eliminant::Eliminant;
pub use factors::Factors;
pub use layout::Layout;
pub use nested::Nested;
pub use plane::Plane;
pub use program::Program;
pub use sets::{product, union};
pub use system::{Rewritten, System};
pub use tower::Tower;
