//! Newton's step, with one divisor.

use slp_berkowitz::{adjugate_times, characteristic_polynomial};

slp_macros::slp! {
    /// `x - j^-1 f`, for the values `f` and the Jacobian matrix `j` of a system at `x`.
    pub fn newton_step(x: &[Wire], f: &[Wire], j: Matrix) -> Vec<Wire> {
        let chi = characteristic_polynomial(j);
        let determinant = (-1).pow(x.len()) * chi[0];
        x - adjugate_times(j, chi, f) / determinant
    }
}
