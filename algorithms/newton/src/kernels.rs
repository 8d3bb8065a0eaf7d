//! Newton's formulas. They run over an algebra, and so at all points of a fibre at once.

slp_macros::slp! {
    /// Newton's step `-C f` for the coordinate whose row of the inverse Jacobian is `c`.
    pub(crate) fn newton_step(c: &[Wire], f: &[Wire]) -> Wire {
        -c.dot(f)
    }

    /// A row of `2C - C J C`, which inverts `J` to twice the precision that `C` does.
    pub(crate) fn refined_row(row: &[Wire], j: Matrix, c: Matrix) -> Vec<Wire> {
        row + row - row * j * c
    }
}
