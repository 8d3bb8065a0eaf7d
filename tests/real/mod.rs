//! Real points and plots, through the library and through the `slp` command.

#[cfg(feature = "cli")]
mod command;
mod planted;
mod plots;
mod sets;

use straightline::{SolveOptions, System};

/// The real points of a system, rounded.
fn sample(text: &str, seed: u64) -> Vec<Vec<f64>> {
    let points = System::parse(text).unwrap().real_points_with(&SolveOptions::new().seed(seed));
    let points = points.unwrap_or_else(|error| panic!("{text}, seed {seed}: {error}"));
    let rounded = points.real().iter().map(|x| x.coordinates().iter().map(|side| side.to_f64()));
    rounded.map(Iterator::collect).collect()
}

/// Asserts that every point is on a component, and that every component has a point.
fn assert_meets_all<C>(
    text: &str,
    seed: u64,
    components: &[C],
    holds: impl Fn(&C, &[f64]) -> bool,
) {
    let points = sample(text, seed);
    for point in &points {
        let is_known = components.iter().any(|component| holds(component, point));
        assert!(is_known, "{text}, seed {seed}: {point:?} is on no component");
    }
    for (index, component) in components.iter().enumerate() {
        let is_met = points.iter().any(|point| holds(component, point));
        assert!(is_met, "{text}, seed {seed}: component {index} has none of {points:?}");
    }
}

fn is_small(value: f64) -> bool {
    value.abs() < 1e-9
}
