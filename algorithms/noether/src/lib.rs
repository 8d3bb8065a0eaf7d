//! The recursion of Giusti, Heintz, Morais, Morgenstern and Pardo, *Straight-line programs in
//! geometric elimination theory*, §5, from circuit to circuit.
//!
//! ```text
//!                     .---------------- step (Proposition 1) ----------------.
//! resolution of V  -> Noether normalisation -> primitive element -> cleaning -> resolution of V ∩ {f = 0}
//!        ^                                                                             |
//!        '-------------------------- compress (Lemmas 1 and 2) -----------------------'
//! ```
//!
//! The formulas are in `kernels`, and `cut` strings them together over any ring. It runs modulo a
//! random prime to make the choices and to decide the zero tests, and then over a builder.

mod cut;
mod decided;
mod kernels;
mod matrices;
mod resolution;
mod step;

pub use resolution::GeometricResolution;
