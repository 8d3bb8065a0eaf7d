//! Power series, as their coefficients from the constant term up.

slp_macros::slp! {
    /// The first `n` coefficients of `a b`.
    pub fn series_product(a: &[Wire], b: &[Wire], n: usize) -> Vec<Wire> {
        (0..n).map(|k| ((k + 1 - b.len()).max(0)..a.len().min(k + 1)).sum(|i| a[i] * b[k - i]))
    }

    /// As many coefficients of `a / b` as `a` has.
    pub fn series_quotient(a: &[Wire], b: &[Wire]) -> Vec<Wire> {
        let mut q = vec![a[0] / b[0]];
        for k in 1..a.len() {
            q.push((a[k] - (1..b.len().min(k + 1)).sum(|i| b[i] * q[k - i])) / b[0]);
        }
        q
    }
}
