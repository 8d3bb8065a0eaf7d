//! What the engines are asked, and what they answer.
//!
//! A [`Problem`] is solved modulo a prime as a [`Decomposition`] into [`Fibre`]s, and over its own
//! field as a [`Resolution`] into [`Block`]s.

mod decomposition;
mod fibre;
mod problem;
mod recording;
mod resolution;

pub use decomposition::Decomposition;
pub use fibre::{Fibre, Kronecker};
pub use problem::{MAX_DEGREE, Problem};
pub use recording::with_scalars;
pub use resolution::{Block, Resolution};
