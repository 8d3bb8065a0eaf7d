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

/// Real systems have structure that cancels. Fifteen of them, from several collections, needed
/// about this share of the estimate below.
const USUAL_SHARE: f64 = 0.8;

/// The typical size of a gate on the unit torus, in bits.
#[derive(Clone, Copy, Default)]
struct Size {
    denominator: f64,
    whole: f64,
    /// That of the terms of the highest degree.
    top: f64,
    degree: f64,
}

/// The precision that so many points usually need. Their denominator is the resultant of the terms
/// of the highest degree, to which each equation adds its size over its degree for each point. The
/// other terms only make the points large.
pub(super) fn expected_bits(problem: &Problem, form: &[BigInt], points: usize) -> f64 {
    let tape = &problem.tape;
    let mut sizes: Vec<Size> = Vec::with_capacity(tape.gates().len());
    for &gate in tape.gates() {
        let of = |id: GateId| sizes[id.index()];
        sizes.push(match gate {
            Gate::Constant(id) => {
                let denominator = bits(tape.constant(id).denom());
                let whole = bits(tape.constant(id).numer()) - denominator;
                Size { denominator, whole, top: whole, degree: 0.0 }
            }
            Gate::Add(a, b) | Gate::Sub(a, b) => of(a).plus(of(b)),
            Gate::Mul(a, b) => of(a).times(of(b)),
            Gate::Neg(a) => of(a),
            _ => Size { degree: 1.0, ..Size::default() },
        });
    }
    // A random determinant falls short of Hadamard's bound by so much for each row.
    let unknowns = form.len() as f64;
    let mean_log = (1..=form.len()).map(|k| (k as f64).log2()).sum::<f64>() / unknowns;
    let cancellation = (unknowns.log2() - mean_log) / 2.0;
    let share = |id: &GateId| {
        let Size { denominator, whole, top, degree } = sizes[id.index()];
        let resultant = ((denominator + top) / degree.max(1.0) - cancellation).max(0.0);
        unknowns * resultant + (whole - top) / degree.max(1.0)
    };
    let equations = &tape.outputs()[..problem.equation_count];
    let share = equations.iter().map(share).sum::<f64>() / equations.len().max(1) as f64;
    let form_bits = form.iter().map(bits).fold(0.0, f64::max);
    // The lattice needs an eighth more than the answer.
    1.125 * points as f64 * USUAL_SHARE * (share + form_bits)
}

impl Size {
    fn plus(self, other: Self) -> Self {
        let joined = |a: f64, b: f64| a.max(b) + (1.0 + (-2.0 * (a - b).abs()).exp2()).log2() / 2.0;
        let higher = if self.degree > other.degree { self } else { other };
        Self {
            denominator: self.denominator.max(other.denominator),
            whole: joined(self.whole, other.whole),
            top: if self.degree == other.degree { joined(self.top, other.top) } else { higher.top },
            degree: higher.degree,
        }
    }

    fn times(self, other: Self) -> Self {
        Self {
            denominator: self.denominator + other.denominator,
            whole: self.whole + other.whole,
            top: self.top + other.top,
            degree: self.degree + other.degree,
        }
    }
}

fn bits(value: &BigInt) -> f64 {
    let size = value.to_f64().map(f64::abs).filter(|size| size.is_finite());
    size.map_or(value.bits() as f64, |size| size.max(1.0).log2())
}
