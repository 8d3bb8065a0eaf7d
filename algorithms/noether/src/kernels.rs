//! The formulas of one step. A polynomial is its coefficients, constant term first.

use slp_berkowitz::{adjugate, determinant};

slp_macros::slp! {
    /// `p(t)`.
    pub(crate) fn value(p: &[Wire], t: Wire) -> Wire {
        p.rev().fold(0, |sum, c| sum * t + c)
    }

    /// The homothety by `p` modulo a monic `q`, which is `p(M)` for the companion matrix `M` (§5.1.1).
    pub(crate) fn homothety(p: &[Wire], q: &[Wire]) -> Matrix {
        let n = q.len() - 1;
        let mut companion = Matrix::zero(n, n);
        for i in 0..n {
            companion[i][n - 1] = -q[i];
            if i > 0 {
                companion[i][i - 1] = 1;
            }
        }
        p.rev().fold(Matrix::zero(n, n), |m, c| m * companion + c)
    }

    /// The homothety by `1 / p`.
    pub(crate) fn reciprocal(p: &[Wire], q: &[Wire]) -> Matrix {
        let m = homothety(p, q);
        adjugate(m) / determinant(m)
    }

    /// The homothety by `a_0 df / f` along a curve, where `a_0 = det f` is the eliminating form of
    /// §5.1.1. Its trace has a residue of `m a_0` over `a_0` at a point where `f` has order `m`.
    pub(crate) fn logarithmic_derivative(f: Matrix, df: Matrix) -> Matrix {
        adjugate(f) * df
    }

    /// `Tr(g u^k)` for each `k` below `count`.
    pub(crate) fn moments(g: Matrix, u: Matrix, count: usize) -> Vec<Wire> {
        let mut power = g;
        let mut traces = Vec::new();
        for _ in 0..count {
            traces.push(power.trace());
            power = power * u;
        }
        traces
    }

    /// The polynomial with these values at `first`, `first + 1` and so on, in Newton's form.
    pub(crate) fn interpolate(values: &[Wire], first: Wire) -> Vec<Wire> {
        let n = values.len();
        let mut differences = values.to_vec();
        for k in 1..n {
            for i in (k..n).rev() {
                differences[i] = (differences[i] - differences[i - 1]) / k;
            }
        }
        let mut p = (0..n).map(|i| 0 * first);
        for k in (0..n).rev() {
            for i in (1..n - k).rev() {
                p[i] = p[i - 1] - (first + k) * p[i];
            }
            p[0] = differences[k] - (first + k) * p[0];
        }
        p
    }

    /// The sum of the residues of `p / a`, which is its coefficient of `1 / t` at infinity.
    pub(crate) fn residues(p: &[Wire], a: &[Wire]) -> Wire {
        let (quotient, remainder) = divide(p, monic(a));
        remainder[a.len() - 2] / a[a.len() - 1]
    }

    /// The quotient and the remainder by a monic `q`.
    pub(crate) fn divide(p: &[Wire], q: &[Wire]) -> (Vec<Wire>, Vec<Wire>) {
        let n = q.len() - 1;
        let mut rest = p.to_vec();
        for k in (0..p.len() - n).rev() {
            for i in 0..n {
                rest[k + i] -= rest[k + n] * q[i];
            }
        }
        (rest[n..].to_vec(), rest[..n].to_vec())
    }

    /// `p` over its leading coefficient.
    pub(crate) fn monic(p: &[Wire]) -> Vec<Wire> {
        let n = p.len() - 1;
        let mut scaled = p[..n] / p[n];
        scaled.push(1);
        scaled
    }

    /// `p'`.
    pub(crate) fn derivative(p: &[Wire]) -> Vec<Wire> {
        (1..p.len()).map(|k| k * p[k])
    }

    /// The `w` with `w / q' = numerator / denominator` modulo `q`.
    pub(crate) fn renumerated(numerator: &[Wire], denominator: &[Wire], q: &[Wire]) -> Vec<Wire> {
        homothety(numerator, q) * (reciprocal(denominator, q) * derivative(q))
    }

    /// `a b`.
    pub(crate) fn product(a: Matrix, b: Matrix) -> Matrix {
        a * b
    }
}
