//! From traces to a geometric resolution, and from a series to its denominator.

use slp_berkowitz::{adjugate_times, characteristic_polynomial};

slp_macros::slp! {
    /// Newton's identities: the coefficients of a monic polynomial, leading one first, from the
    /// power sums of its zeros.
    pub fn from_power_sums(sums: &[Wire]) -> Vec<Wire> {
        let mut q = vec![1];
        for k in 1..sums.len() {
            q.push(-(0..k).sum(|i| q[i] * sums[k - i]) / k);
        }
        q
    }

    /// `-h^-1 c`: the coefficients of a Padé denominator, from the Toeplitz matrix of a series.
    pub fn pade_denominator(h: Matrix, c: &[Wire]) -> Vec<Wire> {
        let chi = characteristic_polynomial(h);
        (-1).pow(c.len() + 1) * adjugate_times(h, chi, c) / chi[0]
    }
}
