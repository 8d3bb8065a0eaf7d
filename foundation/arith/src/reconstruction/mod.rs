//! From residues back to integers and fractions.

mod fraction;
mod remainders;

pub use fraction::{Fractions, common_factor, fraction};
pub use remainders::Remainders;
