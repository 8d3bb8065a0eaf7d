//! Solving modulo a prime, one equation at a time.
//!
//! After `i` equations the variety is held as a fibre: its points on a random affine space of
//! dimension `i`. To take in the next equation, the fibre is lifted to a curve and the curve is
//! cut. The input circuit is only ever evaluated. This is the recursion of Giusti, Heintz, Morais,
//! Morgenstern and Pardo, *Straight-line programs in geometric elimination theory*, §5.

mod closure;
mod coordinates;
mod cut;
mod equations;
mod kernels;
mod limits;
mod local;
mod recursion;
mod snapshot;
mod strays;

pub use closure::limit_points;
pub use cut::Step;
pub use local::isolated_points;
pub use recursion::Recursion;
pub use snapshot::{Findings, Snapshot};

#[cfg(test)]
mod tests;

slp_arith::compile_once!(for F: Recursion::<F>::start, Recursion::<F>::advance);
