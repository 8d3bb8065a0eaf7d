//! From places among the variables to names.

use num_bigint::BigUint;
use slp_core::BigRational;
use slp_core::sparse::Sparse;

use crate::Polynomial;

/// The linear form with these coefficients, one for each variable.
pub(super) fn linear(
    coefficients: impl IntoIterator<Item = BigRational>,
    variables: &[String],
    p: &BigUint,
) -> Polynomial {
    let unit = |place| (0..variables.len()).map(|other| u32::from(other == place)).collect();
    let terms = coefficients.into_iter().zip(0..).filter(|(c, _)| *c != BigRational::default());
    let terms = terms.map(|(c, place)| (c, unit(place))).collect();
    Polynomial::new(Sparse { terms }, variables, p)
}

pub(super) fn names_at(variables: &[String], places: &[usize]) -> Vec<String> {
    places.iter().map(|&place| variables[place].clone()).collect()
}
