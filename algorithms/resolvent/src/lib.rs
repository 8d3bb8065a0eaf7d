//! The resolvent of Gallo and Mishra, *The complexity of resolvent resolved*, as a circuit that is
//! never expanded: a hypersurface `q = 0`, and the rational map from it to the variety.
//!
//! Newton [compression](slp_newton::Compression) gives the series of their coefficients. Outside
//! Noether position those have denominators. Berkowitz's algorithm finds them, and its one division
//! is avoided in Strassen's way.

mod fractions;
mod group;
mod kernels;

pub use fractions::resolvent;
pub use group::Group;
