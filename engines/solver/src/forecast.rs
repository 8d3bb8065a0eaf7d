//! What the geometric engine's cuts will cost, and so what the Gröbner engine may spend in a race.
//!
//! Work is in units of roughly a nanosecond. The constants were set by trial on the families of
//! `benches/`; a wrong one costs time, and never changes an answer.

use slp_arith::Field;
use slp_core::{Gate, GateId};
use slp_groebner::Scalars;
use slp_kronecker::Step;
use slp_run::Result;
use slp_system::Problem;

/// Each try has at least this many times the budget of the last, so that the tries before the last
/// add at most a seventh to it.
pub(crate) const GROWTH: f64 = 8.0;
/// The Gröbner engine's share of the foreseen cost, and so about the most that a lost race adds.
const SHARE: f64 = 0.25;
/// This much, 15 ms, is too little to notice, and settles most small systems.
const LEAST_BUDGET: f64 = 1.5e7;
/// Bézout's bound may be far off. So the forecast is believed only up to this much, a tenth of a
/// second, and [`LOOKAHEAD`] times the next cut, whose fibre is known.
const CREDIT: f64 = 1e8;
/// With quadrics each cut costs four times the last, so this is a share of the next three or four.
const LOOKAHEAD: f64 = 32.0;
/// A cut's work for each pair of a point before it and a point after it, whatever the circuit.
const PAIR_WORK: f64 = 400.0;
/// What each product in the circuit or in its Jacobian matrix adds to that.
const PRODUCT_WORK: f64 = 0.7;
/// Other gates need no transform of their own, and count as this much of a product.
const LINEAR_GATE: f64 = 0.02;

pub(crate) struct Forecast {
    /// The degree of each cut.
    degrees: Vec<f64>,
    work_per_pair: f64,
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
        let products = gates.iter().map(weight).sum::<f64>() + (variables * variables) as f64;
        // Beside a word's, a product in F4 grows with the square of the prime's length, and one by
        // transforms with that length.
        let slowdown =
            (field.product_work(&field.one())? as f64 / 2.0).min(field.size_bits() / 8.0);

        let mut degrees = problem.tape.degree_bounds()[..problem.equation_count].to_vec();
        degrees.sort_unstable();
        Ok(Self {
            degrees: degrees.iter().take(variables).map(|&degree| degree.max(1) as f64).collect(),
            work_per_pair: (PAIR_WORK + PRODUCT_WORK * products) * slowdown,
        })
    }

    /// What the Gröbner engine may spend before this cut.
    pub(crate) fn budget(&self, step: Step) -> f64 {
        let mut costs = Vec::new();
        let mut points = step.degree as f64;
        for degree in self.degrees.iter().skip(step.equation.saturating_sub(1)) {
            costs.push(self.work_per_pair * points * (points * degree));
            points *= degree;
        }
        let share = SHARE * costs.iter().sum::<f64>();
        let believed = CREDIT + LOOKAHEAD * costs.first().unwrap_or(&0.0);
        // A budget that cannot be granted whole is kept small, to leave room for the next try.
        if share <= believed { share.max(LEAST_BUDGET) } else { believed / GROWTH }
    }
}
