//! What the geometric engine has done and is about to do, and so what the Gröbner engine may spend.
//!
//! Work is in units of roughly a nanosecond. The constants were fitted to the times of single cuts
//! on twenty systems; a wrong one costs time, and never changes an answer.

use slp_arith::Field;
use slp_core::{Gate, GateId};
use slp_groebner::Scalars;
use slp_kronecker::Step;
use slp_run::{Progress, Result};
use slp_system::Problem;

use crate::modular::runs_needed;

/// The Gröbner engine's share of the geometric one's work, and so about what a lost race adds.
const SHARE: f64 = 0.6;
/// This much, 20 ms, is too little to notice, and settles most small systems.
pub(crate) const LEAST_BUDGET: f64 = 2e7;
/// The degrees may stop growing, so the cuts ahead count for at most so many times the next one: if
/// they have filled Bézout's bound so far, and if not.
const LOOKAHEAD: [f64; 2] = [16.0, 1.0];
/// A cut's work for each pair of a point before it and a point after it, whatever the circuit.
const PAIR_WORK: f64 = 400.0;
/// What each product in the circuit adds to that.
const PRODUCT_WORK: f64 = 0.5;
/// An entry of the Jacobian matrix counts as this much of a product.
const MATRIX_ENTRY: f64 = 0.25;
/// Other gates need no transform of their own, and count as this much of a product.
const LINEAR_GATE: f64 = 0.02;
/// One term of one point's series costs as much as so many pairs.
const TERM_PAIRS: f64 = 7.0;
/// Whatever the number of points, a term costs as much as that of so many more.
const IDLE_POINTS: f64 = 24.0;
/// The work of one step in finding whether a point is isolated. It varies by a factor of ten.
const LOCAL_WORK: f64 = 1e5;
/// A prime that the user has chosen seldom has transforms of its own.
const FOREIGN_PRIME: f64 = 2.4;

pub(crate) struct Forecast {
    /// The degree of each cut.
    degrees: Vec<f64>,
    work_per_pair: f64,
    /// The prime's length, if the user has chosen it.
    fixed_bits: Option<f64>,
    is_square: bool,
    /// The work so far.
    done: f64,
    /// The last cut's number of points times its degree, and the largest such product.
    last_bound: f64,
    largest_bound: f64,
    precision: usize,
    /// How many runs have to agree if the geometric engine wins. The other needs only one.
    runs: f64,
}

impl Forecast {
    pub(crate) fn new<F: Field + Scalars>(field: &F, problem: &Problem) -> Result<Self> {
        let gates = problem.tape.gates();
        let variables = problem.tape.input_count();
        let is_scalar = |id: GateId| matches!(gates[id.index()], Gate::Constant(_));
        let weight = |gate: &Gate| match *gate {
            Gate::Mul(a, b) if !is_scalar(a) && !is_scalar(b) => 1.0,
            _ => LINEAR_GATE,
        };
        let products =
            gates.iter().map(weight).sum::<f64>() + MATRIX_ENTRY * (variables * variables) as f64;
        let fixed_bits = (problem.characteristic.bits() > 0).then(|| field.size_bits());
        // Beside a word's, a product in F4 grows with the square of the prime's length, and one by
        // transforms with that length.
        let slowdown = (field.product_work(&field.one())? as f64 / 2.0)
            .min(field.size_bits() / 8.0)
            .max(fixed_bits.map_or(1.0, |_| FOREIGN_PRIME));

        let mut degrees = problem.tape.degree_bounds()[..problem.equation_count].to_vec();
        degrees.sort_unstable();
        Ok(Self {
            degrees: degrees.iter().map(|&degree| degree.max(1) as f64).collect(),
            work_per_pair: (PAIR_WORK + PRODUCT_WORK * products) * slowdown,
            fixed_bits,
            is_square: problem.equation_count == variables,
            done: 0.0,
            last_bound: 1.0,
            largest_bound: 1.0,
            precision: 0,
            runs: 1.0,
        })
    }

    /// What the Gröbner engine may have spent before this cut.
    pub(crate) fn before(&mut self, step: Step) -> f64 {
        let (past, ahead) =
            self.degrees.split_at(step.equation.saturating_sub(1).min(self.degrees.len()));
        let mut points = step.degree as f64;
        let is_tight = self.is_square && points == past.iter().product::<f64>();
        // The next cuts are taken to fall as far short of Bézout's bound as the last.
        let filling = (points / self.last_bound).min(1.0);
        self.last_bound = points * ahead.first().unwrap_or(&1.0);
        self.largest_bound = self.largest_bound.max(self.last_bound);
        self.runs = match self.fixed_bits {
            Some(bits) if !is_tight => runs_needed(bits, self.largest_bound as usize, true) as f64,
            _ => 1.0,
        };
        let mut costs = Vec::new();
        for degree in ahead.iter().take(4) {
            let next = points * (filling * degree).max(1.0);
            costs.push(self.work_per_pair * (points + IDLE_POINTS) * (next + 16.0 * TERM_PAIRS));
            points = next;
        }
        let most = LOOKAHEAD[usize::from(!is_tight)] * costs.first().unwrap_or(&0.0);
        self.budget(costs.iter().sum::<f64>().min(most))
    }

    /// Counts the work behind a report, and tells what the Gröbner engine may have spent by now.
    pub(crate) fn after(&mut self, progress: Progress) -> f64 {
        if let Progress::Intersecting { degree, precision, .. } = progress {
            let terms = precision.saturating_sub(std::mem::replace(&mut self.precision, precision));
            self.done += match precision {
                0 => LOCAL_WORK,
                _ => self.work_per_pair * TERM_PAIRS * terms as f64 * (degree as f64 + IDLE_POINTS),
            };
        }
        self.budget(0.0)
    }

    fn budget(&self, foreseen: f64) -> f64 {
        (SHARE * self.runs * (self.done + foreseen)).max(LEAST_BUDGET)
    }
}
