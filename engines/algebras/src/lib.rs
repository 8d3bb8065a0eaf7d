//! Commutative algebras of finite dimension, given by a multiplication table.
//!
//! By Stickelberger's theorem, the eigenvalues of the multiplication by an element are its values
//! at the algebra's points. The idempotents follow §3 of Scheiblechner, *On a generalization of
//! Stickelberger's theorem*. All arithmetic is exact, and nothing is random.

mod idempotents;
mod linear;
mod table;

pub use idempotents::{Idempotent, Splitting};
pub use linear::{Vector, rank, signature};
pub use table::Table;
