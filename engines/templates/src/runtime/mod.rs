//! Solves one instance, by templates or along paths, and polishes the points by Newton's method.
//!
//! Exported Rust holds these files as they are, and exported C their twins. Matrices are stored by
//! columns, padded with zeros.

pub mod eigen;
pub mod elimination;
pub mod newton;
pub mod paths;
pub mod roots;
pub mod sturm;
pub mod templates;

/// A point that needs more of Newton's steps shows that accuracy has been lost.
const TRUSTED_STEPS: usize = 3;
/// Points are the same if they agree to this share of their weights.
const SAME: f64 = 1e-6;

pub const fn padded(height: usize) -> usize {
    height.div_ceil(4) * 4
}

#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub unknowns: usize,
    pub equations: usize,
    /// The equations and then the inequations.
    pub conditions: usize,
    /// The number of complex solutions.
    pub degree: usize,
    /// How many entries are filled,
    pub filled: usize,
    /// and how many there are with the coefficients that a template makes.
    pub store: usize,
    /// The entries of the largest matrix.
    pub work: usize,
}

pub trait Circuits {
    /// The coefficients that a template starts from, or the matrix at a point of a path.
    fn fill(&mut self, inputs: &[f64], entries: &mut [f64]);
    /// From the unknowns and the parameters to the conditions' Jacobian, and a column of their values.
    fn linearize(&mut self, point: &[f64], matrix: &mut [f64]);
}

/// Polishes a point, which the parameters follow, and adds it if it is a new solution. Tells whether
/// it was nearly one, and was found only once since `found` had the length `earlier`.
pub fn keep(
    sizes: &Sizes,
    circuits: &mut impl Circuits,
    point: &mut [f64],
    earlier: usize,
    found: &mut Vec<f64>,
) -> bool {
    let Some(steps) = newton::polish(sizes, circuits, point) else { return false };
    let point = &point[..sizes.unknowns];
    let twin = found.chunks(point.len()).position(|other| is_same(point, other));
    if twin.is_none() && found.len() < sizes.degree * point.len() {
        found.extend(point);
    }
    steps <= TRUSTED_STEPS && twin.is_none_or(|twin| twin * point.len() < earlier)
}

pub fn is_same(point: &[f64], other: &[f64]) -> bool {
    let floor = newton::least_weight(point);
    point.iter().zip(other).all(|(x, y)| (x - y).abs() <= SAME * (x.abs() + floor))
}
