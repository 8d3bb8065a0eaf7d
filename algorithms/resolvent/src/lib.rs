//! Newton compression: the geometric resolution as a circuit that is never expanded (Lemmas 1 and
//! 2 of Giusti, Heintz, Morais, Morgenstern, Pardo, *Straight-line programs in geometric
//! elimination theory*).
//!
//! The system has been solved exactly above one point `a`. Newton's operator runs in series along
//! `a + t (u - a)`, whose coefficients are recorded as functions of `u`. That is Strassen's way to
//! avoid its division. Traces give the series of the resolution, and a polynomial is the sum of its
//! series. Outside Noether position the series have denominators. Berkowitz's algorithm finds them,
//! and its one division is avoided in the same way.

mod compression;
mod group;
mod kernels;

pub use compression::Compression;
pub use group::Group;
