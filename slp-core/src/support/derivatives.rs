//! Derivatives inside a program.
//!
//! A program that differentiates is recorded in a builder of its own, whose inputs are its
//! parameters, and only then run at its arguments. So its variables stay independent, even if the
//! caller passes constants or one wire twice.

use crate::error::Result;
use crate::kind::Network;
use crate::number::Number;
use crate::{Builder, Circuit, Matrix, Node, Ring, Shape};

/// Records `program` for inputs laid out like `point`, and runs it there.
pub fn recorded<I: Shape, O: Shape, R: Ring>(
    ring: &R,
    point: &I::Of<R::Elem>,
    program: impl FnOnce(&Builder, I::Of<Node>) -> Result<O::Of<Node>>,
) -> Result<O::Of<R::Elem>> {
    let layout = I::flatten(point, &mut Vec::new());
    Circuit::<I, O, Network>::trace(layout, program)?.eval(ring, point)
}

/// The derivatives of `value` in each of the builder's inputs.
pub fn gradient(builder: &Builder, value: &Node) -> Result<Vec<Node>> {
    let tape = builder.tape(&[*value]);
    let values = tape.eval_gates(builder, &builder.inputs())?;
    tape.reverse(builder, &values, tape.outputs()[0])
}

/// The Jacobian matrix of `outputs` in some of the builder's inputs, by rows or by columns,
/// whichever are fewer.
pub fn jacobian(builder: &Builder, outputs: &[Node], variables: &[Node]) -> Result<Matrix<Node>> {
    let tape = builder.tape(outputs);
    let values = tape.eval_gates(builder, &builder.inputs())?;
    let (rows, cols) = (outputs.len(), variables.len());
    let mut sweeps = Vec::new();
    // A forward sweep leaves quotients `0 / b`, which do not fold.
    if rows < cols || tape.divides() {
        for &output in tape.outputs() {
            sweeps.push(tape.reverse(builder, &values, output)?);
        }
        return Ok(Matrix::from_fn(rows, cols, |i, j| sweeps[i][position(builder, &variables[j])]));
    }
    for variable in variables {
        let mut direction = vec![builder.zero(); tape.input_count()];
        direction[position(builder, variable)] = builder.one();
        sweeps.push(tape.forward(builder, &values, &direction)?);
    }
    Ok(Matrix::from_fn(rows, cols, |i, j| sweeps[j][i]))
}

/// The place of an input in [`gradient`].
pub fn input_position(builder: &Builder, input: &Node) -> Number {
    Number::of(position(builder, input))
}

fn position(builder: &Builder, input: &Node) -> usize {
    builder.input_position(input).expect("the macro admits only parameters")
}
