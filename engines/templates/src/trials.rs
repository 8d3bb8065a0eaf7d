//! Random instances with a known real solution, which no template has helped to find.

use rand::Rng;
use slp_run::{Context, Progress, Result};

use crate::Solver;
use crate::runtime::elimination::eliminate;
use crate::runtime::newton::{largest, polish};
use crate::runtime::{Sizes, is_same, padded};
use crate::solver::{Interpreted, Runnable};

const STARTS_PER_TRIAL: usize = 5;
const ASIDE: f64 = 0.02;
/// The trials have sizes near 1, so a smaller point is zero but for rounding.
const ORIGIN: f64 = 1e-12;
const PROJECTION_STEPS: usize = 40;
/// The least damping. It keeps the normal equations regular where there are spare equations.
const DAMPING: f64 = 1e-8;

/// The outcome of trials with a planted solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Accuracy {
    /// How many there were. Fewer are made where real solutions are rare.
    pub trials: usize,
    /// In how many the planted solution was not returned.
    pub missed: usize,
}

pub(crate) struct Trial {
    pub solution: Vec<f64>,
    pub parameters: Vec<f64>,
}

impl Trial {
    pub fn is_among(&self, found: &[f64]) -> bool {
        let is_origin = |point: &[f64]| largest(point) < ORIGIN;
        found.chunks(self.solution.len()).any(|point| {
            is_same(&self.solution, point) || is_origin(&self.solution) && is_origin(point)
        })
    }
}

impl Accuracy {
    pub(crate) const NONE: Self = Self { trials: 0, missed: 0 };

    pub(crate) fn share_missed(self) -> f64 {
        self.missed as f64 / self.trials.max(1) as f64
    }
}

impl Solver {
    /// The same with its accuracy. The trials end once it has missed more than a share of them all.
    pub(crate) fn measured(
        mut self,
        trials: &[Trial],
        most: f64,
        context: &Context,
    ) -> Result<Self> {
        for trial in trials {
            context.report(Progress::Eliminating)?;
            self.accuracy.missed += usize::from(!trial.is_among(&self.solve(&trial.parameters)));
            self.accuracy.trials += 1;
            if self.accuracy.missed as f64 > most * trials.len() as f64 {
                break;
            }
        }
        Ok(self)
    }
}

/// Up to `count` trials. `slopes` linearizes the system in the unknowns and the parameters.
pub(crate) fn plant(
    count: usize,
    sizes: &Sizes,
    (circuits, slopes): (&mut Interpreted, &mut Runnable),
    context: &mut Context,
) -> Result<Vec<Trial>> {
    let mut trials = Vec::new();
    for _ in 0..count * STARTS_PER_TRIAL {
        context.report(Progress::Eliminating)?;
        let variables = 0..slopes.circuit.tape().input_count();
        let spread = context.rng.random_range(0.5..3.0);
        let mut point =
            Vec::from_iter(variables.map(|_| context.rng.random_range(-spread..spread)));
        if !project(sizes, slopes, &mut point) {
            continue;
        }
        // The point may be on a component that exists only at special parameters, so they are moved.
        let aside = |value: &f64| value + context.rng.random_range(-ASIDE..ASIDE);
        let parameters = Vec::from_iter(point.split_off(sizes.unknowns).iter().map(aside));
        point.extend(&parameters);
        if polish(sizes, circuits, &mut point).is_some() {
            trials.push(Trial { solution: point[..sizes.unknowns].into(), parameters });
        }
        if trials.len() == count {
            break;
        }
    }
    Ok(trials)
}

/// Moves a point to the solution set by the steps of Levenberg and Marquardt, if they settle.
fn project(sizes: &Sizes, slopes: &mut Runnable, point: &mut [f64]) -> bool {
    let (equations, height) = (sizes.equations, padded(sizes.conditions));
    let mut matrix = vec![0.0; height * (point.len() + 1)];
    for _ in 0..PROJECTION_STEPS {
        slopes.run(point, &mut matrix);
        let (jacobian, values) = matrix.split_at(height * point.len());
        let mut normal = vec![0.0; height * (equations + 1)];
        let length = |i: usize| jacobian.chunks(height).map(|row| row[i] * row[i]).sum::<f64>();
        let distance = |i: usize| values[i].abs() / (length(i).sqrt() * largest(point));
        let damping = (0..equations).map(distance).fold(DAMPING, f64::max);
        for (i, column) in normal.chunks_mut(height).take(equations).enumerate() {
            for (j, entry) in column[..equations].iter_mut().enumerate() {
                *entry = jacobian.chunks(height).map(|slopes| slopes[i] * slopes[j]).sum();
            }
            column[i] = column[i] * (1.0 + damping) + f64::MIN_POSITIVE;
        }
        normal[height * equations..][..equations].copy_from_slice(&values[..equations]);
        eliminate(&mut normal, height, equations);
        let factors = &normal[height * equations..][..equations];
        let along = |slopes: &[f64]| slopes.iter().zip(factors).map(|(a, b)| a * b).sum::<f64>();
        let step = Vec::from_iter(jacobian.chunks(height).map(along));
        point.iter_mut().zip(&step).for_each(|(x, change)| *x -= change);
        if largest(&step) <= DAMPING * largest(point) {
            return true;
        }
    }
    false
}
