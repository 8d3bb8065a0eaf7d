//! Newton's step, and the way from a fibre's traces to its polynomials.

use slp_berkowitz::{adjugate_times, characteristic_polynomial};

slp_macros::slp! {
    /// `x - j^-1 f`, for the values `f` and the Jacobian matrix `j` of a system at `x`.
    pub fn newton_step(x: &[Wire], f: &[Wire], j: Matrix) -> Vec<Wire> {
        let chi = characteristic_polynomial(j);
        let determinant = (-1).pow(x.len()) * chi[0];
        x - adjugate_times(j, chi, f) / determinant
    }

    /// Newton's identities: the monic `q = Π (T - u)`, constant term first, from the power sums
    /// `Σ u^k` up to its degree.
    pub fn from_power_sums(sums: &[Wire]) -> Vec<Wire> {
        let mut q = vec![1];
        for k in 1..sums.len() {
            q.push(-(0..k).sum(|i| q[i] * sums[k - i]) / k);
        }
        q.rev().collect()
    }

    /// The trace formula: the `w` with `w / q = Σ Tr(x u^k) / T^(k+1)`, so that `x = w(u) / q'(u)`.
    pub fn trace_numerator(traces: &[Wire], q: &[Wire]) -> Vec<Wire> {
        let n = q.len() - 1;
        (0..n).map(|i| (0..n - i).sum(|k| traces[k] * q[i + k + 1]))
    }
}
