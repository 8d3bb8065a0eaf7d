//! Newton's operator as a circuit, and the implicit function that it lifts (section 3 of Giusti,
//! Heintz, Morais, Morgenstern, Pardo, "Straight-line programs in geometric elimination theory").

use slp_berkowitz::{Square, check_order};
use slp_core::kind::{Rational, SelectionFree};
use slp_core::{BigRational, Builder, Circuit, Constant, Kind, Layout, Matrix, Shape, Tape};
use slp_division::{line_through, sums, vanishes_at};
use slp_transform::{
    Sealed, TransformError, check, eval_series, record_jacobian, retyped, vanishing,
    with_same_inputs,
};

use crate::kernels::newton_step;

/// Newton's method for `n` equations in `n` unknowns, of nonscalar size `L`.
pub trait Newton<I: Shape, O: Shape, K: Kind>: Sealed {
    /// `x - J(x)^-1 F(x)`, with nonscalar size at most `N = (2 n + 1) L + 2 n^4`. The only new
    /// divisor is `det J`, so it is defined wherever the equations are and `J` is invertible.
    fn newton_operator(&self) -> Result<Circuit<I, I, Rational>, TransformError>
    where
        O: Determines<I>,
        K: SelectionFree;

    /// For equations `F(t, y)` and a simple solution, the Taylor polynomials of total degree
    /// `degree` of the `y(t)` that passes through it. With `d` for the degree, the nonscalar size
    /// is at most `N d^2`.
    fn implicit_function<T: Constant + Clone>(
        &self,
        parameters: &<I::Parameters as Shape>::Of<T>,
        solution: &<I::Unknowns as Shape>::Of<T>,
        degree: usize,
    ) -> Result<Circuit<I::Parameters, I::Unknowns>, TransformError>
    where
        I: Parametric,
        O: Determines<I::Unknowns>,
        K: SelectionFree;
}

/// Holds when there are as many equations of this shape as unknowns of shape `X`, or may be.
#[diagnostic::on_unimplemented(
    message = "equations of shape `{Self}` and unknowns of shape `{X}` are not a square system",
    label = "this needs as many equations as unknowns, each in a flat list",
    note = "fix the extra unknowns with `specialize`, or flatten nested shapes with `reshape`"
)]
pub trait Determines<X>: Shape {}

#[diagnostic::do_not_recommend]
impl<X, O: Shape<Of<X>: Square>> Determines<X> for O {}

/// Inputs in two groups: parameters, then unknowns.
#[diagnostic::on_unimplemented(
    message = "inputs of shape `{Self}` are not parameters followed by unknowns",
    note = "take two arguments, as in `fn f(t: Wire, y: [Wire; 2])`, or regroup with `reshape`"
)]
pub trait Parametric: Shape {
    /// The first group.
    type Parameters: Shape;
    /// The second group.
    type Unknowns: Shape;
}

#[diagnostic::do_not_recommend]
impl<P: Shape, Y: Shape> Parametric for (P, Y) {
    type Parameters = P;
    type Unknowns = Y;
}

#[diagnostic::do_not_recommend]
impl<S: Shape> Parametric for [S; 2] {
    type Parameters = S;
    type Unknowns = S;
}

impl<I: Shape, O: Shape, K: Kind> Newton<I, O, K> for Circuit<I, O, K> {
    fn newton_operator(&self) -> Result<Circuit<I, I, Rational>, TransformError> {
        let operator = newton_operator(self.tape(), 0)?;
        // A determinant can vanish everywhere without folding to zero. If the degrees are beyond
        // the identity test, evaluation reports it instead.
        if vanishing(&operator) == Err(TransformError::DivisionByZero) {
            return Err(vanishing(self.tape()).err().unwrap_or(TransformError::Singular));
        }
        with_same_inputs(self, operator, self.input_layout().clone())
    }

    fn implicit_function<T: Constant + Clone>(
        &self,
        parameters: &<I::Parameters as Shape>::Of<T>,
        solution: &<I::Unknowns as Shape>::Of<T>,
        degree: usize,
    ) -> Result<Circuit<I::Parameters, I::Unknowns>, TransformError>
    where
        I: Parametric,
    {
        let mut point = Vec::new();
        let input = I::Parameters::flatten(parameters, &mut point);
        let output = I::Unknowns::flatten(solution, &mut point);
        check::count("coordinates", self.tape().input_count(), point.len())?;
        if *self.input_layout() != Layout::List(vec![input.clone(), output.clone()]) {
            return Err(TransformError::Shape);
        }
        let names = self.input_names()[..input.wire_count()].to_vec();
        let point = point.iter().map(T::to_exact).collect::<Result<_, _>>()?;
        retyped(lift(self.tape(), point, names.len(), degree)?, (input, names), output)
    }
}

/// Newton's operator in the inputs after the first `parameter_count`.
pub fn newton_operator(tape: &Tape, parameter_count: usize) -> Result<Tape, TransformError> {
    let (inputs, order) = (tape.input_count(), tape.input_count() - parameter_count);
    check::count("equations", order, tape.outputs().len())?;
    check_order(order, 1)?;
    let ring = Builder::new(inputs);
    let (values, slopes) = record_jacobian(&ring, tape)?;
    let jacobian = Matrix::from_fn(order, order, |i, j| slopes[i * inputs + parameter_count + j]);
    let next = newton_step(&ring, &ring.inputs()[parameter_count..], &values, &jacobian);
    Ok(ring.tape(&next.map_err(|_| TransformError::Singular)?))
}

/// Runs the operator over series along `t`, each time to twice the precision.
fn lift(
    tape: &Tape,
    mut point: Vec<BigRational>,
    parameter_count: usize,
    degree: usize,
) -> Result<Tape, TransformError> {
    let operator = newton_operator(tape, parameter_count)?;
    let zeros_or = |tape: &Tape, undefined: TransformError| {
        let blame = |error| if error == TransformError::DivisionByZero { undefined } else { error };
        vanishes_at(tape, &point).map_err(blame)
    };
    if let Some(equation) =
        zeros_or(tape, TransformError::Undefined)?.iter().position(|&zero| !zero)
    {
        return Err(TransformError::NotASolution { equation });
    }
    zeros_or(&operator, TransformError::Singular)?;
    check::gates(degree.saturating_mul(degree))?;

    let ring = Builder::new(parameter_count);
    let solution = point.split_off(parameter_count);
    let line = line_through(&ring, point);
    let mut unknowns: Vec<_> = solution.into_iter().map(|y| vec![ring.constant(y)]).collect();
    for halvings in (0..(degree + 1).next_power_of_two().ilog2()).rev() {
        let precision = (degree + 1).div_ceil(1 << halvings);
        unknowns = eval_series(&ring, &operator, &[line.clone(), unknowns].concat(), precision)?;
    }
    Ok(sums(&ring, unknowns))
}
