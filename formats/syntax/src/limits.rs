//! Bounds on what is read. They keep the reader's memory below 4 GB.

/// The size of a file, in bytes.
pub const FILE_BYTES: usize = 256 << 20;
/// How many variables a file has.
pub const VARIABLES: usize = 1_000_000;
/// How many gates, definitions and outputs a file has in all.
pub const GATES: usize = 10_000_000;
/// How deep parentheses nest.
pub const NESTING: usize = 1_000_000;
/// The absolute value of an exponent.
pub const EXPONENT: u64 = 1_000_000_000;
/// The length of a constant's numerator or denominator, in bits.
pub const CONSTANT_BITS: usize = 1 << 20;
/// The lengths of all constants together, in bits. One is counted whenever it is computed or used.
pub const TOTAL_CONSTANT_BITS: u64 = 1 << 31;
/// The length of the characteristic, in bits.
pub const CHARACTERISTIC_BITS: u64 = 1 << 13;
