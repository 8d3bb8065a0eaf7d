//! From a series to its denominator.

use slp_berkowitz::{adjugate_times, characteristic_polynomial};

slp_macros::slp! {
    /// `-h^-1 c`: the coefficients of a Padé denominator, from the Toeplitz matrix of a series.
    pub fn pade_denominator(h: Matrix, c: &[Wire]) -> Vec<Wire> {
        let chi = characteristic_polynomial(h);
        (-1).pow(c.len() + 1) * adjugate_times(h, chi, c) / chi[0]
    }
}
