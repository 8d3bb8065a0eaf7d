//! Follows the complex solutions of a stored instance along a line of parameters. A complex number is
//! its real part and then its imaginary part.

use super::elimination::eliminate;
use super::newton::largest;
use super::{Circuits, Sizes, keep, padded};

const MOST_STEPS: usize = 1000;
const SHORTEST_STEP: f64 = 1e-13;
/// A prediction may be off by this share of the point,
const PREDICTION: f64 = 0.03;
/// and the second correction is at most this share of the first, lest the path be another one,
const CONTRACTION: f64 = 0.05;
/// or is lost in rounding.
const NOISE: f64 = 1e-7;
/// At the end of a path, a difference of this share of the point may be none.
const NEAR: f64 = 1e-5;

/// Hermite's cubic through two points with their tangents, `ahead` steps beyond the second.
fn extrapolated([before, last]: [f64; 2], [early, late]: [f64; 2], step: f64, ahead: f64) -> f64 {
    let slope = (last - before) / step;
    let (bend, twist) = (late - slope, early + late - 2.0 * slope);
    last + step * ahead * (late + ahead * (bend + (1.0 + ahead) * twist))
}

/// Takes a solution from one value of the parameters to another, and tells whether it got there.
pub fn follow(
    sizes: &Sizes,
    circuits: &mut impl Circuits,
    [from, to]: [&[f64]; 2],
    point: &mut [f64],
) -> bool {
    let (length, height) = (point.len(), padded(2 * sizes.equations));
    let direction = Vec::from_iter(to.iter().zip(from).map(|(to, from)| to - from));
    let (mut input, mut matrix) = ([point, from, &direction].concat(), vec![0.0; sizes.filled]);
    let (mut before, mut early, mut late) = (point.to_vec(), vec![0.0; length], vec![0.0; length]);
    // The first step has no length, and finds the tangent.
    let (mut time, mut step, mut last_step) = (0.0_f64, 0.0_f64, 0.0);
    for _ in 0..MOST_STEPS {
        let next = (time + step).min(1.0);
        step = next - time;
        for k in 0..length {
            input[k] = match last_step > 0.0 {
                true => {
                    let (points, tangents) = ([before[k], point[k]], [early[k], late[k]]);
                    extrapolated(points, tangents, last_step, step / last_step)
                }
                false => point[k] + step * late[k],
            };
        }
        (0..to.len()).for_each(|k| input[length + k] = to[k] - (1.0 - next) * direction[k]);
        let size = largest(point).max(largest(&input[..length])) + f64::MIN_POSITIVE;
        let [first, second] = [(); 2].map(|()| {
            circuits.fill(&input, &mut matrix);
            eliminate(&mut matrix, height, length);
            let correction = &matrix[length * height..][..length];
            input.iter_mut().zip(correction).for_each(|(x, change)| *x -= change);
            correction.iter().map(|change| change * change).sum::<f64>().sqrt() / size
        });
        let error = first / PREDICTION + second / (CONTRACTION * first + NOISE);
        if error <= 1.0 {
            before.copy_from_slice(point);
            point.copy_from_slice(&input[..length]);
            early.copy_from_slice(&late);
            late.copy_from_slice(&matrix[(length + 1) * height..][..length]);
            (time, last_step) = (next, step);
        }
        let growth = if error.is_nan() { 0.0 } else { 0.8 / error.sqrt().sqrt() };
        step = if next == 0.0 && error <= 1.0 { 0.02 } else { step * growth.clamp(0.3, 2.0) };
        if time == 1.0 || step < SHORTEST_STEP {
            break;
        }
    }
    time == 1.0
}

pub fn is_near(point: &[f64], other: &[f64]) -> bool {
    let tolerance = NEAR * largest(point);
    point.iter().zip(other).all(|(x, y)| (x - y).abs() <= tolerance)
}

pub fn complex(values: &[f64]) -> Vec<f64> {
    values.iter().flat_map(|&value| [value, 0.0]).collect()
}

/// The distinct real solutions. A start is complex parameters, and then all the solutions there.
pub fn solve(
    sizes: &Sizes,
    circuits: &mut impl Circuits,
    starts: &[&[f64]],
    parameters: &[f64],
) -> Vec<f64> {
    let (mut found, to, length) = (Vec::new(), complex(parameters), 2 * sizes.unknowns);
    for start in starts.iter().filter(|_| parameters.iter().all(|value| value.is_finite())) {
        let (from, points) = start.split_at(to.len());
        let (mut ends, earlier, mut is_sound) = (points.to_vec(), found.len(), true);
        for index in 0..sizes.degree {
            let (others, end) = ends[..(index + 1) * length].split_at_mut(index * length);
            is_sound &= follow(sizes, circuits, [from, &to], end);
            is_sound &= !others.chunks(length).any(|other| is_near(end, other));
            let real = Vec::from_iter(end.iter().step_by(2).copied());
            if is_near(end, &complex(&real)) {
                let mut point = [&real, parameters].concat();
                is_sound &= keep(sizes, circuits, &mut point, earlier, &mut found);
            }
        }
        if is_sound {
            break;
        }
    }
    found
}
