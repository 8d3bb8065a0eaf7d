//! Newton's formulas. They run over an algebra, and so at all points of a fibre at once.

slp_macros::slp! {
    /// Newton's step, from the residuals `f` and the inverse Jacobian `c`.
    pub(crate) fn newton_step(c: Matrix, f: &[Wire]) -> Vec<Wire> {
        -(c * f)
    }

    /// Some rows of `2C - C J C`, which inverts `J` to twice the precision that `C` does.
    pub(crate) fn refined(rows: Matrix, j: Matrix, c: Matrix) -> Matrix {
        rows + rows - rows * j * c
    }
}
