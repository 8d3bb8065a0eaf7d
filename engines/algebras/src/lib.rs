//! Commutative algebras of finite dimension, given by a multiplication table.
//!
//! By Stickelberger's theorem, the eigenvalues of the multiplication by an element are its values
//! at the algebra's points. The idempotents follow §3 of Scheiblechner, *On a generalization of
//! Stickelberger's theorem*. All arithmetic is exact, and nothing is random.

mod idempotents;
mod linear;
mod table;

pub use idempotents::{Idempotent, Splitting};
pub use linear::{rank, signature};
pub use table::Table;

/// The coordinates of an element.
pub type Vector = Vec<slp_core::BigRational>;

/// Why there is no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The table is not symmetric.
    #[error("the multiplication is not commutative")]
    NotCommutative,
    /// Some product of three depends on its brackets.
    #[error("the multiplication is not associative")]
    NotAssociative,
    /// No element acts as 1.
    #[error("the multiplication has no unit")]
    NoUnit,
    /// Some element is nilpotent.
    #[error("the algebra has nilpotent elements, so none separates its points")]
    NotReduced,
    /// Lemma 3.3 needs more scalars than there are.
    #[error("the characteristic is too small to find a separating element")]
    SmallField,
    /// The caller asked to stop.
    #[error("cancelled")]
    Cancelled,
}
