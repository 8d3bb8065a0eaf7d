//! Homogeneous parts, homogenisation and coefficients in one variable, of division-free tapes.

use slp_core::{Builder, Gate, GateId, Node, Ring, Tape};

use crate::{TransformError, check, eval_series, substitute, vanishing};

/// Each output's parts of degree below `precision`: its coefficients in `t` at the point `t x`.
/// The tape's inputs are the last ones of the ring.
pub(crate) fn split(
    ring: &Builder,
    tape: &Tape,
    precision: usize,
) -> Result<Vec<Vec<Node>>, TransformError> {
    let inputs = ring.inputs();
    let own = &inputs[inputs.len() - tape.input_count()..];
    let scaled: Vec<_> = own.iter().map(|&x| vec![ring.zero(), x]).collect();
    eval_series(ring, tape, &scaled, precision)
}

/// All outputs' parts of degree 0, then all those of degree 1, and so on up to `degree`.
pub(crate) fn parts(tape: &Tape, degree: usize) -> Result<Tape, TransformError> {
    let precision = degree.saturating_add(1);
    check::gates(precision.saturating_mul(tape.outputs().len().max(1)))?;
    let ring = Builder::new(tape.input_count());
    let (series, zero) = (split(&ring, tape, precision)?, ring.zero());
    let of_degree = |k| series.iter().map(move |output| *output.get(k).unwrap_or(&zero));
    Ok(ring.tape(&(0..precision).flat_map(of_degree).collect::<Vec<_>>()))
}

/// The outputs' coefficients in one input, on a tape without that input, and how many each has.
pub(crate) fn coefficients(
    tape: &Tape,
    input: usize,
) -> Result<(Tape, Vec<usize>), TransformError> {
    let ring = Builder::new(tape.input_count() - 1);
    let mut point: Vec<_> = ring.inputs().into_iter().map(|x| vec![x]).collect();
    point.insert(input, vec![ring.zero(), ring.one()]);
    let series = without_leading_zeros(&ring, eval_series(&ring, tape, &point, usize::MAX)?)?;
    Ok((ring.tape(&series.concat()), series.iter().map(Vec::len).collect()))
}

/// Drops top coefficients that cancel in a way that the builder does not see.
fn without_leading_zeros(
    ring: &Builder,
    mut series: Vec<Vec<Node>>,
) -> Result<Vec<Vec<Node>>, TransformError> {
    let mut vanishes = vanishing(&ring.tape(&series.concat()))?.into_iter();
    for output in &mut series {
        let flags: Vec<bool> = vanishes.by_ref().take(output.len()).collect();
        output.truncate(flags.iter().rposition(|&is_zero| !is_zero).unwrap_or(0) + 1);
    }
    Ok(series)
}

/// `h^d f(x / h)` for each output `f` of degree `d`, with `h` as a new first input.
pub fn homogenize(tape: &Tape) -> Result<Tape, TransformError> {
    let formal = homogenize_formally(tape)?;
    let ring = Builder::new(formal.input_count());
    let mut at_infinity = ring.inputs();
    let h = std::mem::replace(&mut at_infinity[0], ring.zero());
    let top_forms = substitute(&ring, &formal, &at_infinity)?;
    let too_high = vanishing(&ring.tape(&top_forms))?;
    let mut outputs = formal.eval(&ring, &ring.inputs())?;
    let degrees = tape.degree_bounds();
    let cancelled: Vec<_> = (0..outputs.len()).filter(|&i| too_high[i] && degrees[i] > 0).collect();
    if cancelled.is_empty() {
        return Ok(formal);
    }
    let affine = Builder::new(tape.input_count());
    let values = tape.eval(&affine, &affine.inputs())?;
    let chosen = affine.tape(&cancelled.iter().map(|&i| values[i]).collect::<Vec<_>>());
    let series = without_leading_zeros(&ring, split(&ring, &chosen, usize::MAX)?)?;
    for (&output, parts) in cancelled.iter().zip(series) {
        outputs[output] =
            parts.iter().fold(ring.zero(), |sum, part| ring.add(&ring.mul(&sum, &h), part));
    }
    Ok(ring.tape(&outputs))
}

/// Homogenises to the formal degree: in a sum, the lower term is multiplied by a power of `h`.
fn homogenize_formally(tape: &Tape) -> Result<Tape, TransformError> {
    let bound = tape.degree_bounds().into_iter().max().unwrap_or(0);
    check::limit("the degree bound", u64::MAX - 1, bound)?;
    let ring = Builder::new(tape.input_count() + 1);
    let inputs = ring.inputs();
    let mut forms: Vec<(Node, u64)> = Vec::with_capacity(tape.gates().len());
    for &gate in tape.gates() {
        let of = |id: GateId| forms[id.index()];
        let levelled = |a: GateId, b: GateId, operation: fn(&Builder, &Node, &Node) -> Node| {
            let degree = of(a).1.max(of(b).1);
            let raised = |id| ring.mul(&of(id).0, &ring.pow(&inputs[0], degree - of(id).1));
            (operation(&ring, &raised(a), &raised(b)), degree)
        };
        forms.push(match gate {
            Gate::Input(index) => (inputs[index as usize + 1], 1),
            Gate::Constant(id) => (ring.constant(tape.constant(id).clone()), 0),
            Gate::Neg(a) => (ring.neg(&of(a).0), of(a).1),
            Gate::Add(a, b) => levelled(a, b, Builder::add),
            Gate::Sub(a, b) => levelled(a, b, Builder::sub),
            Gate::Mul(a, b) => (ring.mul(&of(a).0, &of(b).0), of(a).1 + of(b).1),
            Gate::Div(..) | Gate::Select(..) => unreachable!("the kinds admit only polynomials"),
        });
    }
    Ok(ring.tape(&tape.outputs().iter().map(|id| forms[id.index()].0).collect::<Vec<_>>()))
}
