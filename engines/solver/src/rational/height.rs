//! The size of an answer: a bound, to give up on an unlucky prime, and a guess, to plan by.

use num_traits::ToPrimitive;
use slp_core::{BigInt, Gate, GateId};
use slp_system::Problem;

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

/// The precision that so many points usually need. By the arithmetic Bézout theorem, an equation
/// adds to the height of each point about its own height over its degree.
pub(super) fn expected_bits(problem: &Problem, form: &[BigInt], points: usize) -> f64 {
    let tape = &problem.tape;
    let bits = |value: &BigInt| {
        value
            .to_f64()
            .map(f64::abs)
            .filter(|size| size.is_finite())
            .map_or(value.bits() as f64, |size| size.max(1.0).log2())
    };
    // For each gate, the bits of its denominator, and of its typical size on the unit torus.
    let mut sizes: Vec<(f64, f64)> = Vec::with_capacity(tape.gates().len());
    for &gate in tape.gates() {
        let of = |id: GateId| sizes[id.index()];
        sizes.push(match gate {
            Gate::Constant(id) => {
                let denominator = bits(tape.constant(id).denom());
                (denominator, bits(tape.constant(id).numer()) - denominator)
            }
            Gate::Add(a, b) | Gate::Sub(a, b) => {
                let (low, high) = (of(a).1.min(of(b).1), of(a).1.max(of(b).1));
                (of(a).0.max(of(b).0), high + (1.0 + (2.0 * (low - high)).exp2()).log2() / 2.0)
            }
            Gate::Mul(a, b) => (of(a).0 + of(b).0, of(a).1 + of(b).1),
            Gate::Neg(a) => of(a),
            _ => (0.0, 0.0),
        });
    }
    let equations = tape.outputs()[..problem.equation_count].iter().zip(tape.degree_bounds());
    let shares = equations
        .map(|(id, degree)| (sizes[id.index()].0 + sizes[id.index()].1) / degree.max(1) as f64);
    let share = shares.sum::<f64>() * form.len() as f64 / problem.equation_count.max(1) as f64;
    let form_bits = form.iter().map(bits).fold(0.0, f64::max);
    1.125 * points as f64 * (share + form_bits)
}
