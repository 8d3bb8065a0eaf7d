//! How large a variety the engine takes on.

use slp_arith::Field;
use slp_run::{Error, Limit};

/// The field must be so many times as large as a degree. An attempt makes a few random choices for
/// each equation, and one lies on a hypersurface of that degree with odds of one in this.
const ROOM: u128 = 64;

/// Whether a random choice is unlikely to lie on a hypersurface of this degree.
pub(crate) fn is_field_large_enough<F: Field>(field: &F, degree: usize) -> bool {
    degree == 0 || field.size_bits() >= (ROOM as f64 * degree as f64).log2()
}

/// The error for a field that is not.
pub(crate) fn small_field(degree: usize) -> Error {
    Limit::Characteristic { degree: degree as u64, least: ROOM * degree as u128 }.into()
}
