#![doc = include_str!("../../docs/varieties.md")]

mod noether;
mod parametric;
mod report;
mod resolvent;
mod variety;

pub use noether::NoetherPosition;
pub use parametric::ParametricSolutions;
pub use resolvent::Resolvent;
pub use variety::{Construction, FormChoice, Variety};

use slp_core::BigRational;

use crate::Polynomial;

/// The linear form with these coefficients, one for each variable.
fn linear(coefficients: impl IntoIterator<Item = BigRational>, variables: &[String]) -> Polynomial {
    let unit = |place| (0..variables.len()).map(|other| u32::from(other == place)).collect();
    let terms = coefficients.into_iter().zip(0..).filter(|(c, _)| *c != BigRational::default());
    let terms = terms.map(|(c, place)| (c, unit(place))).collect();
    Polynomial::new(slp_groebner::Polynomial { terms }, variables)
}

fn names_at(variables: &[String], places: &[usize]) -> Vec<String> {
    places.iter().map(|&place| variables[place].clone()).collect()
}
