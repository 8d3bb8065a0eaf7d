//! Newton's method on the system as it was written. No point is returned that has not passed here.

use super::elimination::eliminate;
use super::{Circuits, Sizes, padded};

const MOST_STEPS: usize = 12;
/// A coordinate weighs its own size, and this share of the largest one, since it may be zero.
const LEAST_WEIGHT: f64 = 1e-4;
/// Moving the coordinates by this share of their weights must account for each equation's value,
const RESIDUAL: f64 = 1e-9;
/// the last step is at most this share of them, and an inequation's value is more than it accounts for.
const LAST_STEP: f64 = 1e-7;

pub fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}

pub fn least_weight(point: &[f64]) -> f64 {
    LEAST_WEIGHT * largest(point)
}

/// Moves the unknowns, which the parameters follow, to a solution. Tells how many steps that took.
pub fn polish(sizes: &Sizes, circuits: &mut impl Circuits, point: &mut [f64]) -> Option<usize> {
    let (unknowns, height) = (sizes.unknowns, padded(sizes.conditions));
    let mut matrix = vec![0.0; height * (unknowns + 1)];
    for steps in 1..=MOST_STEPS {
        if !point.iter().all(|x| x.is_finite()) {
            return None;
        }
        circuits.linearize(point, &mut matrix);
        let floor = least_weight(&point[..unknowns]);
        let (mut holds, mut is_exact) = (true, true);
        for row in 0..sizes.conditions {
            let effect = |k: usize| matrix[k * height + row].abs() * (point[k].abs() + floor);
            let scale: f64 = (0..unknowns).map(effect).sum();
            let value = matrix[unknowns * height + row].abs();
            let factor = if row < sizes.equations {
                holds &= value <= RESIDUAL * scale;
                is_exact &= value == 0.0;
                if scale > 0.0 { 1.0 / scale } else { 1.0 }
            } else {
                holds &= value > LAST_STEP * scale;
                0.0
            };
            (0..=unknowns).for_each(|k| matrix[k * height + row] *= factor);
        }
        if holds && is_exact {
            return Some(steps);
        }
        eliminate(&mut matrix, height, unknowns);
        for (x, step) in point[..unknowns].iter_mut().zip(&matrix[unknowns * height..]) {
            holds &= step.abs() <= LAST_STEP * (x.abs() + floor);
            *x -= step;
            // A coordinate that tends to zero would never come near it for its own size.
            if x.abs() < RESIDUAL * step.abs() {
                *x = 0.0;
            }
        }
        if holds {
            return Some(steps);
        }
    }
    None
}
