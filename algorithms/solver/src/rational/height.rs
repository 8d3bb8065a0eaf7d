//! An upper bound on the size of an answer. It is far too large to plan by, and serves only to
//! give up on an unlucky prime.

use slp_core::{BigInt, Gate, GateId};

use crate::Problem;

/// More bits than reconstruction can need, by the arithmetic Bézout inequality (Krick, Pardo and
/// Sombra, *Sharp estimates for the arithmetic Nullstellensatz*), with a wide margin.
pub(super) fn most_bits(problem: &Problem, form: &[BigInt]) -> f64 {
    let tape = &problem.tape;
    // For each gate, the bits of a common denominator and of the sum of the numerators' sizes.
    let mut sizes: Vec<(f64, f64)> = Vec::with_capacity(tape.gates().len());
    for &gate in tape.gates() {
        let of = |id: GateId| sizes[id.index()];
        sizes.push(match gate {
            Gate::Constant(id) => (
                (tape.constant(id).denom().bits() - 1) as f64 * 2.0,
                tape.constant(id).numer().bits() as f64,
            ),
            Gate::Add(a, b) | Gate::Sub(a, b) => {
                (of(a).0 + of(b).0, 1.0 + (of(a).1 + of(b).0).max(of(b).1 + of(a).0))
            }
            Gate::Mul(a, b) => (of(a).0 + of(b).0, of(a).1 + of(b).1),
            Gate::Neg(a) => of(a),
            _ => (0.0, 0.0),
        });
    }
    let equations = &tape.outputs()[..problem.equation_count];
    let height = equations.iter().map(|id| sizes[id.index()].1).fold(0.0, f64::max);
    let mut degrees = tape.degree_bounds()[..equations.len()].to_vec();
    degrees.sort_unstable_by(|a, b| b.cmp(a));
    let bezout: f64 = degrees.iter().take(form.len()).map(|&degree| degree.max(1) as f64).product();
    let form_bits = form.iter().map(BigInt::bits).max().unwrap_or(0) as f64;
    1000.0 + 8.0 * bezout * (form.len() + 1) as f64 * (height + form_bits + 64.0)
}
