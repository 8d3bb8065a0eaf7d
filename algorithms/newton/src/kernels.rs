//! Newton's steps.

use slp_berkowitz::{adjugate_times, characteristic_polynomial};

slp_macros::slp! {
    /// `x - j^-1 f`, for the values `f` and the Jacobian matrix `j` of a system at `x`.
    pub fn newton_step(x: &[Wire], f: &[Wire], j: Matrix) -> Vec<Wire> {
        let chi = characteristic_polynomial(j);
        let determinant = (-1).pow(x.len()) * chi[0];
        x - adjugate_times(j, chi, f) / determinant
    }

    /// The step of Giusti, Lecerf and Salvy, *A Gröbner free alternative for polynomial system
    /// solving*, at the zeros of a `q` that moves so that a form `ℓ` stays equal to `T`.
    ///
    /// With `c` for the inverse Jacobian, Newton's step is `u = -c f`. It leaves `Δ = ℓ(x + u) - T`,
    /// where `drift` is `ℓ(x) - T`. So `x` moves by `u - Δ x'`, and `q` by `-Δ q'`.
    pub fn corrected_step(
        c: Matrix,
        f: &[Wire],
        form_times_c: &[Wire],
        drift: Wire,
        x_slopes: &[Wire],
        q_slope: Wire,
    ) -> (Vec<Wire>, Wire) {
        let error = -f;
        let shift = -(drift + form_times_c.dot(error));
        (c * error + shift * x_slopes, shift * q_slope)
    }

    /// Some rows of `2C - C J C`, which inverts `J` to twice the precision that `C` does.
    pub fn refined_inverse(rows: Matrix, j: Matrix, c: Matrix) -> Matrix {
        rows + rows - rows * j * c
    }
}
