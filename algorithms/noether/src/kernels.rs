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

    /// Each `x / f`, then `1 / f`. Their traces have poles where `f` vanishes, with residues in
    /// the ratio `x : 1`.
    pub(crate) fn residue_terms(point: &[Wire], reciprocal: Wire) -> Vec<Wire> {
        let mut terms = point.map(|x| x * reciprocal).to_vec();
        terms.push(reciprocal);
        terms
    }
}
