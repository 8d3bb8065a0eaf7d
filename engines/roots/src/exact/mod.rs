//! Exact arithmetic, for what balls cannot decide: that a number is zero.

pub(crate) mod fraction;
pub(crate) mod gcd;
pub(crate) mod integer;
pub(crate) mod liouville;
