//! Pictures of real plane curves, and of solutions in the complex plane.
//!
//! No sign is sampled, so nothing is too thin to be seen. A curve's crossings with the lines of a
//! fine grid are isolated exactly, and joined within each cell. A component that crosses no line is
//! bounded, so it holds a point where the tangent is vertical or there is none. The solver finds
//! those points, and they are drawn as dots.

mod figure;
mod landmarks;
mod panel;
mod polynomial;
mod scene;
mod text;
mod trace;
mod window;

pub use figure::{Figure, Solution};
pub use scene::{Curve, Scene};
pub use window::{Place, Window};
