//! What things take in memory. The sizes are counted from the types, and rounded up.

use slp_arith::Field;

/// An element of the field, with its digits if they are on the heap.
pub(crate) fn element_bytes<F: Field>(field: &F) -> f64 {
    match size_of::<F::Elem>() {
        8 => 8.0,
        size => size as f64 + 16.0 + field.size_bits() / 8.0,
    }
}

/// A term during interpolation: its coefficient, and its exponents among the candidates and among
/// the known terms. A list of exponents takes 24 bytes, and 16 more on the heap.
pub(crate) fn term_bytes<F: Field>(field: &F, variables: usize) -> f64 {
    2.0 * (element_bytes(field) + 40.0 + 4.0 * variables as f64)
}
