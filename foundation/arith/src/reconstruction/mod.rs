//! From residues back to integers and fractions.

mod fraction;
mod primes;
mod remainders;
mod residues;

pub(crate) use fraction::modular_inverse;
pub use fraction::{Fractions, common_factor, fraction};
pub use primes::{Image, Images, checked_by_primes, confirmed_among, confirmed_by_primes};
pub use remainders::Remainders;
pub use residues::{Residues, Status};
