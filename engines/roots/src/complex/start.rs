//! First guesses for the zeros off the real line, on the circles of the Newton polygon.

use std::f64::consts::PI;

use num_bigint::BigInt;
use num_traits::Zero;

use crate::number::{Complex, Dyadic, Wide};
use crate::root::Root;

/// The fractional part of the golden ratio, whose multiples are evenly spread.
const GOLDEN: f64 = 0.618_033_988_749_895;

/// One point above the real line for each conjugate pair.
pub(super) fn guesses(q: &[BigInt], real: &[Root]) -> Vec<Complex> {
    let mut radii = log_radii(q);
    for x in real.iter().map(|root| &root.ball.centre.re).filter(|x| !x.is_zero()) {
        let size = log_size(x);
        let gap = |&i: &usize| (radii[i] - size).abs();
        if let Some(nearest) = (0..radii.len()).min_by(|a, b| gap(a).total_cmp(&gap(b))) {
            radii.remove(nearest);
        }
    }
    let radii: Vec<f64> = radii.into_iter().step_by(2).collect();
    let mut points = Vec::new();
    for (number, circle) in radii.chunk_by(|a, b| a == b).enumerate() {
        let phase = 0.1 + 0.8 * ((number + 1) as f64 * GOLDEN).fract();
        for (k, radius) in circle.iter().enumerate() {
            let (sin, cos) = (PI * (k as f64 + phase) / circle.len() as f64).sin_cos();
            let size = (radius - radius.floor()).exp2();
            points.push(Wide::new(size * cos, size * sin, radius.floor() as i64).to_complex());
        }
    }
    points
}

fn log_size(x: &Dyadic) -> f64 {
    x.top() as f64 + x.in_units(x.top()).abs().log2()
}

/// An estimate of `log2 |z|` for each zero other than 0: the slopes of the upper convex hull of
/// the points `(k, log2 |q[k]|)`.
fn log_radii(q: &[BigInt]) -> Vec<f64> {
    let descent = |a: (usize, f64), b: (usize, f64)| (a.1 - b.1) / (b.0 - a.0) as f64;
    let mut hull = Vec::new();
    for (k, a) in q.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
        let point = (k, log_size(&Dyadic::new(a.clone(), 0)));
        while matches!(hull[..], [.., a, b] if descent(a, b) >= descent(b, point)) {
            hull.pop();
        }
        hull.push(point);
    }
    hull.windows(2)
        .flat_map(|e| std::iter::repeat_n(descent(e[0], e[1]), e[1].0 - e[0].0))
        .collect()
}
