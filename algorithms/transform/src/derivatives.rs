//! Jacobian matrices and divided differences.

use slp_core::{Builder, Gate, GateId, Node, Ring, Tape};

use crate::{TransformError, check};

/// Records the outputs and their gradients, the latter one after another (Baur, Strassen, "The
/// complexity of partial derivatives").
pub fn record_jacobian(
    ring: &Builder,
    tape: &Tape,
) -> Result<(Vec<Node>, Vec<Node>), TransformError> {
    let values = tape.eval_gates(ring, &ring.inputs())?;
    let mut entries = Vec::new();
    for &output in tape.outputs() {
        if !entries.is_empty() {
            check::gates(ring.gate_count() + entries.len())?;
        }
        entries.extend(tape.reverse(ring, &values, output)?);
    }
    Ok((tape.outputs().iter().map(|id| values[id.index()]).collect(), entries))
}

pub(crate) fn jacobian(tape: &Tape) -> Result<Tape, TransformError> {
    let ring = Builder::new(tape.input_count());
    Ok(ring.tape(&record_jacobian(&ring, tape)?.1))
}

/// For each output and input `i`, the quotient by `x_i - y_i` of the change in the output when
/// `x_i` becomes `y_i`, the inputs before it having become `y` already. The tape is division-free.
pub(crate) fn divided_differences(tape: &Tape) -> Result<Tape, TransformError> {
    let count = tape.input_count();
    check::gates(count.saturating_mul(tape.outputs().len()))?;
    let ring = Builder::new(2 * count);
    let mut point = ring.inputs();
    let (y, zero) = (point.split_off(count), ring.zero());
    let mut entries = vec![zero; count * tape.outputs().len()];
    let mut before = tape.eval_gates(&ring, &point)?;
    for moved in 0..count {
        check::gates(ring.gate_count())?;
        point[moved] = y[moved];
        let after = tape.eval_gates(&ring, &point)?;
        let mut slopes: Vec<Node> = Vec::with_capacity(after.len());
        for &gate in tape.gates() {
            let slope = |id: GateId| &slopes[id.index()];
            slopes.push(match gate {
                Gate::Input(index) if index as usize == moved => ring.one(),
                Gate::Input(_) | Gate::Constant(_) => zero,
                Gate::Neg(a) => ring.neg(slope(a)),
                Gate::Add(a, b) => ring.add(slope(a), slope(b)),
                Gate::Sub(a, b) => ring.sub(slope(a), slope(b)),
                Gate::Mul(a, b) => {
                    ring.dot([(slope(a), &before[b.index()]), (&after[a.index()], slope(b))])
                }
                Gate::Div(..) | Gate::Select(..) => {
                    unreachable!("the kinds admit only polynomials")
                }
            });
        }
        for (row, output) in tape.outputs().iter().enumerate() {
            entries[row * count + moved] = slopes[output.index()];
        }
        before = after;
    }
    Ok(ring.tape(&entries))
}
