//! The formulas of the intersection step. They run over `k[T]/(q)`, where a trace is a sum over
//! the zeros of `q`.

slp_macros::slp! {
    /// The coordinates of a point, from their numerators over a common denominator.
    pub(crate) fn quotients(numerators: &[Wire], denominator: Wire) -> Vec<Wire> {
        let reciprocal = 1 / denominator;
        numerators.map(|w| w * reciprocal)
    }

    /// Vanishes when `g = slope / f`, whose trace is then the norm's logarithmic derivative.
    pub(crate) fn logarithmic_derivative(g: Wire, f: Wire, slope: Wire) -> Wire {
        g * f - slope
    }

    /// Each `u g`. The trace of `v` times that has residues in proportion to `u v`.
    pub(crate) fn weighted(functions: &[Wire], g: Wire) -> Vec<Wire> {
        functions.map(|u| u * g)
    }
}
