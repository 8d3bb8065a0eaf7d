//! The formulas of the intersection step. They run over `k[T]/(q)`, where a trace is a sum over
//! the zeros of `q`.

slp_macros::slp! {
    /// Vanishes when `g = slope / f`, whose trace is then the norm's logarithmic derivative.
    pub(crate) fn logarithmic_derivative(g: Wire, f: Wire, slope: Wire) -> Wire {
        g * f - slope
    }

    /// From `Tr(y g)` for the curve's coordinates `y` to `Tr(x g)` for each `x = chart * y`, times
    /// the polynomial of the poles. At a pole, that is in proportion to `x`.
    pub(crate) fn residues(chart: Matrix, traces: &[Wire], poles: Wire) -> Vec<Wire> {
        chart * traces * poles
    }
}
