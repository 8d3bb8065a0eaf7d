//! The conditions for a critical point. A Jacobian matrix has one row for each equation.

slp_macros::slp! {
    /// The minors that vanish where the gradient is parallel to `(slopes, 1)`: the equations of a
    /// polar variety, in Giusti, Heintz, Morais, Morgenstern and Pardo, §7.
    pub(crate) fn polar(gradient: &[Wire], slopes: &[Wire]) -> Vec<Wire> {
        (0..slopes.len()).map(|i| gradient[i] - slopes[i] * gradient[slopes.len()])
    }

    /// Vanishes when the multipliers combine the gradients to the vector.
    pub(crate) fn lagrange(jacobian: Matrix, multipliers: &[Wire], vector: &[Wire]) -> Vec<Wire> {
        jacobian.transpose() * multipliers - vector
    }

    /// A multiple of the vector from the centre to the point.
    pub(crate) fn radial(ratio: Wire, x: &[Wire], centre: &[Wire]) -> Vec<Wire> {
        ratio * (x - centre)
    }

    /// By Cauchy and Binet, its determinant is a combination of the maximal minors.
    pub(crate) fn compressed(jacobian: Matrix, weights: Matrix) -> Matrix {
        jacobian * weights
    }
}
