//! Solves by one template after another, until no doubt is left.

use super::{Circuits, Sizes, eigen, elimination, keep, newton, roots};

/// By what share of their size the parameters are moved in each attempt. That gets around values at
/// which a template is singular, and Newton's method takes the points back.
const NUDGES: [f64; 6] = [0.0, 1e-7, 0.0, 1e-5, 0.0, 1e-3];

/// The distinct real solutions, one after another.
pub fn solve(
    sizes: &Sizes,
    circuits: &mut impl Circuits,
    templates: &[&[u32]],
    parameters: &[f64],
) -> Vec<f64> {
    let mut found = Vec::new();
    if !parameters.iter().all(|value| value.is_finite()) {
        return found;
    }
    for (index, (nudge, template)) in NUDGES.iter().zip(templates.iter().cycle()).enumerate() {
        let is_sound = attempt(sizes, circuits, template, (parameters, *nudge), &mut found);
        // With no point to test the first template on, a second must agree.
        let is_tested = index > 0 || !found.is_empty();
        if is_sound && is_tested || found.len() == sizes.degree * sizes.unknowns {
            break;
        }
    }
    found
}

/// Adds the solutions that one template leads to, and tells whether nothing cast doubt on it.
pub fn attempt(
    sizes: &Sizes,
    circuits: &mut impl Circuits,
    template: &[u32],
    (parameters, nudge): (&[f64], f64),
    found: &mut Vec<f64>,
) -> bool {
    let Sizes { unknowns, degree, .. } = *sizes;
    let (mut store, mut work) = (vec![0.0; sizes.store], vec![0.0; sizes.work]);
    circuits.fill(&nudged(parameters, nudge), &mut store[..sizes.filled]);
    let action = elimination::run(template, &mut store, sizes.filled, &mut work);
    let mut action = eigen::Action::new(action, degree);
    let Some((values, mut is_sound)) = roots::real_roots(&action.characteristic()) else {
        return false;
    };
    let (mut point, earlier) = ([&vec![0.0; unknowns], parameters].concat(), found.len());
    for value in values {
        action.read_point(value, &mut point[..unknowns]);
        is_sound &= keep(sizes, circuits, &mut point, earlier, found);
    }
    is_sound
}

fn nudged(parameters: &[f64], nudge: f64) -> Vec<f64> {
    let (largest, mut direction) = (newton::largest(parameters), 0.3);
    let moved = |&value: &f64| {
        // The logistic map, as a source of numbers with no simple relation.
        direction *= 3.99 * (1.0 - direction);
        value + nudge * direction * if value == 0.0 { largest } else { value }
    };
    parameters.iter().map(moved).collect()
}
