//! Between a polynomial `q = Π (T - u)` and sums over its zeros. The transformers record these
//! programs, and the fast engines run them. Coefficients start at the constant term.

slp_macros::slp! {
    /// Newton's identities `k e[k] = Σ e[k - i] s[i]`, for a run of indices `k`. Each comes with
    /// `1 / k`, and with the part of its sum that the terms before the run contribute.
    pub fn newton_identities(s: &[Wire], earlier: &[Wire], reciprocals: &[Wire]) -> Vec<Wire> {
        let mut e = Vec::new();
        for k in 0..earlier.len() {
            e.push((earlier[k] + e.dot(s[1..=k].rev())) * reciprocals[k]);
        }
        e
    }

    /// `q`, from the power sums `Σ u^k` up to its degree.
    pub fn from_power_sums(sums: &[Wire]) -> Vec<Wire> {
        let reciprocals = (1..sums.len()).map(|k| 1 / k);
        let mut q = newton_identities(-sums, -sums[1..], reciprocals).rev().collect();
        q.push(1);
        q
    }

    /// The trace formula: the `w` with `w / q = Σ Tr(x u^k) / T^(k+1)`, so that `x = w(u) / q'(u)`.
    pub fn trace_numerator(traces: &[Wire], q: &[Wire]) -> Vec<Wire> {
        let n = q.len() - 1;
        (0..n).map(|i| (0..n - i).sum(|k| traces[k] * q[i + k + 1]))
    }

    /// The first power sums: the trace formula for `x = 1`, where `w = q'`, solved for the traces.
    /// The leading 1 of `q` is left out.
    pub fn power_sums(q: &[Wire], count: usize) -> Vec<Wire> {
        let n = q.len();
        let mut sums = vec![n];
        for k in 1..count {
            let w = if k < n { (n - k) * q[n - k] } else { 0 };
            sums.push(w - (1..=k.min(n)).sum(|i| q[n - i] * sums[k - i]));
        }
        sums
    }
}
